//! The kinds of pieces, and the word of flags in which a piece stores its kind.

use lexql_core::{Checkpoint, State};

/// The kind of a [`Piece`](crate::Piece).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum PieceKind {
    /// A statement from its first token to its last. The `/*!` and `*/` of a version comment count.
    Statement,
    /// What ends a statement: `;`, `\G`, or the text that `DELIMITER` chose.
    Terminator,
    /// A client command, such as `DELIMITER $$`, `SOURCE file` or `.mode csv`. A file that it names
    /// is not opened.
    Command,
    /// Whitespace and comments outside statements.
    Trivia,
    /// Text that is never sent: a statement that `\c` discarded, or what follows `quit`.
    Skipped,
    /// The rows that follow a statement such as `COPY t FROM stdin`, with the line that ends them.
    /// A long block comes in several pieces.
    Data,
}

impl PieceKind {
    /// Returns its name in lower case, as the command line prints it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Statement => "statement",
            Self::Terminator => "terminator",
            Self::Command => "command",
            Self::Trivia => "trivia",
            Self::Skipped => "skipped",
            Self::Data => "data",
        }
    }
}

/// A piece's kind in the lowest byte, and its flags above that.
///
/// As fields of one byte each, they would be copied in overlapping parts, which takes longer than
/// finding a short statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PieceFlags(u64);

impl PieceFlags {
    /// The kinds, in the order of their discriminants.
    const KINDS: [PieceKind; 6] = {
        use PieceKind::*;
        [Statement, Terminator, Command, Trivia, Skipped, Data]
    };
    const STARTS_LINE: u64 = 1 << 8;
    const HAS_TERMINATOR: u64 = 1 << 9;
    const IS_CLIENT_COMMENT: u64 = 1 << 10;
    const IS_BYTE_ORDER_MARK: u64 = 1 << 11;
    const IS_RAW: u64 = 1 << 12;

    /// A query exactly as the server gets it, which no client has read.
    pub(crate) const RAW: Self = Self(PieceKind::Statement as u64 | Self::IS_RAW);
    /// Trivia that is one comment token, whatever the dialect's lexer would make of its text.
    pub(crate) const CLIENT_COMMENT: Self =
        Self(PieceKind::Trivia as u64 | Self::IS_CLIENT_COMMENT);
    /// Trivia that is one whitespace token, whatever the dialect's lexer would make of its text.
    pub(crate) const BYTE_ORDER_MARK: Self =
        Self(PieceKind::Trivia as u64 | Self::IS_BYTE_ORDER_MARK);

    #[inline]
    pub(crate) const fn of(kind: PieceKind) -> Self {
        Self(kind as u64)
    }

    /// Returns the word, for storing it.
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    /// The inverse of [`bits`](Self::bits).
    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// Adds whether only spaces and tabs precede the piece on its line.
    #[inline]
    pub(crate) const fn with_starts_line(self, starts_line: bool) -> Self {
        Self(self.0 | (starts_line as u64 * Self::STARTS_LINE))
    }

    /// Adds whether the piece is a statement that a terminator ends.
    #[inline]
    pub(crate) const fn with_terminator(self, has_terminator: bool) -> Self {
        Self(self.0 | (has_terminator as u64 * Self::HAS_TERMINATOR))
    }

    #[inline]
    pub(crate) const fn kind(self) -> PieceKind {
        Self::KINDS[self.0 as u8 as usize]
    }

    #[inline]
    pub(crate) const fn is(self, kind: PieceKind) -> bool {
        self.0 as u8 == kind as u8
    }

    #[inline]
    pub(super) const fn has_terminator(self) -> bool {
        self.0 & Self::HAS_TERMINATOR != 0
    }

    /// Returns the state in which a lexer reads the piece's first token.
    #[inline]
    pub(super) fn checkpoint(self) -> Checkpoint {
        let special = Self::IS_CLIENT_COMMENT | Self::IS_BYTE_ORDER_MARK | Self::IS_RAW;
        // A piece has at most one of these flags. A raw query starts as any text for the server
        // does. The other two force the state that reads the whole piece as one token.
        let state = match self.0 & special {
            0 => State::Start,
            Self::IS_RAW => return Checkpoint::default(),
            Self::IS_CLIENT_COMMENT => State::Comment,
            _ => State::IdentOrByteOrderMark,
        };
        Checkpoint::at_piece(state, self.0 & Self::STARTS_LINE != 0)
    }
}
