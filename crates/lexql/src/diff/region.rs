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
    pub(super) fn token(self) -> Option<Token> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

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
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Region {
    pub(super) end: u64,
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
    pub(super) fn at(start: u64) -> Self {
        let (syntax, usage) = (Syntax::empty(), Usage::new());
        Self {
            end: start,
            listed: Vec::new(),
            count: 0,
            first_fault: None,
            has_code: false,
            is_refused: false,
            syntax,
            usage,
        }
    }

    pub(super) fn first_role(&self) -> Option<Role> {
        self.listed.first().map(|reading| reading.role)
    }

    pub(super) fn is_trivia(&self) -> bool {
        !self.has_code
    }
}
