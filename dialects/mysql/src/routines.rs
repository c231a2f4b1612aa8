//! Where the body of a routine, trigger or event ends, by following its blocks.
//!
//! Only the word that starts a statement can open or close a block, so most of each statement
//! goes unread. That also keeps `IF(...)`, `REPEAT(...)` and a column named `end` from counting.

use std::ops::Range;

use lexql_core::{Dialect, Fault, FirstTokens, KeywordId, Kind, Lexer, Mark, Token};

use crate::Family;
use crate::keyword::*;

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
        for semicolon in
            FirstTokens::new(session, query).filter(|t| t.mark() == Some(Mark::Semicolon))
        {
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
    let text = text.strip_suffix(b";").unwrap_or(text);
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
            text => text.first().is_none_or(u8::is_ascii_alphabetic),
        };
        if !is_plain {
            // The words may stand after later `;`s that are in comments, so the reading is bounded.
            let mut words = Words::new(session, segment);
            let starts_routine =
                matches!(words.take(), Some(CREATE | ALTER)) && words.skip_header();
            match budget.checked_sub(words.next.map_or(segment.len(), Token::end)) {
                Some(left) if !starts_routine => budget = left,
                _ => return false,
            }
        }
    }
    let mut last = Words::new(session, segment);
    let ends_block = last.take() == Some(END)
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
}

impl Routines {
    /// Reads the text from one `;`, or the start of a statement, to the next.
    #[inline]
    pub(crate) fn follow(&mut self, session: &impl Family, segment: &[u8]) -> Segment {
        // Most statements are known by their first bytes.
        match segment {
            _ if self.depth > 0 => self.read(session, segment),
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
            _ => self.read(session, segment),
        }
    }

    fn read(&mut self, session: &dyn Dialect, mut segment: &[u8]) -> Segment {
        if self.in_skipped_comment {
            let Some(close) = memchr::memmem::find(segment, b"*/") else { return Segment::Open };
            segment = &segment[close + "*/".len()..];
        }
        let mut words = Words::new(session, segment);
        if self.depth == 0 {
            match words.peek() {
                Some(SET) => return Segment::Set,
                Some(INSERT) => return Segment::Insert,
                Some(CREATE | ALTER) if words.advance().is_some() && words.skip_header() => {}
                _ => return Segment::Other,
            }
        }
        while self.statement_start(&mut words) {}
        self.in_skipped_comment = self.depth > 0
            && memchr::memchr(b'!', segment).is_some()
            && std::iter::from_fn(|| words.advance())
                .any(|token| token.fault() == Some(Fault::UnclosedComment));
        if self.depth == 0 { Segment::Closed } else { Segment::Open }
    }

    /// Reads from the start of a statement. True if another one starts before the `;`.
    fn statement_start(&mut self, words: &mut Words<'_>) -> bool {
        if let Some(SET | SELECT | CALL | INSERT | UPDATE | RETURN | LEAVE) = words.peek() {
            return false; // The common cases, without a look at the next token.
        }
        if words.is_at_label() {
            return words.advance().and(words.advance()).is_some();
        } else if words.next.is_some_and(|token| token.fault().is_some()) {
            return false;
        }
        let first = words.take();
        if matches!(first, Some(BEGIN | LOOP | REPEAT | IF | CASE | WHILE)) {
            self.depth += 1;
        }
        match first {
            Some(BEGIN | LOOP | REPEAT | ELSE) => true,
            Some(IF | ELSEIF | CASE | WHEN) => words.skip_condition(THEN),
            Some(WHILE) => words.skip_condition(DO),
            Some(DECLARE) => words.skip_handler_conditions(),
            Some(END | UNTIL) => {
                self.depth = self.depth.saturating_sub(1);
                false
            }
            // An event can be made in a routine, and has a body of its own.
            Some(CREATE | ALTER) => words.skip_header(),
            _ => false,
        }
    }
}

/// Significant tokens, with one of look-ahead.
struct Words<'a> {
    tokens: FirstTokens<'a, dyn Dialect + 'a>,
    next: Option<Token>,
}

impl<'a> Words<'a> {
    fn new(session: &'a dyn Dialect, text: &'a [u8]) -> Self {
        let mut words = Self { next: None, tokens: FirstTokens::new(session, text) };
        words.advance();
        words
    }

    fn advance(&mut self) -> Option<Token> {
        let mut next = self.tokens.next();
        // A version comment that was opened before the last `;` closes here.
        while next.and_then(Token::mark) == Some(Mark::Star)
            && self.second_mark() == Some(Mark::Slash)
        {
            next = self.tokens.nth(1);
        }
        std::mem::replace(&mut self.next, next)
    }

    fn second_mark(&self) -> Option<Mark> {
        self.tokens.clone().next()?.mark()
    }

    fn is_at_label(&self) -> bool {
        self.second_mark() == Some(Mark::Colon)
    }

    fn peek(&self) -> Option<KeywordId> {
        self.next?.keyword()
    }

    /// Takes a token, and tells which keyword it is.
    fn take(&mut self) -> Option<KeywordId> {
        self.advance()?.keyword()
    }

    fn take_mark(&mut self, mark: Mark) -> bool {
        self.next.and_then(Token::mark) == Some(mark) && self.advance().is_some()
    }

    /// Skips up to the first token outside brackets that `wanted` accepts.
    fn skip_to(&mut self, wanted: impl Fn(Option<KeywordId>) -> bool) -> bool {
        let mut brackets = 0usize;
        while let Some(token) = self.next {
            match token.mark() {
                Some(Mark::LeftParen) => brackets += 1,
                Some(Mark::RightParen) => brackets = brackets.saturating_sub(1),
                _ if brackets == 0 && wanted(token.keyword()) => return true,
                _ => {}
            }
            self.advance();
        }
        false
    }

    fn skip_past(&mut self, keyword: KeywordId) -> bool {
        self.skip_to(|word| word == Some(keyword)) && self.advance().is_some()
    }

    /// Skips from after `CREATE` or `ALTER` to the body. False if there is none.
    fn skip_header(&mut self) -> bool {
        while let Some(OR | REPLACE) = self.peek() {
            self.advance();
        }
        if self.peek() == Some(DEFINER) {
            self.skip_definer();
        }
        if self.peek() == Some(AGGREGATE) {
            self.advance();
        }
        let object = self.peek();
        if !matches!(object, Some(PROCEDURE | FUNCTION | TRIGGER | EVENT)) {
            return false;
        }
        self.advance();
        while let Some(IF | NOT | EXISTS) = self.peek() {
            self.advance();
        }
        self.advance(); // The name, which may be a word such as `begin` or `do`.
        match object {
            Some(PROCEDURE) => self.skip_procedure_header(),
            Some(FUNCTION) => self.skip_to(|word| {
                matches!(word, Some(RETURN | BEGIN | IF | CASE | LOOP | WHILE | REPEAT))
            }),
            Some(TRIGGER) => self.skip_trigger_header(),
            _ => self.skip_past(DO),
        }
    }

    /// `DEFINER = user@host` or `DEFINER = CURRENT_USER()`. The user may be named `event`.
    fn skip_definer(&mut self) {
        self.advance();
        self.take_mark(Mark::Equal);
        self.advance();
        if self.take_mark(Mark::At) || self.take_mark(Mark::LeftParen) {
            self.advance();
        }
    }

    fn skip_procedure_header(&mut self) -> bool {
        if self.take_mark(Mark::Dot) {
            self.advance();
        }
        self.skip_to(|_| true);
        while self.next.is_some_and(|token| token.kind() == Kind::String)
            || !self.is_at_label()
                && matches!(
                    self.peek(),
                    Some(COMMENT | LANGUAGE | SQL | NOT | DETERMINISTIC | CONTAINS | NO | READS)
                        | Some(MODIFIES | DATA | SECURITY | DEFINER | INVOKER)
                )
        {
            self.advance();
        }
        true
    }

    fn skip_trigger_header(&mut self) -> bool {
        let found = self.skip_past(EACH) && self.take() == Some(ROW);
        if matches!(self.peek(), Some(FOLLOWS | PRECEDES)) && !self.is_at_label() {
            self.advance();
            self.advance();
        }
        found
    }

    /// Skips an expression and the `closer` after it. A `CASE` in it has a `THEN` of its own.
    fn skip_condition(&mut self, closer: KeywordId) -> bool {
        let (mut cases, mut brackets) = (0usize, 0usize);
        // `end` and `do` are not reserved, and are names where an operand is due.
        let mut after_operand = false;
        while let Some(token) = self.advance() {
            let word = token.keyword();
            match (token.mark(), word) {
                (Some(Mark::LeftParen), _) => brackets += 1,
                (Some(Mark::RightParen), _) => brackets = brackets.saturating_sub(1),
                _ if brackets > 0 => {}
                (_, Some(CASE)) => cases += 1,
                (_, Some(END)) if after_operand => cases = cases.saturating_sub(1),
                _ if word == Some(closer) && cases == 0 && (after_operand || closer == THEN) => {
                    return true;
                }
                _ => {}
            }
            after_operand = match word {
                Some(CASE | WHEN | THEN | ELSE | AND | OR | XOR | NOT | BETWEEN | LIKE) => false,
                Some(DIV | MOD | REGEXP | RLIKE | INTERVAL | BINARY | ESCAPE) => false,
                _ => matches!(token.mark(), None | Some(Mark::RightParen)),
            };
        }
        false
    }

    /// Skips from after `DECLARE` to a handler's statement. False if something else is declared.
    fn skip_handler_conditions(&mut self) -> bool {
        if !matches!(self.take(), Some(CONTINUE | EXIT | UNDO)) || !self.skip_past(FOR) {
            return false;
        }
        loop {
            match self.take() {
                Some(NOT) => drop(self.advance()),
                Some(SQLSTATE) if self.take() == Some(VALUE) => drop(self.advance()),
                _ => {}
            }
            if !self.take_mark(Mark::Comma) {
                return true;
            }
        }
    }
}
