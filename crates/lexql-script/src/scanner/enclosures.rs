//! Quotes and comments, together called enclosures. No terminator counts inside one, so
//! `SELECT ';' /* ; */` has none. The dialect's class map says which bytes open them.
//!
//! Opening an enclosure only records it in the scanner. Closing it is a separate step, which can
//! pause and go on any number of times.

use lexql_core::internal::{
    CommentSearch, Found, GapSearch, QuoteSearch, dashes_start_comment, line_comment_end,
};
use lexql_core::{Fault, State, Syntax, Warning};

use super::input::{PAUSE, Scan, Text};
use super::progress::{BlockComment, Enclosure, EnclosureKind};
use super::state::Scanner;
use crate::{Notice, NoticeKind, ScriptDialect};

/// An enclosure that is never closed.
#[derive(Clone, Copy)]
pub(super) struct Unclosed {
    /// The position of its opener.
    pub(super) start: usize,
    pub(super) fault: Fault,
}

impl<D: ScriptDialect> Scanner<D> {
    /// Opens an enclosure at `position`, and moves past its opener.
    #[inline]
    pub(super) fn open_enclosure(&mut self, opener_len: usize, kind: EnclosureKind) {
        self.enclosure = Some(Enclosure { start: self.position, kind });
        self.position += opener_len;
    }

    /// Whether a version comment opens at `position`: MySQL's `/*!`, or MariaDB's `/*M!`.
    #[inline]
    pub(super) fn is_at_version_comment(&self, text: Text<'_>) -> Scan<bool> {
        let syntax = self.session.syntax();
        if syntax.contains(Syntax::VERSION_COMMENTS) && text.has(self.position, b"/*!")? {
            return Ok(true);
        }
        Ok(syntax.contains(Syntax::M_VERSION_COMMENTS) && text.has(self.position, b"/*M!")?)
    }

    /// Opens the comment that starts with `byte` at `position`, and returns whether there is one.
    /// A version comment does not count, because it holds code.
    #[inline]
    pub(super) fn try_open_comment(&mut self, text: Text<'_>, byte: u8) -> Scan<bool> {
        match self.session.classes().state(byte) {
            State::Comment => self.open_enclosure("#".len(), EnclosureKind::LineComment),
            State::LongComment if self.is_at_block_comment(text)? => {
                self.open_block_comment(BlockComment::Plain);
            }
            State::Char if self.is_at_dash_comment(text)? => {
                self.open_enclosure("--".len(), EnclosureKind::LineComment);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether the `/` at `position` opens a plain `/* */` comment. SQLite reads a `/*` at the very
    /// end of its text as two operators.
    #[inline]
    fn is_at_block_comment(&self, text: Text<'_>) -> Scan<bool> {
        if !text.has(self.position + 1, b"*")? {
            return Ok(false);
        }
        let ends_text = matches!(text.byte(self.position + "/*".len())?, None | Some(0));
        if ends_text && self.session.syntax().contains(Syntax::OPEN_ENDED_COMMENTS) {
            return Ok(false);
        }
        Ok(!self.is_at_version_comment(text)?)
    }

    /// Whether a `--` comment opens at `position`. MySQL wants whitespace or a control character
    /// after the dashes, so its `1--2` has no comment.
    #[inline]
    fn is_at_dash_comment(&self, text: Text<'_>) -> Scan<bool> {
        if !text.has(self.position, b"--")? {
            return Ok(false);
        }
        let next = text.byte(self.position + "--".len())?.unwrap_or(0);
        Ok(dashes_start_comment(&self.session, next))
    }

    /// Opens the comment whose `/*` is at `position`.
    pub(super) fn open_block_comment(&mut self, role: BlockComment) {
        let syntax = self.session.syntax();
        let body_start = self.position + "/*".len();
        let nul_ends = syntax.contains(Syntax::NUL_ENDS_TEXT);
        let search = CommentSearch::new(body_start, syntax.comment_depth(), nul_ends);
        self.open_enclosure("/*".len(), EnclosureKind::BlockComment { search, role });
    }

    /// Returns the string or quoted identifier that `byte` opens in this session, if it opens one.
    #[inline]
    pub(super) fn quote_opened_by(&self, byte: u8) -> Option<EnclosureKind> {
        let syntax = self.session.syntax();
        let state = self.session.classes().state(byte);
        // By default these are the states of `'`, `"` and the backtick, and then those of `[`.
        let closer = match state {
            State::String | State::StringOrDelimiter | State::UserVariableDelimiter => byte,
            State::BracketName | State::DoublingBracketName => b']',
            _ => return None,
        };
        let is_string = match state {
            State::String => true,
            // MySQL's "a" is an identifier under ANSI_QUOTES.
            State::StringOrDelimiter => !syntax.contains(Syntax::ANSI_QUOTES),
            _ => false,
        };
        // A doubled closer stands for itself, as in 'it''s', but not in SQLite's [a].
        let doubles = state != State::BracketName;
        let escapes = is_string && syntax.contains(Syntax::BACKSLASH_ESCAPES);
        // A string with backslash escapes can hold a NUL byte, even where a NUL ends other text.
        let nul_ends = !escapes && syntax.contains(Syntax::NUL_ENDS_TEXT);
        let search = QuoteSearch { escapes, doubles, nul_ends, ..QuoteSearch::new(0, closer) };
        let if_unclosed = if is_string { Fault::UnclosedString } else { Fault::UnclosedName };
        Some(EnclosureKind::Quote { search, if_unclosed })
    }

    /// Moves past the end of the enclosure that is open. If it has no closer, moves as far as it
    /// reaches and returns the lexical error.
    #[inline]
    pub(super) fn close_enclosure(&mut self, text: Text<'_>) -> Scan<Option<Unclosed>> {
        let Some(Enclosure { start, kind }) = &mut self.enclosure else { return Ok(None) };
        let Text { bytes, is_whole } = text;
        let classes = self.session.classes();
        let isa = self.options.isa;
        // Each search goes on from `position` and leaves it where it stopped, so a pause loses
        // nothing.
        let from = self.position.min(bytes.len());
        let found;
        match kind {
            EnclosureKind::LineComment => {
                self.position = line_comment_end(self.session.syntax(), isa, bytes, from);
                let has_ended = self.position < bytes.len() || is_whole;
                found = if has_ended { Found::Closer } else { Found::Nothing };
            }
            EnclosureKind::BlockComment { search, .. } => {
                search.at = from;
                found = search.advance(isa, bytes, is_whole);
                self.position = search.at;
            }
            EnclosureKind::Quote { search, .. } => {
                search.at = from;
                found = search.advance(classes, isa, bytes, is_whole);
                self.position = search.at;
            }
            EnclosureKind::DollarQuote { search, opener_len } => {
                search.at = from;
                let opener = &bytes[*start..*start + *opener_len];
                found = search.advance(classes, opener, bytes, is_whole);
                self.position = search.at;
            }
            EnclosureKind::StringPart { .. } | EnclosureKind::StringGap { .. } => {
                return self.close_continued_string(text);
            }
        }
        match found {
            Found::Closer => {
                self.enclosure = None;
                return Ok(None);
            }
            Found::Nothing if !is_whole => return Err(PAUSE),
            Found::Nothing => self.position = bytes.len(),
            // The server takes this NUL byte for the end of the text, and `position` is at it.
            Found::Nul => {}
        }
        Ok(self.end_without_closer())
    }

    /// Ends the open enclosure at `position`, where the text ends for the server. That is a lexical
    /// error, except that SQLite accepts a comment without its `*/`, which gets only a warning.
    #[cold]
    fn end_without_closer(&mut self) -> Option<Unclosed> {
        let Enclosure { start, kind } = self.enclosure.take()?;
        let fault = kind.fault_if_unclosed();
        if fault == Fault::UnclosedComment
            && self.session.syntax().contains(Syntax::OPEN_ENDED_COMMENTS)
        {
            let span = start..self.position;
            let notice = Notice::new(NoticeKind::OpenEndedComment, span, Warning::UnclosedComment);
            self.context.notify(notice);
            return None;
        }
        Some(Unclosed { start, fault })
    }

    /// Closes a string that may have several parts. PostgreSQL joins strings that are separated by
    /// whitespace with a line end in it, and reads them all by the rules of the first:
    ///
    /// ```text
    /// SELECT E'one'
    ///   'two\'s'
    /// ```
    fn close_continued_string(&mut self, text: Text<'_>) -> Scan<Option<Unclosed>> {
        while let Some(Enclosure { start, kind }) = self.enclosure {
            match kind {
                EnclosureKind::StringPart { search } => {
                    if !self.skip_string_part_if_closed(text, search)? {
                        return Ok(self.end_without_closer());
                    }
                    // Pending data starts on the next line, so no part can follow there.
                    self.enclosure = if self.context.has_pending_data() {
                        None
                    } else {
                        let kind = EnclosureKind::StringGap { search, gap: GapSearch::default() };
                        Some(Enclosure { start, kind })
                    };
                }
                _ => self.skip_string_gap(text)?,
            }
        }
        Ok(None)
    }

    /// Moves past the closing quote of one part of a string, and returns true. If there is none,
    /// moves to the end of the script and returns false.
    fn skip_string_part_if_closed(
        &mut self,
        text: Text<'_>,
        mut search: QuoteSearch,
    ) -> Scan<bool> {
        search.at = self.position.min(text.bytes.len());
        let classes = self.session.classes();
        let found = search.advance(classes, self.options.isa, text.bytes, text.is_whole);
        self.position = search.at;
        if found == Found::Closer {
            return Ok(true);
        }
        if !text.is_whole {
            return Err(PAUSE);
        }
        self.position = text.bytes.len();
        Ok(false)
    }

    /// Looks past the whitespace after one part of a string. If another part follows, moves into
    /// that. Otherwise the string has ended at `position`.
    fn skip_string_gap(&mut self, text: Text<'_>) -> Scan<()> {
        let Some(Enclosure { kind, .. }) = &mut self.enclosure else { return Ok(()) };
        let EnclosureKind::StringGap { search, gap } = kind else { return Ok(()) };
        let rest = &text.bytes[self.position..];
        // The search gives `None` if the text ends before it can tell.
        let Some(has_next_part) = gap.advance(self.session.classes(), rest, text.is_whole) else {
            self.paused_len = text.bytes.len();
            return Err(PAUSE);
        };
        self.paused_len = 0;
        if !has_next_part {
            self.enclosure = None;
            return Ok(());
        }
        let quote = self.position + gap.len;
        let plain_strings_escape = self.session.syntax().contains(Syntax::BACKSLASH_ESCAPES);
        // This holds for the second part of `E'one'`, where plain strings have no escapes.
        if search.escapes != plain_strings_escape {
            let message = "the server reads this part of the string by the rules of its first part, \
                           but the client reads it as a plain string, so they differ at a \
                           backslash; write the string in one part";
            let notice = Notice::new(NoticeKind::DoubtfulCommand, quote..quote + 1, message);
            self.context.notify(notice);
        }
        *kind = EnclosureKind::StringPart { search: *search };
        self.position = quote + 1;
        Ok(())
    }
}
