//! The class map, which says what each byte means to a dialect.
//!
//! `#` starts a comment in MySQL, a parameter in SQLite and an operator in PostgreSQL. The machine
//! is the same for all three, and only their class maps send that byte to different states.

use std::fmt;
use std::ops::RangeInclusive;

use crate::characters::{self, Sequence, UTF8};
use crate::openers::Openers;
use crate::plain_text::PlainText;
use crate::scan::AsciiSet;
use crate::{ByteFlags, State};

/// A dialect's class map, which says what each byte means.
///
/// It holds the [`State`] that reads a token which starts with the byte, the byte's
/// [roles](ByteFlags) inside tokens, and the forms of multi-byte characters. Build it once, in a
/// `static`.
///
/// ```
/// use lexql::dialect::{ByteClasses, ByteFlags, State};
///
/// static CLASSES: ByteClasses = ByteClasses::builder()
///     .state(b"#", State::Comment)
///     .flags(b"$", ByteFlags::WORD)
///     .build();
/// assert_eq!(CLASSES.state(b'#'), State::Comment);
/// ```
#[derive(Clone)]
pub struct ByteClasses {
    /// What the dialect has specified. The other fields are derived from it.
    map: ByteClassesBuilder,
    /// The states of `map`, but with `Custom` for the bytes that are intercepted.
    first_states: [State; 256],
    has_ascii_trails: bool,
    plain_text: PlainText,
    openers: Openers,
}

impl ByteClasses {
    /// Returns a builder that starts from standard SQL in UTF-8.
    ///
    /// Words consist of letters, digits, `_` and the bytes from 0x80 up. There are numbers, `'`
    /// strings, `"` identifiers, `--` and `/* */` comments, and the usual operators. Any other byte
    /// is a lexical error.
    pub const fn builder() -> ByteClassesBuilder {
        ByteClassesBuilder::blank(State::Illegal)
            .word_range(0x80..=0xff)
            .state(b"0123456789", State::Number)
            .state(b".", State::NumberOrPoint)
            .state(b"\"", State::UserVariableDelimiter)
            .state(b"(),+-*%&~", State::Char)
            .state(b"=<>!|", State::Operator)
    }

    /// Returns a builder that starts from this map.
    pub const fn to_builder(&self) -> ByteClassesBuilder {
        ByteClassesBuilder { ..self.map }
    }

    /// Returns the state that reads a token which starts with `byte`.
    #[inline]
    pub const fn state(&self, byte: u8) -> State {
        self.map.states[byte as usize]
    }

    /// The state that the machine enters first. Unlike [`state`](Self::state), it is `Custom` for
    /// an [intercepted](ByteClassesBuilder::intercept) byte.
    #[inline]
    pub(crate) const fn first_state(&self, byte: u8) -> State {
        self.first_states[byte as usize]
    }

    /// Returns whether `byte` has at least one of the roles in `flags`.
    #[inline]
    pub const fn is(&self, byte: u8, flags: ByteFlags) -> bool {
        self.map.flags[byte as usize].intersects(flags)
    }

    /// Returns the length of the character that `bytes` starts with. That is 1 for anything but a
    /// valid multi-byte character.
    #[inline]
    pub fn char_len(&self, bytes: &[u8]) -> usize {
        if bytes.first().is_none_or(u8::is_ascii) {
            return 1;
        }
        for sequence in self.map.sequences {
            if sequence.len() <= bytes.len() && characters::agrees_with(sequence, bytes) {
                // A dialect could list an empty sequence, and callers must always make progress.
                return sequence.len().max(1);
            }
        }
        1
    }

    /// Whether more bytes could make a multi-byte character of `bytes`.
    #[doc(hidden)]
    pub fn is_partial_char(&self, bytes: &[u8]) -> bool {
        self.map.sequences.iter().any(|sequence| {
            sequence.len() > bytes.len() && characters::agrees_with(sequence, bytes)
        })
    }

    /// Whether an ASCII byte can be part of a multi-byte character, as in GBK. If so, a search for
    /// a single byte such as `\` can give a false match.
    #[doc(hidden)]
    #[inline]
    pub const fn has_ascii_trails(&self) -> bool {
        self.has_ascii_trails
    }

    /// Returns whether a character can have more than one byte.
    pub const fn is_multi_byte(&self) -> bool {
        !self.map.sequences.is_empty()
    }

    /// Returns the offset at which the word that goes on at the offset `at` ends. A word consists
    /// of [`WORD`](ByteFlags::WORD) bytes and of multi-byte characters.
    pub fn word_end(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(&byte) = input.get(at) {
            match self.char_len(&input[at..]) {
                // A valid multi-byte character always continues the word. A single byte does only
                // if it is a word byte that is not `PARTIAL`, which marks half of a character.
                1 if !self.is(byte, ByteFlags::WORD) || self.is(byte, ByteFlags::PARTIAL) => break,
                len => at += len,
            }
        }
        at
    }

    /// Returns the first offset from `at` on whose byte has none of the roles in `flags`, or else
    /// the length of the input.
    #[inline]
    pub fn run_end(&self, input: &[u8], mut at: usize, flags: ByteFlags) -> usize {
        while at < input.len() && self.is(input[at], flags) {
            at += 1;
        }
        at
    }

    /// The bytes at which the splitter must look closer.
    #[doc(hidden)]
    #[inline]
    pub const fn openers(&self) -> &Openers {
        &self.openers
    }

    /// The tables of the fast paths.
    #[inline]
    pub(crate) const fn plain_text(&self) -> &PlainText {
        &self.plain_text
    }
}

impl fmt::Debug for ByteClasses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteClasses").finish_non_exhaustive()
    }
}

/// Builds a class map, [`ByteClasses`]. ASCII letters, digits and `_` are always word bytes.
#[derive(Clone, Debug)]
#[must_use]
pub struct ByteClassesBuilder {
    states: [State; 256],
    flags: [ByteFlags; 256],
    sequences: &'static [Sequence],
    intercepted: AsciiSet,
}

impl ByteClassesBuilder {
    /// Starts from only what all dialects share: ASCII words, whitespace, `'` strings, `;` and
    /// `/* */` comments. Digits start words too, until you give them another state. Every other
    /// byte is read in the state `otherwise`.
    ///
    /// # Panics
    /// As [`state`](Self::state) does.
    pub const fn blank(otherwise: State) -> Self {
        assert!(otherwise.can_start_token(), "no token can start in this state");
        let whitespace = b"\t\n\x0b\x0c\r ";
        Self {
            states: [otherwise; 256],
            flags: [ByteFlags::empty(); 256],
            sequences: UTF8,
            intercepted: AsciiSet::of(b""),
        }
        .word_range(b'a'..=b'z')
        .word_range(b'A'..=b'Z')
        .word_range(b'0'..=b'9')
        .word_range(b'_'..=b'_')
        .state(whitespace, State::Skip)
        .flags(whitespace, ByteFlags::BLANK.union(ByteFlags::SPACE_OR_CONTROL))
        .state(b"'", State::String)
        .state(b";", State::Semicolon)
        .state(b"/", State::LongComment)
    }

    /// Makes `state` read the tokens that start with one of `bytes`.
    ///
    /// # Panics
    /// If `state` only continues what another began, as [`State::Real`] does. In a `static`
    /// that is a compile error.
    pub const fn state(mut self, bytes: &[u8], state: State) -> Self {
        assert!(state.can_start_token(), "no token can start in this state");
        let mut index = 0;
        while index < bytes.len() {
            self.states[bytes[index] as usize] = state;
            index += 1;
        }
        self
    }

    /// Lets the dialect's [own state](crate::Dialect::own_state) read the tokens that start with
    /// one of these ASCII bytes. It may [defer](crate::CustomStep::defer) to the byte's usual
    /// state.
    ///
    /// This is faster than [`State::Custom`], because the fast paths still read simple tokens by
    /// the byte's usual state. The own state must agree with them on these:
    ///
    /// - a word, unless it is a letter before a `'` or an [`OPERATOR`](ByteFlags::OPERATOR) byte;
    /// - a number of digits, with at most one point between them;
    /// - an operator byte that has no other beside it;
    /// - quoted text without escapes.
    pub const fn intercept(mut self, bytes: &[u8]) -> Self {
        self.intercepted = self.intercepted.union(AsciiSet::of(bytes));
        self
    }

    /// Adds the roles in `flags` to each of `bytes`.
    ///
    /// # Panics
    /// If that makes a word byte of a space or an ASCII control byte. In a `static` that is a
    /// compile error.
    pub const fn flags(mut self, bytes: &[u8], flags: ByteFlags) -> Self {
        let mut index = 0;
        while index < bytes.len() {
            let byte = bytes[index];
            // The keyword table's cheap case folding would take an invisible byte for a digit or
            // `_`.
            let is_visible = byte != b' ' && !byte.is_ascii_control();
            assert!(is_visible || !flags.contains(ByteFlags::WORD), "a word byte must be visible");
            self.flags[byte as usize] = self.flags[byte as usize].union(flags);
            index += 1;
        }
        self
    }

    /// Removes the roles in `flags` from each of `bytes`. ASCII letters, digits and `_` keep all
    /// their roles.
    pub const fn without_flags(mut self, mut bytes: &[u8], flags: ByteFlags) -> Self {
        while let [byte, rest @ ..] = bytes {
            if !byte.is_ascii_alphanumeric() && *byte != b'_' {
                self.flags[*byte as usize] = self.flags[*byte as usize].difference(flags);
            }
            bytes = rest;
        }
        self
    }

    /// Replaces the forms of multi-byte characters, which are UTF-8's by default. Their first bytes
    /// must be 0x80 or more. With an empty list, each byte is a character.
    pub const fn sequences(mut self, sequences: &'static [Sequence]) -> Self {
        self.sequences = sequences;
        self
    }

    /// Finishes the class map, and derives the tables of the fast paths from it.
    pub const fn build(self) -> ByteClasses {
        let mut first_states = self.states;
        let mut byte = 0u8;
        while byte.is_ascii() {
            if self.intercepted.contains(byte) {
                first_states[byte as usize] = State::Custom;
            }
            byte += 1;
        }
        let has_ascii_trails = characters::can_hold_ascii(self.sequences);
        let plain_text =
            PlainText::of(&self.states, &self.flags, self.intercepted, has_ascii_trails);
        let openers = Openers::of(&self.states, &self.flags, self.intercepted);
        ByteClasses { first_states, has_ascii_trails, plain_text, openers, map: self }
    }

    /// Makes the bytes in `range` start and continue words.
    const fn word_range(mut self, range: RangeInclusive<u8>) -> Self {
        let mut byte = *range.start() as usize;
        while byte <= *range.end() as usize {
            self.states[byte] = State::Ident;
            self.flags[byte] = ByteFlags::WORD.union(ByteFlags::HOSTNAME);
            byte += 1;
        }
        self
    }
}
