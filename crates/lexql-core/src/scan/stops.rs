//! Skipping over the plain code and the quotes of a script, to the next byte that could end a
//! statement or start a comment.

use std::hint::select_unpredictable;

use super::masks::hidden_by;
use super::{AsciiSet, BLOCK, InstructionSet, Job, Kernels, Quotes};
use crate::ByteClasses;

/// Bytes that start a quote or a comment in some dialect, besides `'`.
const OPENERS: AsciiSet = AsciiSet::of(b"\"`[-/");

/// What the caller wants to see, besides `--`, `/*` and quotes that need care.
#[derive(Clone, Copy, Debug)]
pub struct Stops<'a> {
    /// The session's class map.
    pub classes: &'a ByteClasses,
    /// Bytes to stop at outside quotes. With `escapes` they must include the backslash.
    pub bytes: &'a AsciiSet,
    /// One more such byte.
    pub terminator: u8,
    /// Whether a backslash hides the next byte in a `'` string. If not, a `00` is a stop there.
    pub escapes: bool,
    /// Whether `[` opens a quote.
    pub brackets: bool,
}

/// Where skipping ended. It may end early, but never passes a byte that the caller must see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The first byte that was not skipped, or the length of the input.
    pub at: usize,
    /// The offset of the quote that is open there.
    pub open_quote: Option<usize>,
    /// The line feeds that were skipped.
    pub lines: usize,
}

impl Stops<'_> {
    /// Skips from `at`, which is outside quotes.
    #[inline(always)]
    pub fn find(&self, isa: InstructionSet, input: &[u8], at: usize) -> Stop {
        isa.run(FindStop { stops: self, input, at })
    }
}

struct FindStop<'a> {
    stops: &'a Stops<'a>,
    input: &'a [u8],
    at: usize,
}

/// The last opening quotes that were seen: their bits, and the offset of their block.
#[derive(Clone, Copy)]
struct Openers(u64, usize);

impl Openers {
    #[inline(always)]
    fn update(&mut self, bits: u64, at: usize) {
        self.1 = select_unpredictable(bits != 0, at, self.1);
        self.0 = select_unpredictable(bits != 0, bits, self.0);
    }

    #[inline(always)]
    fn last(self) -> usize {
        self.1 + (self.0 | 1).ilog2() as usize
    }
}

impl Job for FindStop<'_> {
    type Output = Stop;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> Stop {
        let Self { stops, input, mut at } = self;
        let candidates = stops.bytes.union(OPENERS);
        let special = if stops.escapes { b'\\' } else { 0 };
        let unsure = u64::from(stops.classes.has_ascii_trails()).wrapping_neg();
        let (mut open, mut openers, mut lines) = (0, Openers(0, at), 0);
        let mut first_is_hidden = false;
        while at < input.len() {
            let block = k.load(input, at);
            let feeds = k.equal(block, b'\n');
            let terminators = k.equal(block, stops.terminator);
            let specials = k.equal(block, special);
            let high = k.non_ascii(block) & unsure;

            // Most of a dump is rows of numbers and `'` strings, which need only these masks.
            if (open == 0 || open == b'\'') && at + BLOCK < input.len() {
                let (mut quotes, mut found, mut next_is_hidden) =
                    (k.equal(block, b'\''), high, false);
                if specials | u64::from(first_is_hidden) != 0 {
                    let hidden;
                    (hidden, next_is_hidden) = hidden_by(specials, first_is_hidden);
                    quotes &= !hidden;
                    found |= u64::from(!stops.escapes);
                }
                let inside = k.prefix_xor(quotes) ^ u64::from(open != 0).wrapping_neg();
                found |= (k.in_set(block, &candidates) | terminators) & !(inside ^ quotes);
                if found == 0 {
                    openers.update(quotes & inside, at);
                    open = b'\'' & ((inside as i64) >> 63) as u8;
                    lines += feeds.count_ones() as usize;
                    (at, first_is_hidden) = (at + BLOCK, next_is_hidden);
                    continue;
                }
            }
            if first_is_hidden {
                return Stop { at: at - 1, open_quote: Some(openers.last()), lines };
            }

            let quotes = Quotes::of(k, block, stops.brackets, open);
            let was_inside = quotes.inside ^ quotes.all;
            // The second byte of a comment's opener may lie beyond the block.
            let last = 1 << (input.len() - at - 1).min(BLOCK - 1);
            let dash = k.equal(block, b'-');
            let comments = dash & (dash >> 1 | last)
                | k.equal(block, b'/') & (k.equal(block, b'*') >> 1 | last);
            let outside = k.in_set(block, stops.bytes) | terminators | comments;
            let found = outside & !was_inside | specials & was_inside | quotes.mismatched | high;

            let skipped = found.wrapping_sub(1) & !found;
            openers.update(quotes.all & quotes.inside & skipped, at);
            lines += (feeds & skipped).count_ones() as usize;
            if found != 0 {
                let stop = found.trailing_zeros();
                let open_quote = (was_inside >> stop & 1 != 0).then_some(openers.last());
                return Stop { at: (at + stop as usize).min(input.len()), open_quote, lines };
            }
            open = input[openers.last()] & ((quotes.inside as i64) >> 63) as u8;
            at += BLOCK;
        }
        Stop { at: input.len(), open_quote: (open != 0).then_some(openers.last()), lines }
    }

    fn without_masks(self) -> Stop {
        let Self { stops, input, at } = self;
        let set = stops.bytes.union(OPENERS).union(AsciiSet::of(b"'"));
        let by_character = stops.classes.has_ascii_trails();
        let is_stop = |byte: u8| {
            set.contains(byte) | (byte == stops.terminator) | (by_character & !byte.is_ascii())
        };
        let skipped = input[at..].iter().take_while(|&&byte| !is_stop(byte));
        let (at, lines) = skipped
            .fold((at, 0), |(at, lines), &byte| (at + 1, lines + usize::from(byte == b'\n')));
        Stop { at, open_quote: None, lines }
    }
}
