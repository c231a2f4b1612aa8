//! Finds the line, column and excerpt of a span in a piece, without keeping the script in memory.

use std::ops::Range;

use crate::Dialect;
use crate::place::{Excerpt, Place, PlaceCursor};
use crate::script::Piece;

/// This many bytes before a span are enough for its excerpt.
const LEADING_CONTEXT: usize = 64;

/// Where a diagnostic points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The byte offsets in the script.
    pub span: Range<u64>,
    /// The line and column of the span's start.
    pub place: Place,
    /// The text around the span's start.
    pub excerpt: Excerpt,
}

impl Location {
    /// The location of a problem in a script that has no text.
    pub(super) fn of_empty_script() -> Self {
        Self { span: 0..0, place: Place::new(1, 1), excerpt: Excerpt::default() }
    }
}

/// Tracks the position while the pieces of a script go by.
#[derive(Clone, Debug, Default)]
pub(super) struct Locator {
    /// The position at the start of the current piece.
    piece_start: PlaceCursor,
    /// The last bytes before the current piece.
    preceding_text: Vec<u8>,
    /// The offset in the script at which the previous piece ended.
    previous_end: u64,
    /// The offset in the current piece that was located last, and its position. The next search
    /// starts there, which keeps the time linear in a piece with many diagnostics.
    last_offset: usize,
    last_position: PlaceCursor,
}

impl Locator {
    /// The position at the start of the current piece.
    #[inline]
    pub(super) fn piece_start(&self) -> PlaceCursor {
        self.piece_start
    }

    /// Makes `piece` the current one. If text was skipped before it, that text ended a line.
    #[inline]
    pub(super) fn enter(&mut self, piece: &Piece<'_, impl Dialect>) {
        if piece.span().start != self.previous_end {
            self.piece_start = self.piece_start.at(Place::new(piece.line(), 1));
            self.preceding_text.clear();
        }
        self.last_offset = 0;
        self.last_position = self.piece_start;
    }

    /// Moves past the current piece.
    #[inline]
    pub(super) fn leave(&mut self, piece: &Piece<'_, impl Dialect>) {
        self.previous_end = piece.span().end;
        self.piece_start.advance(piece.session(), piece.bytes());
        self.preceding_text.extend_from_slice(tail(piece.bytes()));
        let excess = self.preceding_text.len().saturating_sub(LEADING_CONTEXT);
        self.preceding_text.drain(..excess);
    }

    /// Locates `span` of the current piece's bytes.
    pub(super) fn locate(
        &mut self,
        piece: &Piece<'_, impl Dialect>,
        span: Range<usize>,
    ) -> Location {
        let (before, rest) = piece.bytes().split_at(span.start);
        // The excerpt is made from the text around the span's start, which may begin in an earlier
        // piece.
        let mut window = [&self.preceding_text, tail(before)].concat();
        let span_in_window = window.len()..window.len() + span.len();
        window.extend(rest.iter().take(Excerpt::REACH));
        let excerpt = Excerpt::new(piece.session(), &window, span_in_window);
        Location { excerpt, ..self.locate_without_excerpt(piece, span) }
    }

    /// Does the same, but leaves the excerpt empty.
    pub(super) fn locate_without_excerpt(
        &mut self,
        piece: &Piece<'_, impl Dialect>,
        span: Range<usize>,
    ) -> Location {
        // A position can only advance, so for an earlier span it starts again from the piece's
        // start.
        if span.start < self.last_offset {
            self.last_offset = 0;
            self.last_position = self.piece_start;
        }
        self.last_position.advance(piece.session(), &piece.bytes()[self.last_offset..span.start]);
        self.last_offset = span.start;

        let piece_offset = piece.span().start;
        Location {
            span: piece_offset + span.start as u64..piece_offset + span.end as u64,
            place: self.last_position.place(),
            excerpt: Excerpt::default(),
        }
    }
}

/// As much of the end of `text` as an excerpt can need.
#[inline]
fn tail(text: &[u8]) -> &[u8] {
    &text[text.len().saturating_sub(LEADING_CONTEXT)..]
}
