//! A `Side` reads the script in one dialect, as a sequence of atoms.
//!
//! It splits the script into pieces as the dialect's client would, and tokenizes each statement a
//! batch at a time. The diff takes atoms one by one with `peek` and `take`, or many tokens at once
//! with `buffered` and `skip`.

use std::ops::Range;

use super::atom::{Atom, Content};
use super::piece::CurrentPiece;
use super::reading::Reading;
use super::region::{Region, Rules};
use super::text::bytes_of;
use crate::script::shared::{SharedSplitter, SharedText};
use crate::script::{Piece, PieceKind, ScriptDialect, ScriptError, ScriptOptions};
use crate::{Batch, Checkpoint, Kind, Lexer, Token};

/// A callback that is given each piece as soon as it is split off.
pub(super) type Inspect<'f, D> = &'f mut dyn FnMut(&Piece<'_, D>);

/// Tokens that a side has read ahead.
#[derive(Clone, Copy)]
pub(super) struct Buffered<'a> {
    pub(super) tokens: &'a [Token],
    piece_start: u64,
}

impl Buffered<'_> {
    /// Returns where one of its tokens ends in the script.
    #[inline]
    pub(super) fn end_of(self, token: Token) -> u64 {
        self.piece_start + token.end() as u64
    }
}

/// One dialect's progress through the script.
#[derive(Debug)]
pub(super) struct Side<D> {
    pub(super) splitter: SharedSplitter<D>,
    /// Whether it is the `to` side, which the script was not written for.
    is_target: bool,
    piece: CurrentPiece,
    /// The session that the current piece is read in.
    session: D,
    /// Where in the script the next atom starts.
    offset: u64,
    /// Where the lexer resumes for the next batch.
    checkpoint: Checkpoint,
    batch: Batch,
    /// The tokens of the last batch.
    tokens: Vec<Token>,
    /// The index of the first of those that has not been taken.
    next_token: usize,
    /// The last significant token that was taken from this statement.
    pub(super) previous: Option<Token>,
    /// What it has taken of the current region.
    pub(super) region: Region,
    /// The atoms of the region whose readings have yet to be recorded.
    unrecorded: Vec<Atom>,
}

impl<D: ScriptDialect> Side<D> {
    pub(super) fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            splitter: SharedSplitter::new(session, options),
            is_target: false,
            piece: CurrentPiece::default(),
            session: session.clone(),
            offset: 0,
            checkpoint: Checkpoint::default(),
            batch: Batch::new(),
            tokens: Vec::new(),
            next_token: 0,
            previous: None,
            region: Region::default(),
            unrecorded: Vec::new(),
        }
    }

    /// Makes it the `to` side. A script that is written for another dialect can be one endless
    /// statement for this one, so it reads very long statements in parts, and can be given up.
    pub(super) fn into_target(self) -> Self {
        Self { is_target: true, ..self }
    }

    pub(super) fn session(&self) -> &D {
        &self.session
    }

    /// Whether `atom` is a value of a `SET` that the session rejects.
    pub(super) fn is_rejected_value(&self, atom: Atom) -> bool {
        self.piece.is_rejected_value(atom)
    }

    /// Returns where in the script the next atom starts.
    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether the next atom is in a piece that has yet to be split off.
    pub(super) fn is_between_pieces(&self) -> bool {
        self.offset == self.piece.span.end
    }

    /// Whether the piece that it has split off last is data, and has not been let go.
    #[inline]
    pub(super) fn is_in_data(&self) -> bool {
        self.piece.kind == Some(PieceKind::Data)
    }

    pub(super) fn piece_span(&self) -> Range<u64> {
        self.piece.span.clone()
    }

    /// Returns the text that the offsets of its current tokens count in.
    pub(super) fn piece_text<'t, R>(&'t self, script: &'t SharedText<R>) -> &'t [u8] {
        self.piece.text(script)
    }

    /// Returns the first offset of the script that it may still read.
    pub(super) fn first_needed_offset(&self) -> u64 {
        if self.piece.kind.is_some() { self.piece.span.start } else { self.piece.span.end }
    }

    /// Returns the next atom without taking it, or `None` if more of the script must be read first
    /// or the script has ended.
    pub(super) fn peek<R>(
        &mut self,
        script: &mut SharedText<R>,
        inspect: Inspect<'_, D>,
    ) -> Result<Option<Atom>, ScriptError> {
        loop {
            match self.piece.kind {
                None => {
                    self.load_next_piece(script, inspect)?;
                    if self.piece.kind.is_none() {
                        return Ok(None);
                    }
                }
                Some(_) if self.is_between_pieces() => self.finish_piece(script),
                Some(PieceKind::Statement | PieceKind::Trivia) => {
                    if let Some(command) = self.piece.embedded_at(self.offset) {
                        return Ok(Some(command));
                    }
                    match self.tokens.get(self.next_token) {
                        // An empty token, such as the name after a lone `@`, starts no region.
                        Some(token) if token.span().is_empty() => self.next_token += 1,
                        Some(&token) => return Ok(Some(self.piece.atom_of(token, self.offset))),
                        None => self.tokenize_batch(script),
                    }
                }
                // A terminator, a command or a piece of data is one atom.
                Some(kind) => {
                    let content = Content::Client(kind);
                    return Ok(Some(Atom {
                        content,
                        start: self.offset,
                        end: self.piece.span.end,
                    }));
                }
            }
        }
    }

    /// Moves on to the next piece, or the next part of a long statement, if one is ready.
    #[inline]
    fn load_next_piece<R>(
        &mut self,
        script: &mut SharedText<R>,
        inspect: Inspect<'_, D>,
    ) -> Result<(), ScriptError> {
        let next = if self.is_target {
            self.splitter.next_piece_in_view(script)
        } else {
            self.splitter.next_piece(script)
        };
        if let Some(piece) = next? {
            inspect(&piece);
            self.piece.load_piece(&piece);
            self.session.clone_from(piece.session());
            self.restart_lexer(piece.sent_tokens().checkpoint());
        } else if self.is_target
            && let Some(part) = self.splitter.next_part(script)
        {
            self.piece.load_part(&part);
            self.session.clone_from(self.splitter.session());
            self.restart_lexer(part.checkpoint());
        }
        Ok(())
    }

    fn restart_lexer(&mut self, checkpoint: Checkpoint) {
        self.checkpoint = checkpoint;
        self.tokens.clear();
        self.next_token = 0;
        self.previous = None;
    }

    /// Lets go of a piece that is used up. Readings need its text and session, so they come first.
    #[inline]
    fn finish_piece<R>(&mut self, script: &SharedText<R>) {
        if !self.unrecorded.is_empty() {
            self.record_readings(script);
        }
        self.piece.kind = None;
    }

    /// Replaces `tokens` with the next batch. If there is none, the piece is used up.
    fn tokenize_batch<R>(&mut self, script: &SharedText<R>) {
        let mut lexer = Lexer::resume(&self.session, self.piece.text(script), self.checkpoint);
        let tokens = self.piece.own_tokens(lexer.next_batch(&mut self.batch));
        self.tokens.clear();
        self.tokens.extend_from_slice(tokens);
        self.next_token = 0;
        self.checkpoint = lexer.checkpoint();
        if self.tokens.is_empty() {
            self.offset = self.piece.span.end;
        }
    }

    /// Gives up its piece, and goes on between statements at `offset`.
    pub(super) fn restart_at<R>(&mut self, script: &SharedText<R>, offset: u64) {
        self.finish_piece(script);
        self.piece.load_nothing(offset);
        self.splitter.restart_at(script, offset);
        self.restart_lexer(Checkpoint::default());
        self.offset = offset;
    }

    /// Takes the text up to `end` into the region as one atom, without splitting or tokenizing it.
    pub(super) fn take_unread<R>(&mut self, script: &SharedText<R>, end: u64, max_readings: u64) {
        let start = self.offset;
        self.restart_at(script, end);
        self.take(Atom { content: Content::UNREAD, start, end }, max_readings);
        self.record_readings(script);
    }

    /// Makes that atom reach to `end`.
    pub(super) fn extend_unread<R>(&mut self, script: &SharedText<R>, end: u64) {
        if let Some(last) = self.region.readings.last_mut() {
            last.extend_unread(&self.session, self.offset, bytes_of(script, self.offset..end));
        }
        self.restart_at(script, end);
    }

    pub(super) fn start_region(&mut self) {
        self.region.clear();
        self.unrecorded.clear();
    }

    /// Takes the atom that `peek` returned into the region, which keeps at most `max_readings`.
    #[inline]
    pub(super) fn take(&mut self, atom: Atom, max_readings: u64) {
        if atom.content.token_kind() != Some(Kind::Blank) {
            if self.region.count < max_readings {
                self.unrecorded.push(atom);
            }
            self.region.count_atom(atom.content);
            self.region.has_rejected_value |= self.is_rejected_value(atom);
        }
        self.advance_past(atom);
    }

    #[inline]
    fn advance_past(&mut self, atom: Atom) {
        self.offset = atom.end;
        match atom.content {
            Content::Token(token) => {
                // Whitespace that an embedded command splits has another atom to come.
                let is_token_finished = atom.end == self.piece.end_of(token);
                self.next_token += usize::from(is_token_finished);
                if !token.is_trivia() {
                    self.previous = Some(token);
                }
            }
            // If the atom is a whole piece, such as a terminator, there is no command to pass.
            Content::Client(_) => self.piece.pass_embedded(),
        }
    }

    /// Returns the rest of the current batch. In a piece that must be read atom by atom, it returns
    /// no tokens.
    #[inline]
    pub(super) fn buffered(&self) -> Buffered<'_> {
        let tokens = if self.piece.is_plain() { &self.tokens[self.next_token..] } else { &[] };
        Buffered { tokens, piece_start: self.piece.span.start }
    }

    /// Skips `count` of the [buffered](Self::buffered) tokens.
    #[inline]
    pub(super) fn skip(&mut self, count: usize) {
        let skipped = &self.tokens[self.next_token..][..count];
        let Some(&last) = skipped.last() else { return };
        let last_significant = skipped.iter().copied().rfind(|token| !token.is_trivia());
        self.previous = last_significant.or(self.previous);
        self.offset = self.piece.end_of(last);
        self.next_token += count;
    }

    /// Takes `count` of the buffered tokens into a region that has no room for more readings.
    pub(super) fn take_without_readings(&mut self, count: usize) {
        self.region.count_tokens(&self.tokens[self.next_token..][..count]);
        self.skip(count);
    }

    /// Records a reading for each atom that the region has taken from this piece. That is slow, so
    /// it is put off for as long as possible: most regions are only counted.
    pub(super) fn record_readings<R>(&mut self, script: &SharedText<R>) {
        if self.region.readings.is_empty() {
            self.region.rules = Rules::of(&self.session);
        }
        for &atom in &self.unrecorded {
            let atom_text = bytes_of(script, atom.start..atom.end);
            let reading = Reading::new(&self.session, self.piece.text(script), atom, atom_text);
            self.region.readings.push(reading);
        }
        self.unrecorded.clear();
    }
}
