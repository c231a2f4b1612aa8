//! Releasing the start of a statement whose end has not been found yet.
//!
//! A script for one dialect can be a single endless statement for another. A diff takes such a
//! statement in [parts](crate::shared::SharedSplitter::next_part), to keep its memory bounded.

use lexql_core::internal::count_lines;

use super::state::{Phase, Scanner};
use crate::ScriptDialect;

/// How much of a released statement is kept, for the client to see what kind of statement has ended.
const KEPT_FIRST_BYTES: usize = 64 << 10;

impl<D: ScriptDialect> Scanner<D> {
    /// How many bytes at the start of the current statement the scanner is done with. They hold
    /// neither the end of the statement nor anything embedded. It is 0 outside a statement.
    pub(crate) fn settled_len(&self) -> usize {
        if self.phase != Phase::Statement || self.context.has_pending_data() {
            return 0;
        }
        // It is done with the text up to the kernel's last stop, but not with an open quote or
        // comment, nor with what the lexer has yet to read.
        let mut len = self.skipped.at;
        if let Some(enclosure) = self.enclosure {
            len = len.min(enclosure.start);
        }
        if let Some(extras) = &self.extras {
            if !extras.embedded.is_empty() || extras.data_start.is_some() {
                return 0;
            }
            if let Some(lexer) = extras.lexer {
                len = len.min(lexer.position());
            }
        }
        len
    }

    /// Moves the start of the current piece past `part`. The next piece is the rest of the
    /// statement.
    ///
    /// The part must be shorter than [`settled_len`](Self::settled_len), because the scanner takes
    /// position 0 for the start of a new statement.
    pub(crate) fn release_part(&mut self, part: &[u8]) {
        let len = part.len();
        let line_feeds = count_lines(self.options.isa, part);
        let extras = self.extras.get_or_insert_default();
        extras.first_bytes.get_or_insert_with(|| part[..len.min(KEPT_FIRST_BYTES)].to_vec());
        if let Some(lexer) = &mut extras.lexer {
            lexer.jump_to(lexer.position() - len);
        }
        self.piece_offset += len as u64;
        self.piece_line += line_feeds as u64;
        self.skipped.lines -= line_feeds;
        // The notices about the part are dropped, and the others move back.
        self.context.notices.take(len);
        self.move_positions_back(len);
    }

    /// Makes the positions count from a start that is `len` bytes later. `skipped.comments` is not
    /// among them, because it is set anew before each run of the kernel.
    fn move_positions_back(&mut self, len: usize) {
        let moved = |position: usize| position.saturating_sub(len);
        self.position = moved(self.position);
        self.skipped.at = moved(self.skipped.at);
        self.paused_len = moved(self.paused_len);
        let statement = &mut self.statement;
        statement.code_end = moved(statement.code_end);
        statement.anchor = moved(statement.anchor);
        statement.segment_start = statement.segment_start.map(moved);
        statement.version_comment_start = statement.version_comment_start.map(moved);
        if let Some(enclosure) = &mut self.enclosure {
            enclosure.move_back(len);
        }
    }
}
