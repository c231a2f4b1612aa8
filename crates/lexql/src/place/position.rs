//! A line and a column, and the unit that columns count.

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
    pub(super) fn of_char(self, character: &[u8]) -> u64 {
        match (self, character) {
            (Self::Bytes, _) => character.len() as u64,
            // In both UTF-8 and GB18030 these are the characters beyond U+FFFF.
            (Self::Utf16, [0x90..=0xff, _, _, _]) => 2,
            _ => 1,
        }
    }

    pub(super) fn of_text(self, classes: &ByteClasses, text: &[u8]) -> u64 {
        if self == Self::Bytes || !classes.is_multi_byte() || text.is_ascii() {
            return text.len() as u64;
        }
        let is_utf8 = || classes.char_len("\u{10000}".as_bytes()) == 4;
        if self == Self::Chars && text.len() > 8 && is_utf8() {
            let count =
                |part: std::str::Utf8Chunk<'_>| part.valid().chars().count() + part.invalid().len();
            let valid = encoding_rs::Encoding::utf8_valid_up_to(text);
            let starts_char = |byte: &&u8| !(0x80..0xc0).contains(*byte);
            let in_valid_part = text[..valid].iter().filter(starts_char).count();
            return (in_valid_part + text[valid..].utf8_chunks().map(count).sum::<usize>()) as u64;
        }
        characters(classes, text).map(|character| self.of_char(character)).sum()
    }
}

fn characters<'a>(classes: &ByteClasses, mut text: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    std::iter::from_fn(move || text.split_off(..classes.char_len(text)))
}

/// A line and a column, both counted from 1. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Place {
    pub(super) line: u64,
    pub(super) column: u64,
}

impl Place {
    /// The place at this line and column.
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
