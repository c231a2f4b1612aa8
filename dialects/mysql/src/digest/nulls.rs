//! Decides whether a `NULL` is a literal, which a digest shows as `?`.
//!
//! It is one in `SELECT NULL` and `a = NULL`, but not in `a IS NULL` or `a INT NOT NULL`. The
//! server's parser decides that. The two tokens before the `NULL` give the same answer.

use super::entry::TOKENS_BEFORE_9_6;
use crate::names::number::*;

/// The numbers of the last two tokens, not counting `NOT` and `BINARY`. Those leave the answer to
/// the token before them: `NULL` is a value in `SELECT NOT NULL`, but not in `a INT NOT NULL`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NullContext {
    last: u16,
    before_last: u16,
}

impl NullContext {
    /// Moves past the token with this number.
    #[inline]
    pub(super) fn track(&mut self, token: u16) {
        if token != NOT_SYM && token != NOT2_SYM && token != BINARY_SYM {
            *self = Self { last: token, before_last: self.last };
        }
    }

    /// Whether a `NULL` that comes next is a value, which it is where an expression starts.
    pub(super) fn null_is_value(self) -> bool {
        match self.last {
            // These options take the keyword, as in `SECONDARY_ENGINE = NULL`.
            EQ => !matches!(
                self.before_last,
                SECONDARY_ENGINE_SYM
                    | PRIVILEGE_CHECKS_USER_SYM
                    | SOURCE_TLS_CIPHERSUITES_SYM
                    | MASTER_TLS_CIPHERSUITES_SYM
            ),
            // In `a INT STORAGE DEFAULT NULL`, the `DEFAULT` belongs to `STORAGE`.
            DEFAULT_SYM => !matches!(self.before_last, COLUMN_FORMAT_SYM | STORAGE_SYM),
            // Operators
            EQUAL_SYM | NE | LT | LE | GT_SYM | GE | SET_VAR | OR_OR_SYM => true,
            // What can stand between `SELECT` and its first column
            TOK_HINT_COMMENT_CLOSE | DISTINCT | ALL | HIGH_PRIORITY | STRAIGHT_JOIN => true,
            SQL_SMALL_RESULT | SQL_BIG_RESULT | SQL_BUFFER_RESULT | SQL_CALC_FOUND_ROWS => true,
            SQL_NO_CACHE_SYM => true,
            // Clauses
            WHERE | HAVING | ON_SYM | THEN_SYM | ELSE | BY | DO_SYM => true,
            // Keywords before an argument, as in `TRIM(LEADING NULL FROM NULL)`
            FROM | FOR_SYM | IN_SYM | LEADING | TRAILING | BOTH | ESCAPE_SYM | AGAINST => true,
            // The server's table for signs covers the other tokens that start an expression, such
            // as `SELECT`, `(` and `,`. It is used for every version, and any number is in range.
            token => {
                matches!(u8::try_from(token), Ok(b'!' | b'~'))
                    || TOKENS_BEFORE_9_6[usize::from(token)].starts_expression
            }
        }
    }
}
