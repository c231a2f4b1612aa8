//! The words at the start of a statement, and the headers and conditions to skip among them.

use lexql_core::{Cursor, Dialect, KeywordId, Kind, Mark, Token};

use crate::dialect::KEYWORDS;
use crate::keyword::*;

/// Another dialect of the family has ids of its own.
#[inline]
fn mysql_id(session: &dyn Dialect, id: KeywordId) -> Option<KeywordId> {
    if KeywordId::from_index(id.index() as u16) != id && KEYWORDS.get(id).is_some() {
        return Some(id);
    }
    Some(KEYWORDS.lookup(session.keywords().get(id)?.word())?.id())
}

/// A cursor that gives each keyword MySQL's id, whichever dialect of the family has read it.
pub(super) struct Words<'a> {
    cursor: Cursor<'a>,
    /// MySQL's id for the cursor's next token.
    keyword: Option<KeywordId>,
}

impl<'a> Words<'a> {
    pub(super) fn new(session: &'a dyn Dialect, text: &'a [u8]) -> Self {
        let mut words = Self { cursor: Cursor::new(session, text), keyword: None };
        words.settle();
        words
    }

    /// Takes the next token.
    pub(super) fn advance(&mut self) -> Option<Token> {
        let token = self.cursor.next();
        self.settle();
        token
    }

    /// Brings `keyword` up to date after the cursor has moved.
    #[inline]
    fn settle(&mut self) {
        // A version comment that was opened before the last `;` closes here.
        while self.cursor.at(Mark::Star) && self.second_mark() == Some(Mark::Slash) {
            self.cursor.nth(1);
        }
        self.keyword = self.cursor.peek().and_then(|token| self.keyword_of(token));
    }

    fn keyword_of(&self, token: Token) -> Option<KeywordId> {
        mysql_id(self.cursor.dialect(), token.keyword()?)
    }

    pub(super) fn next_token(&self) -> Option<Token> {
        self.cursor.peek()
    }

    fn second_token(&self) -> Option<Token> {
        let mut ahead = self.cursor.clone();
        ahead.next();
        ahead.peek()
    }

    pub(super) fn second_mark(&self) -> Option<Mark> {
        self.second_token()?.mark()
    }

    /// Whether the `BEGIN` that is next opens a block rather than a transaction.
    pub(super) fn is_at_block(&self, is_pl_sql: bool) -> bool {
        let Some(second) = self.second_token() else { return false };
        let keyword = self.keyword_of(second);
        keyword == Some(NOT) || is_pl_sql && keyword != Some(WORK)
    }

    pub(super) fn is_at_label(&self) -> bool {
        self.second_mark() == Some(Mark::Colon)
    }

    pub(super) fn peek(&self) -> Option<KeywordId> {
        self.keyword
    }

    /// Whether the next token is this word, which MySQL has no keyword for.
    pub(super) fn is_at(&self, word: &str) -> bool {
        self.cursor.at(Kind::Keyword) && self.cursor.at(word)
    }

    /// Takes a token, and tells which keyword it is.
    pub(super) fn take(&mut self) -> Option<KeywordId> {
        let keyword = self.keyword;
        self.advance().and(keyword)
    }

    pub(super) fn take_mark(&mut self, mark: Mark) -> bool {
        self.cursor.at(mark) && self.advance().is_some()
    }

    /// Skips up to the first token outside parentheses that `wanted` accepts.
    pub(super) fn skip_to(&mut self, wanted: impl Fn(Option<KeywordId>) -> bool) -> bool {
        let mut parentheses = 0usize;
        while let Some(token) = self.cursor.peek() {
            match token.mark() {
                Some(Mark::LeftParen) => parentheses += 1,
                Some(Mark::RightParen) => parentheses = parentheses.saturating_sub(1),
                _ if parentheses == 0 && wanted(self.keyword) => return true,
                _ => {}
            }
            self.advance();
        }
        false
    }

    pub(super) fn skip_past(&mut self, keyword: KeywordId) -> bool {
        self.skip_to(|word| word == Some(keyword)) && self.advance().is_some()
    }

    fn skip_to_object(&mut self) {
        while let Some(OR | REPLACE) = self.peek() {
            self.advance();
        }
        if self.peek() == Some(DEFINER) {
            self.skip_definer();
        }
        if self.peek() == Some(AGGREGATE) {
            self.advance();
        }
    }

    /// Skips from after `CREATE` or `ALTER` to the body. False if there is none.
    pub(super) fn skip_header(&mut self) -> bool {
        self.skip_to_object();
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
                matches!(word, Some(RETURN | BEGIN | IF | CASE | LOOP | WHILE | REPEAT | FOR))
            }),
            Some(TRIGGER) => self.skip_trigger_header(),
            _ => self.skip_past(DO),
        }
    }

    /// As [`skip_header`](Self::skip_header), in PL/SQL. `Some(true)` if declarations come first.
    pub(super) fn skip_pl_sql_header(&mut self) -> Option<bool> {
        self.skip_to_object();
        if matches!(self.peek(), Some(PROCEDURE | FUNCTION)) || self.is_at("PACKAGE") {
            return (self.skip_to(|word| matches!(word, Some(AS | IS)))
                && self.advance().is_some())
            .then_some(true);
        }
        self.skip_header().then_some(false)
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
        while self.cursor.at(Kind::String)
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
    pub(super) fn skip_condition(&mut self, closer: KeywordId) -> bool {
        let mut cases = 0usize;
        let mut parentheses = 0usize;
        // `end` and `do` are not reserved, and are names where an operand is due.
        let mut after_operand = false;
        while let (word, Some(token)) = (self.keyword, self.advance()) {
            match (token.mark(), word) {
                (Some(Mark::LeftParen), _) => parentheses += 1,
                (Some(Mark::RightParen), _) => parentheses = parentheses.saturating_sub(1),
                _ if parentheses > 0 => {}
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
    pub(super) fn skip_handler_conditions(&mut self) -> bool {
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
