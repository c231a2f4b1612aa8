//! What one side reads, and what it makes of a region.

use lexql_core::{Syntax, Usage};

use super::Reading;
use crate::script::PieceKind;
use crate::{Kind, Token};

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

#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub(super) role: Role,
    pub(super) start: u64,
    pub(super) end: u64,
}

/// What one side makes of a region.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Region {
    pub(super) first_role: Option<Role>,
    /// The first of its atoms that are no blanks, and how many those are.
    pub(super) listed: Vec<Reading>,
    pub(super) count: u64,
    pub(super) first_fault: Option<Token>,
    pub(super) has_code: bool,
    /// It holds a value that the session does not take.
    pub(super) is_refused: bool,
    /// The rules where it starts.
    pub(super) syntax: Syntax,
    pub(super) usage: Usage,
}

impl Region {
    #[inline]
    pub(super) fn clear(&mut self) {
        (self.first_role, self.count, self.first_fault) = (None, 0, None);
        (self.has_code, self.is_refused) = (false, false);
        self.listed.clear();
    }

    #[inline]
    pub(super) fn count_in(&mut self, role: Role) {
        self.count += u64::from(role.kind() != Some(Kind::Blank));
        self.has_code |= !matches!(role.kind(), Some(Kind::Blank | Kind::Comment));
        if role.kind() == Some(Kind::Fault) {
            self.first_fault = self.first_fault.or(role.token());
        }
    }

    pub(super) fn is_trivia(&self) -> bool {
        !self.has_code
    }
}
