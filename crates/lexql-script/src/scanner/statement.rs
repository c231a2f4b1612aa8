//! The `Statement` phase: the search for a terminator outside quotes and comments.
//!
//! The kernel skips ahead to the next stop, and the scanner looks at what is there. In
//! `SELECT ';' /* ; */ + 1;` the kernel skips the string and stops at the `/*`. The scanner moves
//! past the comment, and the next stop is the terminator.

use lexql_core::internal::{AsciiSet, Stops, count_lines};
use lexql_core::{ByteFlags, State, Syntax};

use super::enclosures::Unclosed;
use super::input::{Scan, Text};
use super::progress::{Enclosure, EnclosureKind};
use super::state::{FoundPiece, Scanner};
use super::stops::StopOutcome;
use crate::client::Ending;
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

/// Where the kernel has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stopped {
    InCode,
    InQuote,
}

impl<D: ScriptDialect> Scanner<D> {
    /// Reads on from `position` to the end of the statement, and returns its piece.
    #[inline(always)]
    pub(super) fn scan_statement(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        loop {
            if self.enclosure.is_some() {
                self.return_to_code(text)?;
            }
            // If the kernel has stopped inside a quote, the next round closes that first.
            if self.should_run_kernel(text) && self.skip_code(text) == Stopped::InQuote {
                continue;
            }
            let Some(byte) = text.byte(self.position)? else {
                return Ok(self.end_statement(text, Ending::Script, FoundPiece::NO_CLOSER));
            };
            // What looks like a `;` may be part of an opaque token.
            let terminator_len = if self.needs_lexer(text, byte)? {
                self.custom_terminator_here(text, byte)?
            } else {
                self.terminator_here(text, byte)?
            };
            let terminator_len = match terminator_len {
                Some(len) => len,
                None => match self.handle_stop(text, byte)? {
                    StopOutcome::MovedOn => continue,
                    StopOutcome::Ended(found) => return Ok(found),
                    StopOutcome::AtTerminator { len } => len,
                },
            };
            // The depth is counted only for a client that ignores terminators in parentheses.
            let is_in_parentheses = self.skipped.depth > 0;
            if !is_in_parentheses && !self.stays_open(text, terminator_len) {
                let closer = FoundPiece::new(PieceKind::Terminator, terminator_len);
                return Ok(self.end_statement(text, Ending::Terminator, closer));
            }
            self.position += terminator_len;
        }
    }

    /// Whether the kernel may skip on from `position`, and is likely to get anywhere.
    #[inline(always)]
    fn should_run_kernel(&self, text: Text<'_>) -> bool {
        let is_at_stop = match text.bytes.get(self.position) {
            // A statement often starts with a stop, and a comment is often followed by one.
            Some(b';' | b'/') => self.statement.anchor == self.position,
            Some(_) => false,
            None => true,
        };
        // The kernel does not know a state that the last token chose, as MySQL's `@` does.
        !is_at_stop && !self.lexer_has_next_state()
    }

    /// Returns where the kernel must stop, under the current session and terminator.
    #[inline(always)]
    pub(super) fn kernel_stops(&self) -> Stops {
        let classes = self.session.classes();
        let syntax = self.session.syntax();
        let openers = classes.openers();
        let rules = &self.rules;
        let mut bytes = rules.stops.union(openers.unusual);
        if rules.asks_lexer {
            bytes = bytes.union(openers.opaque);
        }
        Stops {
            bytes: bytes.union(self.context.terminator_start),
            pair: self.context.terminator_pair,
            prefixes: rules.prefixes,
            beyond_ascii: openers.beyond_ascii || !self.context.terminator()[0].is_ascii(),
            ascii_trails: classes.has_ascii_trails(),
            escapes: syntax.contains(Syntax::BACKSLASH_ESCAPES),
            nuls: syntax.contains(Syntax::BACKSLASH_ESCAPES.union(Syntax::NUL_ENDS_TEXT)),
            brackets: openers.brackets,
            parentheses: rules.counts_parentheses,
            // The kernel may skip `-- ` comments itself, if `-` and the space have their usual
            // meaning and the lexer need not be asked about any token.
            dash_comments: classes.state(b'-') == State::Char
                && classes.is(b' ', ByteFlags::SPACE_OR_CONTROL)
                && !rules.asks_lexer,
            version_marks: rules.enters_version_comments
                && syntax.contains(Syntax::VERSION_COMMENTS),
        }
    }

    /// Runs the kernel from `position`, and moves to its next stop.
    #[inline(always)]
    fn skip_code(&mut self, text: Text<'_>) -> Stopped {
        let mut stops = self.kernel_stops();
        if self.statement.version_comment_start.is_some() {
            // This finds the `*/` that closes it.
            stops.bytes = stops.bytes.union(const { AsciiSet::of(b"*") });
        }
        // Tell the kernel of what the scanner has read since its last stop.
        let isa = self.options.isa;
        self.skipped.lines += count_lines(isa, &text.bytes[self.skipped.at..self.position]);
        self.skipped.at = self.position;
        self.skipped.comments = (self.statement.code_end, self.statement.anchor);
        let open_quote = stops.skip(isa, text.bytes, &mut self.skipped);
        self.move_to_kernel_stop(text, open_quote)
    }

    /// Moves to where the kernel has stopped, and takes over what it found on the way: the line
    /// comments that it skipped, and the quote that opens at `open_quote` and is still open.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn move_to_kernel_stop(
        &mut self,
        text: Text<'_>,
        open_quote: Option<usize>,
    ) -> Stopped {
        self.position = self.skipped.at;
        let (comments_start, comments_end) = self.skipped.comments;
        // The kernel has skipped comments. The code ends before them, and the anchor after them.
        if comments_end > self.statement.anchor {
            self.update_code_end(text, comments_start.max(self.statement.anchor));
            self.statement.anchor = comments_end;
        }
        let Some(start) = open_quote else { return Stopped::InCode };
        let kind = self.quote_opened_by(text.bytes[start]);
        self.enclosure = kind.map(|kind| Enclosure { start, kind });
        Stopped::InQuote
    }

    /// Moves the anchor to `end`, and `code_end` to the last byte on the way that is not
    /// whitespace, if there is one. There must be no comment on the way.
    #[inline(always)]
    pub(super) fn update_code_end(&mut self, text: Text<'_>, end: usize) {
        let classes = self.session.classes();
        let code = &text.bytes[self.statement.anchor..end];
        if let Some(last) = code.iter().rposition(|&byte| !classes.is(byte, ByteFlags::BLANK)) {
            self.statement.code_end = self.statement.anchor + last + 1;
        }
        self.statement.anchor = end;
    }

    /// Moves past the end of the quote or comment that is open, and records whether it was code.
    #[inline(never)]
    fn return_to_code(&mut self, text: Text<'_>) -> Scan<()> {
        let Some(enclosure) = self.enclosure else { return Ok(()) };
        match self.close_enclosure(text)? {
            Some(unclosed) => self.report_unclosed(text, unclosed),
            None if enclosure.is_comment() => self.statement.anchor = self.position,
            None => self.statement.set_code_end(self.position),
        }
        Ok(())
    }

    /// Reports a quote or comment that reaches to `position` without a closer. It counts as code,
    /// and a version comment around it is not reported as well.
    #[cold]
    fn report_unclosed(&mut self, text: Text<'_>, unclosed: Unclosed) {
        let span = self.true_opener(text, unclosed.start)..self.position;
        self.context.notify(Notice::new(NoticeKind::Unclosed, span, unclosed.fault));
        self.statement.set_code_end(self.position);
        self.statement.version_comment_start = None;
    }

    /// Returns the start of the quoted token that holds `apparent_opener`. The kernel takes `'a''b`
    /// for two strings, so this reads the quotes again from the anchor.
    fn true_opener(&self, text: Text<'_>, apparent_opener: usize) -> usize {
        let classes = self.session.classes();
        let read_so_far = &text.bytes[..self.position];
        // It steps over one character of code or one whole quoted token at a time, until a token
        // reaches past the apparent opener.
        let mut start = self.statement.anchor;
        while start < apparent_opener {
            let quote = self.quote_opened_by(text.bytes[start]);
            let Some(EnclosureKind::Quote { mut search, .. }) = quote else {
                start += classes.char_len(&text.bytes[start..]);
                continue;
            };
            search.at = start + 1;
            let is_whole = true;
            search.advance(classes, self.options.isa, read_so_far, is_whole);
            if search.at > apparent_opener {
                return start;
            }
            start = search.at;
        }
        apparent_opener
    }
}
