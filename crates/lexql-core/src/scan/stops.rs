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

/// How far skipping has come.
struct Progress {
    at: usize,
    /// The quote that is open there, or 0.
    open: u8,
    openers: Openers,
    lines: usize,
}

impl FindStop<'_> {
    /// Skips whole blocks that hold only `'` strings and plain code, as the rows of a dump do.
    /// That takes half the masks. True if it stops just after a backslash that hides a byte.
    #[inline(always)]
    fn skip_rows<K: Kernels>(&self, k: K, special: u8, p: &mut Progress) -> bool {
        let candidates = self.stops.bytes.union(OPENERS);
        if !candidates.contains(self.stops.terminator) || self.stops.classes.has_ascii_trails() {
            return false;
        }
        let mut was_inside = u64::from(p.open != 0).wrapping_neg();
        let mut first_is_hidden = false;
        while let Some(bytes) =
            self.input.get(p.at..).and_then(<[u8]>::first_chunk::<{ BLOCK + 1 }>)
        {
            let block = k.load(bytes, 0);
            let (mut quotes, specials) = (k.equal(block, b'\''), k.equal(block, special));
            let mut next_is_hidden = false;
            if specials | u64::from(first_is_hidden) != 0 {
                if !self.stops.escapes {
                    break;
                }
                let hidden;
                (hidden, next_is_hidden) = hidden_by(specials, first_is_hidden);
                quotes &= !hidden;
            }
            let inside = k.prefix_xor(quotes) ^ was_inside;
            if k.in_set(block, &candidates) & !inside != 0 {
                break;
            }
            p.openers.update(quotes & inside, p.at);
            p.lines += k.equal(block, b'\n').count_ones() as usize;
            p.at += BLOCK;
            (was_inside, first_is_hidden) = (((inside as i64) >> 63) as u64, next_is_hidden);
        }
        p.open = b'\'' & was_inside as u8;
        first_is_hidden
    }
}

impl Job for FindStop<'_> {
    type Output = Stop;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> Stop {
        let Self { stops, input, at } = self;
        let special = if stops.escapes { b'\\' } else { 0 };
        let unsure = u64::from(stops.classes.has_ascii_trails()).wrapping_neg();
        let mut p = Progress { at, open: 0, openers: Openers(0, at), lines: 0 };
        while p.at < input.len() {
            let block = k.load(input, p.at);
            let quotes = Quotes::of(k, block, stops.brackets, p.open);
            let was_inside = quotes.inside ^ quotes.all;
            // The second byte of a comment's opener may lie beyond the block.
            let last = 1 << (input.len() - p.at - 1).min(BLOCK - 1);
            let (dash, slash) = (k.equal(block, b'-'), k.equal(block, b'/'));
            let comments = dash & (dash >> 1 | last) | slash & (k.equal(block, b'*') >> 1 | last);
            let outside =
                k.in_set(block, stops.bytes) | k.equal(block, stops.terminator) | comments;
            let inside = k.equal(block, special);
            let found = outside & !was_inside
                | inside & was_inside
                | quotes.mismatched
                | k.non_ascii(block) & unsure;

            let skipped = found.wrapping_sub(1) & !found;
            p.openers.update(quotes.all & quotes.inside & skipped, p.at);
            p.lines += (k.equal(block, b'\n') & skipped).count_ones() as usize;
            if found != 0 {
                let stop = found.trailing_zeros();
                let open_quote = (was_inside >> stop & 1 != 0).then_some(p.openers.last());
                return Stop {
                    at: (p.at + stop as usize).min(input.len()),
                    open_quote,
                    lines: p.lines,
                };
            }
            p.open = input[p.openers.last()] & ((quotes.inside as i64) >> 63) as u8;
            p.at += BLOCK;

            let is_like_rows = quotes.all == quotes.single && matches!(p.open, 0 | b'\'');
            if is_like_rows && self.skip_rows(k, special, &mut p) {
                return Stop { at: p.at - 1, open_quote: Some(p.openers.last()), lines: p.lines };
            }
        }
        Stop {
            at: input.len(),
            open_quote: (p.open != 0).then_some(p.openers.last()),
            lines: p.lines,
        }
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
