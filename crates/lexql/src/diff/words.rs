//! Guesses at a word's part in its statement. Only a parser could be sure of these.

use lexql_core::internal::FirstTokens;

use crate::{Dialect, Kind, Token};

/// After these a name must follow.
const BEFORE_A_NAME: &str = "TABLE INTO EXISTS REFERENCES COLUMN";
/// After these an expression or a column can follow.
const BEFORE_AN_OPERAND: &str = "( , SELECT FROM JOIN WHERE AND AS";
/// Words that stand where names do, and are syntax there.
const NEVER_NAMES: &str = "IF WITH PARTITION ROWS RANGE CURRENT_DATE CURRENT_TIME \
    CURRENT_TIMESTAMP CURRENT_USER OUTFILE IGNORE";
const VALUES_AND_TYPES: &str = "TRUE FALSE BIGINT BINARY BLOB CHAR CHARACTER DEC DECIMAL DOUBLE \
    FLOAT FLOAT4 FLOAT8 INT INT1 INT2 INT3 INT4 INT8 INTEGER LONG LONGBLOB LONGTEXT MEDIUMBLOB \
    MEDIUMINT MEDIUMTEXT MIDDLEINT NUMERIC PRECISION REAL SMALLINT TINYBLOB TINYINT TINYTEXT \
    UNSIGNED VARBINARY VARCHAR VARCHARACTER VARYING ZEROFILL";
/// With these `NOT` makes a phrase, whose meaning no precedence changes.
const AFTER_NOT: &str = "NULL IN LIKE BETWEEN EXISTS REGEXP RLIKE DETERMINISTIC ENFORCED FOUND";

/// A word as the `from` side reads it.
pub(super) struct Word<'a, D> {
    pub(super) session: &'a D,
    pub(super) piece: &'a [u8],
    pub(super) token: Token,
    pub(super) previous: Option<Token>,
}

fn is_in(list: &str, text: &[u8]) -> bool {
    list.split(' ').any(|word| word.as_bytes().eq_ignore_ascii_case(text))
}

impl<D: Dialect> Word<'_, D> {
    fn is(&self, list: &str) -> bool {
        is_in(list, self.token.text(self.piece))
    }

    fn follows(&self, list: &str) -> bool {
        self.previous.is_some_and(|token| is_in(list, token.text(self.piece)))
    }

    fn precedes(&self, list: &str) -> bool {
        let rest = &self.piece[self.token.end()..];
        FirstTokens::new(self.session, rest).next().is_some_and(|t| is_in(list, t.text(rest)))
    }

    /// Whether it is `NOT` as the operator.
    pub(super) fn is_not_operator(&self) -> bool {
        self.token.kind() == Kind::Keyword
            && self.is("NOT")
            && !self.follows("IS")
            && !self.precedes(AFTER_NOT)
    }

    pub(super) fn looks_like_a_name(&self) -> bool {
        if self.is(NEVER_NAMES) || self.is("STORED") && self.follows(")") {
            false
        } else if self.follows(BEFORE_A_NAME) || self.precedes("=") {
            true
        } else if self.is(VALUES_AND_TYPES) || self.precedes("(") {
            false
        } else {
            self.token.kind() == Kind::Name || self.follows(BEFORE_AN_OPERAND)
        }
    }
}
