//! Converts byte offsets into the offsets of another language's strings.
//!
//! Python counts characters, and JavaScript UTF-16 code units. In `'😀' a`, the `a` is at offset 7 in
//! Rust, 4 in Python and 5 in JavaScript.

use std::ops::Range;

use crate::place::{Unit, is_utf8_continuation};

/// How far to look ahead for ASCII text. Without a limit, a caller who goes back and forth would
/// cause the same long text to be scanned each time.
const ASCII_LOOKAHEAD: usize = 1024;
/// A UTF-8 character that starts with this byte or a higher one needs two UTF-16 code units.
const FIRST_FOUR_BYTE_LEAD: u8 = 0xf0;

/// Converts byte offsets in one text. Each call takes time in proportion to the distance from the
/// previous offset. A character belongs to the span that has its first byte.
#[derive(Debug)]
pub struct Offsets<'a> {
    text: &'a [u8],
    unit: Unit,
    /// The offset that was counted last, in bytes and in units.
    anchor_bytes: usize,
    anchor_units: usize,
    /// From the anchor up to this offset, each byte is one unit.
    ascii_end: usize,
}

impl<'a> Offsets<'a> {
    /// Creates a converter to `unit`. `text` must be UTF-8, unless the unit is bytes.
    pub fn new(text: &'a [u8], unit: Unit) -> Self {
        let ascii_end = if unit == Unit::Bytes { usize::MAX } else { 0 };
        Self { text, unit, anchor_bytes: 0, anchor_units: 0, ascii_end }
    }

    /// The number of units before the byte at `offset`.
    #[inline]
    pub fn of(&mut self, offset: usize) -> usize {
        if !(self.anchor_bytes..=self.ascii_end).contains(&offset) {
            self.move_anchor(offset);
        }
        self.anchor_units + (offset - self.anchor_bytes)
    }

    /// Converts the start and the end of `span`.
    #[inline]
    pub fn span(&mut self, span: Range<u64>) -> (usize, usize) {
        (self.of(span.start as usize), self.of(span.end as usize))
    }

    /// Moves the anchor forward or back to `offset`, and finds out how much ASCII follows it.
    fn move_anchor(&mut self, offset: usize) {
        if offset < self.anchor_bytes {
            self.anchor_units -= self.count_units(&self.text[offset..self.anchor_bytes]);
        } else {
            self.anchor_units += self.count_units(&self.text[self.anchor_bytes..offset]);
        }
        self.anchor_bytes = offset;
        let ahead = &self.text[offset..self.text.len().min(offset + ASCII_LOOKAHEAD)];
        self.ascii_end = offset + encoding_rs::Encoding::ascii_valid_up_to(ahead);
    }

    /// Counts the units of the characters whose first byte is in `text`.
    fn count_units(&self, text: &[u8]) -> usize {
        if text.is_ascii() {
            return text.len();
        }
        let mut units = 0;
        for &byte in text {
            let starts_character = !is_utf8_continuation(byte);
            let needs_surrogate = byte >= FIRST_FOUR_BYTE_LEAD && self.unit == Unit::Utf16;
            units += usize::from(starts_character) + usize::from(needs_surrogate);
        }
        units
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_can_come_in_any_order() {
        let converted = |unit| {
            let mut offsets = Offsets::new("'😀' a".as_bytes(), unit);
            [7, 1, 5].map(|offset| offsets.of(offset))
        };
        assert_eq!(converted(Unit::Bytes), [7, 1, 5]);
        assert_eq!(converted(Unit::Chars), [4, 1, 2]);
        assert_eq!(converted(Unit::Utf16), [5, 1, 3]);
    }
}
