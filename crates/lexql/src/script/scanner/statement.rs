//! Inside a statement: finding the terminator outside quotes and comments.

use lexql_core::internal::{AsciiSet, Stops, count_lines};
use lexql_core::{ByteFlags, Syntax};
use lexql_keywords::KeywordFlags;

use super::comment::Comment;
use super::{Pause, Phase, PieceKind, Scan, Scanner, Text};
use crate::Fault;
use crate::script::{NoticeKind, ScriptDialect};

static SQLITE_STOPS: AsciiSet = AsciiSet::of(b";");
static MYSQL_STOPS: AsciiSet = AsciiSet::of(br";#$\");
/// In a version comment or a `USE`.
static MYSQL_CLOSER_STOPS: AsciiSet = AsciiSet::of(b";#$\\*\n");

#[derive(Clone, Copy, Debug)]
pub(super) enum Inside {
    Code,
    Quote { opened: usize },
    Comment { comment: Comment, is_hint: bool },
    DollarQuote { opened: usize, opener_end: usize, matched: usize },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Statement {
    pub(super) inside: Inside,
    /// The end of the last code before the last comment, and the end of that comment.
    pub(super) code_end: usize,
    pub(super) comment_end: usize,
    /// The offset after the last `;`.
    segment: usize,
    pub(super) version_comment: Option<usize>,
    /// The last `$` that could start a token.
    pub(super) dollar: Option<usize>,
    /// The end of the last multi-byte character that may hold an ASCII byte.
    pub(super) character_end: usize,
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
            b';' => drop(self.end_segment(text, s, false)),
            b'/' if self.is_mysql() && text.has(at, b"/*!")? => {
                s.version_comment = s.version_comment.or(Some(at));
            }
            // The terminator is found at any byte, even this `/`.
            b'*' if s.version_comment.is_some()
                && text.has(at, b"*/")?
                && self.terminator.at(text, at + 1, b'/', false)?.is_none() =>
            {
                (s.version_comment, len) = (None, 2);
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
    fn end_segment(&mut self, text: Text<'_>, s: &mut Statement, is_last: bool) -> bool {
        let segment = std::mem::replace(&mut s.segment, self.at + 1)..self.at;
        if !self.terminator.is_semicolon() {
            self.follower.defer(
                &mut self.session,
                (text.bytes, segment),
                is_last,
                &mut self.notices,
            );
            return false;
        }
        self.follower.stays_open(&mut self.session, (text.bytes, segment), &mut self.notices)
    }

    #[inline]
    fn semicolon_ends_statement(&mut self, text: Text<'_>, s: &mut Statement) -> bool {
        let is_open = self.end_segment(text, s, false);
        if is_open && self.is_mysql() && !self.options.routines {
            self.mark_code_end(text, s, self.at);
            let message = "a `;` ends the statement here, inside the body of a routine";
            self.notices.add(NoticeKind::RoutineCutOpen, s.code_end..s.code_end, message);
            return true;
        }
        !is_open
    }

    fn end_last_segment(&mut self, text: Text<'_>, s: &mut Statement) {
        if self.end_segment(text, s, true) {
            let first_word = self.session.classes().word_end(text.bytes, 0).min(self.at);
            let message = "this statement's body has no END, so it takes in all that follows";
            self.notices.add(NoticeKind::MissingEnd, 0..first_word, message);
        }
    }
}
