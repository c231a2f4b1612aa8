//! Defines a position as a line and a column, and counts the columns that text takes.

use std::fmt;

use lexql_core::ByteClasses;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Bytes of the input.
    Bytes,
    /// Characters of the session's character set.
    #[default]
    Chars,
    /// UTF-16 code units, as editors and the Language Server Protocol count.
    Utf16,
}

impl Unit {
    /// The number of columns that the bytes of one character take.
    pub(super) fn columns_of_char(self, character: &[u8]) -> u64 {
        match (self, character) {
            (Self::Bytes, _) => character.len() as u64,
            // In both UTF-8 and GB18030 these are the characters beyond U+FFFF, which need a
            // surrogate pair.
            (Self::Utf16, [0x90..=0xff, _, _, _]) => 2,
            _ => 1,
        }
    }

    /// The number of columns that `text` takes, in the character set that `classes` describes.
    pub(super) fn columns_of_text(self, classes: &ByteClasses, mut text: &[u8]) -> u64 {
        if self == Self::Bytes || !classes.is_multi_byte() || text.is_ascii() {
            return text.len() as u64;
        }
        if self == Self::Chars && text.len() > SHORT_TEXT_BYTES && is_utf8(classes) {
            return count_utf8_characters(text) as u64;
        }
        let mut columns = 0;
        // `char_len` is 1 even for empty text, so the split fails at the end and stops the loop.
        while let Some(character) = text.split_off(..classes.char_len(text)) {
            columns += self.columns_of_char(character);
        }
        columns
    }
}

/// Text up to this length is quicker to walk character by character than to validate as UTF-8.
const SHORT_TEXT_BYTES: usize = 8;

/// Whether the character set is all of UTF-8. No other reads these four bytes as one character.
fn is_utf8(classes: &ByteClasses) -> bool {
    classes.char_len("\u{10000}".as_bytes()) == 4
}

/// Counts the characters of UTF-8 text, in which each invalid byte counts as one.
fn count_utf8_characters(text: &[u8]) -> usize {
    let (valid, rest) = text.split_at(encoding_rs::Encoding::utf8_valid_up_to(text));
    let mut count = valid.iter().filter(|&&byte| !is_utf8_continuation(byte)).count();
    for chunk in rest.utf8_chunks() {
        count += chunk.valid().chars().count() + chunk.invalid().len();
    }
    count
}

/// Whether `byte` has the bits `10xxxxxx`, as every byte of a UTF-8 character but the first has.
#[inline]
pub(crate) const fn is_utf8_continuation(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

/// A line and a column, both counted from 1. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "Position", alias = "Location")]
pub struct Place {
    pub(super) line: u64,
    pub(super) column: u64,
}

impl Place {
    /// The position at this line and column.
    pub const fn new(line: u64, column: u64) -> Self {
        Self { line, column }
    }

    /// Its line.
    pub const fn line(self) -> u64 {
        self.line
    }

    /// Its column.
    pub const fn column(self) -> u64 {
        self.column
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

#[cfg(all(test, feature = "sqlite"))]
mod tests {
    use super::*;
    use crate::{Dialect, Sqlite};

    #[test]
    fn the_unit_decides_how_wide_a_character_is() {
        let sqlite = Sqlite::default();
        let columns = |unit: Unit| unit.columns_of_text(sqlite.classes(), "aé😀".as_bytes());
        assert_eq!([Unit::Bytes, Unit::Chars, Unit::Utf16].map(columns), [7, 3, 4]);
    }

    #[test]
    fn each_invalid_byte_is_a_character() {
        assert_eq!(count_utf8_characters(b"\xc3\xa9\xe2\x82 \xc3\xa9"), 5);
    }
}
