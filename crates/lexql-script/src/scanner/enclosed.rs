//! Quotes and comments, in which no terminator counts. The class map says which there are.

use lexql_core::internal::{
    CommentSearch, DollarSearch, Found, QuoteSearch, dashes_start_comment, find_either,
};
use lexql_core::{Fault, State, Syntax, Warning};

use super::{PAUSE, Scan, Scanner, Text};
use crate::{Notice, NoticeKind, ScriptDialect};

/// The quote or comment that is open.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosed {
    pub(super) opened: usize,
    pub(super) by: By,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum By {
    LineComment,
    BlockComment { search: CommentSearch, is_hint: bool },
    Quote { search: QuoteSearch, unclosed: Fault },
    DollarQuote { search: DollarSearch, opener_len: usize },
}

impl Enclosed {
    /// The text before it has become `len` bytes shorter.
    pub(super) fn move_back(&mut self, len: usize) {
        self.opened -= len;
        if let By::BlockComment { search, .. } = &mut self.by {
            search.body -= len;
        }
    }

    pub(super) fn is_comment(&self) -> bool {
        matches!(self.by, By::LineComment | By::BlockComment { is_hint: false, .. })
    }
}

impl<D: ScriptDialect> Scanner<D> {
    /// Steps into what opens with the `len` bytes at `self.at`.
    #[inline]
    pub(super) fn enter(&mut self, len: usize, by: By) {
        self.enclosed = Some(Enclosed { opened: self.at, by });
        self.at += len;
    }

    /// Whether a version comment opens at `self.at`.
    #[inline]
    pub(super) fn is_at_version_comment(&self, text: Text<'_>) -> Scan<bool> {
        let syntax = self.session.syntax();
        Ok(syntax.contains(Syntax::VERSION_COMMENTS) && text.has(self.at, b"/*!")?
            || syntax.contains(Syntax::FORK_VERSION_COMMENTS) && text.has(self.at, b"/*M!")?)
    }

    /// Steps into the plain comment that opens with `byte` at `self.at`, if one does.
    #[inline]
    pub(super) fn open_comment(&mut self, text: Text<'_>, byte: u8) -> Scan<bool> {
        let (at, session) = (self.at, &self.session);
        let is_open_ended = session.syntax().contains(Syntax::OPEN_ENDED_COMMENTS);
        match session.classes().state(byte) {
            State::Comment => self.enter(1, By::LineComment),
            State::LongComment
                if text.has(at + 1, b"*")?
                    && (text.byte(at + 2)?.unwrap_or(0) != 0 || !is_open_ended)
                    && !self.is_at_version_comment(text)? =>
            {
                self.open_block_comment(false);
            }
            State::Char
                if text.has(at, b"--")?
                    && dashes_start_comment(session, text.byte(at + 2)?.unwrap_or(0)) =>
            {
                self.enter(2, By::LineComment);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn open_block_comment(&mut self, is_hint: bool) {
        let syntax = self.session.syntax();
        let search = CommentSearch::new(
            self.at + 2,
            syntax.comment_depth(),
            syntax.contains(Syntax::NUL_ENDS_TEXT),
        );
        self.enter(2, By::BlockComment { search, is_hint });
    }

    /// The quote that the class map has for `byte`.
    #[inline]
    pub(super) fn quote_of(&self, byte: u8) -> Option<By> {
        let syntax = self.session.syntax();
        let (is_string, closer, doubles) = match self.session.classes().state(byte) {
            State::String => (true, byte, true),
            State::StringOrDelimiter => (!syntax.contains(Syntax::ANSI_QUOTES), byte, true),
            State::UserVariableDelimiter => (false, byte, true),
            State::BracketName => (false, b']', false),
            State::DoublingBracketName => (false, b']', true),
            _ => return None,
        };
        let escapes = is_string && syntax.contains(Syntax::BACKSLASH_ESCAPES);
        let nul_ends = !escapes && syntax.contains(Syntax::NUL_ENDS_TEXT);
        let search = QuoteSearch { escapes, doubles, nul_ends, ..QuoteSearch::new(0, closer) };
        let unclosed = if is_string { Fault::UnclosedString } else { Fault::UnclosedName };
        Some(By::Quote { search, unclosed })
    }

    /// Moves past the end of what is open. If that is a fault for want of one, tells where it opened.
    #[inline]
    pub(super) fn leave(&mut self, text: Text<'_>) -> Scan<Option<(usize, Fault)>> {
        let Some(Enclosed { opened, by }) = &mut self.enclosed else { return Ok(None) };
        let (classes, isa, opened) = (self.session.classes(), self.options.isa, *opened);
        let Text { bytes, is_whole } = text;
        let from = self.at.min(bytes.len());
        let (found, at, fault) = match by {
            By::LineComment => {
                let at = find_either(isa, bytes, from, b'\n', 0);
                (
                    if at < bytes.len() || is_whole { Found::Closer } else { Found::Nothing },
                    at,
                    Fault::UnclosedComment,
                )
            }
            By::BlockComment { search, .. } => {
                search.at = from;
                (search.advance(isa, bytes, is_whole), search.at, Fault::UnclosedComment)
            }
            By::Quote { search, unclosed } => {
                search.at = from;
                (search.advance(classes, isa, bytes, is_whole), search.at, *unclosed)
            }
            By::DollarQuote { search, opener_len } => {
                search.at = from;
                let closer = &bytes[opened..opened + *opener_len];
                (search.advance(classes, closer, bytes, is_whole), search.at, Fault::UnclosedString)
            }
        };
        self.at = at;
        match found {
            Found::Nothing if !is_whole => return Err(PAUSE),
            Found::Nothing => self.at = bytes.len(),
            _ => {}
        }
        self.enclosed = None;
        if found == Found::Closer {
            return Ok(None);
        } else if fault == Fault::UnclosedComment
            && self.session.syntax().contains(Syntax::OPEN_ENDED_COMMENTS)
        {
            let notice = Notice::new(
                NoticeKind::OpenEndedComment,
                opened..self.at,
                Warning::UnclosedComment,
            );
            self.context.notify(notice);
            return Ok(None);
        }
        Ok(Some((opened, fault)))
    }
}
