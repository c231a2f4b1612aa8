//! The units that a side reads: tokens, terminators and client commands.

use crate::script::PieceKind;
use crate::{Kind, Token};

/// What an [`Atom`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Token(Token),
    /// A terminator, a command, data, or text that is never sent.
    Piece(PieceKind),
}

impl Role {
    #[inline]
    pub(super) fn token(self) -> Option<Token> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    #[inline]
    pub(super) fn kind(self) -> Option<Kind> {
        self.token().map(Token::kind)
    }
}

/// One unit, with its offsets in the script. The atoms of a side tile the script.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub(super) role: Role,
    pub(super) start: u64,
    pub(super) end: u64,
}
