//! An atom is the smallest unit that a diff compares: a token, or something that the client handles
//! itself. `SELECT 1;` has four: a keyword, whitespace, a number and a terminator.

use crate::script::PieceKind;
use crate::{Kind, Token};

/// What an [`Atom`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// A token that the server reads.
    Token(Token),
    /// A terminator, a client command, inline data, or text that the client never sends.
    Client(PieceKind),
}

impl Content {
    /// Text that the `to` side would take for SQL, and that the diff passes over.
    pub(super) const UNREAD: Self = Self::Client(PieceKind::Statement);

    #[inline]
    pub(super) fn token(self) -> Option<Token> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    #[inline]
    pub(super) fn token_kind(self) -> Option<Kind> {
        self.token().map(Token::kind)
    }
}

/// One unit, with its offsets in the script. Each byte lies in exactly one atom of each side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub(super) content: Content,
    pub(super) start: u64,
    pub(super) end: u64,
}
