//! Between statements: blanks, comments and the client's own commands.

use lexql_core::ByteFlags;
use lexql_core::internal::find_either;

use super::comment::Comment;
use super::{MAX_TRIVIA, Pause, Phase, PieceKind, Scan, Scanner, Terminator, Text};
use crate::place::BYTE_ORDER_MARK;
use crate::script::{NoticeKind, ScriptDialect};

#[derive(Clone, Copy, Debug)]
pub(super) enum Command {
    /// It sets the terminator to what follows its first so many bytes.
    Delimiter(usize),
    /// It ends at the terminator too.
    Source,
    Other,
}

/// What comes next.
pub(super) enum Found {
    Piece(PieceKind, usize),
    Command(Command),
    Statement { is_use: bool },
}

impl<D: ScriptDialect> Scanner<D> {
    #[inline(always)]
    pub(super) fn between(&mut self, text: Text<'_>, mut comment: Option<Comment>) -> Scan<Found> {
        let was_at_start = self.starts_line;
        let terminator = loop {
            if let Some(open) = comment {
                self.phase = Phase::Between(comment);
                self.starts_line = false;
                let unclosed = self.close_comment(text, open)?;
                self.phase = Phase::Between(None);
                // That is a fault, and so the first token of a statement.
                if let Some(opened) = unclosed.filter(|_| !self.is_over_limit(false)) {
                    self.at = opened;
                    break None;
                }
            }
            let classes = self.session.classes();
            while self.at < MAX_TRIVIA
                && let Some(byte) = text.byte(self.at)?
                && classes.is(byte, ByteFlags::BLANK)
            {
                self.starts_line |= byte == b'\n';
                self.at += 1;
            }
            let Some(&byte) = text.bytes.get(self.at).filter(|_| self.at < MAX_TRIVIA) else {
                break None;
            };
            let terminator = self.terminator.at(text, self.at, byte, self.is_mysql())?;
            if terminator.is_some() {
                break terminator;
            }
            comment = self.open_comment(text, byte)?;
            if comment.is_none() {
                break None;
            }
        };
        if self.at > 0 {
            return Ok(Found::Piece(PieceKind::Trivia, self.at));
        }
        let Some(&first) = text.bytes.first() else { return Err(Pause) };
        if text.has(0, BYTE_ORDER_MARK)? {
            return Ok(Found::Piece(PieceKind::Trivia, BYTE_ORDER_MARK.len()));
        }
        let found = match (self.command_at_start(text, first, was_at_start)?, terminator) {
            (Some(command @ Command::Delimiter(_)), _) | (Some(command), None) => {
                Found::Command(command)
            }
            (_, Some(len)) => Found::Piece(PieceKind::Terminator, len),
            (None, None) => {
                Found::Statement { is_use: self.is_mysql() && starts_with_word(text, b"use")? }
            }
        };
        self.starts_line = false;
        Ok(found)
    }

    #[inline]
    fn command_at_start(
        &self,
        text: Text<'_>,
        first: u8,
        starts_line: bool,
    ) -> Scan<Option<Command>> {
        const DELIMITER: &[u8] = b"delimiter";
        Ok(match (self.is_mysql(), starts_line, first) {
            (false, true, b'.') => Some(Command::Other),
            (true, true, b'\\') if starts_with_word(text, br"\d")? => Some(Command::Delimiter(2)),
            (true, true, b'\\') => Some(Command::Other),
            (true, true, b'd' | b'D') if starts_with_word(text, DELIMITER)? => {
                Some(Command::Delimiter(DELIMITER.len()))
            }
            (true, _, b's' | b'S') if starts_with_word(text, b"source")? => Some(Command::Source),
            _ => None,
        })
    }

    pub(super) fn command(&mut self, text: Text<'_>, command: Command) -> Scan<(PieceKind, usize)> {
        let other_end =
            if let Command::Source = command { self.terminator.first_byte() } else { b'\n' };
        self.phase = Phase::Command(command);
        self.at = self.at.max(1);
        loop {
            self.at = find_either(self.options.isa, text.bytes, self.at, b'\n', other_end);
            match text.byte(self.at)? {
                None | Some(b'\n') => break,
                // `\g` in a Windows path is no terminator.
                Some(byte) if self.terminator.at(text, self.at, byte, false)?.is_some() => break,
                Some(_) => self.at += 1,
            }
        }
        let line = text.bytes[..self.at].trim_ascii_end();
        if let Command::Delimiter(word) = command {
            match Terminator::parse(line.get(word..).unwrap_or_default()) {
                Ok(terminator) => self.terminator = terminator,
                Err(why) => self.notices.add(NoticeKind::BadDelimiter, 0..line.len(), why),
            }
        }
        self.phase = Phase::Between(None);
        Ok((PieceKind::Command, line.len()))
    }
}

/// Whether the text starts with `word`, in any case, and a blank or the end.
#[inline(always)]
fn starts_with_word(text: Text<'_>, word: &[u8]) -> Scan<bool> {
    Ok(text.matches(0, word, |byte| byte.to_ascii_lowercase())?
        && text.byte(word.len())?.is_none_or(|byte| byte.is_ascii_whitespace()))
}
