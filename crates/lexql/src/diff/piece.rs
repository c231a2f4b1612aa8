//! Maps the tokens of a side's current piece to offsets in the script.
//!
//! A token's offsets count from the start of the text that the client sends. Usually that is all of
//! the piece. But MySQL's client runs the `\W` of `SELECT \W 1` itself and sends `SELECT  1`, so
//! the tokens after such an embedded command lie further on in the script than their offsets say.

use std::collections::VecDeque;
use std::ops::Range;

use super::atom::{Atom, Content};
use super::text::bytes_of;
use crate::script::shared::{SharedText, StatementPart};
use crate::script::{NoticeKind, Piece, PieceKind, ScriptDialect};
use crate::{Kind, Token};

/// The piece that a side is reading, or one part of a very long statement. Its buffers are reused
/// for the next.
#[derive(Debug, Default)]
pub(super) struct CurrentPiece {
    /// `None` before the first piece, and once a piece is used up.
    pub(super) kind: Option<PieceKind>,
    pub(super) span: Range<u64>,
    /// The end of the text that its tokens are read from. For a part, that lies past its own end.
    lookahead_end: u64,
    /// Its text without the embedded commands. This is empty if it has none.
    sent: Vec<u8>,
    /// The embedded commands and data that are still ahead.
    embedded: VecDeque<Atom>,
    /// The total length of those that have been passed.
    embedded_bytes_passed: u64,
    /// Where each value starts that the session rejects in a `SET`.
    rejected_values: Vec<u64>,
}

impl CurrentPiece {
    #[inline]
    fn reset(&mut self, kind: PieceKind, span: Range<u64>) {
        self.kind = Some(kind);
        self.lookahead_end = span.end;
        self.span = span;
        self.sent.clear();
        self.embedded.clear();
        self.embedded_bytes_passed = 0;
        self.rejected_values.clear();
    }

    /// Moves on to `piece`.
    #[inline]
    pub(super) fn load_piece<D: ScriptDialect>(&mut self, piece: &Piece<'_, D>) {
        self.reset(piece.kind(), piece.span());
        let in_script = |offset: usize| piece.span().start + offset as u64;
        for notice in piece.notices() {
            if notice.kind() == NoticeKind::Session {
                self.rejected_values.push(in_script(notice.span().start));
            }
        }
        if piece.asides().is_empty() {
            return;
        }
        self.sent.extend_from_slice(piece.sent());
        for command in piece.asides() {
            self.embedded.push_back(Atom {
                content: Content::Client(command.kind()),
                start: in_script(command.span().start),
                end: in_script(command.span().end),
            });
        }
    }

    /// Stands at `offset`, between two pieces.
    pub(super) fn load_nothing(&mut self, offset: u64) {
        self.reset(PieceKind::Trivia, offset..offset);
        self.kind = None;
    }

    /// Moves on to `part`.
    pub(super) fn load_part(&mut self, part: &StatementPart) {
        self.reset(PieceKind::Statement, part.span());
        self.lookahead_end = part.lookahead_end();
    }

    /// Returns the text that its tokens are read from, and that their offsets count in.
    #[inline]
    pub(super) fn text<'t, R>(&'t self, script: &'t SharedText<R>) -> &'t [u8] {
        if self.sent.is_empty() {
            bytes_of(script, self.span.start..self.lookahead_end)
        } else {
            &self.sent
        }
    }

    /// Returns those of `tokens` that belong to it. The text of a part goes on past its end.
    #[inline]
    pub(super) fn own_tokens<'t>(&self, tokens: &'t [Token]) -> &'t [Token] {
        if self.lookahead_end == self.span.end {
            return tokens;
        }
        let len = self.span.end - self.span.start;
        &tokens[..tokens.partition_point(|token| token.end() as u64 <= len)]
    }

    /// Whether it has no embedded commands and no rejected values, so that its tokens say it all.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.sent.is_empty() && self.embedded.is_empty() && self.rejected_values.is_empty()
    }

    #[inline]
    pub(super) fn is_rejected_value(&self, atom: Atom) -> bool {
        self.rejected_values.contains(&atom.start)
    }

    /// Returns where `token` ends in the script, given the embedded commands passed so far.
    #[inline]
    pub(super) fn end_of(&self, token: Token) -> u64 {
        self.span.start + self.embedded_bytes_passed + token.end() as u64
    }

    /// Returns the next embedded command, if it starts at `offset`.
    #[inline]
    pub(super) fn embedded_at(&self, offset: u64) -> Option<Atom> {
        self.embedded.front().copied().filter(|command| command.start == offset)
    }

    /// Passes the next embedded command, if there is one.
    #[inline]
    pub(super) fn pass_embedded(&mut self) {
        if let Some(command) = self.embedded.pop_front() {
            self.embedded_bytes_passed += command.end - command.start;
        }
    }

    /// Makes the atom for `token`, from the offset `start` in the script. An embedded command
    /// splits whitespace into two atoms. Inside any other token, it becomes part of that token's
    /// atom.
    #[inline]
    pub(super) fn atom_of(&mut self, token: Token, start: u64) -> Atom {
        let content = Content::Token(token);
        while let Some(command) = self.embedded.front()
            && command.start < self.end_of(token)
        {
            if token.kind() == Kind::Blank {
                return Atom { content, start, end: command.start };
            }
            self.pass_embedded();
        }
        Atom { content, start, end: self.end_of(token) }
    }
}
