//! The places of a piece's tokens. One search finds a stretch of plain text, in which a column is a
//! subtraction and JSON needs no escape.

use std::ops::Range;

use lexql::place::{Place, PlaceCursor};
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect};

use crate::json::is_plain;
use crate::text::find;

/// Text on one line that is the same in JSON.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretch {
    pub(super) line: u64,
    /// The column that offset 0 would have.
    origin: u64,
    pub(super) end: usize,
}

impl Stretch {
    #[inline]
    pub(super) fn column_of(self, offset: usize) -> u64 {
        self.origin.wrapping_add(offset as u64)
    }
}

pub(super) struct Places<'a> {
    piece: &'a Piece<'a, AnyDialect>,
    /// The cursor stands at the start of this stretch.
    cursor: PlaceCursor,
    plain: Range<usize>,
    /// False for swe7, which has letters for some marks.
    is_ascii: bool,
}

impl<'a> Places<'a> {
    /// `cursor` is at the piece's start.
    pub(super) fn new(piece: &'a Piece<'a, AnyDialect>, cursor: PlaceCursor) -> Self {
        let is_ascii = piece.session().decode(b"`").is_some_and(|text| text == "`");
        Self { piece, cursor, plain: 0..0, is_ascii }
    }

    /// The stretch that `start` is in, or an empty one. Offsets must not go back.
    #[inline]
    pub(super) fn stretch_at(&mut self, start: usize) -> Stretch {
        if start >= self.plain.end {
            self.move_to(start);
        }
        let first = self.cursor.place();
        let end = if self.is_ascii { self.plain.end } else { 0 };
        Stretch {
            line: first.line(),
            origin: first.column().wrapping_sub(self.plain.start as u64),
            end,
        }
    }

    #[inline]
    pub(super) fn of(&mut self, start: usize) -> Place {
        let stretch = self.stretch_at(start);
        Place::new(stretch.line, stretch.column_of(start))
    }

    #[inline(never)]
    fn move_to(&mut self, start: usize) {
        let (bytes, known) = (self.piece.bytes(), start.min(self.plain.end));
        let first = self.cursor.place();
        self.cursor = self
            .cursor
            .at(Place::new(first.line(), first.column() + (known - self.plain.start) as u64));
        self.cursor.advance(self.piece.session(), &bytes[known..start]);
        self.plain = start
            ..find(&bytes[start..], |byte| !is_plain(byte)).map_or(bytes.len(), |len| start + len);
    }
}
