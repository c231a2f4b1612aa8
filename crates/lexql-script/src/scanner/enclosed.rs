//! Quotes and comments, in which no terminator counts. The class map says which there are.

use lexql_core::internal::{
    CommentSearch, Found, GapSearch, QuoteSearch, dashes_start_comment, line_comment_end,
};
use lexql_core::{Fault, State, Syntax, Warning};

use super::progress::{By, Enclosed};
use super::{PAUSE, Scan, Scanner, Text};
use crate::{Notice, NoticeKind, ScriptDialect};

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
            || syntax.contains(Syntax::M_VERSION_COMMENTS) && text.has(self.at, b"/*M!")?)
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

    fn leave_continued(&mut self, text: Text<'_>) -> Scan<Option<(usize, Fault)>> {
        while let Some(Enclosed { opened, by: By::Continued { search, gap } }) = &mut self.enclosed
        {
            let (classes, opened) = (self.session.classes(), *opened);
            let Some(gap_search) = gap else {
                search.at = self.at.min(text.bytes.len());
                let found = search.advance(classes, self.options.isa, text.bytes, text.is_whole);
                self.at = search.at;
                match found {
                    // Data that is due starts on the next line, so no gap reaches over that.
                    Found::Closer if self.context.blocks.is_empty() => {
                        *gap = Some(GapSearch::default())
                    }
                    Found::Closer => self.enclosed = None,
                    _ if !text.is_whole => return Err(PAUSE),
                    _ => {
                        (self.at, self.enclosed) = (text.bytes.len(), None);
                        return Ok(Some((opened, Fault::UnclosedString)));
                    }
                }
                continue;
            };
            let goes_on = gap_search.advance(classes, &text.bytes[self.at..], text.is_whole);
            self.waited = if goes_on.is_none() { text.bytes.len() } else { 0 };
            if !goes_on.ok_or(PAUSE)? {
                self.enclosed = None;
                break;
            }
            let quote = self.at + gap_search.len;
            (self.at, *gap) = (quote + 1, None);
            if search.escapes != self.session.syntax().contains(Syntax::BACKSLASH_ESCAPES) {
                let message = "the server reads this part like the start of its string, but the client as a plain string; they differ at a backslash";
                self.context.notify(Notice::new(
                    NoticeKind::DoubtfulCommand,
                    quote..quote + 1,
                    message,
                ));
            }
        }
        Ok(None)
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
                let at = line_comment_end(self.session.syntax(), isa, bytes, from);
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
            By::Continued { .. } => return self.leave_continued(text),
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
