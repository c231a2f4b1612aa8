//! One dialect's reading of the script, as a row of tokens, terminators and commands.

use lexql_core::Syntax;

use super::{Reading, bytes};
use crate::script::scanner::{Scanner, Wanted};
use crate::script::text::TextBuffer;
use crate::script::{
    Client, Piece, PieceKind, ScriptDialect, ScriptError, ScriptOptions, tokens_of,
};
use crate::{Batch, Checkpoint, Kind, Lexer, Token};

/// Called on each piece as it is cut.
pub(super) type Inspect<'f, D> = &'f mut dyn FnMut(&Piece<'_, D>);

/// The most tokens that a difference lists for each side.
const MAX_LISTED: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Token(Token),
    Terminator,
    Command,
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
    /// The rules where it starts.
    pub(super) syntax: Syntax,
    pub(super) client: Client,
}

impl Region {
    pub(super) fn at(start: u64) -> Self {
        let (syntax, client) = (Syntax::empty(), Client::Plain);
        Self {
            end: start,
            listed: Vec::new(),
            count: 0,
            first_fault: None,
            has_code: false,
            syntax,
            client,
        }
    }

    pub(super) fn first_role(&self) -> Option<Role> {
        self.listed.first().map(|reading| reading.role)
    }

    pub(super) fn is_trivia(&self) -> bool {
        !self.has_code
    }
}

#[derive(Debug)]
pub(super) struct Side<D> {
    scanner: Scanner<D>,
    /// The current piece. `kind` is `None` once it is used up.
    session: D,
    kind: Option<PieceKind>,
    start: u64,
    end: u64,
    checkpoint: Checkpoint,
    batch: Batch,
    tokens: Vec<Token>,
    next: usize,
    /// The last significant token of this statement.
    pub(super) previous: Option<Token>,
}

impl<D: ScriptDialect> Side<D> {
    pub(super) fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            scanner: Scanner::new(session, options),
            session: session.clone(),
            kind: None,
            start: 0,
            end: 0,
            checkpoint: Checkpoint::default(),
            batch: Batch::new(),
            tokens: Vec::new(),
            next: 0,
            previous: None,
        }
    }

    pub(super) fn session(&self) -> &D {
        &self.session
    }

    pub(super) fn has_tokens_at_hand(&self) -> bool {
        self.next < self.tokens.len()
    }

    /// The first offset that it may still read.
    pub(super) fn needs_from(&self) -> u64 {
        if self.kind.is_some() { self.start } else { self.end }
    }

    /// The text of the current piece, from which its tokens count.
    pub(super) fn piece<'t>(&self, text: &'t TextBuffer) -> &'t [u8] {
        bytes(text, self.start..self.end)
    }

    /// The next atom. `None` if more text is needed, or there is no more.
    pub(super) fn peek(
        &mut self,
        text: &mut TextBuffer,
        inspect: Inspect<'_, D>,
    ) -> Result<Option<Atom>, ScriptError> {
        let whole = |role, side: &Self| Ok(Some(Atom { role, start: side.start, end: side.end }));
        loop {
            match (self.kind, self.tokens.get(self.next)) {
                (Some(PieceKind::Terminator), _) => return whole(Role::Terminator, self),
                (Some(PieceKind::Command), _) => return whole(Role::Command, self),
                // An empty token, such as the name after a lone `@`, starts no region.
                (Some(_), Some(token)) if token.span().is_empty() => self.next += 1,
                (Some(_), Some(&token)) => return Ok(Some(self.atom(token))),
                (Some(kind), None) => self.lex(kind, text),
                (None, _) => {
                    let Some(cut) = text.cut(&mut self.scanner, Wanted::All)? else {
                        return Ok(None);
                    };
                    let piece = text.piece(cut);
                    inspect(&piece);
                    (self.start, self.end) = (piece.span().start, piece.span().end);
                    (self.kind, self.previous) = (Some(piece.kind()), None);
                    self.session.clone_from(piece.session());
                    self.checkpoint = tokens_of(piece.kind(), piece.bytes()).1;
                }
            }
        }
    }

    fn lex(&mut self, kind: PieceKind, text: &TextBuffer) {
        let mut lexer = Lexer::resume(&self.session, self.piece(text), self.checkpoint);
        self.tokens.clear();
        self.tokens.extend_from_slice(lexer.next_batch(&mut self.batch));
        self.checkpoint = lexer.checkpoint();
        self.next = 0;
        self.kind = (!self.tokens.is_empty()).then_some(kind);
    }

    #[inline]
    fn atom(&self, token: Token) -> Atom {
        let (start, end) = (self.start + token.start() as u64, self.start + token.end() as u64);
        Atom { role: Role::Token(token), start, end }
    }

    /// Takes the atom that `peek` gave.
    #[inline]
    pub(super) fn advance(&mut self) {
        match self.tokens.get(self.next) {
            Some(&token) => {
                self.next += 1;
                self.previous = if token.is_trivia() { self.previous } else { Some(token) };
            }
            None => self.kind = None,
        }
    }

    pub(super) fn take_into(&mut self, region: &mut Region, atom: Atom, text: &TextBuffer) {
        self.add(region, atom, text);
        self.advance();
    }

    pub(super) fn region_of(&self, atom: Atom, text: &TextBuffer) -> Region {
        let mut region = Region::at(atom.start);
        self.add(&mut region, atom, text);
        region
    }

    fn add(&self, region: &mut Region, atom: Atom, text: &TextBuffer) {
        region.end = atom.end;
        if region.count == 0 {
            (region.syntax, region.client) = (self.session.syntax(), self.session.client());
        }
        let kind = atom.role.kind();
        if kind == Some(Kind::Blank) {
            return;
        }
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

/// Skips the tokens at hand that are plainly the same on both sides, which most are.
#[inline]
pub(super) fn skip_alike<A: ScriptDialect, B: ScriptDialect>(
    from: &mut Side<A>,
    to: &mut Side<B>,
    text: &TextBuffer,
    start: &mut u64,
) {
    while let (Some(&a), Some(&b)) = (from.tokens.get(from.next), to.tokens.get(to.next)) {
        let end = from.atom(a).end;
        let is_alike = end == to.atom(b).end
            && a.kind() == b.kind()
            && match a.kind() {
                Kind::Blank | Kind::Comment | Kind::Integer | Kind::Real | Kind::Blob => true,
                Kind::Mark => a.mark() == b.mark(),
                // Even ASCII can differ, as in swe7, but only in these marks.
                Kind::Name | Kind::QuotedName | Kind::String => {
                    let is_common =
                        |byte: &u8| matches!(byte, b' '..=b'?' | b'A'..=b'Z' | b'_' | b'a'..=b'z');
                    !a.has_escapes()
                        && !b.has_escapes()
                        && bytes(text, *start..end).iter().all(is_common)
                }
                _ => false,
            };
        if !is_alike {
            return;
        }
        *start = end;
        from.advance();
        to.advance();
    }
}
