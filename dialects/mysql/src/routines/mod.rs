//! Where the body of a routine, trigger or event ends, by following its blocks.
//!
//! Only the word that starts a statement can open or close a block, so most of each statement
//! goes unread. That also keeps `IF(...)`, `REPEAT(...)` and a column named `end` from counting.

mod words;

use std::ops::Range;

use lexql_core::{Dialect, Fault, Kind, Lexer, Mark, Token};

use crate::keyword::*;
use crate::{Family, Habits};
use words::Words;

/// What the text up to a `;` turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segment {
    /// A top-level `SET`.
    Set,
    /// A top-level `INSERT`, which is most of a dump and is not read further.
    Insert,
    /// Any other top-level statement without a body.
    Other,
    /// The end of a routine, or all of one.
    Closed,
    /// Part of a body that goes on after the `;`.
    Open,
}

/// The spans of the statements in a query that holds several, from first token to last. The body
/// of a routine stays whole. All are read under `session`.
///
/// ```
/// use lexql_mysql::{MySql, statements};
///
/// let query = "CREATE PROCEDURE p() BEGIN DO 1; END; CALL p();";
/// assert_eq!(statements(&MySql::default(), query).collect::<Vec<_>>(), [0..36, 38..46]);
/// ```
pub fn statements<'a>(
    session: &'a impl Family,
    query: &'a (impl AsRef<[u8]> + ?Sized),
) -> impl Iterator<Item = Range<usize>> + 'a {
    let (query, mut at) = (query.as_ref(), 0);
    let spans = std::iter::from_fn(move || {
        let (start, rest) = (at, query.get(at..).filter(|rest| !rest.is_empty())?);
        let (_, semicolon) = first_statement(session, rest);
        at += semicolon.end;
        let tokens = Lexer::new(session, &rest[..semicolon.start]);
        let mut code = tokens.filter(|token| !matches!(token.kind(), Kind::Blank | Kind::Comment));
        let first = code.next();
        Some(first.map(|first| start + first.start()..start + code.last().unwrap_or(first).end()))
    });
    spans.flatten()
}

/// What the first statement of `query` is, and the span of the `;` after it or of the end.
pub(crate) fn first_statement(session: &impl Family, query: &[u8]) -> (Segment, Range<usize>) {
    let (mut routines, mut start) = (Routines::default(), 0);
    if memchr::memchr(b';', query).is_some() {
        for semicolon in Lexer::new(session, query).filter(|t| t.mark() == Some(Mark::Semicolon)) {
            match routines.follow(session, &query[start..semicolon.start()]) {
                Segment::Open => start = semicolon.end(),
                segment => return (segment, semicolon.span()),
            }
        }
    }
    (routines.follow(session, &query[start..]), query.len()..query.len())
}

/// Whether `text` is plainly one routine and nothing else, as text under another terminator than
/// `;` nearly always is. Most of it is not lexed, so any `;` is taken to be a token.
pub(crate) fn is_one_routine(session: &impl Family, text: &[u8]) -> bool {
    let (text, habits) = (text.strip_suffix(b";").unwrap_or(text), session.habits());
    let has_compounds = habits.contains(Habits::COMPOUND_STATEMENTS);
    if habits.contains(Habits::PL_SQL) {
        return false;
    }
    let (mut segment, mut budget) = (&text[..0], 4 * text.len());
    for semicolon in memchr::memchr_iter(b';', text) {
        segment = text[semicolon + 1..].trim_ascii_start();
        // Each line is read once, so this stops at a comment with a `;` in it.
        while let [b'-', b'-', b' ' | b'\n', ..] = segment
            && let Some(end) =
                memchr::memchr2(b'\n', b';', segment).filter(|&end| segment[end] == b'\n')
        {
            segment = segment[end..].trim_ascii_start();
        }
        let is_plain = match segment {
            [b'c' | b'C', b'r' | b'R', ..] | [b'a' | b'A', b'l' | b'L', ..] => false,
            [b'b' | b'B', ..] if has_compounds => false,
            text => text.first().is_none_or(u8::is_ascii_alphabetic),
        };
        if !is_plain {
            // The words may stand after later `;`s that are in comments, so the reading is bounded.
            let mut words = Words::new(session, segment);
            let starts_routine = match words.take() {
                Some(CREATE | ALTER) => words.skip_header(),
                first => first == Some(BEGIN) && words.peek() == Some(NOT),
            };
            match budget.checked_sub(words.next_token().map_or(segment.len(), Token::end)) {
                Some(left) if !starts_routine => budget = left,
                _ => return false,
            }
        }
    }
    let mut last = Words::new(session, segment);
    let ends_block = last.take() == Some(END)
        && !(has_compounds && last.peek().is_some())
        && !segment.trim_ascii_end().contains(&b'\n')
        && std::iter::from_fn(|| last.advance())
            .all(|token| matches!(token.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName));
    ends_block && matches!(Words::new(session, text).peek(), Some(CREATE | ALTER))
}

#[inline]
fn starts_with<const N: usize>(text: &[u8], words: &[u8; N]) -> bool {
    text.first_chunk::<N>().is_some_and(|start| start.eq_ignore_ascii_case(words))
}

/// Follows a script from `;` to `;`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Routines {
    /// The blocks that are open.
    depth: usize,
    /// The last `;` stood in a version comment that the server skips.
    in_skipped_comment: bool,
    /// In PL/SQL, a bit for each of the innermost blocks whose `BEGIN` has yet to come.
    declaring: u64,
}

impl Routines {
    /// Reads the text from one `;`, or the start of a statement, to the next.
    #[inline]
    pub(crate) fn follow(&mut self, session: &impl Family, segment: &[u8]) -> Segment {
        let habits = session.habits();
        // Most statements are known by their first bytes.
        match segment {
            _ if self.depth > 0 || habits.contains(Habits::PL_SQL) => {
                self.read(session, habits, segment)
            }
            [b'i' | b'I', b'n' | b'N', ..] => Segment::Insert,
            [b'u' | b'U', ..]
            | [b'd' | b'D', b'r' | b'R', ..]
            | [b's' | b'S' | b'c' | b'C', _, b'l' | b'L', ..] => Segment::Other,
            _ if starts_with(segment, b"CREATE TABLE ")
                || starts_with(segment, b"ALTER TABLE ") =>
            {
                Segment::Other
            }
            _ if segment.starts_with(b"SET ") => Segment::Set,
            _ => self.read(session, habits, segment),
        }
    }

    fn read(&mut self, session: &dyn Dialect, habits: Habits, mut segment: &[u8]) -> Segment {
        if self.in_skipped_comment {
            let Some(close) = memchr::memmem::find(segment, b"*/") else { return Segment::Open };
            segment = &segment[close + "*/".len()..];
        }
        let mut words = Words::new(session, segment);
        let (is_pl_sql, has_compounds) =
            (habits.contains(Habits::PL_SQL), habits.contains(Habits::COMPOUND_STATEMENTS));
        if self.depth == 0 {
            match words.peek() {
                Some(SET) => return Segment::Set,
                Some(INSERT) => return Segment::Insert,
                Some(CREATE | ALTER) => {
                    words.advance();
                    if !self.header(&mut words, is_pl_sql) {
                        return Segment::Other;
                    }
                }
                Some(BEGIN) if has_compounds && words.is_at_block(is_pl_sql) => {}
                Some(IF | CASE | LOOP | WHILE | REPEAT | FOR) if has_compounds => {}
                Some(DECLARE) if is_pl_sql => {}
                _ if is_pl_sql && words.second_mark() == Some(Mark::Assign) => return Segment::Set,
                _ => return Segment::Other,
            }
        }
        while self.statement_start(&mut words, habits) {}
        self.in_skipped_comment = self.depth > 0
            && memchr::memchr(b'!', segment).is_some()
            && std::iter::from_fn(|| words.advance())
                .any(|token| token.fault() == Some(Fault::UnclosedComment));
        if self.depth == 0 { Segment::Closed } else { Segment::Open }
    }

    fn open(&mut self, is_declaring: bool) {
        (self.depth, self.declaring) =
            (self.depth + 1, self.declaring << 1 | u64::from(is_declaring));
    }

    /// Skips from after `CREATE` or `ALTER` to the body. False if there is none.
    fn header(&mut self, words: &mut Words<'_>, is_pl_sql: bool) -> bool {
        if !is_pl_sql {
            return words.skip_header();
        }
        words
            .skip_pl_sql_header()
            .inspect(|&declares| {
                if declares {
                    self.open(true)
                }
            })
            .is_some()
    }

    /// Reads from the start of a statement. True if another one starts before the `;`.
    fn statement_start(&mut self, words: &mut Words<'_>, habits: Habits) -> bool {
        let is_pl_sql = habits.contains(Habits::PL_SQL);
        if let Some(SET | SELECT | CALL | INSERT | UPDATE | RETURN | LEAVE) = words.peek() {
            return false; // The common cases, without a look at the next token.
        } else if words.is_at_label() {
            return words.advance().and(words.advance()).is_some();
        } else if words.next_token().is_some_and(|token| token.fault().is_some()) {
            return false;
        } else if is_pl_sql && words.take_mark(Mark::ShiftLeft) {
            return words.advance().and(words.advance()).is_some();
        } else if is_pl_sql && matches!(words.peek(), Some(PROCEDURE | FUNCTION)) {
            return self.header(words, true);
        } else if is_pl_sql && words.is_at("EXCEPTION") {
            return words.advance().is_some();
        }
        let first = if is_pl_sql && words.is_at("ELSIF") {
            words.advance().and(Some(ELSEIF))
        } else {
            words.take()
        };
        let is_for = first == Some(FOR) && habits.contains(Habits::COMPOUND_STATEMENTS);
        match first {
            Some(BEGIN) if self.declaring & 1 != 0 => self.declaring ^= 1,
            Some(BEGIN | LOOP | REPEAT | IF | CASE | WHILE) => self.open(false),
            Some(DECLARE) if is_pl_sql => self.open(true),
            _ if is_for => self.open(false),
            _ => {}
        }
        match first {
            Some(BEGIN) if words.peek() == Some(NOT) => {
                words.advance().and(words.advance()).is_some()
            }
            Some(BEGIN | LOOP | REPEAT | ELSE) => true,
            Some(IF | ELSEIF | CASE | WHEN) => words.skip_condition(THEN),
            Some(WHILE | FOR) if is_pl_sql => words.skip_past(LOOP),
            Some(WHILE) => words.skip_condition(DO),
            _ if is_for => words.skip_condition(DO),
            Some(DECLARE) => is_pl_sql || words.skip_handler_conditions(),
            Some(END | UNTIL) => {
                (self.depth, self.declaring) = (self.depth.saturating_sub(1), self.declaring >> 1);
                false
            }
            // An event can be made in a routine, and has a body of its own.
            Some(CREATE | ALTER) => self.header(words, is_pl_sql),
            _ => false,
        }
    }
}
