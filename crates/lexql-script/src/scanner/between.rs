//! The text between statements: whitespace, comments and client commands.
//!
//! ```text
//! -- A comment, which is one piece of trivia with the whitespace around it.
//! DELIMITER $$
//! SELECT 1$$
//! ```
//!
//! The `Between` phase returns the comment, the command and its line feed, and ends at `SELECT`.

use lexql_core::{ByteFlags, State};

use super::input::{PAUSE, Scan, Text};
use super::limits::{LIMIT_SLACK, MAX_FILLER_BYTES};
use super::progress::BlockComment;
use super::state::{FoundPiece, Phase, Scanner};
use crate::client::{Action, Step};
use crate::piece::{BYTE_ORDER_MARK, PieceFlags};
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Returns the next piece if it is trivia, a command or a terminator without a statement.
    /// Returns `None` if another phase has begun instead.
    #[inline(always)]
    pub(super) fn scan_between(&mut self, text: Text<'_>) -> Scan<Option<FoundPiece>> {
        // The loop repeats only when the client opens a comment, which is skipped as trivia.
        let step = loop {
            self.skip_trivia(text)?;
            if self.position > 0 {
                return Ok(Some(FoundPiece::new(PieceKind::Trivia, self.position)));
            }
            if self.phase == Phase::Statement {
                // An unclosed comment has begun a statement.
                return Ok(None);
            }
            let Some(&first) = text.bytes.first() else { return Err(PAUSE) };
            if text.has(0, BYTE_ORDER_MARK)? {
                let len = BYTE_ORDER_MARK.len();
                return Ok(Some(FoundPiece { flags: PieceFlags::BYTE_ORDER_MARK, len }));
            }
            if self.context.has_quit {
                return self.meet_code_after_quit(text, first);
            }
            // This can pause, so it comes first: the client must not have to answer twice.
            let terminator_len = self.terminator_here(text, first)?;
            self.lookahead.forget();
            // The fast path may have asked the client about this byte already.
            let step = match self.pending_step.take() {
                Some(step) => step,
                None => self.ask_client(text)?,
            };
            match (step.action, terminator_len) {
                (Action::BlockComment, None) => self.open_block_comment(BlockComment::Plain),
                // A terminator without a statement, as the second one in `DO 1;;`. An opaque `;`
                // may be the start of a longer token, which the `Statement` phase asks the lexer
                // about.
                (Action::Pass | Action::BlockComment, Some(len))
                    if !self.is_opaque(first) || self.has_custom_terminator() =>
                {
                    break Step::send(len);
                }
                _ => break step,
            }
        };
        if step.action == Action::Pass {
            self.begin_statement();
            return Ok(None);
        }
        Ok(self.apply_first_step(text, step))
    }

    /// Acts on the client's answer for the first byte of a piece. Returns the piece if the answer
    /// covers all of it, or `None` if it begins a statement, as the `$$` of a dollar quote does.
    #[inline(never)]
    fn apply_first_step(&mut self, text: Text<'_>, step: Step) -> Option<FoundPiece> {
        let Step { action, len } = step;
        self.context.has_quit |= action == Action::Quit;
        let found = match action {
            Action::Command | Action::CommandAfterUnsent | Action::Cancel | Action::Quit => {
                FoundPiece::new(PieceKind::Command, len)
            }
            Action::Send => FoundPiece::new(PieceKind::Terminator, len),
            Action::ClientComment => FoundPiece { flags: PieceFlags::CLIENT_COMMENT, len },
            // The statement needs no terminator, as MySQL's `USE db` does not. The client's comment
            // after it, if any, takes the place of the closer.
            Action::Statement { comment_end } => {
                let comment_len = comment_end.min(text.bytes.len()).saturating_sub(len);
                let comment = FoundPiece { flags: PieceFlags::CLIENT_COMMENT, len: comment_len };
                self.begin_ending(0, comment);
                FoundPiece::new(PieceKind::Statement, len)
            }
            _ => {
                self.begin_statement();
                return self.apply_step(text, step);
            }
        };
        self.position = len;
        Some(found)
    }

    /// Moves past whitespace and plain comments, until the piece has [`MAX_FILLER_BYTES`].
    #[inline(always)]
    fn skip_trivia(&mut self, text: Text<'_>) -> Scan<()> {
        loop {
            if self.enclosure.is_some() && !self.skip_comment_if_closed(text)? {
                return Ok(());
            }
            let classes = self.session.classes();
            while self.position < MAX_FILLER_BYTES
                && text.byte(self.position)?.is_some_and(|byte| classes.is(byte, ByteFlags::BLANK))
            {
                self.position += 1;
            }
            if self.position >= MAX_FILLER_BYTES {
                return Ok(());
            }
            let Some(&byte) = text.bytes.get(self.position) else { return Ok(()) };
            // These are the lexer states of `-`, `#` and `/`, among other bytes.
            let may_open_comment =
                matches!(classes.state(byte), State::Char | State::Comment | State::LongComment);
            // Only the lexer can tell whether this token is trivia. Its progress is kept in
            // `extras`, which is dropped where the trivia ends.
            if self.needs_lexer(text, byte)? {
                if self.custom_terminator_here(text, byte)?.is_some() {
                    self.extras = None;
                    return Ok(());
                }
                let token = self.lex_here(text)?;
                if !token.is_trivia() {
                    // The statement that starts here is a new piece, and is lexed afresh.
                    self.extras = None;
                    return Ok(());
                }
                self.position = token.end();
                continue;
            }
            // After `DELIMITER #`, a `#` is the terminator and opens no comment.
            let has_opened_comment = may_open_comment
                && self.terminator_here(text, byte)?.is_none()
                && self.try_open_comment(text, byte)?;
            if !has_opened_comment {
                return Ok(());
            }
        }
    }

    /// Moves past the comment that is open, and returns true.
    ///
    /// A comment that is never closed is a lexical error, and so counts as a statement. For that,
    /// this moves back to its start, where the trivia ends, and returns false.
    fn skip_comment_if_closed(&mut self, text: Text<'_>) -> Scan<bool> {
        let Some(unclosed) = self.close_enclosure(text)? else { return Ok(true) };
        // If the comment is too long, `position` stays at its end, so that the limit is reported.
        if self.position.saturating_sub(self.options.max_statement) <= LIMIT_SLACK {
            if unclosed.start == 0 {
                self.begin_statement();
            }
            self.position = unclosed.start;
        }
        Ok(false)
    }

    /// Warns of the code that starts with `first` after a `quit`, and begins to skip the rest.
    /// An empty statement, as in `exit;;`, is skipped without a warning.
    #[cold]
    fn meet_code_after_quit(&mut self, text: Text<'_>, first: u8) -> Scan<Option<FoundPiece>> {
        if let Some(len) = self.terminator_here(text, first)? {
            return Ok(Some(FoundPiece::new(PieceKind::Skipped, len)));
        }
        let message = "the client has already quit, so nothing from here on is run; \
                       remove this code or the command that quits";
        self.context.notify(Notice::new(NoticeKind::AfterQuit, 0..1, message));
        self.phase = Phase::AfterQuit;
        Ok(None)
    }

    /// Returns the next [`MAX_FILLER_BYTES`] of the text that is never run, or all that is left.
    #[cold]
    pub(super) fn scan_after_quit(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        text.wait_for(MAX_FILLER_BYTES)?;
        match text.bytes.len().min(MAX_FILLER_BYTES) {
            0 => Err(PAUSE),
            len => Ok(FoundPiece::new(PieceKind::Skipped, len)),
        }
    }
}
