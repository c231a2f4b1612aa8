//! The edges of the tokens in 64 bytes, by mask arithmetic.
//!
//! Bit `i` stands for byte `i`, so `mask << 1` is "the byte before is in the mask". Adding the
//! first bit of a run to the run carries to the bit after its end.

use crate::Syntax;
use crate::plain_text::class;
use crate::scan::{BLOCK, Kernels};

/// After a shorter window comes a token so long that the next would most likely not hold it.
const MIN_LEN: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The start of each token, and the end of the last.
    pub(super) edges: u64,
    /// The bytes that those tokens cover.
    pub(super) len: usize,
    /// The last bytes of the words that could be keywords.
    pub(super) words: u64,
    /// Bytes of the tokens whose ends are a guess, and whose tags only the machine knows.
    pub(super) doubts: u64,
    /// The last bytes of the words that are read by bytes, after a `.`.
    pub(super) qualified: u64,
    /// The points of decimal numbers.
    pub(super) points: u64,
    /// The first letters of strings such as `N'a'`.
    pub(super) prefixes: u64,
    /// The bytes from which on only the machine can tell.
    unusual: u64,
}

impl Window {
    /// Whether the machine should read the next token.
    #[inline]
    pub(super) fn is_blocked(self) -> bool {
        self.unusual != 0 || self.len < MIN_LEN
    }

    /// The index of the token that holds `bit`.
    #[inline]
    pub(super) fn index_of(self, bit: u32) -> usize {
        ((self.edges & !1) << (63 - bit)).count_ones() as usize % BLOCK
    }

    #[inline]
    pub(super) fn count(self) -> usize {
        (self.edges & !1).count_ones() as usize % BLOCK
    }
}

/// A mask for each bit of a [`class`].
#[derive(Clone, Copy)]
pub(super) struct Planes(pub(super) [u64; 8]);

impl Planes {
    /// The bytes that have all these bits.
    #[inline(always)]
    fn of(self, bits: u8) -> u64 {
        (0..8).fold(u64::MAX, |all, bit| if bits >> bit & 1 != 0 { all & self.0[bit] } else { all })
    }

    /// The bytes that may make one token with one of `marks` after them.
    #[inline(always)]
    fn joins(self, marks: u64) -> u64 {
        self.of(class::JOINS) & (self.of(class::JOINS) & marks) >> 1
    }

    /// `inside` is a guess that any quote closes any other. This is where that is wrong.
    #[inline(always)]
    fn mismatched_quotes(self, inside: u64) -> u64 {
        let kinds = [self.of(class::DOUBLE_QUOTE), self.of(class::BACKTICK)];
        if kinds[0] | kinds[1] == 0 {
            return 0;
        }
        // Adding an opening bit carries through its text and lands on the quote that closes it.
        let [first, second] = kinds.map(|kind| inside.wrapping_add(kind & inside) ^ kind);
        let wrong_way = self.of(class::LEFT_BRACKET) & !(self.of(class::WHITESPACE) ^ inside);
        (first | second) & !inside | wrong_way
    }
}

/// The bit after each run of `members` that begins at one of `starts`.
#[inline]
fn run_ends(members: u64, starts: u64) -> u64 {
    members.wrapping_add(starts) & !members
}

/// What the masks make of 64 bytes, before a closer look at anything unusual.
#[derive(Clone, Copy)]
pub(super) struct Sketch {
    planes: Planes,
    syntax: Syntax,
    inside: u64,
    words: u64,
    marks: u64,
    dots: u64,
    digits: u64,
    starts: u64,
    points: u64,
    unusual: u64,
    doubts: u64,
}

impl Sketch {
    #[inline(always)]
    pub(super) fn of<K: Kernels>(k: K, planes: Planes, syntax: Syntax) -> Self {
        let quotes = planes.of(class::QUOTE);
        let inside = k.prefix_xor(quotes);
        let (code, closers) = (!(inside | quotes), quotes & !inside);
        let mut unusual =
            planes.of(class::STOP) & !planes.of(class::WORD) | planes.mismatched_quotes(inside);

        // Words and blanks come in runs; every other byte of code starts a token.
        let (words, blanks) = (planes.of(class::WORD) & code, planes.of(class::WHITESPACE) & code);
        let marks = code ^ words ^ blanks;
        let mut starts = code ^ (words & words << 1 | blanks & blanks << 1) | quotes & inside;

        // What is odd, or touches what it may belong to, is in doubt.
        let mut doubts = (planes.of(class::NEEDS_MACHINE) | planes.joins(marks)) & starts
            | (words | closers) & quotes >> 1;

        // Numbers: digits, or digits, a point and digits.
        let (dots, digits) = (planes.of(class::DOT) & code, planes.of(class::DIGIT) & words);
        let number_ends = run_ends(digits, starts & digits);
        let (points, fractions) = (number_ends & dots, dots & digits >> 1);
        doubts |= number_ends & words;
        if points | fractions != 0 {
            unusual |= points ^ fractions | run_ends(digits, points << 1 & digits) & dots;
            starts &= !(points | points << 1);
        }
        if syntax.contains(Syntax::DOT_DOT) {
            unusual |= dots & dots >> 1;
        }

        if syntax.contains(Syntax::CONTINUED_STRINGS) {
            // A string may go on after blanks and comments, and an empty name is a fault.
            let names = planes.of(class::DOUBLE_QUOTE);
            let ends = closers & !names;
            let (after_gaps, reach_the_end) = blanks.overflowing_add(ends << 1);
            if after_gaps & !blanks & (quotes & !names | planes.of(class::OPENS_COMMENT)) != 0 {
                doubts |= ends;
            }
            doubts |= u64::from(reach_the_end) << (ends | 1).ilog2() | names & inside & names >> 1;
        }
        Self { planes, syntax, inside, words, marks, dots, digits, starts, points, unusual, doubts }
    }

    #[inline]
    pub(super) fn is_plain(self) -> bool {
        self.unusual | self.doubts == 0
    }

    /// Its window, if it [is plain](Self::is_plain).
    #[inline(always)]
    pub(super) fn plain(self) -> Window {
        Self { unusual: 0, doubts: 0, ..self }.cut(0)
    }

    /// Its window up to the first token in doubt.
    #[inline(always)]
    pub(super) fn sure(self) -> Window {
        Self { unusual: self.unusual | self.doubts, doubts: 0, ..self }.cut(0)
    }

    /// Guesses at the ends of the tokens in doubt, and gives up where that would not pay.
    #[inline(always)]
    pub(super) fn guess(mut self) -> Window {
        let Self { planes, inside, words, marks, dots, starts, .. } = self;
        let quotes = planes.of(class::QUOTE);
        let single = quotes & !planes.of(class::DIGIT) & !planes.of(class::DOT);
        let prefixes = planes.of(class::PREFIX) & words & starts & !(dots << 1) & single >> 1;
        let (joins, sigils) = (planes.joins(marks) & marks, planes.of(class::SIGIL) & marks);
        let doubled = quotes & !inside & quotes >> 1;
        self.starts &= !((joins | doubled | prefixes) << 1 | sigils << 1 & words);
        self.doubts &= !prefixes;
        self.unusual |= planes.of(class::STOP_IN_CODE) & marks
            | planes.of(class::OPENS_COMMENT) & joins & !sigils;
        self.cut(prefixes)
    }

    /// Cuts at the last start up to the first unusual byte, but not beside a dot, where the machine
    /// would hold a `next_state`.
    #[inline(always)]
    fn cut(self, prefixes: u64) -> Window {
        let Self { syntax, words, dots, starts, unusual, .. } = self;
        let reach = unusual ^ unusual.wrapping_sub(1);
        let len = (starts & reach & !(dots | dots << 1) | 1).ilog2();
        let taken = !(u64::MAX << len);
        let names = starts & words & !self.digits & !prefixes & taken;
        let when = |rule, bits| if syntax.contains(rule) { bits } else { 0 };
        let separators = when(Syntax::QUALIFIED_NAMES, dots & words >> 1);
        Window {
            edges: starts & taken | 1 << len,
            len: len as usize,
            words: (run_ends(words, names & !(separators << 1)) & !separators) >> 1,
            doubts: self.doubts & taken,
            qualified: run_ends(words, when(Syntax::QUALIFIED_BY_BYTES, names & dots << 1)) >> 1,
            points: self.points & taken,
            prefixes: prefixes & taken,
            unusual,
        }
    }
}
