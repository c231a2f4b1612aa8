//! The limits that keep the scanner's memory bounded, and the errors for exceeding them.

use std::mem;

use super::state::{FoundPiece, Phase, Scanner};
use crate::client::MAX_PENDING_BLOCKS;
use crate::{PieceKind, ScriptDialect, ScriptError};

/// Trivia, data and skipped text are split into pieces of about this many bytes.
pub(super) const MAX_FILLER_BYTES: usize = 64 << 10;

/// How far the scanner may read past the limit for a statement, where what it reads is no
/// statement. A comment within the limit may follow other trivia in its piece, and a client may
/// look ahead.
pub(super) const LIMIT_SLACK: usize = 2 * MAX_FILLER_BYTES;

/// The most commands and blocks of data that one statement may have in it.
const MAX_EMBEDDED: usize = 50_000;

/// A client or lexer that has waited for more bytes than this is not asked again at each new byte,
/// because it starts over each time, which would take quadratic time.
pub(super) const SHORT_WAIT_BYTES: usize = 1024;

impl<D: ScriptDialect> Scanner<D> {
    /// Returns the error that made [`next`](Self::next) give `None`, if there is one.
    #[inline]
    pub(crate) fn take_error(&mut self) -> Option<ScriptError> {
        let line = self.piece_line;
        if mem::take(&mut self.is_too_long) {
            let limit = self.options.max_statement;
            return Some(ScriptError::TooLong { offset: self.piece_offset, line, limit });
        }
        if self.has_too_many_embedded() {
            return Some(ScriptError::TooManyCommands { line, limit: MAX_EMBEDDED });
        }
        if self.context.has_too_many_pending() {
            return Some(ScriptError::TooManyDataBlocks { line, limit: MAX_PENDING_BLOCKS });
        }
        None
    }

    pub(crate) fn has_too_many_embedded(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.embedded.len() > MAX_EMBEDDED)
    }

    /// How many bytes of the current piece the scanner, the client or the lexer has looked at.
    #[inline(always)]
    pub(super) fn furthest_read(&self) -> usize {
        self.position.max(self.paused_len)
    }

    /// Whether the current piece is too long, given that more bytes have been read than a statement
    /// may have. `found` is the piece if its end is known. Data is never too long.
    #[cold]
    pub(super) fn is_over_limit(&self, found: Option<FoundPiece>) -> bool {
        let limit = self.options.max_statement;
        let is_statement = match self.phase {
            Phase::Statement | Phase::Raw => true,
            // The pieces that follow the statement are returned without reading.
            Phase::Ending => self.position > 0,
            Phase::Between => false,
            Phase::Data | Phase::AfterQuit => return false,
        };
        if is_statement && self.position > limit {
            return true;
        }
        // Trivia, a command, or a look ahead past the statement may use the slack as well.
        let is_data = found.is_some_and(|found| found.is(PieceKind::Data));
        !is_data && self.furthest_read() - limit > LIMIT_SLACK
    }
}
