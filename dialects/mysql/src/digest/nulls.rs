//! Whether `NULL` is a value. The server's parser decides that; the token before it tells the same.

use super::list::starts_expression;
use crate::names::number::*;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Nulls {
    previous: u16,
    expression_can_start: bool,
}

impl Nulls {
    /// Whether a `NULL` that comes next is a value.
    pub(super) fn is_value(self) -> bool {
        self.expression_can_start
    }

    #[inline]
    pub(super) fn follow(&mut self, token: u16) {
        self.expression_can_start = match token {
            // `NOT NULL` is a value in `SELECT NOT NULL`, but not in `a INT NOT NULL`.
            NOT_SYM | NOT2_SYM | BINARY_SYM => self.expression_can_start,
            EQ => self.previous != SECONDARY_ENGINE_SYM,
            // Here `DEFAULT` is the option's own value, and a column's `NULL` follows.
            DEFAULT_SYM => !matches!(self.previous, COLUMN_FORMAT_SYM | STORAGE_SYM),
            EQUAL_SYM | NE | LT | LE | GT_SYM | GE | SET_VAR | OR_OR_SYM => true,
            TOK_HINT_COMMENT_CLOSE | DISTINCT | ALL | HIGH_PRIORITY | STRAIGHT_JOIN => true,
            SQL_SMALL_RESULT | SQL_BIG_RESULT | SQL_BUFFER_RESULT | SQL_CALC_FOUND_ROWS => true,
            SQL_NO_CACHE_SYM | WHERE | HAVING | ON_SYM | THEN_SYM | ELSE | BY | DO_SYM => true,
            FROM | FOR_SYM | IN_SYM | LEADING | TRAILING | BOTH | ESCAPE_SYM | AGAINST => true,
            _ => matches!(u8::try_from(token), Ok(b'!' | b'~')) || starts_expression(token),
        };
        self.previous = token;
    }
}
