//! Between statements: blanks, comments and the client's own commands.

use lexql_core::{ByteFlags, State};

use super::progress::Open;
use super::{Found, MAX_FILLER, PAUSE, Phase, Scan, Scanner, Text};
use crate::client::{Move, Step};
use crate::piece::{BYTE_ORDER_MARK, Traits};
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// The next piece, or `None` if another phase has begun.
    #[inline(always)]
    pub(super) fn between(&mut self, text: Text<'_>) -> Scan<Option<Found>> {
        let step = loop {
            self.skip_trivia(text)?;
            if self.at > 0 {
                return Ok(Some(Found::new(PieceKind::Trivia, self.at)));
            } else if self.phase == Phase::Statement {
                return Ok(None);
            } else if text.bytes.is_empty() {
                return Err(PAUSE);
            } else if text.has(0, BYTE_ORDER_MARK)? {
                return Ok(Some(Found {
                    traits: Traits::BYTE_ORDER_MARK,
                    len: BYTE_ORDER_MARK.len(),
                }));
            } else if self.context.has_quit {
                return self.abandon(text);
            }
            // Before the client is asked, so that it need not be asked again.
            let terminator = self.terminator_here(text, text.bytes[0])?;
            self.ahead.forget();
            match (self.answer.take().map_or_else(|| self.ask(text), Ok)?, terminator) {
                (Step(Move::BlockComment, _), None) => self.open_block_comment(false),
                (Step(Move::Pass | Move::BlockComment, _), Some(len))
                    if !self.is_opaque(text.bytes[0]) =>
                {
                    break Step::send(len);
                }
                (step, _) => break step,
            }
        };
        if step.0 == Move::Pass {
            (self.phase, self.open) = (Phase::Statement, Open::default());
            return Ok(None);
        }
        Ok(self.start_with(text, step))
    }

    #[inline(never)]
    fn start_with(&mut self, text: Text<'_>, step: Step) -> Option<Found> {
        let Step(what, len) = step;
        self.context.has_quit |= what == Move::Quit;
        let found = match what {
            Move::Command | Move::Cancel | Move::Quit => Found::new(PieceKind::Command, len),
            Move::Send => Found::new(PieceKind::Terminator, len),
            Move::Remark => Found { traits: Traits::REMARK, len },
            Move::Statement { remark_end } => {
                let remark = remark_end.min(text.bytes.len()).saturating_sub(len);
                self.start_ending(0, Found { traits: Traits::REMARK, len: remark });
                Found::new(PieceKind::Statement, len)
            }
            _ => {
                (self.phase, self.open) = (Phase::Statement, Open::default());
                return self.take_step(text, step);
            }
        };
        self.at = len;
        Some(found)
    }

    /// Moves past blanks and plain comments. One that is never closed is a fault, and so a statement.
    #[inline(always)]
    fn skip_trivia(&mut self, text: Text<'_>) -> Scan<()> {
        loop {
            if self.enclosed.is_some() && !self.leave_comment_between(text)? {
                return Ok(());
            }
            let classes = self.session.classes();
            while self.at < MAX_FILLER
                && text.byte(self.at)?.is_some_and(|byte| classes.is(byte, ByteFlags::BLANK))
            {
                self.at += 1;
            }
            let Some(&byte) = text.bytes.get(self.at).filter(|_| self.at < MAX_FILLER) else {
                return Ok(());
            };
            let may_open =
                matches!(classes.state(byte), State::Char | State::Comment | State::LongComment);
            if self.needs_lexer(text, byte)? {
                let token = self.lex_here(text)?;
                if !token.is_trivia() {
                    self.forget_lexed();
                    return Ok(());
                }
                self.at = token.end();
            } else if !may_open
                || self.terminator_here(text, byte)?.is_some()
                || !self.open_comment(text, byte)?
            {
                return Ok(());
            }
        }
    }

    /// False if the comment is a fault. The trivia before it then ends at `self.at`.
    fn leave_comment_between(&mut self, text: Text<'_>) -> Scan<bool> {
        let Some((opened, _)) = self.leave(text)? else { return Ok(true) };
        if self.at.saturating_sub(self.options.max_statement) <= 2 * MAX_FILLER {
            if opened == 0 {
                (self.phase, self.open) = (Phase::Statement, Open::default());
            }
            self.at = opened;
        }
        Ok(false)
    }

    /// At the first code after `quit`. Empty statements there are worth no warning.
    #[cold]
    fn abandon(&mut self, text: Text<'_>) -> Scan<Option<Found>> {
        if let Some(len) = self.terminator_here(text, text.bytes[0])? {
            return Ok(Some(Found::new(PieceKind::Skipped, len)));
        }
        let message = "the client has quit before this, so nothing from here on is run";
        self.context.notify(Notice::new(NoticeKind::AfterQuit, 0..1, message));
        self.phase = Phase::Abandoned;
        Ok(None)
    }

    #[cold]
    pub(super) fn abandoned(&mut self, text: Text<'_>) -> Scan<Found> {
        text.byte(MAX_FILLER)?;
        match text.bytes.len().min(MAX_FILLER) {
            0 => Err(PAUSE),
            len => Ok(Found::new(PieceKind::Skipped, len)),
        }
    }
}
