//! The input, and all that the machine remembers between tokens.

use std::ops::Range;

use crate::custom::Origin;
use crate::token::Tag;
use crate::{InstructionSet, Kind, Neighbours, State};

/// The most that one [`Lexer`](crate::Lexer) reads, because tokens hold 32-bit offsets. Longer input is one
/// [`Fault::InputTooLong`](crate::Fault::InputTooLong); read it as a script instead.
pub const MAX_INPUT_BYTES: usize = u32::MAX as usize;

/// Everything that a [`Lexer`](crate::Lexer) remembers between two tokens, but its dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    pub(crate) offset: usize,
    pub(crate) next_state: State,
    /// `Tag::IN_VERSION_COMMENT` while one is open, ready to be ORed into each token.
    pub(crate) open_flags: u32,
    /// The last token that was no trivia.
    pub(crate) previous: Tag,
    pub(crate) pending: Pending,
    pub(crate) origin: Origin,
}

/// What [`State::Custom`] does when it is the `next_state`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Pending {
    #[default]
    Nothing,
    /// The dialect's own state of this number.
    Own(u8),
    /// It reports input that cannot be addressed.
    TooLong,
}

impl Checkpoint {
    pub(crate) const START: Self = Self {
        offset: 0,
        next_state: State::Start,
        open_flags: 0,
        previous: Tag::of(Kind::Blank),
        pending: Pending::Nothing,
        origin: Origin::Query,
    };

    /// The start of a piece of a script, whose first token is read in `state`.
    #[doc(hidden)]
    #[inline]
    pub const fn at_piece(state: State, starts_line: bool) -> Self {
        let origin = if starts_line { Origin::LineStart } else { Origin::MidLine };
        Self { next_state: state, origin, ..Self::START }
    }

    /// Whether the next token starts in a state that the last one left.
    #[doc(hidden)]
    pub const fn has_next_state(self) -> bool {
        !matches!(self.next_state, State::Start)
    }

    /// Where the next token starts.
    #[inline]
    pub const fn offset(self) -> usize {
        self.offset
    }

    /// The same state at another offset, for text that an edit has moved. Once an editor's new
    /// checkpoint is past the edit and equals an old one that is moved like this, the old tokens
    /// hold from there on.
    #[must_use]
    pub const fn with_offset(self, offset: usize) -> Self {
        Self { offset, ..self }
    }
}

/// The start of the input.
impl Default for Checkpoint {
    fn default() -> Self {
        Self::START
    }
}

/// The input stream of `lex_one_token`.
#[derive(Clone, Copy, Debug)]
pub struct InputStream<'a> {
    pub(crate) input: &'a [u8],
    pub(crate) at: Checkpoint,
    pub(crate) isa: InstructionSet,
}

impl<'a> InputStream<'a> {
    #[inline]
    pub(crate) fn new(input: &'a [u8]) -> Self {
        let (at, isa) = (Checkpoint::START, InstructionSet::best());
        if input.len() > MAX_INPUT_BYTES {
            let at = Checkpoint { next_state: State::Custom, pending: Pending::TooLong, ..at };
            return Self { input: &[], at, isa };
        }
        Self { input, at, isa }
    }

    /// Whether it is plain that no token is left.
    #[inline]
    pub(crate) fn has_ended(&self) -> bool {
        self.at.offset == self.input.len()
            && self.at.next_state == State::Start
            && self.at.open_flags == 0
    }

    /// What surrounds `span`.
    #[inline]
    pub(crate) fn neighbours(&self, span: Range<usize>) -> Neighbours<'a> {
        let (previous, origin) = (self.at.previous, self.at.origin);
        Neighbours { previous, origin, input: self.input, start: span.start, end: span.end }
    }

    /// The byte `ahead` of the offset. Past the end of the input it is 0.
    #[inline]
    pub(crate) fn peek(&self, ahead: usize) -> u8 {
        self.byte(self.at.offset + ahead)
    }

    #[inline]
    pub(crate) fn byte(&self, offset: usize) -> u8 {
        self.input.get(offset).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.input.get(self.at.offset..).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.input.get(self.at.offset).is_some_and(|&byte| wanted(byte)) {
            self.at.offset += 1;
        }
    }

    /// Ends the token `len` bytes from here.
    #[inline]
    pub(crate) fn take(&mut self, len: usize, tag: Tag) -> Step {
        self.take_to(self.at.offset + len, tag)
    }

    /// Ends the token at `end`.
    #[inline]
    pub(crate) fn take_to(&mut self, end: usize, tag: Tag) -> Step {
        self.at.offset = end;
        Step::Emit(tag)
    }
}

/// What a state does when it has read its part.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// The token goes on in another state.
    Goto(State),
    /// The token ends at the stream's offset.
    Emit(Tag),
}
