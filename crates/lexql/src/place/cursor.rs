//! Tracks the line and column in text that is read from start to end.

use lexql_core::internal::count_lines;
use lexql_core::{ByteClasses, InstructionSet};
use lexql_script::internal::BYTE_ORDER_MARK;

use super::position::{Place, Unit};
use crate::Dialect;

/// Text up to this length, as most tokens are, is quicker to scan byte by byte than with vectors.
const SHORT_TEXT_BYTES: usize = 16;

/// Tracks the position while text goes by, in constant memory. For random access use a
/// [`LineIndex`](crate::place::LineIndex).
///
/// ```
/// use lexql::place::{Place, PlaceCursor, Unit};
/// use lexql::{Lexer, Sqlite};
///
/// let sqlite = Sqlite::default();
/// let sql = "SELECT\n'é', b";
/// let mut cursor = PlaceCursor::new(Unit::Chars);
/// let mut positions = Vec::new();
/// for token in Lexer::new(&sqlite, sql) {
///     positions.push(cursor.place());
///     cursor.advance(&sqlite, token.text(sql));
/// }
/// assert_eq!(positions.last(), Some(&Place::new(2, 6)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "PositionCursor")]
pub struct PlaceCursor {
    position: Place,
    unit: Unit,
}

impl PlaceCursor {
    /// A cursor at line 1, column 1.
    pub const fn new(unit: Unit) -> Self {
        Self { position: Place::new(1, 1), unit }
    }

    /// This cursor, moved to `position`.
    #[doc(hidden)]
    #[must_use]
    pub const fn at(self, position: Place) -> Self {
        Self { position, ..self }
    }

    /// The position after all text so far.
    #[doc(alias = "position")]
    #[inline]
    pub const fn place(&self) -> Place {
        self.position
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
        if text.len() <= SHORT_TEXT_BYTES && text.iter().all(is_plain) {
            self.position.column += text.len() as u64;
        } else {
            self.advance_over_any(dialect.classes(), text);
        }
    }

    /// Moves over text that may have line feeds and multi-byte characters.
    fn advance_over_any(&mut self, classes: &ByteClasses, mut text: &[u8]) {
        if let Some(last_line_feed) = memchr::memrchr(b'\n', text) {
            let lines = count_lines(InstructionSet::best(), &text[..=last_line_feed]);
            self.position = Place::new(self.position.line + lines as u64, 1);
            text = &text[last_line_feed + 1..];
        } else if self.position == Place::new(1, 1) && self.unit != Unit::Bytes {
            // A byte-order mark at the start of the input takes no column.
            text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }
        self.position.column += self.unit.columns_of_text(classes, text);
    }
}

impl Default for PlaceCursor {
    fn default() -> Self {
        Self::new(Unit::default())
    }
}
