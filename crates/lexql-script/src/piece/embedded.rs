//! Client commands and data that are embedded in a statement.
//!
//! A piece is a slice of the script, so the piece of `SELECT \p 1` has the `\p` in it. The text
//! that is *sent* to the server, `SELECT  1`, does not. This module maps positions between the two.

use std::ops::Range;

use super::kind::PieceKind;

/// A client command or a block of data that stands between the tokens of a statement, and is not
/// sent with it. An example is the `\p` in MySQL's `SELECT \p 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "EmbeddedCommand")]
pub struct Aside {
    pub(crate) kind: PieceKind,
    pub(crate) span: Range<usize>,
    /// The position in the sent text at which it is left out.
    pub(crate) sent_offset: usize,
    /// Whether it is only an [escape](crate::client::Step::escape), like the backslash of `\;`.
    pub(crate) is_escape: bool,
    /// The line that a written script has in its place, if later statements depend on it.
    pub(crate) replay: Option<Vec<u8>>,
}

impl Aside {
    /// Returns [`Command`](PieceKind::Command) or [`Data`](PieceKind::Data).
    pub fn kind(&self) -> PieceKind {
        self.kind
    }

    /// Returns its position in the [bytes](crate::Piece::bytes) of its piece.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

/// Converts a span of the sent text to a span of the piece, which has `embedded` in it.
#[inline]
pub(crate) fn span_in_piece(embedded: &[Aside], sent_span: Range<usize>) -> Range<usize> {
    if embedded.is_empty() {
        return sent_span;
    }
    let start = position_in_piece(embedded, sent_span.start);
    if sent_span.is_empty() {
        return start..start;
    }
    // It goes by the last byte, so that a command just after the span stays outside it.
    start..position_in_piece(embedded, sent_span.end - 1) + 1
}

/// Returns the position in the piece of the byte that is at `sent_position` in the sent text.
#[inline]
fn position_in_piece(embedded: &[Aside], sent_position: usize) -> usize {
    let count_before = embedded.partition_point(|aside| aside.sent_offset <= sent_position);
    match embedded[..count_before].last() {
        Some(last) => last.span.end + (sent_position - last.sent_offset),
        None => sent_position,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_takes_in_only_the_commands_inside_it() {
        // `DROP a` is sent.
        let piece = r"DR\pOP a";
        let kind = PieceKind::Command;
        let embedded = [Aside { kind, span: 2..4, sent_offset: 2, is_escape: false, replay: None }];
        assert_eq!(&piece[span_in_piece(&embedded, 0..2)], "DR");
        assert_eq!(&piece[span_in_piece(&embedded, 0..4)], r"DR\pOP");
        assert_eq!(&piece[span_in_piece(&embedded, 5..6)], "a");
    }
}
