//! One dialect's reading of the script, as a row of tokens, terminators and commands.

use std::collections::VecDeque;
use std::ops::Range;

use lexql_core::Syntax;
use lexql_script::internal::{Scanner, TextBuffer, Wanted};

use super::region::{Atom, Region, Role};
use super::{Reading, bytes};
use crate::script::{NoticeKind, Piece, PieceKind, ScriptDialect, ScriptError, ScriptOptions};
use crate::{Batch, Checkpoint, Kind, Lexer, Token};

/// Called on each piece as it is cut.
pub(super) type Inspect<'f, D> = &'f mut dyn FnMut(&Piece<'_, D>);

/// The most tokens that a difference lists for each side.
const MAX_LISTED: usize = 1000;
/// A statement that is longer may be read in parts.
const LONG_STATEMENT: usize = 4 << 20;

#[derive(Debug)]
pub(super) struct Side<D> {
    scanner: Scanner<D>,
    /// The current piece, or part of one. `kind` is `None` once it is used up.
    session: D,
    kind: Option<PieceKind>,
    span: Range<u64>,
    /// Where the text ends that its tokens are read from. For a part that is past its own end.
    reach: u64,
    /// If it has asides: its text without them, those still ahead, and the bytes of those behind.
    sent: Vec<u8>,
    asides: VecDeque<Atom>,
    shift: u64,
    /// Where the next atom starts.
    at: u64,
    checkpoint: Checkpoint,
    /// The lexer's state at the end of the last part.
    carried: Option<Checkpoint>,
    /// So much of a statement must be settled before it is cut into a part.
    part_len: usize,
    batch: Batch,
    tokens: Vec<Token>,
    next: usize,
    /// The first significant token of this statement, and the last two, the later first.
    pub(super) first: Option<Token>,
    pub(super) previous: [Option<Token>; 2],
    /// Where the values start that its session does not take.
    refusals: Vec<u64>,
}

impl<D: ScriptDialect> Side<D> {
    pub(super) fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            scanner: Scanner::new(session, options),
            session: session.clone(),
            kind: None,
            span: 0..0,
            reach: 0,
            sent: Vec::new(),
            asides: VecDeque::new(),
            shift: 0,
            at: 0,
            checkpoint: Checkpoint::default(),
            carried: None,
            part_len: usize::MAX,
            batch: Batch::new(),
            tokens: Vec::new(),
            next: 0,
            first: None,
            previous: [None; 2],
            refusals: Vec::new(),
        }
    }

    /// A script that is written for another dialect can be one endless statement for this one, which
    /// must then not be held whole.
    pub(super) fn in_parts(self) -> Self {
        Self { part_len: LONG_STATEMENT, ..self }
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

    /// The first offset that it may still read.
    pub(super) fn needs_from(&self) -> u64 {
        if self.kind.is_some() { self.span.start } else { self.span.end }
    }

    /// The text from whose start its tokens count.
    pub(super) fn piece<'t>(&'t self, text: &'t TextBuffer) -> &'t [u8] {
        if self.sent.is_empty() { bytes(text, self.span.start..self.reach) } else { &self.sent }
    }

    /// The next atom. `None` if more text is needed, or there is no more.
    pub(super) fn peek(
        &mut self,
        text: &mut TextBuffer,
        inspect: Inspect<'_, D>,
    ) -> Result<Option<Atom>, ScriptError> {
        loop {
            match (self.kind, self.tokens.get(self.next)) {
                (Some(_), _) if self.is_between_pieces() => self.kind = None,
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
                (None, _) => match text.cut(&mut self.scanner, Wanted::All)? {
                    Some(cut) => {
                        let piece = text.piece(cut);
                        inspect(&piece);
                        self.start_piece(&piece);
                    }
                    None if self.start_part(text) => {}
                    None => return Ok(None),
                },
            }
        }
    }

    fn start(&mut self, kind: PieceKind, span: Range<u64>, checkpoint: Checkpoint) {
        (self.kind, self.reach, self.span, self.checkpoint) =
            (Some(kind), span.end, span, checkpoint);
        (self.shift, self.next, self.first, self.previous) = (0, 0, None, [None; 2]);
        self.refusals.clear();
        self.tokens.clear();
        self.sent.clear();
        self.asides.clear();
    }

    fn start_piece(&mut self, piece: &Piece<'_, D>) {
        let checkpoint = self.carried.take().unwrap_or_else(|| piece.sent_tokens().checkpoint());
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

    /// Takes the start of a long statement, up to some hundred tokens before what is settled.
    fn start_part(&mut self, text: &TextBuffer) -> bool {
        let (start, settled) = (self.scanner.offset(), self.scanner.settled_len());
        if settled < self.part_len {
            return false;
        }
        self.session.clone_from(self.scanner.session());
        let (known, first) = (&text.from(start)[..settled], self.carried.unwrap_or_default());
        let (mut lexer, mut last) = (Lexer::resume(&self.session, known, first), [first; 3]);
        while !lexer.next_batch(&mut self.batch).is_empty() {
            last = [last[1], last[2], lexer.checkpoint()];
        }
        let len = last[0].offset();
        self.part_len = LONG_STATEMENT.max(2 * (settled - len));
        if len > 0 {
            self.scanner.let_go(&known[..len]);
            self.start(PieceKind::Statement, start..start + len as u64, first);
            (self.reach, self.carried) = (start + settled as u64, Some(last[0].with_offset(0)));
        }
        len > 0
    }

    fn lex(&mut self, text: &TextBuffer) {
        let piece = if self.sent.is_empty() {
            bytes(text, self.span.start..self.reach)
        } else {
            &self.sent
        };
        let mut lexer = Lexer::resume(&self.session, piece, self.checkpoint);
        self.tokens.clear();
        self.tokens.extend_from_slice(lexer.next_batch(&mut self.batch));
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
                    (self.first, self.previous) =
                        (self.first.or(Some(token)), [Some(token), self.previous[0]]);
                }
            }
            Role::Piece(_) => {
                self.shift += self.asides.pop_front().map_or(0, |aside| aside.end - aside.start)
            }
        }
    }

    pub(super) fn take_into(&mut self, region: &mut Region, atom: Atom, text: &TextBuffer) {
        self.add(region, atom, text);
        self.advance(atom);
    }

    pub(super) fn region_of(&self, atom: Atom, text: &TextBuffer) -> Region {
        let mut region = Region::at(atom.start);
        self.add(&mut region, atom, text);
        region
    }

    fn add(&self, region: &mut Region, atom: Atom, text: &TextBuffer) {
        region.end = atom.end;
        if region.count == 0 {
            (region.syntax, region.usage) = (self.session.syntax(), self.session.usage().clone());
        }
        let kind = atom.role.kind();
        if kind == Some(Kind::Blank) {
            return;
        }
        region.is_refused |= self.is_refused(atom);
        region.count += 1;
        region.has_code |= kind != Some(Kind::Comment);
        region.first_fault =
            region.first_fault.or(atom.role.token().filter(|t| t.fault().is_some()));
        if region.listed.len() < MAX_LISTED {
            region.listed.push(Reading::new(
                &self.session,
                self.piece(text),
                atom,
                bytes(text, atom.start..atom.end),
            ));
        }
    }
}

/// Whether only the `to` side folds the case of bare names.
pub(super) fn starts_folding<A: ScriptDialect, B: ScriptDialect>(
    from: &Side<A>,
    to: &Side<B>,
) -> bool {
    to.session.syntax().difference(from.session.syntax()).contains(Syntax::FOLDED_VALUES)
}

/// Skips the tokens at hand that are plainly the same on both sides, which most are.
#[inline]
pub(super) fn skip_alike<A: ScriptDialect, B: ScriptDialect>(
    from: &mut Side<A>,
    to: &mut Side<B>,
    text: &TextBuffer,
) {
    if !from.asides.is_empty() || !to.asides.is_empty() || from.refusals != to.refusals {
        return;
    }
    while let (Some(&a), Some(&b)) = (from.tokens.get(from.next), to.tokens.get(to.next)) {
        let (start, end) = (from.at, from.end_of(a));
        let is_alike = end == to.end_of(b)
            && end <= to.span.end
            && a.kind() == b.kind()
            && match a.kind() {
                Kind::Blank | Kind::Comment | Kind::Integer | Kind::Real | Kind::Blob => true,
                Kind::Mark => a.mark() == b.mark(),
                Kind::QuotedName if starts_folding(from, to) => false,
                // Even ASCII can differ, as in swe7, but only in these marks.
                Kind::Name | Kind::QuotedName | Kind::String => {
                    let is_common =
                        |byte: &u8| matches!(byte, b' '..=b'?' | b'A'..=b'Z' | b'_' | b'a'..=b'z');
                    !a.has_escapes()
                        && !b.has_escapes()
                        && bytes(text, start..end).iter().all(is_common)
                }
                _ => false,
            };
        if !is_alike {
            return;
        }
        from.advance(Atom { role: Role::Token(a), start, end });
        to.advance(Atom { role: Role::Token(b), start, end });
    }
}
