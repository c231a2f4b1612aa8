//! One token or client command, as it is printed.

use std::ops::Range;

use lexql::dialect::State;
use lexql::mysql::HintTokens;
use lexql::script::Piece;
use lexql::{AnyDialect, Kind, Token};

pub(super) struct Row<'a> {
    pub(super) kind: &'static str,
    pub(super) server: Option<&'a str>,
    /// In the piece's bytes. `text` lacks any command that stands inside a token.
    pub(super) span: Range<usize>,
    pub(super) text: &'a [u8],
    pub(super) token: Option<Token>,
    pub(super) states: &'a [State],
}

/// The tokens inside `row`, if it is an optimizer hint.
pub(super) fn hint_tokens<'a>(
    piece: &'a Piece<'_, AnyDialect>,
    row: &Row<'_>,
) -> Option<HintTokens<'a>> {
    let hint = row.token.filter(|token| token.kind() == Kind::Hint)?;
    let AnyDialect::MySql(session) = piece.session() else { return None };
    Some(HintTokens::new(session, piece.sent(), hint))
}
