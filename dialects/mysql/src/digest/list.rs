//! The list of tokens that a digest is made from.
//!
//! As tokens are added, the server folds literals at the end of the list, so that queries which
//! differ only in the number of their values get the same digest:
//!
//! | SQL | Digest text | Token |
//! | --- | --- | --- |
//! | `1` | `?` | `TOK_GENERIC_VALUE` |
//! | `1, 2` | `?, ...` | `TOK_GENERIC_VALUE_LIST` |
//! | `(1)` | `(?)` | `TOK_ROW_SINGLE_VALUE` |
//! | `(1), (2)` | `(?) /* , ... */` | `TOK_ROW_SINGLE_VALUE_LIST` |
//! | `(1, 2)` | `(...)` | `TOK_ROW_MULTIPLE_VALUE` |
//! | `(1, 2), (3, 4)` | `(...) /* , ... */` | `TOK_ROW_MULTIPLE_VALUE_LIST` |
//! | `IN (1, 2)` | `IN (...)` | `TOK_IN_GENERIC_VALUE_EXPRESSION` |

use super::entry::{
    COLUMN_BYTES, COMMA, LEFT_PAREN, NUMBER_BYTES, RIGHT_PAREN, TokenTable, append, number_at,
};
use crate::names::number::*;

/// What [`TokenList::peek_back`] returns where there is no token to see.
const NO_TOKEN: u16 = 0;

/// The most entries that a further row adds before it folds. They are those of `, ( ? , NULL`.
const MAX_UNFOLDED_ROW_ENTRIES: usize = 5;

/// The bytes that are hashed, in the encoding that [`entry`](super::entry) describes.
#[derive(Clone, Debug)]
pub(super) struct TokenList {
    bytes: Vec<u8>,
    /// The end of the last identifier or column position. Every entry from here on is a bare
    /// number, so the list can be read backwards this far, and no further.
    foldable_start: usize,
    /// The server's `max_digest_length`.
    max_len: usize,
    /// Whether an entry did not fit.
    is_full: bool,
}

impl TokenList {
    pub(super) fn new(max_len: usize) -> Self {
        Self { bytes: Vec::new(), foldable_start: 0, max_len, is_full: false }
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.foldable_start = 0;
        self.is_full = false;
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Adds a keyword, an operator or punctuation. A `)` may complete a row of values, and
    /// `WITH ROLLUP` is one token to the server.
    #[inline(always)]
    pub(super) fn add(&mut self, token: u16) {
        if token != RIGHT_PAREN && token != ROLLUP_SYM {
            return self.push(token);
        }
        match (token, self.peek_back(1)) {
            (RIGHT_PAREN, TOK_GENERIC_VALUE) if self.peek_back(2) == LEFT_PAREN => {
                self.fold_row(TOK_ROW_SINGLE_VALUE, TOK_ROW_SINGLE_VALUE_LIST);
            }
            (RIGHT_PAREN, TOK_GENERIC_VALUE_LIST) if self.peek_back(2) == LEFT_PAREN => {
                self.fold_row(TOK_ROW_MULTIPLE_VALUE, TOK_ROW_MULTIPLE_VALUE_LIST);
            }
            (ROLLUP_SYM, WITH) => self.replace_last(1, WITH_ROLLUP_SYM),
            _ => self.push(token),
        }
    }

    /// Adds a literal as `?`, or folds it into the values before it.
    #[inline]
    pub(super) fn add_value(&mut self) {
        if self.ends_with_value_and_comma() {
            self.replace_last(2, TOK_GENERIC_VALUE_LIST);
        } else {
            self.push(TOK_GENERIC_VALUE);
        }
    }

    /// Adds a `NULL` that is a literal. The server adds it as a keyword and makes it a value
    /// afterwards, so it needs room even if it then folds.
    pub(super) fn add_null_value(&mut self) {
        if self.claim_room(NUMBER_BYTES) {
            self.add_value();
        }
    }

    /// Adds the 2 of `ORDER BY 2`. After a value and a comma it folds as a value does.
    pub(super) fn add_column_position(&mut self, position: u32) {
        if self.ends_with_value_and_comma() {
            self.add_value();
        } else if self.claim_room(NUMBER_BYTES + COLUMN_BYTES) {
            self.bytes.extend_from_slice(&TOK_BY_NUMERIC_COLUMN.to_le_bytes());
            self.bytes.extend_from_slice(&position.to_le_bytes());
            self.foldable_start = self.bytes.len();
        }
    }

    /// Adds the identifier of `len` bytes that `source` starts with. `token` is `TOK_IDENT` or
    /// `TOK_IDENT_AT`.
    #[inline]
    pub(super) fn add_identifier(&mut self, token: u16, source: &[u8], len: usize) {
        // A length that does not fit its two bytes fits no list.
        let entry_len = if len > u16::MAX.into() { usize::MAX } else { 2 * NUMBER_BYTES + len };
        if self.claim_room(entry_len) {
            let token_and_len = u32::from(token) | (len as u32) << u16::BITS;
            self.bytes.extend_from_slice(&token_and_len.to_le_bytes());
            append(&mut self.bytes, source, len);
            self.foldable_start = self.bytes.len();
        }
    }

    /// Drops the signs before a number that is about to be added, where they cannot be an addition
    /// or a subtraction. `SELECT -1` becomes `SELECT ?`, but `a - 1` becomes `a - ?`.
    #[inline]
    pub(super) fn drop_signs(&mut self, tokens: TokenTable) {
        while matches!(u8::try_from(self.peek_back(1)), Ok(b'-' | b'+'))
            && tokens[usize::from(self.peek_back(2))].starts_expression
        {
            self.bytes.truncate(self.bytes.len() - NUMBER_BYTES);
        }
    }

    /// Whether a further row of several values, such as `, (1, 2)`, would leave the list as it is.
    pub(super) fn absorbs_rows(&self) -> bool {
        self.is_full
            || (self.peek_back(1) == TOK_ROW_MULTIPLE_VALUE_LIST
                && MAX_UNFOLDED_ROW_ENTRIES * NUMBER_BYTES <= self.max_len - self.bytes.len())
    }

    #[inline(always)]
    fn ends_with_value_and_comma(&self) -> bool {
        matches!(
            (self.peek_back(2), self.peek_back(1)),
            (TOK_GENERIC_VALUE | TOK_GENERIC_VALUE_LIST, COMMA)
        )
    }

    /// Folds the last two entries, a `(` and its value or values, into the token `row`. After an
    /// earlier row of that kind and a comma, they all fold into `row_list`.
    fn fold_row(&mut self, row: u16, row_list: u16) {
        match (self.peek_back(4), self.peek_back(3)) {
            // The four entries are the earlier row, the comma, the `(` and the values.
            (earlier, COMMA) if earlier == row || earlier == row_list => {
                self.replace_last(4, row_list);
            }
            // `IN (1)` and `IN (1, 2)` fold into the same token, which includes the `IN`.
            (_, IN_SYM) => self.replace_last(3, TOK_IN_GENERIC_VALUE_EXPRESSION),
            _ => self.replace_last(2, row),
        }
    }

    /// Returns the token that is `distance` entries from the end, where 1 is the last. It is
    /// [`NO_TOKEN`] if an identifier is in the way.
    #[inline]
    fn peek_back(&self, distance: usize) -> u16 {
        let foldable_len = self.bytes[self.foldable_start..].len();
        match foldable_len.checked_sub(distance * NUMBER_BYTES) {
            Some(offset) => number_at(&self.bytes, self.foldable_start + offset),
            None => NO_TOKEN,
        }
    }

    /// Replaces the last `count` entries with `token`.
    fn replace_last(&mut self, count: usize, token: u16) {
        self.bytes.truncate(self.bytes.len() - count * NUMBER_BYTES);
        self.push(token);
    }

    #[inline]
    fn push(&mut self, token: u16) {
        if self.claim_room(NUMBER_BYTES) {
            self.bytes.extend_from_slice(&token.to_le_bytes());
        }
    }

    /// Returns whether an entry of `len` bytes fits. As in the server, the list stops for good at
    /// the first entry that does not, and folds no more.
    #[inline]
    fn claim_room(&mut self, len: usize) -> bool {
        if self.is_full || len > self.max_len - self.bytes.len() {
            self.foldable_start = self.bytes.len();
            self.is_full = true;
        }
        !self.is_full
    }
}
