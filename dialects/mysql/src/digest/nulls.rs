//! Whether `NULL` is a value. The server's parser decides that; the token before it tells the same.

use super::entries::TEXTS;
use crate::names::number::*;

/// The last token that is not `NOT` or `BINARY`, and the one before it. Those two pass the answer
/// on: `NULL` is a value in `SELECT NOT NULL`, but not in `a INT NOT NULL`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Nulls {
    last: u16,
    before: u16,
}

impl Nulls {
    #[inline]
    pub(super) fn follow(&mut self, token: u16) {
        if token != NOT_SYM && token != NOT2_SYM && token != BINARY_SYM {
            *self = Self { last: token, before: self.last };
        }
    }

    /// Whether a `NULL` that comes next is a value.
    pub(super) fn is_value(self) -> bool {
        match self.last {
            EQ => !matches!(
                self.before,
                SECONDARY_ENGINE_SYM
                    | PRIVILEGE_CHECKS_USER_SYM
                    | SOURCE_TLS_CIPHERSUITES_SYM
                    | MASTER_TLS_CIPHERSUITES_SYM
            ),
            // Here `DEFAULT` is the option's own value, and a column's `NULL` follows.
            DEFAULT_SYM => !matches!(self.before, COLUMN_FORMAT_SYM | STORAGE_SYM),
            EQUAL_SYM | NE | LT | LE | GT_SYM | GE | SET_VAR | OR_OR_SYM => true,
            TOK_HINT_COMMENT_CLOSE | DISTINCT | ALL | HIGH_PRIORITY | STRAIGHT_JOIN => true,
            SQL_SMALL_RESULT | SQL_BIG_RESULT | SQL_BUFFER_RESULT | SQL_CALC_FOUND_ROWS => true,
            SQL_NO_CACHE_SYM | WHERE | HAVING | ON_SYM | THEN_SYM | ELSE | BY | DO_SYM => true,
            FROM | FOR_SYM | IN_SYM | LEADING | TRAILING | BOTH | ESCAPE_SYM | AGAINST => true,
            token => {
                matches!(u8::try_from(token), Ok(b'!' | b'~')) || TEXTS[0][usize::from(token)].2
            }
        }
    }
}
