//! Guesses at a word's part in its statement. Only a parser could be sure of these.

use lexql_core::{FirstTokens, Usage};

use crate::{Dialect, Kind, Mark, Token};

/// After these a name must follow.
const BEFORE_A_NAME: &str =
    "TABLE INTO EXISTS REFERENCES COLUMN VIEW INDEX TRIGGER CONSTRAINT DATABASE SCHEMA CALL USE";
/// After these an operand or a name can start, as after most marks.
const BEFORE_AN_OPERAND: &str = "SELECT DISTINCT FROM JOIN WHERE AND OR XOR NOT ON BY HAVING WHEN THEN ELSE CASE AS SET \
    UPDATE ADD DROP CHANGE MODIFY AFTER TO KEY WITH LIKE BETWEEN RETURN DECLARE IF WHILE";
/// Two words of standard SQL that are syntax together, though either could be a name.
const PHRASES: &str = "WITH CUBE,WITH RECURSIVE,PARTITION BY,ADD PARTITION,DROP PARTITION,ADD COLUMN,DROP COLUMN,OR REPLACE,OR IGNORE,OR ROLLBACK,\
    NOT DEFERRABLE,SET TRANSACTION,THEN COMMIT,ELSE COMMIT,ON COMMIT,THEN ROLLBACK,ELSE ROLLBACK,UPDATE CASCADE,UPDATE RESTRICT,\
    ON DELETE,ON UPDATE,OR DELETE,OR UPDATE,OR INSERT,UPDATE OF,GROUPING SETS,GRANT USAGE,REVOKE USAGE";

/// A word as the `from` side reads it.
pub(super) struct Word<'a, D> {
    pub(super) session: &'a D,
    pub(super) piece: &'a [u8],
    pub(super) token: Token,
    /// The statement's first token, and the two before this one, the nearer first.
    pub(super) first: Option<Token>,
    pub(super) previous: [Option<Token>; 2],
    pub(super) usages: [&'a Usage; 2],
}

fn is_in(list: &str, text: &[u8]) -> bool {
    list.split(' ').any(|word| word.as_bytes().eq_ignore_ascii_case(text))
}

impl<D: Dialect> Word<'_, D> {
    /// Whether either side lists it.
    fn is(&self, is_listed: fn(&Usage, &[u8]) -> bool) -> bool {
        self.usages.iter().any(|usage| is_listed(usage, self.token.text(self.piece)))
    }

    fn text(&self, token: Option<Token>) -> &[u8] {
        token.map_or(&[], |token| token.text(self.piece))
    }

    fn follows(&self, list: &str) -> bool {
        is_in(list, self.text(self.previous[0]))
    }

    fn after(&self, token: Token) -> Option<Token> {
        FirstTokens::after(self.session, self.piece, token).next()
    }

    fn next(&self) -> &[u8] {
        self.text(self.after(self.token))
    }

    /// Whether it is `NOT` as the operator.
    pub(super) fn is_not_operator(&self) -> bool {
        self.token.kind() == Kind::Keyword
            && self.token.is_word(self.piece, "NOT")
            && !self.follows("IS")
            && !self.usages.iter().any(|usage| usage.is_not_phrase(self.next()))
    }

    fn is_in_phrase(&self) -> bool {
        let (before, word, next) =
            (self.text(self.previous[0]), self.token.text(self.piece), self.next());
        let spell = |pair: (&str, &str), a: &[u8], b: &[u8]| is_in(pair.0, a) && is_in(pair.1, b);
        let mut phrases = PHRASES.split(',').filter_map(|phrase| phrase.split_once(' '));
        phrases.any(|pair| spell(pair, before, word) || spell(pair, word, next))
            // The frame of a window, and the value of a setting such as `binlog_format`.
            || is_in("BETWEEN", next) && self.follows("(") && is_in("OVER AS", self.text(self.previous[1]))
            || self.follows("=") && self.text(self.previous[1]).to_ascii_uppercase().ends_with(b"_FORMAT")
    }

    fn is_where_an_operand_starts(&self) -> bool {
        match self.previous[0].and_then(Token::mark) {
            Some(mark) => !matches!(mark, Mark::RightParen | Mark::RightBracket | Mark::Semicolon),
            None => self.follows(BEFORE_AN_OPERAND),
        }
    }

    /// A keyword at work governs what follows it. A name is followed by an operator, a type or a clause.
    fn has_an_operand(&self) -> bool {
        let Some(next) = self.after(self.token) else { return false };
        let starts_definition = self.follows("( , ADD DECLARE MODIFY CHANGE");
        match (next.kind(), next.mark()) {
            (_, Some(Mark::Star)) => is_in("FROM ,", self.text(self.after(next))),
            (_, Some(mark)) => mark == Mark::LeftParen && !self.follows("KEY") || mark == Mark::At,
            (Kind::Name | Kind::Keyword, _) if is_in("UNBOUNDED CURRENT IF", self.next()) => true,
            (Kind::Name | Kind::QuotedName, _) => {
                !starts_definition && !self.follows("FROM JOIN UPDATE")
            }
            (kind, _) => kind != Kind::Keyword,
        }
    }

    pub(super) fn looks_like_a_name(&self) -> bool {
        let is_keyword = self.token.kind() == Kind::Keyword;
        // Before a type stands a column's name, whatever that spells.
        let follows_column =
            self.previous[0].is_some_and(|token| token.keyword().is_some() && !token.is_reserved());
        if self.is(Usage::is_syntax_word)
            || self.is(Usage::is_attribute_word) && self.follows(")")
            || self.is(Usage::is_type_word) && (follows_column || self.follows("::"))
            || self.is_in_phrase()
        {
            false
        } else if self.follows(BEFORE_A_NAME) || self.next() == b"=" {
            true
        } else if self.is(Usage::is_type_word) {
            let is_value = is_in("TRUE FALSE", self.token.text(self.piece));
            !is_value
                && !self.follows("AS")
                && self.is_where_an_operand_starts()
                && !self.has_an_operand()
                && !self.is_in_type()
        } else if is_keyword {
            self.is_where_an_operand_starts() && !self.has_an_operand()
        } else {
            self.next() != b"("
                || self.follows("KEY PROCEDURE FUNCTION")
                || self.follows("ON") && is_in("CREATE", self.text(self.first))
        }
    }

    /// As in `CONVERT(a, CHAR)`, or before the rest of a type's name or a clause of its own.
    fn is_in_type(&self) -> bool {
        self.follows(",") && self.next() == b")"
            || is_in("PRECISION VARYING SET", self.next()) && !self.follows("UPDATE")
    }

    /// For a keyword that a later version has dropped: whether it is at work as one.
    pub(super) fn is_at_work(&self) -> bool {
        // In the options of replication, a keyword stands where a column would.
        let is_option = is_in("CHANGE START", self.text(self.first));
        let is_alias = is_in("FROM , )", self.next()) || self.next().is_empty();
        is_option || self.token.is_reserved() || !self.looks_like_a_name() && !is_alias
    }
}
