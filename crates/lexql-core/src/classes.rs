//! What each byte means to a dialect.

use std::fmt;
use std::ops::RangeInclusive;

use crate::openers::Openers;
use crate::plain_text::PlainText;
use crate::scan::AsciiSet;
use crate::{ByteFlags, State};

/// One form of a multi-byte character: for each of its bytes, the ranges that it may lie in.
pub type Sequence = &'static [&'static [RangeInclusive<u8>]];

const TRAIL: &[RangeInclusive<u8>] = &[0x80..=0xbf];
const UTF8: &[Sequence] = &[
    &[&[0xc2..=0xdf], TRAIL],
    &[&[0xe1..=0xec, 0xee..=0xef], TRAIL, TRAIL],
    &[&[0xe0..=0xe0], &[0xa0..=0xbf], TRAIL],
    &[&[0xed..=0xed], &[0x80..=0x9f], TRAIL],
    &[&[0xf0..=0xf0], &[0x90..=0xbf], TRAIL, TRAIL],
    &[&[0xf1..=0xf3], TRAIL, TRAIL, TRAIL],
    &[&[0xf4..=0xf4], &[0x80..=0x8f], TRAIL, TRAIL],
];

/// A dialect's class map: the state that each byte starts, its roles inside tokens, and the
/// multi-byte characters. Build it once, in a `static`.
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
    map: ByteClassesBuilder,
    /// The states, with `Custom` for the bytes that are intercepted.
    first_states: [State; 256],
    has_ascii_trails: bool,
    plain_text: PlainText,
    openers: Openers,
}

impl ByteClasses {
    /// Starts from standard SQL in UTF-8: words of letters, digits, `_` and bytes from `80` up;
    /// numbers; `'` strings; `"` names; `--` and `/* */` comments; the usual operators. Any other
    /// byte is illegal.
    pub const fn builder() -> ByteClassesBuilder {
        ByteClassesBuilder::blank(State::Illegal)
            .word_range(0x80..=0xff)
            .state(b"0123456789", State::Number)
            .state(b".", State::NumberOrPoint)
            .state(b"\"", State::UserVariableDelimiter)
            .state(b"(),+-*%&~", State::Char)
            .state(b"=<>!|", State::Operator)
    }

    /// A builder that starts from this map.
    pub const fn to_builder(&self) -> ByteClassesBuilder {
        ByteClassesBuilder { ..self.map }
    }

    /// The state in which a token that starts with `byte` is read.
    #[inline]
    pub const fn state(&self, byte: u8) -> State {
        self.map.states[byte as usize]
    }

    #[inline]
    pub(crate) const fn first_state(&self, byte: u8) -> State {
        self.first_states[byte as usize]
    }

    /// Whether `byte` has one of these roles.
    #[inline]
    pub const fn is(&self, byte: u8, flags: ByteFlags) -> bool {
        self.map.flags[byte as usize].intersects(flags)
    }

    /// The length of the character that `bytes` starts with: that of a valid multi-byte sequence,
    /// or else 1.
    #[inline]
    pub fn char_len(&self, bytes: &[u8]) -> usize {
        if bytes.first().is_none_or(u8::is_ascii) {
            return 1;
        }
        let fits = |form: &&Sequence| {
            form.len() <= bytes.len()
                && form.iter().zip(bytes).all(|(ranges, b)| ranges.iter().any(|r| r.contains(b)))
        };
        self.map.sequences.iter().find(fits).map_or(1, |form| form.len().max(1))
    }

    /// Whether more bytes could make a multi-byte character of `bytes`.
    #[doc(hidden)]
    pub fn is_partial_char(&self, bytes: &[u8]) -> bool {
        self.map.sequences.iter().any(|form| {
            form.len() > bytes.len()
                && form.iter().zip(bytes).all(|(ranges, b)| ranges.iter().any(|r| r.contains(b)))
        })
    }

    /// Whether an ASCII byte can be part of a multi-byte character, as in GBK. Kernels that look
    /// for single bytes are wrong then.
    #[doc(hidden)]
    #[inline]
    pub const fn has_ascii_trails(&self) -> bool {
        self.has_ascii_trails
    }

    /// Whether a character can have more than one byte.
    pub const fn is_multi_byte(&self) -> bool {
        !self.map.sequences.is_empty()
    }

    /// The end of the word bytes and multi-byte characters from `at` on.
    pub fn word_end(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(&byte) = input.get(at) {
            match self.char_len(&input[at..]) {
                1 if !self.is(byte, ByteFlags::WORD) || self.is(byte, ByteFlags::PARTIAL) => break,
                len => at += len,
            }
        }
        at
    }

    /// The end of the bytes from `at` on that have one of these roles.
    #[inline]
    pub fn run_end(&self, input: &[u8], mut at: usize, flags: ByteFlags) -> usize {
        while at < input.len() && self.is(input[at], flags) {
            at += 1;
        }
        at
    }

    #[doc(hidden)]
    #[inline]
    pub const fn openers(&self) -> &Openers {
        &self.openers
    }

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

/// Builds [`ByteClasses`]. ASCII letters, digits and `_` are always word bytes.
#[derive(Clone, Debug)]
#[must_use]
pub struct ByteClassesBuilder {
    states: [State; 256],
    flags: [ByteFlags; 256],
    sequences: &'static [Sequence],
    intercepted: AsciiSet,
}

impl ByteClassesBuilder {
    /// Starts from what all dialects share: ASCII words (which digits start too, until you say
    /// otherwise), blanks, `'` strings, `;` and `/* */`. Every other byte is read in `otherwise`.
    ///
    /// # Panics
    /// As [`state`](Self::state) does.
    pub const fn blank(otherwise: State) -> Self {
        assert!(otherwise.can_start_token(), "no token can start in this state");
        let blanks = b"\t\n\x0b\x0c\r ";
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
        .state(blanks, State::Skip)
        .flags(blanks, ByteFlags::BLANK.union(ByteFlags::SPACE_OR_CONTROL))
        .state(b"'", State::String)
        .state(b";", State::Semicolon)
        .state(b"/", State::LongComment)
    }

    /// Tokens that start with one of `bytes` are read in `state`.
    ///
    /// # Panics
    /// If `state` only continues what another began, as [`State::Real`] does. In a `static`
    /// that is a compile error.
    pub const fn state(mut self, bytes: &[u8], state: State) -> Self {
        assert!(state.can_start_token(), "no token can start in this state");
        let mut i = 0;
        while i < bytes.len() {
            self.states[bytes[i] as usize] = state;
            i += 1;
        }
        self
    }

    /// The dialect's [own state](crate::Dialect::own_state) reads the tokens that start with one of
    /// these ASCII bytes, and may [defer](crate::CustomStep::defer) to the byte's state.
    ///
    /// Unlike with [`State::Custom`], the fast paths still go by the byte's state where nothing
    /// unusual touches the token, and the own state must agree with them there. That is for a word
    /// that is no letter before a `'` or an [`OPERATOR`](ByteFlags::OPERATOR) byte, a number of
    /// digits with at most one point between them, a mark beside no other operator byte, and a quote
    /// without escapes.
    pub const fn intercept(mut self, bytes: &[u8]) -> Self {
        self.intercepted = self.intercepted.union(AsciiSet::of(bytes));
        self
    }

    /// Gives each of `bytes` these roles too.
    ///
    /// # Panics
    /// If that makes a word byte of a space or an ASCII control byte. In a `static` that is a
    /// compile error.
    pub const fn flags(mut self, bytes: &[u8], flags: ByteFlags) -> Self {
        let mut i = 0;
        while i < bytes.len() {
            let byte = bytes[i];
            let visible = byte != b' ' && !byte.is_ascii_control();
            assert!(visible || !flags.contains(ByteFlags::WORD), "a word byte must be visible");
            self.flags[byte as usize] = self.flags[byte as usize].union(flags);
            i += 1;
        }
        self
    }

    /// Takes these roles from each of `bytes`. ASCII letters, digits and `_` stay word bytes.
    pub const fn without_flags(mut self, mut bytes: &[u8], flags: ByteFlags) -> Self {
        while let [byte, rest @ ..] = bytes {
            if !byte.is_ascii_alphanumeric() && *byte != b'_' {
                self.flags[*byte as usize] = self.flags[*byte as usize].difference(flags);
            }
            bytes = rest;
        }
        self
    }

    /// Replaces the forms of multi-byte characters, whose first bytes must be `80` or more.
    /// With none, each byte is a character.
    pub const fn sequences(mut self, sequences: &'static [Sequence]) -> Self {
        self.sequences = sequences;
        self
    }

    /// Derives the tables of the fast paths.
    pub const fn build(self) -> ByteClasses {
        let (mut first_states, mut byte) = (self.states, 0u8);
        while byte.is_ascii() {
            if self.intercepted.contains(byte) {
                first_states[byte as usize] = State::Custom;
            }
            byte += 1;
        }
        let has_ascii_trails = has_ascii(self.sequences);
        let plain_text =
            PlainText::of((&self.states, &self.flags), self.intercepted, has_ascii_trails);
        let openers = Openers::of(&self.states, &self.flags, self.intercepted);
        ByteClasses { first_states, has_ascii_trails, plain_text, openers, map: self }
    }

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

const fn has_ascii(mut sequences: &[Sequence]) -> bool {
    while let [form, other_forms @ ..] = sequences {
        let mut bytes = *form;
        while let [first, other_bytes @ ..] = bytes {
            let mut ranges = *first;
            while let [range, other_ranges @ ..] = ranges {
                if range.start().is_ascii() {
                    return true;
                }
                ranges = other_ranges;
            }
            bytes = other_bytes;
        }
        sequences = other_forms;
    }
    false
}
