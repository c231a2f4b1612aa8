//! Inside a statement: finding the terminator outside quotes and comments.

use lexql_core::internal::{AsciiSet, DollarSearch, QuoteSearch, Stops, count_lines};
use lexql_core::{ByteFlags, Fault, Mark, State, Syntax};
use lexql_keywords::KeywordFlags;

use super::progress::{By, Enclosed, Open};
use super::{Found, PAUSE, Scan, Scanner, Text};
use crate::client::{Ending, Move, Step};
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    #[inline(always)]
    pub(super) fn statement(&mut self, text: Text<'_>) -> Scan<Found> {
        loop {
            if self.enclosed.is_some() {
                self.return_to_code(text)?;
            }
            // The first byte and those after a comment are often stops, or the terminator itself.
            let is_at_stop = match text.bytes.get(self.at) {
                Some(b';' | b'/') => self.open.anchor == self.at,
                next => next.is_none(),
            };
            if !is_at_stop && !self.has_next_state() && self.skip_code(text) {
                continue;
            }
            let Some(byte) = text.byte(self.at)? else {
                return Ok(self.end(text, Ending::Script, Found::new(PieceKind::Terminator, 0)));
            };
            let terminator = if self.needs_lexer(text, byte)? {
                None
            } else {
                self.terminator_here(text, byte)?
            };
            let terminator = match terminator {
                Some(len) => len,
                None => match self.step(text, byte)? {
                    Stepped::On => continue,
                    Stepped::To(found) => return Ok(found),
                    Stepped::AtTerminator(len) => len,
                },
            };
            if self.skipped.depth == 0 && !self.stays_open(text, terminator) {
                return Ok(self.end(
                    text,
                    Ending::Terminator,
                    Found::new(PieceKind::Terminator, terminator),
                ));
            }
            self.at += terminator;
        }
    }

    /// Where the kernel must stop, under the session and the terminator that hold now.
    #[inline(always)]
    pub(super) fn stops(&self) -> Stops {
        let (classes, rules, syntax) = (self.session.classes(), &self.rules, self.session.syntax());
        let (openers, terminator) = (classes.openers(), self.context.terminator()[0]);
        let mut bytes = rules.stops.union(openers.unusual);
        if rules.asks_lexer {
            bytes = bytes.union(openers.opaque);
        }
        let ascii_trails = classes.has_ascii_trails();
        Stops {
            bytes: bytes.union(self.context.terminator_start),
            pair: self.context.terminator_pair,
            prefixes: rules.prefixes,
            beyond_ascii: openers.beyond_ascii || !terminator.is_ascii(),
            ascii_trails,
            escapes: syntax.contains(Syntax::BACKSLASH_ESCAPES),
            nuls: syntax.contains(Syntax::BACKSLASH_ESCAPES.union(Syntax::NUL_ENDS_TEXT)),
            brackets: openers.brackets,
            parentheses: rules.counts_parentheses,
            dash_comments: classes.state(b'-') == State::Char
                && classes.is(b' ', ByteFlags::SPACE_OR_CONTROL)
                && !rules.asks_lexer,
            version_marks: rules.enters_version_comments
                && syntax.contains(Syntax::VERSION_COMMENTS),
        }
    }

    /// Runs the kernel up to the next stop. True if that is inside a quote, which is then open.
    #[inline(always)]
    fn skip_code(&mut self, text: Text<'_>) -> bool {
        let (mut stops, isa) = (self.stops(), self.options.isa);
        if self.open.version_comment.is_some() {
            stops.bytes = stops.bytes.union(const { AsciiSet::of(b"*") });
        }
        self.skipped.lines += count_lines(isa, &text.bytes[self.skipped.at..self.at]);
        (self.skipped.at, self.skipped.comments) =
            (self.at, (self.open.code_end, self.open.anchor));
        let open_quote = stops.skip(isa, text.bytes, &mut self.skipped);
        self.go_to_stop(text, open_quote)
    }

    /// Moves to where the kernel stopped. True if that is inside a quote.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn go_to_stop(&mut self, text: Text<'_>, open_quote: Option<usize>) -> bool {
        self.at = self.skipped.at;
        if let (start, end) = self.skipped.comments
            && end > self.open.anchor
        {
            self.mark_code_end(text, start.max(self.open.anchor));
            self.open.anchor = end;
        }
        let Some(opened) = open_quote else { return false };
        self.enclosed = self.quote_of(text.bytes[opened]).map(|by| Enclosed { opened, by });
        true
    }

    /// Moves past the end of the quote or comment that is open.
    #[inline(never)]
    fn return_to_code(&mut self, text: Text<'_>) -> Scan<()> {
        let Some(enclosed) = self.enclosed else { return Ok(()) };
        match self.leave(text)? {
            Some((opened, fault)) => self.report_unclosed(text, opened, fault),
            None if enclosed.is_comment() => self.open.anchor = self.at,
            None => self.anchor_code(),
        }
        Ok(())
    }

    #[cold]
    fn report_unclosed(&mut self, text: Text<'_>, opened: usize, fault: Fault) {
        let start = self.first_opener(text, opened);
        self.context.notify(Notice::new(NoticeKind::Unclosed, start..self.at, fault));
        self.anchor_code();
        self.open.version_comment = None;
    }

    /// A doubled quote looks like a new one to the kernel, so this finds where it all began.
    fn first_opener(&self, text: Text<'_>, opened: usize) -> usize {
        let (classes, mut at) = (self.session.classes(), self.open.anchor);
        while at < opened {
            let Some(By::Quote { mut search, .. }) = self.quote_of(text.bytes[at]) else {
                at += classes.char_len(&text.bytes[at..]);
                continue;
            };
            search.at = at + 1;
            search.advance(classes, self.options.isa, &text.bytes[..self.at], true);
            if search.at > opened {
                return at;
            }
            at = search.at;
        }
        opened
    }

    /// Steps over `byte`, which starts no terminator, or into what it opens.
    #[inline(never)]
    fn step(&mut self, text: Text<'_>, byte: u8) -> Scan<Stepped> {
        let at = self.at;
        let is_prefixed = |prefixes: AsciiSet| {
            byte == b'\''
                && text.bytes[..at].last().is_some_and(|&before| prefixes.contains(before))
        };
        // It was asked at the first byte before the statement began.
        if at > 0
            && (self.rules.stops.contains(byte) || self.rules.prefixes.is_some_and(is_prefixed))
            && let had_data = !self.context.blocks.is_empty()
            && let step = self.ask(text)?
            && step.0 != Move::Pass
        {
            let stepped = self.take_step(text, step).map_or(Stepped::On, Stepped::To);
            self.has_new_data =
                !had_data && !self.context.blocks.is_empty() && matches!(stepped, Stepped::On);
            return if self.has_new_data || self.has_too_many_asides() {
                Err(PAUSE)
            } else {
                Ok(stepped)
            };
        }
        if self.needs_lexer(text, byte)? {
            return self.step_by_lexer(text);
        } else if self.open_comment(text, byte)? {
            self.begin_comment(text, at);
        } else if let Some(by) = self.quote_of(byte) {
            self.enter(1, by);
        } else {
            self.at += self.plain_len(text, byte)?;
        }
        Ok(Stepped::On)
    }

    fn step_by_lexer(&mut self, text: Text<'_>) -> Scan<Stepped> {
        let token = self.lex_here(text)?;
        if token.mark() == Some(Mark::Semicolon) && token.start() == self.at {
            return Ok(Stepped::AtTerminator(token.span().len()));
        } else if token.is_trivia() {
            self.mark_code_end(text, self.at);
            self.open.anchor = token.end();
        }
        self.at = token.end();
        if let Some(
            fault @ (Fault::UnclosedString | Fault::UnclosedName | Fault::UnclosedComment),
        ) = token.fault()
        {
            self.context.notify(Notice::new(NoticeKind::Unclosed, token.span(), fault));
        }
        if !token.is_trivia() {
            self.anchor_code();
        }
        Ok(Stepped::On)
    }

    /// The length of the code that starts with `byte`.
    #[inline]
    fn plain_len(&mut self, text: Text<'_>, byte: u8) -> Scan<usize> {
        let (at, classes) = (self.at, self.session.classes());
        match byte {
            b'/' if self.is_at_version_comment(text)? => {
                self.open.version_comment = self.open.version_comment.or(Some(at));
                // The terminator is found at any byte, so the rest of the opener is read too.
                let is_free = !matches!(self.context.terminator()[0], b'*');
                return Ok(1 + usize::from(is_free));
            }
            b'*' if self.open.version_comment.is_some()
                && text.has(at, b"*/")?
                && !text.has(at + 1, self.context.terminator())? =>
            {
                self.open =
                    Open { version_comment: None, code_end: at + 2, anchor: at + 2, ..self.open };
                return Ok(2);
            }
            b'(' if self.rules.counts_parentheses => self.skipped.depth += 1,
            b')' => self.skipped.depth = self.skipped.depth.saturating_sub(1),
            0x80.. if classes.has_ascii_trails() => {
                if !text.is_whole && classes.is_partial_char(&text.bytes[at..]) {
                    return Err(PAUSE);
                }
                return Ok(classes.char_len(&text.bytes[at..]));
            }
            _ => {}
        }
        Ok(1)
    }

    /// Does what the client has answered. Returns the statement if that ends it.
    pub(super) fn take_step(&mut self, text: Text<'_>, Step(what, len): Step) -> Option<Found> {
        let at = self.at;
        match what {
            Move::Send => {
                return Some(self.end(text, Ending::Send, Found::new(PieceKind::Terminator, len)));
            }
            Move::Cancel => return Some(self.cancel(text, len)),
            Move::Quit => {
                self.context.has_quit = true;
                return Some(self.end(text, Ending::Script, Found::new(PieceKind::Command, len)));
            }
            Move::Command | Move::Remark => {
                self.set_aside(text, PieceKind::Command, at..at + len, false)
            }
            Move::Escape => {
                self.set_aside(text, PieceKind::Command, at..at + 1, true);
                self.at = at + len;
                self.anchor_code();
            }
            Move::BlockComment => {
                self.open_block_comment(false);
                self.mark_code_end(text, at);
            }
            Move::Quote { closer, escapes, doubles } => {
                let search = QuoteSearch { escapes, doubles, ..QuoteSearch::new(0, closer) };
                self.mark_code_end(text, at);
                let may_go_on =
                    closer == b'\'' && self.session.syntax().contains(Syntax::CONTINUED_STRINGS);
                self.enter(
                    1,
                    if may_go_on {
                        By::Continued { search, gap: None }
                    } else {
                        By::Quote { search, unclosed: Fault::UnclosedString }
                    },
                );
            }
            Move::DollarQuote => self.enter(
                len,
                By::DollarQuote {
                    search: DollarSearch::new(0, self.session.syntax()),
                    opener_len: len,
                },
            ),
            Move::Pass | Move::Code | Move::Statement { .. } => {
                self.at += len;
                self.anchor_code();
            }
        }
        None
    }

    /// After stepping into the comment at `opened`. A hint is code.
    fn begin_comment(&mut self, text: Text<'_>, opened: usize) {
        self.mark_code_end(text, opened);
        if text.bytes[opened..].starts_with(b"/*+") && self.is_hintable(text) {
            self.at = opened;
            self.open_block_comment(true);
        }
    }

    /// Whether the code ends with a keyword that takes a hint, and only blanks follow it.
    fn is_hintable(&self, text: Text<'_>) -> bool {
        let classes = self.session.classes();
        let (code, gap) = text.bytes[..self.open.anchor].split_at(self.open.code_end);
        // Backwards, so that a row of comments does not read the same blanks again and again.
        if !gap.iter().rev().all(|&byte| classes.is(byte, ByteFlags::BLANK)) {
            return false;
        }
        let len = code.iter().rev().take_while(|&&byte| classes.is(byte, ByteFlags::WORD)).count();
        let (before, word) = code.split_at(code.len() - len);
        let keyword = self.session.keywords().lookup(word);
        keyword.is_some_and(|keyword| keyword.flags().contains(KeywordFlags::HINTABLE))
            && !matches!(before.last(), Some(b'.' | b'@'))
    }

    /// Notes that code ends at `self.at`.
    fn anchor_code(&mut self) {
        (self.open.code_end, self.open.anchor) = (self.at, self.at);
    }

    /// Moves `code_end` to the last byte before `end` that is no blank, if that is code.
    #[inline(always)]
    pub(super) fn mark_code_end(&mut self, text: Text<'_>, end: usize) {
        let classes = self.session.classes();
        let code = &text.bytes[self.open.anchor..end];
        if let Some(last) = code.iter().rposition(|&byte| !classes.is(byte, ByteFlags::BLANK)) {
            self.open.code_end = self.open.anchor + last + 1;
        }
        self.open.anchor = end;
    }
}

/// Where a step has led.
enum Stepped {
    On,
    /// To a terminator of this length, which the lexer found.
    AtTerminator(usize),
    /// To the statement's end.
    To(Found),
}
