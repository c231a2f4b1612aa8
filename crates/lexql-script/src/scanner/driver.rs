//! The main loop: it runs the current phase until a piece is found, and then moves past that piece.

use std::mem;
use std::sync::Arc;

use lexql_core::internal::{Skipped, count_lines};

use super::input::{PAUSE, Scan, Text, Wanted};
use super::state::{FoundPiece, LocatedPiece, Phase, Scanner};
use crate::client::LineSoFar;
use crate::piece::{PieceExtras, PieceFlags, PieceInfo};
use crate::{PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Finds the next piece that is `wanted`. Pass the result to [`take_info`](Self::take_info).
    ///
    /// Returns `None` if more text is needed, if the script has ended, or if there is an
    /// [error](Self::take_error).
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(crate) fn next(&mut self, mut text: Text<'_>, wanted: Wanted) -> Option<LocatedPiece> {
        loop {
            if let Some(statement) = self.try_fast_path(&mut text, wanted) {
                return Some(statement);
            }
            let result = if self.context.has_pending_data() {
                self.scan_with_data_pending(text)
            } else {
                self.scan(text)
            };
            if self.furthest_read() > self.options.max_statement && self.is_over_limit(result.ok())
            {
                self.is_too_long = true;
                return None;
            }
            let Ok(found) = result else {
                // This pause needs no more text, only the other way of scanning.
                if mem::take(&mut self.has_new_data) && !self.has_too_many_embedded() {
                    continue;
                }
                return None;
            };
            if found.len == text.bytes.len() && self.context.has_pending_data() {
                self.warn_if_data_is_missing(text, found).ok()?;
            }
            let located = self.locate(found);
            let (piece, rest) = text.bytes.split_at(found.len);
            self.move_past(found, piece, text);
            if found.is(PieceKind::Statement) || wanted != Wanted::Statements {
                return Some(located);
            }
            // The piece is not wanted, so it is dropped with its notices.
            self.piece_extras = None;
            text.bytes = rest;
        }
    }

    /// Adds the session and the extras to the piece that was just found. This is a step of its own
    /// so that the large result is built last, and need not be moved.
    #[inline(always)]
    pub(crate) fn take_info(&mut self, located: LocatedPiece) -> PieceInfo<D> {
        let LocatedPiece { flags, start, len, line } = located;
        let session =
            if self.phase == Phase::Ending { &self.ending_session } else { &self.session };
        let session = session.clone();
        PieceInfo { flags, start, len, line, session, extras: self.piece_extras.take() }
    }

    /// Runs the phases until the current piece ends. It leaves `position` at the furthest byte that
    /// was read, which may be past the end of the piece.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn scan(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        if let Some(found) = self.continue_ending() {
            return Ok(found);
        }
        if self.phase == Phase::Between
            && let Some(found) = self.scan_between(text)?
        {
            return Ok(found);
        }
        match self.phase {
            Phase::Statement => self.scan_statement(text),
            Phase::Raw => self.scan_raw(text),
            // The other phases do not get here.
            _ => self.scan_after_quit(text),
        }
    }

    /// Waits for the end of the input, and returns all of it as one statement.
    #[inline(always)]
    fn scan_raw(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        self.position = text.bytes.len();
        text.wait_for(self.position)?;
        if self.position == 0 {
            return Err(PAUSE);
        }
        Ok(FoundPiece { flags: PieceFlags::RAW, len: self.position })
    }

    /// Gives the current piece its offset, its line and its flags, and sets its extras apart.
    #[inline(always)]
    pub(super) fn locate(&mut self, found: FoundPiece) -> LocatedPiece {
        if !self.has_no_extras() {
            self.piece_extras = self.collect_piece_extras(found.len);
        }
        // `&` needs no branch, unlike `&&`.
        let has_terminator = found.is(PieceKind::Statement)
            & self.closer.is(PieceKind::Terminator)
            & (self.closer.len > 0);
        let flags = found
            .flags
            .with_starts_line(self.line_so_far.is_whitespace())
            .with_terminator(has_terminator);
        LocatedPiece { flags, start: self.piece_offset, len: found.len, line: self.piece_line }
    }

    /// Takes the notices, the embedded commands and the like that belong to the current piece of
    /// `len` bytes. What belongs to the pieces after it stays.
    #[cold]
    fn collect_piece_extras(&mut self, len: usize) -> Option<Arc<PieceExtras>> {
        let mut collected = PieceExtras {
            notices: self.context.notices.take(len),
            replay: self.context.replay.take(),
            awaits_data: self.context.has_pending_data(),
            last_data_line: self.context.last_data_line(),
            ..PieceExtras::default()
        };
        if let Some(extras) = &mut self.extras {
            collected.embedded = mem::take(&mut extras.embedded);
            collected.sent = mem::take(&mut extras.sent);
            // The lexer and the first bytes served only this piece. The extras stay as long as they
            // hold something for the pieces up to the closer.
            extras.lexer = None;
            extras.first_bytes = None;
            if extras.trailing.is_empty() && extras.closer_replay.is_none() {
                self.extras = None;
            }
        }
        if collected == PieceExtras::default() { None } else { Some(Arc::new(collected)) }
    }

    /// Moves to the start of the next piece. `piece` has the bytes of `found`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn move_past(&mut self, found: FoundPiece, piece: &[u8], text: Text<'_>) {
        // The kernel has counted line feeds up to its last stop, which may be past the piece.
        let isa = self.options.isa;
        let Skipped { at: counted_to, lines: counted, .. } = self.skipped;
        let line_feeds = match piece.get(counted_to..) {
            Some(uncounted) => counted + count_lines(isa, uncounted),
            None => counted - count_lines(isa, &text.bytes[piece.len()..counted_to]),
        };
        self.piece_line += line_feeds as u64;
        self.piece_offset += piece.len() as u64;
        self.line_so_far = self.line_after(found, piece, line_feeds);
        self.position = 0;
        self.skipped = Skipped::default();
        self.paused_len = 0;
    }

    /// Returns what the last line holds after `piece`, which has `line_feeds` line feeds.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn line_after(&self, found: FoundPiece, piece: &[u8], line_feeds: usize) -> LineSoFar {
        // A byte-order mark takes no column, so a command after it still starts its line.
        if found.flags == PieceFlags::BYTE_ORDER_MARK {
            return self.line_so_far;
        }
        let after = self.line_so_far.after(piece);
        // `after` takes a comment for code, but trivia holds none.
        let is_comment = found.is(PieceKind::Trivia) && after == LineSoFar::Code;
        let follows_code = line_feeds == 0 && self.line_so_far == LineSoFar::Code;
        if is_comment && !follows_code { LineSoFar::Comments } else { after }
    }
}
