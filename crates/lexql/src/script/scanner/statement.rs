//! Inside a statement: finding the terminator outside quotes and comments.

use lexql_core::internal::{
    AsciiSet, DollarSearch, QuoteSearch, Stops, count_lines, dollar_tag_end,
};
use lexql_core::{ByteFlags, Syntax};
use lexql_keywords::KeywordFlags;

use super::comment::Comment;
use super::{Pause, Phase, PieceKind, Scan, Scanner, Text};
use crate::script::{NoticeKind, ScriptDialect};
use crate::{Fault, Lexer};

static SQLITE_STOPS: AsciiSet = AsciiSet::of(b";");
static MYSQL_STOPS: AsciiSet = AsciiSet::of(br";#$\");
/// In a version comment or a `USE`.
static MYSQL_CLOSER_STOPS: AsciiSet = AsciiSet::of(b";#$\\*\n");

#[derive(Clone, Copy, Debug)]
enum Inside {
    Code,
    Quote { opened: usize },
    Comment { comment: Comment, is_hint: bool },
    DollarQuote { opened: usize, opener_end: usize, matched: usize },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Statement {
    inside: Inside,
    /// The end of the last code before the last comment, and the end of that comment.
    code_end: usize,
    comment_end: usize,
    /// The offset after the last `;`.
    segment: usize,
    version_comment: Option<usize>,
    /// The last `$` that could start a token.
    dollar: Option<usize>,
    /// The end of the last multi-byte character that may hold an ASCII byte.
    character_end: usize,
    is_use: bool,
}

impl Statement {
    #[inline]
    pub(super) fn new(is_use: bool) -> Self {
        Self {
            inside: Inside::Code,
            code_end: 0,
            comment_end: 0,
            segment: 0,
            version_comment: None,
            dollar: None,
            character_end: 0,
            is_use,
        }
    }
}

impl<D: ScriptDialect> Scanner<D> {
    #[inline(always)]
    pub(super) fn statement(
        &mut self,
        text: Text<'_>,
        mut s: Statement,
    ) -> Scan<(PieceKind, usize)> {
        let terminator = self.find_terminator(text, &mut s).inspect_err(|Pause| {
            self.phase = Phase::Statement(s);
        })?;
        if let Some(opened) = s.version_comment {
            let (kind, message) = match terminator {
                0 => (NoticeKind::Unclosed, Fault::UnclosedVersionComment.to_string()),
                _ => (
                    NoticeKind::VersionCommentCutOpen,
                    "the statement ends inside this version comment".into(),
                ),
            };
            self.notices.add(kind, opened..opened + "/*!".len(), message);
        }
        self.mark_code_end(text, &mut s, self.at);
        Ok(self.end_statement(s.code_end.max(1), terminator))
    }

    /// Moves to the terminator, and returns its length: 0 where the end of a line or of the script
    /// serves as one.
    #[inline(always)]
    fn find_terminator(&mut self, text: Text<'_>, s: &mut Statement) -> Scan<usize> {
        let mysql = self.is_mysql();
        loop {
            if !matches!(s.inside, Inside::Code) {
                self.return_to_code(text, s)?;
            }
            let stops = Stops {
                classes: self.session.classes(),
                bytes: match mysql {
                    false => &SQLITE_STOPS,
                    true if s.is_use || s.version_comment.is_some() => &MYSQL_CLOSER_STOPS,
                    true => &MYSQL_STOPS,
                },
                terminator: self.terminator.first_byte(),
                escapes: self.session.syntax().contains(Syntax::BACKSLASH_ESCAPES),
                brackets: !mysql,
            };
            let stop = stops.find(self.options.isa, text.bytes, self.at);
            self.lines +=
                count_lines(self.options.isa, &text.bytes[self.counted..self.at]) + stop.lines;
            (self.at, self.counted) = (stop.at, stop.at);
            if let Some(opened) = stop.open_quote {
                s.inside = Inside::Quote { opened };
                continue;
            }
            let Some(byte) = text.byte(self.at)? else {
                self.end_last_segment(text, s);
                return Ok(0);
            };
            match self.terminator.at(text, self.at, byte, mysql)? {
                Some(_) if byte == b';' && self.terminator.is_semicolon() => {
                    if self.semicolon_ends_statement(text, s) {
                        return Ok(1);
                    }
                    self.at += 1;
                }
                None if byte != b'\n' || !self.line_ends_use(text, s) => {
                    self.step(text, s, byte)?
                }
                terminator => {
                    self.end_last_segment(text, s);
                    return Ok(terminator.unwrap_or(0));
                }
            }
        }
    }

    /// Moves past the end of the quote or comment that is open.
    #[inline]
    fn return_to_code(&mut self, text: Text<'_>, s: &mut Statement) -> Scan<()> {
        match s.inside {
            Inside::Code => {}
            Inside::Quote { opened } => self.close_quote(text, s, opened)?,
            Inside::DollarQuote { opened, opener_end, matched } => {
                self.close_dollar_quote(text, s, opened..opener_end, matched)?;
            }
            Inside::Comment { comment, is_hint } => {
                let unclosed = self.close_comment(text, comment)?;
                if let Some(opened) = unclosed {
                    self.notices.add(NoticeKind::Unclosed, opened..self.at, Fault::UnclosedComment);
                }
                if unclosed.is_some() || is_hint {
                    s.code_end = self.at;
                }
                s.comment_end = self.at;
            }
        }
        s.inside = Inside::Code;
        Ok(())
    }

    /// Steps over `byte`, or into what it opens.
    #[inline]
    fn step(&mut self, text: Text<'_>, s: &mut Statement, byte: u8) -> Scan<()> {
        let at = self.at;
        if let Some(comment) = self.open_comment(text, byte)? {
            self.mark_code_end(text, s, at);
            let is_hint = text.bytes[at..].starts_with(b"/*+") && self.is_hintable(text, s);
            s.inside = Inside::Comment { comment, is_hint };
            return Ok(());
        }
        let mut len = 1;
        match byte {
            b'\'' | b'"' | b'`' => s.inside = Inside::Quote { opened: at },
            b'[' if !self.is_mysql() => s.inside = Inside::Quote { opened: at },
            b';' => drop(self.end_segment(text, s)),
            b'/' if self.is_mysql() && text.has(at, b"/*!")? => {
                s.version_comment = s.version_comment.or(Some(at));
                len = 2;
            }
            b'*' if s.version_comment.is_some() && text.has(at, b"*/")? => {
                s.version_comment = None;
                len = 2;
            }
            b'$' if self.session.syntax().contains(Syntax::DOLLAR_QUOTES) => self.dollar(text, s),
            0x80.. if self.session.classes().has_ascii_trails() => {
                let (classes, rest) = (self.session.classes(), &text.bytes[at..]);
                if !text.is_whole && classes.is_partial_char(rest) {
                    return Err(Pause);
                }
                len = classes.char_len(rest);
                s.character_end = if len > 1 { at + len } else { s.character_end };
            }
            _ => {}
        }
        self.at += len;
        Ok(())
    }

    /// Moves `code_end` to the last byte before `end` that is no blank, if that is code.
    #[inline]
    fn mark_code_end(&self, text: Text<'_>, s: &mut Statement, end: usize) {
        let is_code = |&byte: &u8| !self.session.classes().is(byte, ByteFlags::BLANK);
        if let Some(last) = text.bytes[s.comment_end..end].iter().rposition(is_code) {
            s.code_end = s.comment_end + last + 1;
        }
        s.comment_end = end;
    }

    /// `USE` needs no terminator if its name is on the same line.
    fn line_ends_use(&self, text: Text<'_>, s: &mut Statement) -> bool {
        if !std::mem::take(&mut s.is_use) {
            return false;
        }
        self.mark_code_end(text, s, self.at);
        s.code_end > "use".len() && s.version_comment.is_none()
    }

    /// Whether the code ends with a keyword that takes a hint, and only blanks follow it.
    fn is_hintable(&self, text: Text<'_>, s: &Statement) -> bool {
        let classes = self.session.classes();
        let (code, gap) = text.bytes[..s.comment_end].split_at(s.code_end);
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

    /// True if a body is open after the text from the last `;` to here.
    #[inline]
    fn end_segment(&mut self, text: Text<'_>, s: &mut Statement) -> bool {
        let segment = std::mem::replace(&mut s.segment, self.at + 1)..self.at;
        self.follower.stays_open(&mut self.session, (text.bytes, segment), &mut self.notices)
    }

    #[inline]
    fn semicolon_ends_statement(&mut self, text: Text<'_>, s: &mut Statement) -> bool {
        let is_open = self.end_segment(text, s);
        if is_open && self.is_mysql() && !self.options.routines {
            self.mark_code_end(text, s, self.at);
            let message = "a `;` ends the statement here, inside the body of a routine";
            self.notices.add(NoticeKind::RoutineCutOpen, s.code_end..s.code_end, message);
            return true;
        }
        !is_open
    }

    fn end_last_segment(&mut self, text: Text<'_>, s: &mut Statement) {
        // Under another terminator the body's end does not matter, so a misreading cannot either.
        if self.end_segment(text, s) && self.terminator.is_semicolon() {
            let first_word = self.session.classes().word_end(text.bytes, 0).min(self.at);
            let message = "this statement's body has no END, so it takes in all that follows";
            self.notices.add(NoticeKind::MissingEnd, 0..first_word, message);
        }
    }

    #[inline]
    fn close_quote(&mut self, text: Text<'_>, s: &mut Statement, opened: usize) -> Scan<()> {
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
    fn dollar(&self, text: Text<'_>, s: &mut Statement) {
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

    fn close_dollar_quote(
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
