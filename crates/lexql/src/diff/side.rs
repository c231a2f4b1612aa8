//! One dialect's reading of the script, as a row of tokens, terminators and commands.

use std::collections::VecDeque;
use std::ops::Range;

use lexql_core::internal::KindSet;

use super::atom::{Atom, Role};
use super::reading::Reading;
use super::region::{Region, Rules};
use super::text::bytes;
use crate::script::shared::{SharedSplitter, SharedText, StatementPart};
use crate::script::{NoticeKind, Piece, PieceKind, ScriptDialect, ScriptError, ScriptOptions};
use crate::{Batch, Checkpoint, Kind, Lexer, Token};

/// Called on each piece as it is cut.
pub(super) type Inspect<'f, D> = &'f mut dyn FnMut(&Piece<'_, D>);

#[derive(Debug)]
pub(super) struct Side<D> {
    splitter: SharedSplitter<D>,
    /// Whether a very long statement is read in parts.
    takes_parts: bool,
    /// The current piece, or part of one. `kind` is `None` once it is used up.
    session: D,
    kind: Option<PieceKind>,
    span: Range<u64>,
    /// Where the text ends that its tokens are read from. For a part that is past its own end.
    lookahead_end: u64,
    /// If it has asides: its text without them, those still ahead, and the bytes of those behind.
    sent: Vec<u8>,
    asides: VecDeque<Atom>,
    shift: u64,
    /// Where the next atom starts.
    at: u64,
    checkpoint: Checkpoint,
    batch: Batch,
    tokens: Vec<Token>,
    next: usize,
    /// The last significant token of this statement.
    pub(super) previous: Option<Token>,
    /// Where the values start that its session does not take.
    refusals: Vec<u64>,
    /// What it has made of the current region, and the atoms that are still to be listed in that.
    pub(super) region: Region,
    unlisted: Vec<Atom>,
}

impl<D: ScriptDialect> Side<D> {
    pub(super) fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            splitter: SharedSplitter::new(session, options),
            takes_parts: false,
            session: session.clone(),
            kind: None,
            span: 0..0,
            lookahead_end: 0,
            sent: Vec::new(),
            asides: VecDeque::new(),
            shift: 0,
            at: 0,
            checkpoint: Checkpoint::default(),
            batch: Batch::new(),
            tokens: Vec::new(),
            next: 0,
            previous: None,
            refusals: Vec::new(),
            region: Region::default(),
            unlisted: Vec::new(),
        }
    }

    /// A script that is written for another dialect can be one endless statement for this one, which
    /// must then not be held whole.
    pub(super) fn in_parts(self) -> Self {
        Self { takes_parts: true, ..self }
    }

    pub(super) fn session(&self) -> &D {
        &self.session
    }

    pub(super) fn is_refused(&self, atom: Atom) -> bool {
        self.refusals.contains(&atom.start)
    }

    /// Where the next atom starts.
    pub(super) fn at(&self) -> u64 {
        self.at
    }

    /// Whether the next atom is in a piece that has yet to be cut.
    pub(super) fn is_between_pieces(&self) -> bool {
        self.at == self.span.end
    }

    /// The current piece.
    pub(super) fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The first offset that it may still read.
    pub(super) fn needs_from(&self) -> u64 {
        if self.kind.is_some() { self.span.start } else { self.span.end }
    }

    /// The text from whose start its tokens count.
    pub(super) fn piece<'t, R>(&'t self, text: &'t SharedText<R>) -> &'t [u8] {
        if self.sent.is_empty() {
            bytes(text, self.span.start..self.lookahead_end)
        } else {
            &self.sent
        }
    }

    /// The next atom. `None` if more text is needed, or there is no more.
    pub(super) fn peek<R>(
        &mut self,
        text: &mut SharedText<R>,
        inspect: Inspect<'_, D>,
    ) -> Result<Option<Atom>, ScriptError> {
        loop {
            match (self.kind, self.tokens.get(self.next)) {
                (Some(_), _) if self.is_between_pieces() => {
                    if !self.unlisted.is_empty() {
                        self.list(text);
                    }
                    self.kind = None;
                }
                (Some(PieceKind::Statement | PieceKind::Trivia), token) => match token {
                    _ if self.asides.front().is_some_and(|aside| aside.start == self.at) => {
                        return Ok(self.asides.front().copied());
                    }
                    // An empty token, such as the name after a lone `@`, starts no region.
                    Some(token) if token.span().is_empty() => self.next += 1,
                    Some(&token) => return Ok(Some(self.atom(token))),
                    None => self.lex(text),
                },
                (Some(kind), _) => {
                    return Ok(Some(Atom {
                        role: Role::Piece(kind),
                        start: self.at,
                        end: self.span.end,
                    }));
                }
                (None, _) => {
                    if let Some(piece) = self.splitter.next_piece(text)? {
                        inspect(&piece);
                        self.start_piece(&piece);
                    } else if self.takes_parts
                        && let Some(part) = self.splitter.next_part(text)
                    {
                        self.start_part(&part);
                    } else {
                        return Ok(None);
                    }
                }
            }
        }
    }

    fn start(&mut self, kind: PieceKind, span: Range<u64>, checkpoint: Checkpoint) {
        self.kind = Some(kind);
        self.lookahead_end = span.end;
        self.span = span;
        self.checkpoint = checkpoint;
        self.shift = 0;
        self.next = 0;
        self.previous = None;
        self.refusals.clear();
        self.tokens.clear();
        self.sent.clear();
        self.asides.clear();
    }

    fn start_piece(&mut self, piece: &Piece<'_, D>) {
        let checkpoint = piece.sent_tokens().checkpoint();
        self.start(piece.kind(), piece.span(), checkpoint);
        self.session.clone_from(piece.session());
        let refusals = piece.notices().iter().filter(|notice| notice.kind() == NoticeKind::Session);
        self.refusals
            .extend(refusals.map(|notice| piece.span().start + notice.span().start as u64));
        if !piece.asides().is_empty() {
            self.sent.extend_from_slice(piece.sent());
            self.asides.extend(piece.asides().iter().map(|aside| {
                let [start, end] =
                    [aside.span().start, aside.span().end].map(|at| piece.span().start + at as u64);
                Atom { role: Role::Piece(aside.kind()), start, end }
            }));
        }
    }

    fn start_part(&mut self, part: &StatementPart) {
        self.start(PieceKind::Statement, part.span(), part.checkpoint());
        self.session.clone_from(self.splitter.session());
        self.lookahead_end = part.lookahead_end();
    }

    fn lex<R>(&mut self, text: &SharedText<R>) {
        let piece = if self.sent.is_empty() {
            bytes(text, self.span.start..self.lookahead_end)
        } else {
            &self.sent
        };
        let mut lexer = Lexer::resume(&self.session, piece, self.checkpoint);
        let (mut tokens, len) =
            (lexer.next_batch(&mut self.batch), self.span.end - self.span.start);
        // A part ends before the text that its tokens are read from.
        if self.lookahead_end != self.span.end {
            tokens = &tokens[..tokens.partition_point(|token| token.end() as u64 <= len)];
        }
        self.tokens.clear();
        self.tokens.extend_from_slice(tokens);
        (self.checkpoint, self.next) = (lexer.checkpoint(), 0);
        if self.tokens.is_empty() {
            self.at = self.span.end;
        }
    }

    #[inline]
    fn end_of(&self, token: Token) -> u64 {
        self.span.start + self.shift + token.end() as u64
    }

    /// An aside parts a run of blanks. Any other token takes it in.
    fn atom(&mut self, token: Token) -> Atom {
        while let Some(&aside) =
            self.asides.front().filter(|aside| aside.start < self.end_of(token))
        {
            if token.kind() == Kind::Blank {
                return Atom { role: Role::Token(token), start: self.at, end: aside.start };
            }
            self.shift += aside.end - aside.start;
            self.asides.pop_front();
        }
        Atom { role: Role::Token(token), start: self.at, end: self.end_of(token) }
    }

    /// Takes the atom that `peek` gave.
    #[inline]
    pub(super) fn advance(&mut self, atom: Atom) {
        self.at = atom.end;
        match atom.role {
            Role::Token(token) => {
                self.next += usize::from(atom.end == self.end_of(token));
                if !token.is_trivia() {
                    self.previous = Some(token);
                }
            }
            Role::Piece(_) => {
                self.shift += self.asides.pop_front().map_or(0, |aside| aside.end - aside.start)
            }
        }
    }

    /// The next tokens, as far as they need no care, and the offset that theirs count from.
    #[inline]
    pub(super) fn at_hand(&self) -> (&[Token], u64) {
        let needs_care =
            !self.sent.is_empty() || !self.asides.is_empty() || !self.refusals.is_empty();
        (if needs_care { &[] } else { &self.tokens[self.next..] }, self.span.start)
    }

    /// Takes `len` of the tokens [at hand](Self::at_hand).
    #[inline]
    pub(super) fn pass(&mut self, len: usize) {
        let passed = &self.tokens[self.next..][..len];
        let Some(&last) = passed.last() else { return };
        self.previous = passed.iter().copied().rfind(|token| !token.is_trivia()).or(self.previous);
        (self.at, self.next) = (self.end_of(last), self.next + len);
    }

    /// Likewise, into a region whose list is full.
    pub(super) fn take_unlisted(&mut self, len: usize) {
        let (taken, region) = (&self.tokens[self.next..][..len], &mut self.region);
        let counts = |token: &&Token| {
            !token.span().is_empty() & !token.is_one_of(const { KindSet::of(&[Kind::Blank]) })
        };
        region.count += taken.iter().filter(counts).count() as u64;
        region.has_code = region.has_code
            || taken.iter().filter(counts).any(|token| token.kind() != Kind::Comment);
        let is_fault =
            |token: &&Token| token.is_flawed() && token.kind() == Kind::Fault && counts(token);
        region.first_fault = region.first_fault.or_else(|| taken.iter().find(is_fault).copied());
        self.pass(len);
    }

    pub(super) fn start_region(&mut self) {
        self.region.clear();
        self.unlisted.clear();
    }

    /// Takes the atom that `peek` gave into the region, which lists at most `max_listed`.
    #[inline]
    pub(super) fn take(&mut self, atom: Atom, max_listed: u64) {
        if atom.role.kind() != Some(Kind::Blank) {
            self.region.first_role.get_or_insert(atom.role);
            self.region.is_refused |= self.is_refused(atom);
            if self.region.count < max_listed {
                self.unlisted.push(atom);
            }
            self.region.count_in(atom.role);
        }
        self.advance(atom);
    }

    /// Lists what the region has taken of this piece. That costs, so it is put off: most regions
    /// are only counted.
    pub(super) fn list<R>(&mut self, text: &SharedText<R>) {
        if self.region.listed.is_empty() {
            self.region.rules = Rules::of(&self.session);
        }
        for &atom in &self.unlisted {
            let reading = Reading::new(
                &self.session,
                self.piece(text),
                atom,
                bytes(text, atom.start..atom.end),
            );
            self.region.listed.push(reading);
        }
        self.unlisted.clear();
    }
}
