//! The pieces that a script is split into.
//!
//! `SELECT 1; -- done` has three: the statement `SELECT 1`, the terminator `;`, and the trivia
//! after it. A piece holds only its kind, its location and its session. Its tokens are made on
//! demand.

mod embedded;
mod kind;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use lexql_core::{Checkpoint, Dialect, Lexer};

use crate::Notice;
pub use embedded::Aside;
pub(crate) use embedded::span_in_piece;
pub(crate) use kind::PieceFlags;
pub use kind::PieceKind;

/// The byte-order mark of UTF-8.
pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What only a few pieces have. It is kept behind a pointer, so that the others stay small.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PieceExtras {
    pub(crate) notices: Vec<Notice>,
    pub(crate) embedded: Vec<Aside>,
    /// The text without the embedded commands and data, if there are any.
    pub(crate) sent: Vec<u8>,
    /// The line that a written script has in place of this command, or after this statement.
    pub(crate) replay: Option<Vec<u8>>,
    /// Whether a block of data is still pending after this piece.
    pub(crate) awaits_data: bool,
    /// If just one block is pending: the line that ends it, unless only the end of the script does.
    pub(crate) last_data_line: Option<&'static [u8]>,
    /// For the rest of a statement that was taken in parts: the lexer's state at its start.
    pub(crate) after_part: Option<Checkpoint>,
}

/// All that is known of a piece, except its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PieceInfo<D> {
    pub(crate) flags: PieceFlags,
    pub(crate) start: u64,
    pub(crate) len: usize,
    pub(crate) line: u64,
    pub(crate) session: D,
    /// This is an `Arc` because its drop is short enough to be inlined, unlike that of a `Box`.
    pub(crate) extras: Option<Arc<PieceExtras>>,
}

/// A part of a script: a statement, a terminator, a client command, or the text between them.
///
/// Concatenating the [bytes](Self::bytes) of all pieces gives the script back.
#[doc(alias = "Statement", alias = "Segment")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<'a, D> {
    pub(crate) info: PieceInfo<D>,
    pub(crate) bytes: &'a [u8],
}

impl<'a, D: Dialect> Piece<'a, D> {
    /// Returns what it is.
    #[inline]
    pub fn kind(&self) -> PieceKind {
        self.info.flags.kind()
    }

    /// Returns whether it is a statement.
    #[inline]
    pub fn is_statement(&self) -> bool {
        self.info.flags.is(PieceKind::Statement)
    }

    /// Returns whether it is a statement that a terminator ends. Other statements end with their
    /// line or with the script.
    #[inline]
    pub fn has_terminator(&self) -> bool {
        self.info.flags.has_terminator()
    }

    /// Returns its byte offsets in the script. If the file was converted to UTF-8, they count the
    /// converted bytes.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.info.start..self.info.start + self.bytes.len() as u64
    }

    /// Returns the line on which it starts, counted from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.info.line
    }

    /// Returns its text, in the character set of its session.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Returns its text as UTF-8, with U+FFFD for bytes that cannot be decoded.
    pub fn text(&self) -> Cow<'a, str> {
        self.info.session.decode_lossy(self.bytes)
    }

    /// Returns the session that it is read under. A `SET` changes the session only for the pieces
    /// after its terminator.
    #[inline]
    pub fn session(&self) -> &D {
        &self.info.session
    }

    /// Returns its tokens, whose spans count from the start of [`bytes`](Self::bytes). Only
    /// statements, trivia and the terminator `;` have any.
    ///
    /// The tokens cover all the bytes, so [embedded commands](Self::asides) are tokenized with the
    /// rest. For the tokens that the server gets, use [`sent_tokens`](Self::sent_tokens).
    #[inline]
    pub fn tokens(&self) -> Lexer<'a, &D> {
        self.lex(self.bytes)
    }

    /// Returns the client commands and the data that are embedded in it, such as the `\p` of
    /// `SELECT \p 1`. Nearly always there are none.
    #[doc(alias = "embedded_commands")]
    #[inline]
    pub fn asides(&self) -> &[Aside] {
        self.info.extras.as_ref().map_or(&[], |extras| &extras.embedded)
    }

    /// Returns what the server gets of a statement: its bytes without the
    /// [embedded commands](Self::asides).
    #[inline]
    pub fn sent(&self) -> &[u8] {
        match &self.info.extras {
            Some(extras) if !extras.embedded.is_empty() => &extras.sent,
            _ => self.bytes,
        }
    }

    /// Returns the tokens of [`sent`](Self::sent), whose spans count in that text.
    #[inline]
    pub fn sent_tokens(&self) -> Lexer<'_, &D> {
        self.lex(self.sent())
    }

    /// Converts a span of [`sent`](Self::sent) to a span of [`bytes`](Self::bytes).
    #[inline]
    pub fn span_of_sent(&self, span: Range<usize>) -> Range<usize> {
        span_in_piece(self.asides(), span)
    }

    /// Returns the problems that the client or the session tracker found in it. A lexical error
    /// that does not affect where statements end, such as `x'1g'`, is only in its tokens.
    #[inline]
    pub fn notices(&self) -> &[Notice] {
        self.info.extras.as_ref().map_or(&[], |extras| &extras.notices)
    }

    /// Returns whether it is a command that later statements depend on, such as `\connect shop`. A
    /// [`ScriptWriter`](crate::ScriptWriter) keeps those.
    pub fn is_needed_command(&self) -> bool {
        self.kind() == PieceKind::Command && self.replay().is_some()
    }

    /// The line that a written script has in place of this command, or after this statement.
    pub(crate) fn replay(&self) -> Option<&[u8]> {
        self.info.extras.as_ref()?.replay.as_deref()
    }

    /// Whether a block of data is still pending after it.
    #[doc(hidden)]
    pub fn awaits_data(&self) -> bool {
        self.info.extras.as_ref().is_some_and(|extras| extras.awaits_data)
    }

    /// The line that would end all the data that is pending after it, if there is such a line.
    pub(crate) fn last_data_line(&self) -> Option<&'static [u8]> {
        self.info.extras.as_ref()?.last_data_line
    }

    /// Returns a copy that borrows nothing, which you can keep while more of the script is read.
    pub fn into_owned(self) -> OwnedPiece<D> {
        OwnedPiece { info: self.info, bytes: self.bytes.to_vec() }
    }

    /// Returns a lexer for `text`, which is the piece's bytes or what is sent of them.
    #[inline]
    fn lex<'t>(&self, text: &'t [u8]) -> Lexer<'t, &D> {
        let has_tokens = matches!(
            (self.kind(), text),
            (PieceKind::Statement | PieceKind::Trivia, _) | (PieceKind::Terminator, b";")
        );
        let after_part = self.info.extras.as_ref().and_then(|extras| extras.after_part);
        let checkpoint = after_part.unwrap_or_else(|| self.info.flags.checkpoint());
        Lexer::resume(self.session(), if has_tokens { text } else { &[] }, checkpoint)
    }
}

/// A [`Piece`] that owns its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedPiece<D> {
    info: PieceInfo<D>,
    bytes: Vec<u8>,
}

impl<D: Clone> OwnedPiece<D> {
    /// Borrows it as a [`Piece`], which has all the methods.
    pub fn as_piece(&self) -> Piece<'_, D> {
        Piece { info: self.info.clone(), bytes: &self.bytes }
    }
}
