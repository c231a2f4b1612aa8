//! The position in text that is read from start to end.

use lexql_core::internal::count_lines;
use lexql_core::{ByteClasses, InstructionSet};
use lexql_script::internal::BYTE_ORDER_MARK;

use super::position::{Place, Unit};
use crate::Dialect;

/// Keeps the place while text goes by, in constant memory. For random access use a
/// [`LineIndex`](crate::place::LineIndex).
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
