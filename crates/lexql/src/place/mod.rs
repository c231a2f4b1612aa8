//! Lines and columns.
//!
//! A line ends with LF, and so with CRLF. A byte that is not valid in the session's character set
//! is one character. A byte-order mark at the start is no character, but is three bytes.

mod excerpt;
mod index;

use std::fmt;

pub use excerpt::Excerpt;
pub use index::LineIndex;
use lexql_core::internal::count_lines;
use lexql_core::{ByteClasses, InstructionSet};
use lexql_script::internal::BYTE_ORDER_MARK;

use crate::Dialect;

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
    fn of_char(self, character: &[u8]) -> u64 {
        match (self, character) {
            (Self::Bytes, _) => character.len() as u64,
            // In both UTF-8 and GB18030 these are the characters beyond U+FFFF.
            (Self::Utf16, [0x90..=0xff, _, _, _]) => 2,
            _ => 1,
        }
    }

    fn of_text(self, classes: &ByteClasses, text: &[u8]) -> u64 {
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
    line: u64,
    column: u64,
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

/// Keeps the place while text goes by, in constant memory. For random access use a [`LineIndex`].
///
/// ```
/// use lexql::place::{Place, PlaceCursor, Unit};
/// use lexql::{Lexer, Sqlite};
///
/// let (sqlite, sql) = (Sqlite::default(), "SELECT\n'é', b");
/// let mut cursor = PlaceCursor::new(Unit::Chars);
/// let mut places = Vec::new();
/// for token in Lexer::new(&sqlite, sql) {
///     places.push(cursor.place());
///     cursor.advance(&sqlite, token.text(sql));
/// }
/// assert_eq!(places.last(), Some(&Place::new(2, 6)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlaceCursor {
    place: Place,
    unit: Unit,
}

impl PlaceCursor {
    /// A cursor at line 1, column 1.
    pub const fn new(unit: Unit) -> Self {
        Self { place: Place::new(1, 1), unit }
    }

    /// This cursor, moved to `place`.
    #[doc(hidden)]
    #[must_use]
    pub const fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// The place after all text so far.
    #[inline]
    pub const fn place(&self) -> Place {
        self.place
    }

    /// Moves over the text that comes next. It should not end inside a character.
    #[inline]
    pub fn advance(
        &mut self,
        dialect: &(impl Dialect + ?Sized),
        text: &(impl AsRef<[u8]> + ?Sized),
    ) {
        let text = text.as_ref();
        let is_plain = |byte: &u8| byte.is_ascii() && *byte != b'\n';
        if text.len() <= 16 && text.iter().all(is_plain) {
            self.place.column += text.len() as u64;
        } else {
            self.advance_over_any(dialect.classes(), text);
        }
    }

    fn advance_over_any(&mut self, classes: &ByteClasses, mut text: &[u8]) {
        if let Some(last) = memchr::memrchr(b'\n', text) {
            let lines = count_lines(InstructionSet::best(), &text[..=last]);
            self.place = Place::new(self.place.line + lines as u64, 1);
            text = &text[last + 1..];
        } else if self.place == Place::new(1, 1) && self.unit != Unit::Bytes {
            text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }
        self.place.column += self.unit.of_text(classes, text);
    }
}

impl Default for PlaceCursor {
    fn default() -> Self {
        Self::new(Unit::default())
    }
}
