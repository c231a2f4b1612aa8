//! What a dialect's own states see and answer.

use lexql_keywords::{Keyword, KeywordId};

use crate::token::Tag;
use crate::{Fault, Kind, Mark, State, Warning};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Token(Tag, usize),
    Defer(State),
    ByClassMap,
}

/// What a dialect's [own state](crate::Dialect::own_state) found. Lengths count from the start of
/// the token, and are raised to 1 or cut to the input if need be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CustomStep {
    pub(crate) outcome: Outcome,
    pub(crate) then: Option<u8>,
}

impl CustomStep {
    const fn of(outcome: Outcome) -> Self {
        Self { outcome, then: None }
    }

    /// A token of `len` bytes. [`Kind::Keyword`] gives a name; use [`keyword`](Self::keyword).
    pub const fn token(kind: Kind, len: usize) -> Self {
        match kind {
            Kind::Keyword => Self::token(Kind::Name, len),
            Kind::Fault => Self::fault(Fault::IllegalByte, len),
            Kind::Mark => Self::mark(Mark::Other, len),
            _ => Self::of(Outcome::Token(Tag::of(kind), len)),
        }
    }

    /// A keyword of the dialect's table, however its `len` bytes spell it.
    pub const fn keyword(keyword: Keyword<'_>, len: usize) -> Self {
        Self::of(Outcome::Token(Tag(keyword.payload()), len))
    }

    /// A mark of `len` bytes.
    pub const fn mark(mark: Mark, len: usize) -> Self {
        Self::of(Outcome::Token(Tag::of_mark(mark), len))
    }

    /// A fault of `len` bytes.
    pub const fn fault(fault: Fault, len: usize) -> Self {
        Self::of(Outcome::Token(Tag::of_fault(fault), len))
    }

    /// Leaves the token to another state. One that cannot start a token makes the byte illegal.
    pub const fn defer(state: State) -> Self {
        let usable = state.can_start_token() && !matches!(state, State::Custom);
        Self::of(Outcome::Defer(if usable { state } else { State::Illegal }))
    }

    /// For a state that [was left pending](Self::then): leaves the token to the state that the
    /// class map has for its first byte.
    pub const fn by_class_map() -> Self {
        Self::of(Outcome::ByClassMap)
    }

    /// Leaves a `next_state`: the next token, be it a blank, starts in the dialect's own state of
    /// this number. To last longer, that state leaves itself again. Checkpoints keep it.
    #[must_use]
    pub const fn then(self, state: u8) -> Self {
        Self { then: Some(state), ..self }
    }

    /// Marks a string or quoted name as [having escapes](crate::Token::has_escapes), or not.
    #[must_use]
    pub const fn with_escapes(mut self, has_escapes: bool) -> Self {
        if let (Outcome::Token(tag, _), true) = (&mut self.outcome, has_escapes) {
            *tag = tag.with(Tag::HAS_ESCAPES);
        }
        self
    }

    /// Gives a token that is no keyword a warning.
    #[must_use]
    pub const fn with_warning(mut self, warning: Warning) -> Self {
        if let Outcome::Token(tag, _) = &mut self.outcome
            && !matches!(tag.kind(), Kind::Keyword)
        {
            *tag = tag.with_warning(warning);
        }
        self
    }
}

/// Where the input comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Query,
    /// A piece of a script, before which its line has only blanks.
    LineStart,
    /// Any other piece of a script.
    MidLine,
}

/// What surrounds a word, or the place where a token starts. "The token before" skips trivia.
#[derive(Clone, Copy, Debug)]
pub struct Neighbours<'a> {
    pub(crate) previous: Tag,
    pub(crate) origin: Origin,
    pub(crate) input: &'a [u8],
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'a> Neighbours<'a> {
    /// The kind of the token before, if there is one.
    pub const fn previous_kind(self) -> Option<Kind> {
        if self.previous.is_trivia() { None } else { Some(self.previous.kind()) }
    }

    /// The token before, if that is a keyword.
    pub const fn previous_keyword(self) -> Option<KeywordId> {
        match self.previous.kind() {
            Kind::Keyword => Some(self.previous.keyword_id()),
            _ => None,
        }
    }

    /// The token before, if that is a mark.
    pub const fn previous_mark(self) -> Option<Mark> {
        self.previous.mark()
    }

    /// Whether only spaces and tabs stand before it on its line.
    pub fn starts_line(self) -> bool {
        match self.input[..self.start].iter().rfind(|byte| !matches!(byte, b' ' | b'\t')) {
            Some(&byte) => byte == b'\n',
            None => self.origin != Origin::MidLine,
        }
    }

    /// Whether the input is a piece of a script, in which a client's own variables may stand,
    /// rather than a query as the server gets it.
    pub const fn in_script(self) -> bool {
        !matches!(self.origin, Origin::Query)
    }

    /// The input after the word, or from the token's first byte on.
    pub const fn rest(self) -> &'a [u8] {
        self.input.split_at(self.end).1
    }
}
