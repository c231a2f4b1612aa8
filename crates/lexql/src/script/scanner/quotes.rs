//! Quotes, in which no terminator counts.

use lexql_core::internal::{DollarSearch, QuoteSearch, dollar_tag_end};
use lexql_core::{ByteFlags, Syntax};

use super::statement::{Inside, Statement};
use super::{Scan, Scanner, Text};
use crate::script::{NoticeKind, ScriptDialect};
use crate::{Fault, Lexer};

impl<D: ScriptDialect> Scanner<D> {
    #[inline]
    pub(super) fn close_quote(
        &mut self,
        text: Text<'_>,
        s: &mut Statement,
        opened: usize,
    ) -> Scan<()> {
        let (syntax, opener) = (self.session.syntax(), text.bytes[opened]);
        let is_string = opener == b'\''
            || opener == b'"' && self.is_mysql() && !syntax.contains(Syntax::ANSI_QUOTES);
        let search = QuoteSearch {
            classes: self.session.classes(),
            isa: self.options.isa,
            quote: if opener == b'[' { b']' } else { opener },
            escapes: is_string && syntax.contains(Syntax::BACKSLASH_ESCAPES),
            nul_ends: !self.is_mysql(),
        };
        match search.next_quote(text.bytes, self.at) {
            Ok(close) => self.at = close + 1,
            Err(stop) => {
                self.at = stop;
                if text.bytes.get(stop) != Some(&0) {
                    text.byte(text.bytes.len())?;
                    self.at = text.bytes.len();
                }
                let fault = if is_string { Fault::UnclosedString } else { Fault::UnclosedName };
                self.report_unclosed(text, s, opened, fault);
            }
        }
        Ok(())
    }

    /// At a `$`: it may end the opener of a dollar quote, or begin one.
    pub(super) fn dollar(&self, text: Text<'_>, s: &mut Statement) {
        let (at, classes) = (self.at, self.session.classes());
        if let Some(opened) = s.dollar.take()
            && dollar_tag_end(classes, &text.bytes[..at], opened + 1) == at
        {
            s.inside = Inside::DollarQuote { opened, opener_end: at + 1, matched: 0 };
            return;
        }
        let continues_token = |&before: &u8| {
            classes.is(before, ByteFlags::WORD)
                || matches!(before, b'.' | b'@')
                || at == s.character_end
        };
        // After a dollar quote, whose end this remembers as a comment's, any token can start.
        if at == s.comment_end || !text.bytes[..at].last().is_some_and(continues_token) {
            s.dollar = Some(at);
        }
    }

    pub(super) fn close_dollar_quote(
        &mut self,
        text: Text<'_>,
        s: &mut Statement,
        opener: std::ops::Range<usize>,
        matched: usize,
    ) -> Scan<()> {
        let (opened, opener_end) = (opener.start, opener.end);
        let mut search = DollarSearch { at: self.at, matched };
        let closed =
            search.advance(self.session.classes(), &text.bytes[opener], text.bytes, text.is_whole);
        self.at = search.at;
        s.inside = Inside::DollarQuote { opened, opener_end, matched: search.matched };
        if !closed {
            text.byte(text.bytes.len())?;
            self.report_unclosed(text, s, opened, Fault::UnclosedString);
        }
        (s.code_end, s.comment_end) = (self.at, self.at);
        Ok(())
    }

    #[cold]
    fn report_unclosed(&mut self, text: Text<'_>, s: &mut Statement, opened: usize, fault: Fault) {
        // A doubled quote looks like a new one from here; the lexer knows where it all began.
        let tokens = Lexer::new(&self.session, &text.bytes[s.comment_end..self.at]);
        let last = tokens.last().filter(|token| token.fault() == Some(fault));
        let start = last.map_or(opened, |token| s.comment_end + token.start());
        self.notices.add(NoticeKind::Unclosed, start..self.at, fault);
        (s.code_end, s.comment_end, s.version_comment) = (self.at, self.at, None);
    }
}
