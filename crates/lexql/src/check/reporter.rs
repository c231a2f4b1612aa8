//! How a rule reports a span of the piece that it is looking at.

use std::ops::Range;

use super::diagnostic::{Finding, Sink};
use super::location::{Location, Locator};
use crate::Dialect;
use crate::script::Piece;

/// The current piece, together with what a rule needs to locate and report a finding in it.
pub(super) struct Reporter<'a, D> {
    pub(super) piece: &'a Piece<'a, D>,
    pub(super) locator: &'a mut Locator,
    pub(super) sink: &'a mut dyn Sink,
}

impl<D: Dialect> Reporter<'_, D> {
    /// Reports a span of [`Piece::bytes`].
    pub(super) fn report(&mut self, finding: Finding<'_>, span: Range<usize>) {
        let locate = if self.sink.needs_excerpts() {
            Locator::locate
        } else {
            Locator::locate_without_excerpt
        };
        self.sink.report(finding, &mut || locate(self.locator, self.piece, span.clone()));
    }

    /// Reports a span of [`Piece::sent`], such as a token's.
    pub(super) fn report_sent(&mut self, finding: Finding<'_>, span: Range<usize>) {
        self.report(finding, self.piece.span_of_sent(span));
    }

    /// Locates a span of [`Piece::sent`], for a finding that is reported after the piece is gone.
    pub(super) fn locate_sent(&mut self, span: Range<usize>) -> Location {
        self.locator.locate(self.piece, self.piece.span_of_sent(span))
    }
}
