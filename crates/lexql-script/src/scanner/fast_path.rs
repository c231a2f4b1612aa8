//! A shortcut for plain statements, which have only words, quotes and version comments before a
//! `;`. Dumps are made of them:
//!
//! ```text
//! INSERT INTO t VALUES (1, 'a');
//! /*!40000 ALTER TABLE t ENABLE KEYS */;
//! ```
//!
//! The kernel finds the ends of many in one run (see `lookahead`), on the guess that the client has
//! nothing to say of them. The client is still asked about each. At anything else the fast path
//! gives up, and the general path goes on from there. Both give the same pieces.

use lexql_core::{ByteFlags, State};

use super::input::{Text, Wanted};
use super::lookahead::{Distance, KernelStop, Listed, StopsKey};
use super::progress::StatementProgress;
use super::state::{FoundPiece, LocatedPiece, Phase, Scanner};
use crate::client::{Action, Ending, LineSoFar, Statement};
use crate::{PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Returns the next piece if it is a plain statement.
    ///
    /// Even if it returns `None`, it may have moved `text` past pieces that are not wanted, and may
    /// have begun the statement.
    #[inline(always)]
    pub(super) fn try_fast_path(
        &mut self,
        text: &mut Text<'_>,
        wanted: Wanted,
    ) -> Option<LocatedPiece> {
        if !self.reach_fast_path(text, wanted) || !self.has_plain_start(text.bytes) {
            return None;
        }
        let step = self.ask_client(*text).ok()?;
        if step.action != Action::Pass {
            // The general path acts on this answer, because the client must not be asked twice.
            self.pending_step = Some(step);
            self.lookahead.forget();
            return None;
        }
        self.statement = StatementProgress::default();
        // While it answered, the client may have added a notice or announced data.
        let end = if self.has_no_extras() { self.find_plain_end(*text) } else { None };
        let Some(end) = end else {
            self.leave_statement_to_general_path();
            return None;
        };
        let bytes = &text.bytes[..end.bytes];
        let statement = Statement { bytes, later_segment: None, ending: Ending::Terminator };
        if self.session.client().stays_open(&statement, &mut self.context) {
            // The statement goes on after this `;`, as the body of a trigger does.
            self.position = end.bytes + ";".len();
            self.statement.set_code_end(self.position);
            self.statement.segment_start = Some(self.position);
            self.leave_statement_to_general_path();
            return None;
        }
        let located = self.end_plain_statement(statement, end.line_feeds);
        text.bytes = &text.bytes[located.len..];
        // The client may have taken it for a command.
        if !located.flags.is(PieceKind::Statement) && wanted == Wanted::Statements {
            self.piece_extras = None;
            return None;
        }
        Some(located)
    }

    /// Whether the scanner is between statements with nothing read and nothing unusual pending. To
    /// get there, it moves past the `;` of the last statement if that is not wanted.
    #[inline(always)]
    fn reach_fast_path(&mut self, text: &mut Text<'_>, wanted: Wanted) -> bool {
        if self.context.terminator() != b";" || !self.has_no_extras() || self.context.has_quit {
            return false;
        }
        if self.phase == Phase::Ending {
            return self.skip_unwanted_ending(text, wanted);
        }
        self.phase == Phase::Between && self.position == 0
    }

    /// Finishes the `Ending` phase if nothing is left of it, or only a `;` that is not wanted. The
    /// line ends after that `;` are skipped too. Returns whether the phase is finished.
    #[inline(always)]
    fn skip_unwanted_ending(&mut self, text: &mut Text<'_>, wanted: Wanted) -> bool {
        if self.gap_len == 0 && self.closer.len == 0 {
            self.phase = Phase::Between;
            return true;
        }
        if self.closer.len != ";".len() {
            return false;
        }
        // The middle value is the length of the gap between the statement and its `;`.
        let after_semicolon = match (wanted, self.gap_len, text.bytes) {
            (Wanted::Notable, 0, [b';', b'\n', ..] | [b';', b'\r', b'\n', ..]) => &text.bytes[1..],
            (Wanted::Statements, 0, [b';', rest @ ..]) => rest,
            // mysqldump writes `*/ ;` around triggers and routines.
            (Wanted::Statements, 1, [b' ', b';', rest @ ..]) => rest,
            _ => return false,
        };
        let mut rest = after_semicolon;
        while let [b'\n', next_line @ ..] | [b'\r', b'\n', next_line @ ..] = rest {
            rest = next_line;
            self.piece_line += 1;
        }
        let starts_line = rest.len() < after_semicolon.len();
        self.line_so_far = if starts_line { LineSoFar::Nothing } else { LineSoFar::Code };
        self.piece_offset += (text.bytes.len() - rest.len()) as u64;
        self.phase = Phase::Between;
        self.gap_len = 0;
        self.closer.len = 0;
        text.bytes = rest;
        true
    }

    /// Whether `text` starts with a word, or with a version comment that the kernel can track. If
    /// so, the lookahead is ready for the current session.
    #[inline(always)]
    fn has_plain_start(&mut self, text: &[u8]) -> bool {
        let Some(&first) = text.first() else { return false };
        // A dialect can make a letter opaque, or let it open a comment.
        let is_word = first.is_ascii_alphabetic()
            && !self.is_opaque(first)
            && self.session.classes().state(first) != State::Comment;
        if !is_word && !text.starts_with(b"/*!") {
            return false;
        }
        self.update_lookahead_stops();
        is_word || self.lookahead.stops.version_marks
    }

    /// Forgets the lookahead if a statement has changed how text is read, as
    /// `SET sql_mode = 'NO_BACKSLASH_ESCAPES'` does.
    #[inline(always)]
    fn update_lookahead_stops(&mut self) {
        let key = StopsKey {
            class_map_address: std::ptr::from_ref(self.session.classes()).addr(),
            syntax: self.session.syntax(),
        };
        if key != self.lookahead.stops_key {
            let stops = self.kernel_stops();
            if stops != self.lookahead.stops {
                self.lookahead.forget();
            }
            self.lookahead.stops = stops;
            self.lookahead.stops_key = key;
        }
    }

    /// Gives up on a statement that has begun. The general path goes on at `position`.
    #[inline(always)]
    fn leave_statement_to_general_path(&mut self) {
        self.phase = Phase::Statement;
        self.lookahead.forget();
    }

    /// Returns how far away the `;` of the current statement is, if the statement is plain and
    /// within the limit. If not, `position` may have moved past its plain start.
    #[inline(always)]
    fn find_plain_end(&mut self, text: Text<'_>) -> Option<Distance> {
        // It first uses what the last run found. If that does not reach this statement, it runs the
        // kernel once from here, and looks again.
        let mut has_run_kernel = false;
        loop {
            let start = self.lookahead.distance_to(self.piece_offset, self.piece_line);
            match self.lookahead.next_listed(text.bytes, start) {
                Listed::End(end) if end.bytes <= self.options.max_statement => return Some(end),
                Listed::End(_) | Listed::EndInVersionComment => return None,
                // The general path must see those markers itself, so it cannot go on at the stop.
                Listed::OnlyVersionMarkers if self.lookahead.stop.is_some() => return None,
                Listed::OnlyVersionMarkers | Listed::Nothing => {}
            }
            if let Some(stop) = self.lookahead.stop
                && let Some(stop) = stop.seen_from(start)
            {
                return self.end_at_stop(text, stop);
            }
            if has_run_kernel {
                return None;
            }
            let isa = self.options.isa;
            self.lookahead.run_kernel(isa, text.bytes, self.piece_offset, self.piece_line);
            has_run_kernel = true;
        }
    }

    /// Returns the distance to the kernel's `stop` if that is the `;` which ends the statement.
    /// Otherwise moves there, so that the general path need not read that text again.
    #[inline(always)]
    fn end_at_stop(&mut self, text: Text<'_>, stop: KernelStop) -> Option<Distance> {
        let KernelStop { skipped, open_quote } = stop;
        if text.bytes.get(skipped.at) == Some(&b';')
            && open_quote.is_none()
            && skipped.depth == 0
            && skipped.at <= self.options.max_statement
        {
            return Some(Distance { bytes: skipped.at, line_feeds: skipped.lines });
        }
        self.skipped = skipped;
        self.move_to_kernel_stop(text, open_quote);
        None
    }

    /// Runs a plain statement, and moves past its piece. `statement` reaches up to the `;`, and has
    /// `line_feeds` line feeds. The whitespace at its end is left for the `Ending` phase.
    #[inline(always)]
    fn end_plain_statement(&mut self, statement: Statement<'_>, line_feeds: usize) -> LocatedPiece {
        let classes = self.session.classes();
        let last = statement.bytes.iter().rposition(|&byte| !classes.is(byte, ByteFlags::BLANK));
        let code_len = last.map_or(statement.bytes.len(), |last| last + 1);
        let (code, gap) = statement.bytes.split_at(code_len);
        self.begin_ending(gap.len(), FoundPiece::new(PieceKind::Terminator, ";".len()));
        let found = self.run_statement(&Statement { bytes: code, ..statement });
        let located = self.locate(found);
        let gap_line_feeds = gap.iter().filter(|&&byte| byte == b'\n').count();
        self.piece_line += (line_feeds - gap_line_feeds) as u64;
        self.piece_offset += found.len as u64;
        self.line_so_far = LineSoFar::Code;
        located
    }
}
