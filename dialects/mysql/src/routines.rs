//! Where the body of a routine, trigger or event ends, by following its blocks.
//!
//! Only the word that starts a statement can open or close a block, so most of each statement
//! goes unread. That also keeps `IF(...)`, `REPEAT(...)` and a column named `end` from counting.

use lexql_core::internal::FirstTokens;
use lexql_core::{KeywordId, Kind, Mark, Token};

use crate::MySql;
use crate::keyword::*;

/// What the text up to a `;` turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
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

/// Follows a script from `;` to `;`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Routines {
    /// The blocks that are open.
    depth: usize,
}

impl Routines {
    /// Reads the text from one `;`, or the start of a statement, to the next.
    #[inline]
    pub fn follow(&mut self, session: &MySql, segment: &[u8]) -> Segment {
        // Most statements are known by their first bytes.
        match segment {
            _ if self.depth > 0 => self.read(session, segment),
            [b'i' | b'I', ..] => Segment::Insert,
            [b'u' | b'U' | b'd' | b'D' | b'l' | b'L', ..] | [b's' | b'S', _, b'l' | b'L', ..] => {
                Segment::Other
            }
            _ if segment.starts_with(b"CREATE TABLE ") || segment.starts_with(b"ALTER TABLE ") => {
                Segment::Other
            }
            _ if segment.starts_with(b"SET ") => Segment::Set,
            _ => self.read(session, segment),
        }
    }

    /// Whether `segment` would start a routine if it stood at the top level.
    #[inline]
    pub fn could_start(session: &MySql, segment: &[u8]) -> bool {
        let is_plain = match segment {
            [b'c' | b'C', b'r' | b'R', ..] | [b'a' | b'A', ..] => false,
            text => text.first().is_none_or(u8::is_ascii_alphabetic),
        };
        !is_plain
            && matches!(Self::default().read(session, segment), Segment::Open | Segment::Closed)
    }

    /// Whether text of several segments, no later one of which [could start](Self::could_start) a
    /// routine, is all one routine. It is if it starts like one and its `last` segment is an `END`.
    pub fn is_all_one(session: &MySql, text: &[u8], last: &[u8]) -> bool {
        let first_word = |text| FirstTokens::new(session, text).next().and_then(Token::keyword);
        matches!(first_word(text), Some(CREATE | ALTER)) && first_word(last) == Some(END)
    }

    fn read(&mut self, session: &MySql, segment: &[u8]) -> Segment {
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
        if self.depth == 0 { Segment::Closed } else { Segment::Open }
    }

    /// Reads from the start of a statement. True if another one starts before the `;`.
    fn statement_start(&mut self, words: &mut Words<'_>) -> bool {
        if let Some(SET | SELECT | CALL | INSERT | UPDATE | RETURN | LEAVE) = words.peek() {
            return false; // The common cases, without a look at the next token.
        }
        let first = words.take();
        if words.take_mark(Mark::Colon) {
            return true; // A label.
        }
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
    tokens: FirstTokens<'a, MySql>,
    next: Option<Token>,
}

impl<'a> Words<'a> {
    fn new(session: &'a MySql, text: &'a [u8]) -> Self {
        let mut tokens = FirstTokens::new(session, text);
        Self { next: tokens.next(), tokens }
    }

    fn advance(&mut self) -> Option<Token> {
        std::mem::replace(&mut self.next, self.tokens.next())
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
        while let Some(OR | REPLACE | AGGREGATE) = self.peek() {
            self.advance();
        }
        if self.peek() == Some(DEFINER) {
            self.skip_to(|word| {
                matches!(word, Some(PROCEDURE | FUNCTION | TRIGGER | EVENT | VIEW))
            });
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

    fn skip_procedure_header(&mut self) -> bool {
        if self.take_mark(Mark::Dot) {
            self.advance();
        }
        self.skip_to(|_| true);
        while self.next.is_some_and(|token| token.kind() == Kind::String)
            || matches!(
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
        let found = self.skip_past(ROW);
        if let Some(FOLLOWS | PRECEDES) = self.peek() {
            self.advance();
            self.advance();
        }
        found
    }

    /// Skips an expression and the `closer` after it. A `CASE` in it has a `THEN` of its own.
    fn skip_condition(&mut self, closer: KeywordId) -> bool {
        let mut cases = 0usize;
        // `end` and `do` are not reserved, and are names where an operand is due.
        let mut after_operand = false;
        while let Some(token) = self.advance() {
            match token.keyword() {
                Some(CASE) => cases += 1,
                Some(END) if after_operand => cases = cases.saturating_sub(1),
                Some(word) if word == closer && cases == 0 && (after_operand || word == THEN) => {
                    return true;
                }
                _ => {}
            }
            after_operand = match token.keyword() {
                Some(
                    CASE | WHEN | THEN | ELSE | AND | OR | XOR | NOT | BETWEEN | LIKE | SELECT,
                ) => false,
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
