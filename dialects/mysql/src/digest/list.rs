//! The list of tokens that a digest is made from, and how its end folds.

use super::entries::{ENTRY, Texts, append, number_at};
use crate::names::number::*;

const COMMA: u16 = b',' as u16;
const OPEN: u16 = b'(' as u16;
pub(super) const CLOSE: u16 = b')' as u16;

/// The bytes that are hashed: each token's number, and for a name its length and bytes.
#[derive(Clone, Debug)]
pub(super) struct TokenList {
    bytes: Vec<u8>,
    /// The end of the last name. No rule looks back past it.
    floor: usize,
    max_len: usize,
    is_full: bool,
}

impl TokenList {
    pub(super) fn new(max_len: usize) -> Self {
        Self { bytes: Vec::new(), floor: 0, max_len, is_full: false }
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        (self.floor, self.is_full) = (0, false);
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline(always)]
    pub(super) fn add(&mut self, token: u16) {
        if token != CLOSE && token != ROLLUP_SYM {
            return self.push(token);
        }
        match (token, self.peek(1)) {
            (CLOSE, TOK_GENERIC_VALUE) if self.peek(2) == OPEN => {
                self.add_row(TOK_ROW_SINGLE_VALUE, TOK_ROW_SINGLE_VALUE_LIST);
            }
            (CLOSE, TOK_GENERIC_VALUE_LIST) if self.peek(2) == OPEN => {
                self.add_row(TOK_ROW_MULTIPLE_VALUE, TOK_ROW_MULTIPLE_VALUE_LIST);
            }
            (ROLLUP_SYM, WITH) => self.replace(1, WITH_ROLLUP_SYM),
            _ => self.push(token),
        }
    }

    #[inline]
    pub(super) fn add_value(&mut self) {
        match (self.peek(2), self.peek(1)) {
            (TOK_GENERIC_VALUE | TOK_GENERIC_VALUE_LIST, COMMA) => {
                self.replace(2, TOK_GENERIC_VALUE_LIST);
            }
            _ => self.push(TOK_GENERIC_VALUE),
        }
    }

    /// Whether a comma and a row of several values would leave it as it is.
    pub(super) fn absorbs_rows(&self) -> bool {
        self.is_full
            || self.peek(1) == TOK_ROW_MULTIPLE_VALUE_LIST
                && 5 * ENTRY <= self.max_len - self.bytes.len()
    }

    /// A column's number after a value and a comma folds as a value does.
    pub(super) fn add_column(&mut self, column: u32) {
        if let (TOK_GENERIC_VALUE | TOK_GENERIC_VALUE_LIST, COMMA) = (self.peek(2), self.peek(1)) {
            self.add_value();
        } else if self.has_room(ENTRY + size_of::<u32>()) {
            self.bytes.extend(
                TOK_BY_NUMERIC_COLUMN.to_le_bytes().into_iter().chain(column.to_le_bytes()),
            );
            self.floor = self.bytes.len();
        }
    }

    /// `NULL` is added as itself and made a value afterwards, so it needs room even if it folds.
    pub(super) fn add_null_value(&mut self) {
        if self.has_room(ENTRY) {
            self.add_value();
        }
    }

    /// Drops the signs before a number, where they cannot be an addition or a subtraction.
    #[inline]
    pub(super) fn drop_signs(&mut self, texts: Texts) {
        while matches!(u8::try_from(self.peek(1)), Ok(b'-' | b'+'))
            && texts[usize::from(self.peek(2))].2
        {
            self.bytes.truncate(self.bytes.len() - ENTRY);
        }
    }

    /// Adds the name of `len` bytes that `source` starts with.
    #[inline]
    pub(super) fn add_name(&mut self, token: u16, source: &[u8], len: usize) {
        // A length that does not fit its two bytes fits no list.
        if self.has_room(if len > u16::MAX.into() { usize::MAX } else { 2 * ENTRY + len }) {
            let header = u32::from(token) | (len as u32) << 16;
            self.bytes.extend_from_slice(&header.to_le_bytes());
            append(&mut self.bytes, source, len);
            self.floor = self.bytes.len();
        }
    }

    /// Folds `(` and the value or values after it.
    fn add_row(&mut self, row: u16, rows: u16) {
        match (self.peek(4), self.peek(3)) {
            (before, COMMA) if before == row || before == rows => self.replace(4, rows),
            (_, IN_SYM) => self.replace(3, TOK_IN_GENERIC_VALUE_EXPRESSION),
            _ => self.replace(2, row),
        }
    }

    /// The token so many entries from the end, or 0 where a name is in the way.
    #[inline]
    fn peek(&self, back: usize) -> u16 {
        match self.bytes[self.floor..].len().checked_sub(back * ENTRY) {
            Some(at) => number_at(&self.bytes, self.floor + at),
            None => 0,
        }
    }

    fn replace(&mut self, entries: usize, token: u16) {
        self.bytes.truncate(self.bytes.len() - entries * ENTRY);
        self.push(token);
    }

    #[inline]
    fn push(&mut self, token: u16) {
        if self.has_room(ENTRY) {
            self.bytes.extend_from_slice(&token.to_le_bytes());
        }
    }

    /// The list stops for good at the first entry that does not fit, and folds no more.
    #[inline]
    fn has_room(&mut self, len: usize) -> bool {
        if self.is_full || len > self.max_len - self.bytes.len() {
            (self.floor, self.is_full) = (self.bytes.len(), true);
        }
        !self.is_full
    }
}
