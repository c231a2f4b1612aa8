//! Skipping over the plain code and the quotes of a script, to the next byte that could end a
//! statement or start a comment.

use std::hint::select_unpredictable;

use super::{AsciiSet, BLOCK, InstructionSet, Job, Kernels, Quotes};
use crate::ByteClasses;

/// What the caller wants to see, besides `--`, `/*` and quotes that need care.
#[derive(Clone, Copy, Debug)]
pub struct Stops<'a> {
    /// The session's class map.
    pub classes: &'a ByteClasses,
    /// Bytes to stop at outside quotes.
    pub bytes: &'a AsciiSet,
    /// One more such byte.
    pub terminator: u8,
    /// The byte to stop at inside quotes.
    pub in_quotes: u8,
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
}

impl Stops<'_> {
    /// Skips from `at`, which is outside quotes.
    #[inline(always)]
    pub fn find(&self, isa: InstructionSet, input: &[u8], at: usize) -> Stop {
        let job = FindStop { stops: self, input, at };
        if self.classes.has_ascii_trails() { job.without_masks() } else { isa.run(job) }
    }
}

struct FindStop<'a> {
    stops: &'a Stops<'a>,
    input: &'a [u8],
    at: usize,
}

impl Job for FindStop<'_> {
    type Output = Stop;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> Stop {
        let Self { stops, input, mut at } = self;
        let (mut open, mut opened_at) = (0, at);
        while at < input.len() {
            let block = k.load(input, at);
            let quotes = Quotes::of(k, block, stops.brackets, open);
            let was_inside = quotes.inside ^ quotes.all;

            // The second byte of a comment's opener may lie beyond the block.
            let last = 1 << (input.len() - at - 1).min(BLOCK - 1);
            let dash = k.equal(block, b'-');
            let comments = dash & (dash >> 1 | last)
                | k.equal(block, b'/') & (k.equal(block, b'*') >> 1 | last);
            let outside =
                k.in_set(block, stops.bytes) | k.equal(block, stops.terminator) | comments;
            let inside = k.equal(block, stops.in_quotes);
            let found = outside & !was_inside | inside & was_inside | quotes.mismatched;

            let stop = found.trailing_zeros();
            let openers = quotes.all & quotes.inside & found.wrapping_sub(1) & !found;
            let last_opener = at + (openers | 1).ilog2() as usize;
            opened_at = select_unpredictable(openers != 0, last_opener, opened_at);
            if found != 0 {
                let is_open = was_inside >> stop & 1 != 0;
                let at = (at + stop as usize).min(input.len());
                return Stop { at, open_quote: is_open.then_some(opened_at) };
            }
            open = input[opened_at] & ((quotes.inside as i64) >> 63) as u8;
            at += BLOCK;
        }
        Stop { at: input.len(), open_quote: (open != 0).then_some(opened_at) }
    }

    fn without_masks(self) -> Stop {
        const OPENERS: AsciiSet = AsciiSet::of(b"'\"`[-/");
        let Self { stops, input, at } = self;
        let set = AsciiSet(std::array::from_fn(|i| stops.bytes.0[i] | OPENERS.0[i]));
        let by_character = stops.classes.has_ascii_trails();
        let is_stop = |&byte: &u8| {
            set.contains(byte) | (byte == stops.terminator) | (by_character & !byte.is_ascii())
        };
        let skipped = input[at..].iter().position(is_stop);
        Stop { at: skipped.map_or(input.len(), |skipped| at + skipped), open_quote: None }
    }
}
