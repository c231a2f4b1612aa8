//! Scripts of a dialect that has no client of its own: each `;` token ends a statement.

use super::{MAX_TRIVIA, Pause, Phase, PieceKind, Scan, Scanner, Text};
use crate::place::BYTE_ORDER_MARK;
use crate::script::{NoticeKind, ScriptDialect};
use crate::{Checkpoint, Fault, Lexer, Mark};

/// A token is settled once this many bytes follow it.
const LOOKAHEAD: usize = 16;
/// A lexer cannot pause inside a token. One longer than this is read again only each time the text
/// has doubled, which keeps the work linear.
const SHORT_TOKEN: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    settled: Checkpoint,
    /// The end of the last settled token that is code, or 0.
    code_end: usize,
    retry_at: usize,
}

impl Progress {
    pub(super) fn in_statement(&self) -> bool {
        self.code_end > 0
    }
}

impl<D: ScriptDialect> Scanner<D> {
    pub(super) fn start_by_tokens(&mut self, text: Text<'_>) -> Scan<(PieceKind, usize)> {
        if text.has(0, BYTE_ORDER_MARK)? {
            return Ok((PieceKind::Trivia, BYTE_ORDER_MARK.len()));
        }
        self.by_tokens(text, Progress::default())
    }

    pub(super) fn by_tokens(
        &mut self,
        text: Text<'_>,
        mut progress: Progress,
    ) -> Scan<(PieceKind, usize)> {
        // Past the limit the answer is an error, and a lexer could not address it all anyway.
        let reach = self.options.max_statement.saturating_add(MAX_TRIVIA + 2 * LOOKAHEAD);
        let bytes = &text.bytes[..text.bytes.len().min(reach)];
        let is_whole = text.is_whole && bytes.len() == text.bytes.len();
        if bytes.is_empty() || !is_whole && bytes.len() < progress.retry_at.min(reach) {
            return Err(Pause);
        }
        let session = self.session.clone();
        let mut lexer = Lexer::resume(&session, bytes, progress.settled);
        let mut code_end = progress.code_end;
        // Where the blanks and comments that the text starts with end, once code is seen.
        let mut trivia_end = None;
        while let Some(token) = lexer.next() {
            let is_settled = is_whole || token.end() + LOOKAHEAD <= bytes.len();
            let is_terminator = token.mark() == Some(Mark::Semicolon);
            if code_end == 0
                && token.start() > 0
                && (!token.is_trivia() || token.start() >= MAX_TRIVIA)
            {
                trivia_end = trivia_end.or(Some(token.start()));
            }
            if let Some(end) = trivia_end.filter(|_| is_settled || is_terminator) {
                return Ok(self.end_trivia(end));
            } else if is_terminator && code_end == 0 {
                self.phase = Phase::Between(None);
                return Ok((PieceKind::Terminator, token.end()));
            } else if is_terminator {
                self.at = token.start();
                return Ok(self.end_statement(code_end, token.span().len()));
            } else if !token.is_trivia() {
                code_end = token.end();
            }
            if let Some(
                fault @ (Fault::UnclosedString | Fault::UnclosedName | Fault::UnclosedComment),
            ) = token.fault().filter(|_| is_whole && token.end() == bytes.len())
            {
                self.notices.add(NoticeKind::Unclosed, token.span(), fault);
            }
            if is_settled {
                (progress.settled, progress.code_end) = (lexer.checkpoint(), code_end);
            }
        }
        if is_whole && code_end == 0 {
            return Ok(self.end_trivia(bytes.len()));
        } else if is_whole {
            self.at = bytes.len();
            return Ok(self.end_statement(code_end, 0));
        }
        let unsettled = bytes.len() - progress.settled.offset();
        progress.retry_at = if unsettled > SHORT_TOKEN { bytes.len() + unsettled } else { 0 };
        self.at = if bytes.len() == reach { reach } else { progress.settled.offset() };
        self.phase = Phase::ByTokens(progress);
        Err(Pause)
    }

    fn end_trivia(&mut self, end: usize) -> (PieceKind, usize) {
        (self.at, self.phase) = (end, Phase::Between(None));
        (PieceKind::Trivia, end)
    }
}
