//! The interface between the machine and a dialect's own states.
//!
//! A dialect that has tokens of its own, such as T-SQL's `@name`, gets their context as
//! [`Neighbours`], and answers with a [`CustomStep`].

use lexql_keywords::{Keyword, KeywordId};

use crate::tag::Tag;
use crate::{Fault, Kind, Mark, State, Warning};

/// What becomes of the token that a dialect's own state was asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The dialect has read it.
    Token { tag: Tag, len: usize },
    /// This built-in state reads it.
    Defer(State),
    /// The state that the class map has for its first byte reads it.
    ByClassMap,
}

/// The answer of a dialect's [own state](crate::Dialect::own_state): a token, or another state that
/// should read it.
///
/// Lengths count from the start of the token. A length of 0 is raised to 1, and one that reaches
/// past the end of the input is truncated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CustomStep {
    pub(crate) outcome: Outcome,
    /// The dialect's own state in which the following token starts.
    pub(crate) next_state: Option<u8>,
}

impl CustomStep {
    const fn of(outcome: Outcome) -> Self {
        Self { outcome, next_state: None }
    }

    const fn tagged(tag: Tag, len: usize) -> Self {
        Self::of(Outcome::Token { tag, len })
    }

    /// A token of this `kind` and of `len` bytes. [`Kind::Keyword`] gives an identifier instead, so
    /// use [`keyword`](Self::keyword) for keywords.
    pub const fn token(kind: Kind, len: usize) -> Self {
        match kind {
            Kind::Keyword => Self::token(Kind::Name, len),
            // A tag of these two kinds must say which error or operator it is, so use a default.
            Kind::Fault => Self::fault(Fault::IllegalByte, len),
            Kind::Mark => Self::mark(Mark::Other, len),
            _ => Self::tagged(Tag::of(kind), len),
        }
    }

    /// A keyword of the dialect's table, however its `len` bytes spell it.
    pub const fn keyword(keyword: Keyword<'_>, len: usize) -> Self {
        Self::tagged(Tag::of_keyword(keyword), len)
    }

    /// An operator or punctuation of `len` bytes.
    #[doc(alias = "operator")]
    pub const fn mark(mark: Mark, len: usize) -> Self {
        Self::tagged(Tag::of_mark(mark), len)
    }

    /// A lexical error of `len` bytes.
    #[doc(alias = "error")]
    pub const fn fault(fault: Fault, len: usize) -> Self {
        Self::tagged(Tag::of_fault(fault), len)
    }

    /// Leaves the token to a built-in state. If that state cannot start a token, the first byte is
    /// a lexical error.
    pub const fn defer(state: State) -> Self {
        let usable = state.can_start_token() && !matches!(state, State::Custom);
        Self::of(Outcome::Defer(if usable { state } else { State::Illegal }))
    }

    /// Leaves the token to the state that the class map has for its first byte. This is for a state
    /// that the previous token [asked for](Self::then), and that finds nothing to do.
    pub const fn by_class_map() -> Self {
        Self::of(Outcome::ByClassMap)
    }

    /// Makes the next token start in the dialect's own state of this number, even if that token is
    /// whitespace. To last for more tokens, the state calls `then` again. Checkpoints keep it.
    #[must_use]
    pub const fn then(self, state: u8) -> Self {
        Self { next_state: Some(state), ..self }
    }

    /// Records that a string or a quoted identifier [has escapes](crate::Token::has_escapes), if
    /// `has_escapes` is true.
    #[must_use]
    pub const fn with_escapes(mut self, has_escapes: bool) -> Self {
        if has_escapes && let Outcome::Token { tag, .. } = &mut self.outcome {
            *tag = tag.with(Tag::HAS_ESCAPES);
        }
        self
    }

    /// Gives the token a warning. This has no effect on a keyword.
    #[must_use]
    pub const fn with_warning(mut self, warning: Warning) -> Self {
        if let Outcome::Token { tag, .. } = &mut self.outcome
            && !matches!(tag.kind(), Kind::Keyword)
        {
            *tag = tag.with_warning(warning);
        }
        self
    }
}

/// Where the input comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum InputOrigin {
    /// A query, as the server gets it.
    Query,
    /// A piece of a script, before which its line has only whitespace.
    LineStart,
    /// Any other piece of a script.
    MidLine,
}

/// The context of a word, or of the position at which a token starts, for a dialect's hooks.
///
/// The *previous token* is the last significant one, so whitespace and comments do not count.
#[derive(Clone, Copy, Debug)]
pub struct Neighbours<'a> {
    pub(crate) previous: Tag,
    pub(crate) origin: InputOrigin,
    pub(crate) input: &'a [u8],
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'a> Neighbours<'a> {
    /// Returns the kind of the previous token, if there is one.
    pub const fn previous_kind(self) -> Option<Kind> {
        if self.previous.is_trivia() { None } else { Some(self.previous.kind()) }
    }

    /// Returns the previous token, if it is a keyword.
    pub const fn previous_keyword(self) -> Option<KeywordId> {
        match self.previous.kind() {
            Kind::Keyword => Some(self.previous.keyword_id()),
            _ => None,
        }
    }

    /// Returns the previous token, if it is an operator or punctuation.
    pub const fn previous_mark(self) -> Option<Mark> {
        self.previous.mark()
    }

    /// Returns whether only spaces and tabs come before this token on its line.
    pub fn starts_line(self) -> bool {
        let before = &self.input[..self.start];
        match before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')) {
            Some(&byte) => byte == b'\n',
            // The line may have begun before this input, if that is a piece of a script.
            None => self.origin != InputOrigin::MidLine,
        }
    }

    /// Returns whether the input is a piece of a script, rather than a query as the server gets it.
    /// A script can hold the client's own variables, such as `:name` in `psql`.
    pub const fn in_script(self) -> bool {
        !matches!(self.origin, InputOrigin::Query)
    }

    /// Returns the input that follows. In [`is_keyword_here`](crate::Dialect::is_keyword_here) it
    /// starts after the word, and in [`own_state`](crate::Dialect::own_state) at the token's first
    /// byte.
    pub const fn rest(self) -> &'a [u8] {
        self.input.split_at(self.end).1
    }
}
