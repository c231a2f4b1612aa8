//! Giving up the current piece, and going on somewhere else.
//!
//! A diff does that with the side that a script was not written for. To MySQL's client, the rows of
//! a `COPY` are garbage that would spoil all that follows them.

use lexql_core::internal::count_lines;

use super::state::{Phase, Scanner};
use crate::ScriptDialect;
use crate::client::LineSoFar;

impl<D: ScriptDialect> Scanner<D> {
    /// The offset in the script up to which it has read. A text that it is given must reach there.
    pub(crate) fn read_end(&self) -> u64 {
        let ending_len =
            if self.phase == Phase::Ending { self.gap_len + self.closer.len } else { 0 };
        self.piece_offset + self.furthest_read().max(self.skipped.at).max(ending_len) as u64
    }

    /// Forgets what the kernel has found past the current piece, before the text is shortened.
    pub(crate) fn forget_lookahead(&mut self) {
        self.lookahead.forget();
    }

    /// Whether a block of data has been announced, and not yet read to its end.
    #[inline]
    pub(crate) fn awaits_data(&self) -> bool {
        self.context.has_pending_data()
    }

    /// Whether it has met a limit, and so finds no more pieces.
    pub(crate) fn has_failed(&self) -> bool {
        self.is_too_long || self.has_too_many_embedded() || self.context.has_too_many_pending()
    }

    /// Goes on between statements at `offset`, with the same session and terminator. `between` is
    /// the text between there and its [own offset](Self::offset), whichever comes first.
    pub(crate) fn restart_at(&mut self, offset: u64, between: &[u8]) {
        let line_feeds = count_lines(self.options.isa, between) as u64;
        let mut fresh = Self::new(&self.session, self.options.clone());
        fresh.piece_offset = offset;
        if offset >= self.piece_offset {
            fresh.piece_line = self.piece_line + line_feeds;
            fresh.line_so_far = self.line_so_far.after(between);
        } else {
            // The text before `offset` is not at hand, so it is taken for the start of a line.
            fresh.piece_line = self.piece_line - line_feeds;
            fresh.line_so_far = LineSoFar::Nothing;
        }
        fresh.context.set_terminator(self.context.terminator());
        *self = fresh;
    }
}
