//! The parts that a script is cut into.

use std::ops::Range;

use super::Notice;
use super::scanner::Cut;
use crate::place::BYTE_ORDER_MARK;
use crate::{Checkpoint, Dialect, Lexer};

/// The kind of a [`Piece`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum PieceKind {
    /// A statement from its first token to its last, version-comment markers included.
    Statement,
    /// `;`, `\G`, or what `DELIMITER` chose.
    Terminator,
    /// A line for the client, such as `DELIMITER $$`, `SOURCE file` or `.mode csv`. No file that
    /// it names is opened.
    Command,
    /// Blanks and comments outside statements.
    Trivia,
}

/// A part of a script. Writing the [bytes](Self::bytes) of all pieces gives the script back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<'a, D> {
    pub(super) cut: Cut<D>,
    pub(super) bytes: &'a [u8],
}

impl<'a, D: Dialect> Piece<'a, D> {
    /// What it is.
    #[inline]
    pub fn kind(&self) -> PieceKind {
        self.cut.kind
    }

    /// Whether it is a statement.
    #[inline]
    pub fn is_statement(&self) -> bool {
        self.cut.kind == PieceKind::Statement
    }

    /// Its offsets in the script. In a file that is converted to UTF-8 they count those bytes.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.cut.start..self.cut.start + self.bytes.len() as u64
    }

    /// The line on which it starts, counted from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.cut.line
    }

    /// Its text, in the character set of its session.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The session that it is read under.
    #[inline]
    pub fn session(&self) -> &D {
        &self.cut.session
    }

    /// Its tokens, whose spans count from the start of [`bytes`](Self::bytes). A command has none,
    /// nor has a terminator other than `;`.
    #[inline]
    pub fn tokens(&self) -> Lexer<'a, &D> {
        let (text, start) = tokens_of(self.cut.kind, self.bytes);
        Lexer::resume(&self.cut.session, text, start)
    }

    /// What the client or the session tracker found wrong in it. Faults that do not bear on where
    /// statements end, such as `x'1g'`, are only in its tokens.
    #[inline]
    pub fn notices(&self) -> &[Notice] {
        &self.cut.notices
    }
}

/// The text to lex for a piece, and the state to start in.
#[inline]
pub(crate) fn tokens_of(kind: PieceKind, bytes: &[u8]) -> (&[u8], Checkpoint) {
    match (kind, bytes) {
        (PieceKind::Trivia, BYTE_ORDER_MARK) => (bytes, Checkpoint::AT_BYTE_ORDER_MARK),
        (PieceKind::Statement | PieceKind::Trivia, _) | (_, b";") => (bytes, Checkpoint::default()),
        _ => (&[], Checkpoint::default()),
    }
}
