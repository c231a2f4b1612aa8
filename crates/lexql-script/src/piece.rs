//! The parts that a script is cut into.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use lexql_core::{Checkpoint, Dialect, Lexer, State};

use crate::Notice;

/// That of UTF-8.
pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The kind of a [`Piece`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum PieceKind {
    /// A statement from its first token to its last, version-comment markers included.
    Statement,
    /// `;`, `\G`, or what `DELIMITER` chose.
    Terminator,
    /// A command for the client, such as `DELIMITER $$`, `SOURCE file` or `.mode csv`. No file that
    /// it names is opened.
    Command,
    /// Blanks and comments outside statements.
    Trivia,
    /// Text that is never sent: a statement that a command threw away, or what follows `quit`.
    Skipped,
    /// Lines of data for a statement before it, with the line that ends them. A long block comes
    /// in several pieces.
    Data,
}

impl PieceKind {
    /// Its name in lower case, as the command line prints it.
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

/// A command, or data, that stands between the tokens of a statement and is no part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aside {
    pub(crate) kind: PieceKind,
    pub(crate) span: Range<usize>,
    /// Where it is missing from the text that is sent.
    pub(crate) sent_at: usize,
    pub(crate) is_escape: bool,
    pub(crate) replay: Option<Vec<u8>>,
}

impl Aside {
    /// [`Command`](PieceKind::Command) or [`Data`](PieceKind::Data).
    pub fn kind(&self) -> PieceKind {
        self.kind
    }

    /// Its bytes in the piece.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

/// Where `span` of the text that is sent stands in the text that has `asides`.
#[inline]
pub(crate) fn span_among(asides: &[Aside], span: Range<usize>) -> Range<usize> {
    let place = |at: usize| match asides[..asides.partition_point(|aside| aside.sent_at <= at)] {
        [.., ref last] => last.span.end + (at - last.sent_at),
        [] => at,
    };
    if asides.is_empty() {
        return span;
    }
    place(span.start)..if span.is_empty() { place(span.start) } else { place(span.end - 1) + 1 }
}

/// What few pieces have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rare {
    pub(crate) notices: Vec<Notice>,
    pub(crate) asides: Vec<Aside>,
    /// The text without the asides, if there are any.
    pub(crate) sent: Vec<u8>,
    /// What a written script has in place of a command, or after a statement.
    pub(crate) replay: Option<Vec<u8>>,
    /// A block of data is due after it.
    pub(crate) awaits_data: bool,
    /// If it is the rest of a statement that was taken in parts, the lexer's state at its start.
    pub(crate) after_part: Option<Checkpoint>,
}

/// A piece's kind, and what else fits in a few bits. As fields of a byte each, they would be copied
/// in overlapping parts, which takes longer than finding a short statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Traits(u64);

impl Traits {
    const KINDS: [PieceKind; 6] = {
        use PieceKind::*;
        [Statement, Terminator, Command, Trivia, Skipped, Data]
    };
    const STARTS_LINE: u64 = 1 << 8;
    const HAS_TERMINATOR: u64 = 1 << 9;
    const IS_REMARK: u64 = 1 << 10;
    const IS_BYTE_ORDER_MARK: u64 = 1 << 11;
    const IS_RAW: u64 = 1 << 12;

    /// A query as the server gets it, which no client reads.
    pub(crate) const RAW: Self = Self(PieceKind::Statement as u64 | Self::IS_RAW);
    /// Trivia that is one comment, or one blank, whatever the dialect would make of it.
    pub(crate) const REMARK: Self = Self(PieceKind::Trivia as u64 | Self::IS_REMARK);
    pub(crate) const BYTE_ORDER_MARK: Self =
        Self(PieceKind::Trivia as u64 | Self::IS_BYTE_ORDER_MARK);

    #[inline]
    pub(crate) const fn of(kind: PieceKind) -> Self {
        Self(kind as u64)
    }

    #[inline]
    pub(crate) const fn with(self, starts_line: bool, has_terminator: bool) -> Self {
        Self(
            self.0
                | (starts_line as u64 * Self::STARTS_LINE)
                | (has_terminator as u64 * Self::HAS_TERMINATOR),
        )
    }

    #[inline]
    pub(crate) const fn kind(self) -> PieceKind {
        Self::KINDS[self.0 as u8 as usize]
    }

    #[inline]
    pub(crate) const fn is(self, kind: PieceKind) -> bool {
        self.0 as u8 == kind as u8
    }

    /// Where its first token is read from.
    #[inline]
    fn checkpoint(self) -> Checkpoint {
        let state = match self.0 & (Self::IS_REMARK | Self::IS_BYTE_ORDER_MARK | Self::IS_RAW) {
            0 => State::Start,
            Self::IS_RAW => return Checkpoint::default(),
            Self::IS_REMARK => State::Comment,
            _ => State::IdentOrByteOrderMark,
        };
        Checkpoint::at_piece(state, self.0 & Self::STARTS_LINE != 0)
    }
}

/// A piece without its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cut<D> {
    pub(crate) traits: Traits,
    pub(crate) start: u64,
    pub(crate) len: usize,
    pub(crate) line: u64,
    pub(crate) session: D,
    /// Unlike that of a `Box`, its drop is short enough to be inlined.
    pub(crate) rare: Option<Arc<Rare>>,
}

/// A part of a script. Writing the [bytes](Self::bytes) of all pieces gives the script back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<'a, D> {
    pub(crate) cut: Cut<D>,
    pub(crate) bytes: &'a [u8],
}

impl<'a, D: Dialect> Piece<'a, D> {
    /// What it is.
    #[inline]
    pub fn kind(&self) -> PieceKind {
        self.cut.traits.kind()
    }

    /// Whether it is a statement.
    #[inline]
    pub fn is_statement(&self) -> bool {
        self.cut.traits.is(PieceKind::Statement)
    }

    /// Whether it is a statement that a terminator ends, rather than its line or the script.
    #[inline]
    pub fn has_terminator(&self) -> bool {
        self.cut.traits.0 & Traits::HAS_TERMINATOR != 0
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

    /// Its text as UTF-8, with U+FFFD for what cannot be decoded.
    pub fn text(&self) -> Cow<'a, str> {
        self.cut.session.decode_lossy(self.bytes)
    }

    /// The session that it is read under.
    #[inline]
    pub fn session(&self) -> &D {
        &self.cut.session
    }

    /// Its tokens, whose spans count from the start of [`bytes`](Self::bytes). Only statements,
    /// trivia and the terminator `;` have any.
    ///
    /// They tile the bytes, so [asides](Self::asides) are lexed with the rest. For the tokens that
    /// the server gets, use [`sent_tokens`](Self::sent_tokens).
    #[inline]
    pub fn tokens(&self) -> Lexer<'a, &D> {
        self.lex(self.bytes)
    }

    /// The commands and data that stand inside it. Nearly always there are none.
    #[inline]
    pub fn asides(&self) -> &[Aside] {
        self.cut.rare.as_ref().map_or(&[], |rare| &rare.asides)
    }

    /// Its bytes without the [asides](Self::asides): what the server gets of a statement.
    #[inline]
    pub fn sent(&self) -> &[u8] {
        self.cut
            .rare
            .as_ref()
            .filter(|rare| !rare.asides.is_empty())
            .map_or(self.bytes, |rare| &rare.sent)
    }

    /// As [`tokens`](Self::tokens), of [`sent`](Self::sent).
    #[inline]
    pub fn sent_tokens(&self) -> Lexer<'_, &D> {
        self.lex(self.sent())
    }

    /// Where `span` of [`sent`](Self::sent) stands in [`bytes`](Self::bytes).
    #[inline]
    pub fn span_of_sent(&self, span: Range<usize>) -> Range<usize> {
        span_among(self.asides(), span)
    }

    /// What the client or the session tracker found wrong in it. Faults that do not bear on where
    /// statements end, such as `x'1g'`, are only in its tokens.
    #[inline]
    pub fn notices(&self) -> &[Notice] {
        self.cut.rare.as_ref().map_or(&[], |rare| &rare.notices)
    }

    /// Whether it is a command that later statements depend on, which a
    /// [`ScriptWriter`](crate::ScriptWriter) therefore keeps.
    pub fn is_needed_command(&self) -> bool {
        self.kind() == PieceKind::Command && self.replay().is_some()
    }

    pub(crate) fn replay(&self) -> Option<&[u8]> {
        self.cut.rare.as_ref()?.replay.as_deref()
    }

    pub(crate) fn awaits_data(&self) -> bool {
        self.cut.rare.as_ref().is_some_and(|rare| rare.awaits_data)
    }

    /// A copy that borrows nothing, to keep while more is read.
    pub fn into_owned(self) -> OwnedPiece<D> {
        OwnedPiece { cut: self.cut, bytes: self.bytes.to_vec() }
    }

    #[inline]
    fn lex<'t>(&self, text: &'t [u8]) -> Lexer<'t, &D> {
        let has_tokens = matches!(
            (self.kind(), text),
            (PieceKind::Statement | PieceKind::Trivia, _) | (PieceKind::Terminator, b";")
        );
        let after_part = self.cut.rare.as_ref().and_then(|rare| rare.after_part);
        let checkpoint = after_part.unwrap_or_else(|| self.cut.traits.checkpoint());
        Lexer::resume(self.session(), if has_tokens { text } else { &[] }, checkpoint)
    }
}

/// A [`Piece`] that owns its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedPiece<D> {
    cut: Cut<D>,
    bytes: Vec<u8>,
}

impl<D: Clone> OwnedPiece<D> {
    /// The piece, for all that can be asked of one.
    pub fn as_piece(&self) -> Piece<'_, D> {
        Piece { cut: self.cut.clone(), bytes: &self.bytes }
    }
}
