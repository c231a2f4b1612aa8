//! Describes one line of output, whatever its format.

use std::ops::Range;

use lexql::dialect::State;
use lexql::mysql::HintTokens;
use lexql::script::Piece;
use lexql::{AnyDialect, Kind, Token};

/// A token, or other text of a script, such as a client command.
pub(super) struct Row<'a> {
    pub(super) kind: &'static str,
    /// The server's name for the token, if its parser gets to see it.
    pub(super) server: Option<&'a str>,
    /// The span in the piece's bytes. It covers any client command embedded in the token.
    pub(super) span: Range<usize>,
    /// The text, without any such command.
    pub(super) text: &'a [u8],
    pub(super) token: Option<Token>,
    /// The lexer states that read the token, with `--states`.
    pub(super) states: &'a [State],
}

impl Row<'_> {
    /// Returns the tokens inside a MySQL optimizer hint, such as `/*+ BKA(t) */`, if this is one.
    #[inline]
    pub(super) fn hint_tokens<'p>(
        &self,
        piece: &'p Piece<'_, AnyDialect>,
    ) -> Option<HintTokens<'p>> {
        let hint = self.token.filter(|token| token.kind() == Kind::Hint)?;
        let AnyDialect::MySql(session) = piece.session() else { return None };
        Some(HintTokens::new(session, piece.sent(), hint))
    }
}
