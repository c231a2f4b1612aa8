//! Finds the line and column of each token of a piece, without decoding most of its text.
//!
//! A *plain run* is printable ASCII without `"` or `\`, so it has no line break, each byte is one
//! column, and JSON needs no escapes for it. One search finds the end of a run, and the column of
//! each token in it is then an addition. Only the text between runs goes through the library's
//! cursor.

use std::ops::Range;

use lexql::place::{Place, PlaceCursor};
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect};

use crate::json::is_plain;
use crate::text::find_byte;

/// A plain run, with what is needed to give the position of any offset in it.
#[derive(Clone, Copy, Default)]
pub(super) struct PlainRun {
    pub(super) line: u64,
    /// The column minus the offset, which is the same throughout the run. It wraps if it is
    /// negative.
    column_minus_offset: u64,
    /// The offset in the piece up to which the text can be copied into JSON as it is.
    pub(super) end: usize,
}

impl PlainRun {
    #[inline]
    pub(super) fn column_at(self, offset: usize) -> u64 {
        self.column_minus_offset.wrapping_add(offset as u64)
    }
}

/// Gives the positions of offsets in a piece's bytes. The offsets must not decrease from call to
/// call.
pub(super) struct Positions<'a> {
    piece: &'a Piece<'a, AnyDialect>,
    /// The offsets of the current plain run, which may be empty.
    run: Range<usize>,
    /// The position of `run.start`.
    cursor: PlaceCursor,
    /// Whether ASCII bytes mean what they do in ASCII. MySQL's swe7 has letters for some
    /// punctuation, such as `é` for the backtick, so its text must be decoded even in a plain run.
    is_ascii_compatible: bool,
}

impl<'a> Positions<'a> {
    /// `cursor` must be at the start of the piece.
    pub(super) fn new(piece: &'a Piece<'a, AnyDialect>, cursor: PlaceCursor) -> Self {
        let is_ascii_compatible = piece.session().decode(b"`").is_some_and(|text| text == "`");
        Self { piece, run: 0..0, cursor, is_ascii_compatible }
    }

    /// Returns the line and column at `offset`.
    #[inline]
    pub(super) fn at(&mut self, offset: usize) -> Place {
        let run = self.run_at(offset);
        Place::new(run.line, run.column_at(offset))
    }

    /// Returns the plain run that holds `offset`. If the byte there is not plain, the run is empty.
    #[inline]
    pub(super) fn run_at(&mut self, offset: usize) -> PlainRun {
        if offset >= self.run.end {
            self.start_run(offset);
        }
        let start = self.cursor.place();
        PlainRun {
            line: start.line(),
            column_minus_offset: start.column().wrapping_sub(self.run.start as u64),
            // An end of 0 keeps every token off the fast path, which does not decode its text.
            end: if self.is_ascii_compatible { self.run.end } else { 0 },
        }
    }

    /// Moves to `offset`, which is at or past the end of the current run, and starts a new run
    /// there.
    #[inline(never)]
    fn start_run(&mut self, offset: usize) {
        let bytes = self.piece.bytes();
        // The cursor jumps over the old run, in which each byte is one column. Then it reads the
        // text between the two runs, which may have line breaks and multi-byte characters.
        let old_start = self.cursor.place();
        let old_len = (self.run.end - self.run.start) as u64;
        self.cursor = self.cursor.at(Place::new(old_start.line(), old_start.column() + old_len));
        self.cursor.advance(self.piece.session(), &bytes[self.run.end..offset]);

        let rest = &bytes[offset..];
        let len = find_byte(rest, |byte| !is_plain(byte)).unwrap_or(rest.len());
        self.run = offset..offset + len;
    }
}
