//! The end of a statement, and the `Ending` phase, which returns the pieces up to its closer.
//!
//! ```text
//! SELECT 1 /* why */ ;
//! ╰──────╯╰─────────╯╰ the closer: a terminator, or a command such as `\q`
//! statement   gap
//! ```

use std::mem;

use lexql_core::Fault;

use super::input::Text;
use super::progress::statement_as_sent;
use super::state::{FoundPiece, Phase, Scanner};
use crate::client::Ending;
use crate::piece::span_in_piece;
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Ends the statement at `closer`, which starts at `position`. The client runs the statement,
    /// and its piece is returned.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn end_statement(
        &mut self,
        text: Text<'_>,
        ending: Ending,
        closer: FoundPiece,
    ) -> FoundPiece {
        if let Some(start) = self.statement.version_comment_start {
            self.report_open_version_comment(start, closer);
        }
        self.update_code_end(text, self.position);
        // The piece ends with the last token. What lies between that and the closer is the gap.
        let len = self.statement.code_end;
        self.begin_ending(self.position - len, closer);
        if self.extras.is_some() || self.context.replay.is_some() {
            self.split_off_trailing(len);
        }
        if len == 0 {
            return self.end_without_code();
        }
        let first_new_notice = self.context.notices.len();
        // The statement borrows from the extras, so they leave `self` while it runs.
        let mut extras = self.extras.take();
        let segment_start = self.statement.segment_start;
        let statement =
            statement_as_sent(&text.bytes[..len], extras.as_deref_mut(), segment_start, ending);
        let found = self.run_statement(&statement);
        if let Some(extras) = &extras {
            // The client's notices count in the text that is sent.
            let notices = &mut self.context.notices;
            notices.map_spans_from(first_new_notice, |span| span_in_piece(&extras.embedded, span));
        }
        self.extras = extras;
        FoundPiece { len, ..found }
    }

    /// Returns the first piece of the ending in place of a statement that has no code. That happens
    /// only with trivia that needed the lexer, or with the last part of a very long statement.
    #[cold]
    fn end_without_code(&mut self) -> FoundPiece {
        let closer = self.closer;
        self.next_ending_piece().unwrap_or(closer)
    }

    /// Discards the statement for the command at `position`, as in MySQL's `SELECT 1 \c`. All the
    /// text before the command is returned as skipped.
    pub(super) fn cancel_statement(&mut self, text: Text<'_>, command_len: usize) -> FoundPiece {
        self.begin_ending(0, FoundPiece::new(PieceKind::Command, command_len));
        self.split_off_trailing(self.position);
        if let Some(extras) = &mut self.extras
            && extras.first_bytes.is_none()
        {
            // This completes the copy that `Piece::sent` returns.
            extras.sent_text(&text.bytes[..self.position]);
        }
        FoundPiece::new(PieceKind::Skipped, self.position)
    }

    /// Reports that `closer` ends the statement inside the version comment that opens at `start`,
    /// as in `/*!50000 SELECT 1; */`.
    #[cold]
    fn report_open_version_comment(&mut self, start: usize, closer: FoundPiece) {
        let span = start..start + "/*!".len();
        let is_end_of_script = closer.len == 0;
        let notice = if is_end_of_script {
            Notice::new(NoticeKind::Unclosed, span, Fault::UnclosedVersionComment)
        } else {
            let message = "the statement ends inside this version comment; \
                           close the comment before the terminator";
            Notice::new(NoticeKind::VersionCommentCutOpen, span, message)
        };
        self.context.notify(notice);
    }

    /// Enters the `Ending` phase. Call it before the statement runs and changes the session.
    #[inline(always)]
    pub(super) fn begin_ending(&mut self, gap_len: usize, closer: FoundPiece) {
        self.phase = Phase::Ending;
        self.gap_len = gap_len;
        self.closer = closer;
        self.ending_session.clone_from(&self.session);
    }

    /// In the `Ending` phase, returns its next piece, or moves on to `Between` if none is left.
    #[inline(always)]
    pub(super) fn continue_ending(&mut self) -> Option<FoundPiece> {
        if self.phase == Phase::Ending {
            if let Some(found) = self.next_ending_piece() {
                return Some(found);
            }
            self.phase = Phase::Between;
        }
        None
    }

    /// Returns the pieces after a statement one by one: the trailing commands in the gap, the rest
    /// of the gap, and the closer.
    #[inline(always)]
    fn next_ending_piece(&mut self) -> Option<FoundPiece> {
        if self.extras.is_some()
            && let Some(found) = self.next_trailing()
        {
            self.gap_len -= found.len;
            return Some(found);
        }
        if self.gap_len > 0 {
            return Some(FoundPiece::new(PieceKind::Trivia, mem::take(&mut self.gap_len)));
        }
        let closer = self.closer;
        self.closer.len = 0;
        (closer.len > 0).then_some(closer)
    }
}
