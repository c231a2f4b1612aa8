//! The input of the machine, and everything that the machine remembers between two tokens.

use std::ops::Range;

use crate::custom::InputOrigin;
use crate::tag::Tag;
use crate::{InstructionSet, Kind, Neighbours, State};

/// The longest input that one [`Lexer`](crate::Lexer) can read, because tokens hold 32-bit offsets.
///
/// Longer input gives a single [`Fault::InputTooLong`](crate::Fault::InputTooLong). Read it as a
/// script instead.
pub const MAX_INPUT_BYTES: usize = u32::MAX as usize;

/// A saved position of a [`Lexer`](crate::Lexer), from which it can [go on](crate::Lexer::rewind).
///
/// It holds everything that the lexer remembers between two tokens, except for its dialect.
#[doc(alias = "position", alias = "snapshot")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    /// The offset of the next byte to read.
    pub(crate) offset: usize,
    /// The state in which the next token starts. It is `Start`, unless the previous token decides
    /// how the next is read, as `@` and the `.` of `a.b` do in MySQL.
    pub(crate) next_state: State,
    /// The flags that each token gets: `Tag::IN_VERSION_COMMENT` while one is open, and otherwise
    /// 0.
    pub(crate) open_flags: u32,
    /// The tag of the last significant token, or that of whitespace if there has been none.
    pub(crate) previous: Tag,
    pub(crate) pending: Pending,
    pub(crate) origin: InputOrigin,
}

/// What [`State::Custom`] does when it is the `next_state`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Pending {
    #[default]
    Nothing,
    /// It calls the dialect's own state of this number.
    Own(u8),
    /// It reports that the input is longer than [`MAX_INPUT_BYTES`].
    TooLong,
}

impl Checkpoint {
    pub(crate) const START: Self = Self {
        offset: 0,
        next_state: State::Start,
        open_flags: 0,
        previous: Tag::of(Kind::Blank),
        pending: Pending::Nothing,
        origin: InputOrigin::Query,
    };

    /// The start of a piece of a script, whose first token is read in `state`. `starts_line` says
    /// whether only whitespace comes before the piece on its line.
    #[doc(hidden)]
    #[inline]
    pub const fn at_piece(state: State, starts_line: bool) -> Self {
        let origin = if starts_line { InputOrigin::LineStart } else { InputOrigin::MidLine };
        Self { next_state: state, origin, ..Self::START }
    }

    /// Whether the previous token has decided in which state the next one starts.
    #[doc(hidden)]
    pub const fn has_next_state(self) -> bool {
        !matches!(self.next_state, State::Start)
    }

    /// Returns the offset at which the next token starts.
    #[inline]
    pub const fn offset(self) -> usize {
        self.offset
    }

    /// Returns the same checkpoint at another offset, for text that an edit has moved.
    ///
    /// An editor can stop tokenizing once a new checkpoint is past the edit, and equals an old one
    /// that is moved like this. The old tokens are valid from there on.
    #[must_use]
    pub const fn with_offset(self, offset: usize) -> Self {
        Self { offset, ..self }
    }
}

/// The default checkpoint is the start of the input.
impl Default for Checkpoint {
    fn default() -> Self {
        Self::START
    }
}

/// The input, and the machine's position in it.
#[derive(Clone, Copy, Debug)]
pub struct InputStream<'a> {
    pub(crate) input: &'a [u8],
    pub(crate) at: Checkpoint,
    /// The vector instructions that the scanning kernels may use.
    pub(crate) isa: InstructionSet,
}

impl<'a> InputStream<'a> {
    /// A stream at the start of `input`. Input that is too long is replaced by a pending error.
    #[inline]
    pub(crate) fn new(input: &'a [u8]) -> Self {
        let at = Checkpoint::START;
        let isa = InstructionSet::best();
        if input.len() > MAX_INPUT_BYTES {
            let at = Checkpoint { next_state: State::Custom, pending: Pending::TooLong, ..at };
            return Self { input: &[], at, isa };
        }
        Self { input, at, isa }
    }

    /// A quick test that no token is left. If it is false, the machine may still find none.
    #[inline]
    pub(crate) fn has_ended(&self) -> bool {
        self.at.offset == self.input.len()
            && self.at.next_state == State::Start
            && !self.in_version_comment()
    }

    /// Whether a version comment is open, as it is after `/*!80000`.
    #[inline(always)]
    pub(crate) fn in_version_comment(&self) -> bool {
        self.at.open_flags != 0
    }

    /// The context of the bytes in `span`, for a dialect's hooks.
    #[inline]
    pub(crate) fn neighbours(&self, span: Range<usize>) -> Neighbours<'a> {
        let Checkpoint { previous, origin, .. } = self.at;
        Neighbours { previous, origin, input: self.input, start: span.start, end: span.end }
    }

    /// The byte that is `ahead` bytes after the position. Past the end of the input it is 0.
    #[inline]
    pub(crate) fn peek(&self, ahead: usize) -> u8 {
        self.byte(self.at.offset + ahead)
    }

    /// The byte at `offset` in the input. Past the end of the input it is 0.
    #[inline]
    pub(crate) fn byte(&self, offset: usize) -> u8 {
        self.input.get(offset).copied().unwrap_or(0)
    }

    /// The input from the position on.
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

    /// Consumes `len` more bytes, and ends the token there.
    #[inline]
    pub(crate) fn take(&mut self, len: usize, tag: Tag) -> Step {
        self.take_to(self.at.offset + len, tag)
    }

    /// Ends the token at the offset `end`.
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
