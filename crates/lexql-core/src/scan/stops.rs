//! Skipping over the plain code and the quotes of a script, to the next byte that could end a
//! statement or start a comment.

use std::hint::select_unpredictable;

use super::masks::hidden_by;
use super::{AsciiSet, BLOCK, InstructionSet, Job, Kernels, Quotes};

/// Bytes that start a quote or a comment in some dialect, besides `'`.
const OPENERS: AsciiSet = AsciiSet::of(b"\"`[-/");

/// What the caller wants to see, besides `--`, `/*` and quotes that need care.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stops {
    /// Bytes to stop at outside quotes.
    pub bytes: AsciiSet,
    /// Bytes after which to stop at a `'` that opens a string.
    pub prefixes: Option<AsciiSet>,
    /// Whether to stop at each byte from `80` up outside quotes.
    pub beyond_ascii: bool,
    /// Whether to do so inside quotes too.
    pub ascii_trails: bool,
    /// Whether a backslash hides the next byte in a `'` string. If not, a `00` is a stop there.
    pub escapes: bool,
    /// Whether `[` opens a quote.
    pub brackets: bool,
    /// Whether to follow the depth of parentheses.
    pub parentheses: bool,
}

/// How far skipping has come. It may end early, but never passes a byte that the caller must see.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    /// The first byte that was not skipped, or the length of the input.
    pub at: usize,
    /// The line feeds that were skipped.
    pub lines: usize,
    /// The parentheses that are open.
    pub depth: usize,
}

impl Stops {
    /// Skips on from outside quotes. Returns the offset of the quote that is open where it stops.
    #[inline(always)]
    pub fn skip(&self, isa: InstructionSet, input: &[u8], skipped: &mut Skipped) -> Option<usize> {
        isa.run(FindStop { stops: self, input, skipped })
    }
}

struct FindStop<'a> {
    stops: &'a Stops,
    input: &'a [u8],
    skipped: &'a mut Skipped,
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

/// The depth after the parentheses among the bits of `code`. It never falls below 0.
#[inline(always)]
fn depth_after<K: Kernels>(k: K, block: K::Block, code: u64, mut depth: usize) -> usize {
    let (left, right) = (k.equal(block, b'(') & code, k.equal(block, b')') & code);
    let mut all = left | right;
    let take_turns = left == all & (k.prefix_xor(all) ^ u64::from(depth > 0).wrapping_neg());
    if take_turns || right.count_ones() as usize <= depth {
        return depth + left.count_ones() as usize - right.count_ones() as usize;
    }
    while all != 0 {
        let opens = all & all.wrapping_neg() & left != 0;
        depth = select_unpredictable(opens, depth + 1, depth.saturating_sub(1));
        all &= all - 1;
    }
    depth
}

impl Stops {
    /// The `'`s that may follow a prefix.
    #[inline(always)]
    fn prefixed<K: Kernels>(&self, k: K, block: K::Block, quotes: u64) -> u64 {
        match &self.prefixes {
            Some(prefixes) => quotes & (k.in_set(block, prefixes) << 1 | 1),
            None => 0,
        }
    }

    /// Skips whole blocks that hold only `'` strings and plain code, as the rows of a dump do.
    /// That takes half the masks. True if it stops just after a backslash that hides a byte.
    #[inline(always)]
    fn skip_rows<K: Kernels>(
        &self,
        k: K,
        input: &[u8],
        p: &mut Skipped,
        (open, openers): (&mut u8, &mut Openers),
    ) -> bool {
        let special = if self.escapes { b'\\' } else { 0 };
        let candidates = self.bytes.union(const { OPENERS.union(AsciiSet::of(b"\\")) });
        let mut was_inside = u64::from(*open != 0).wrapping_neg();
        let mut first_is_hidden = false;
        while let Some(bytes) = input.get(p.at..).and_then(<[u8]>::first_chunk::<{ BLOCK + 1 }>) {
            let block = k.load(bytes, 0);
            let (mut quotes, specials) = (k.equal(block, b'\''), k.equal(block, special));
            let mut next_is_hidden = false;
            if specials | u64::from(first_is_hidden) != 0 {
                if !self.escapes {
                    break;
                }
                let hidden;
                (hidden, next_is_hidden) = hidden_by(specials, first_is_hidden);
                quotes &= !hidden;
            }
            let inside = k.prefix_xor(quotes) ^ was_inside;
            if k.in_set(block, &candidates) & !inside | self.prefixed(k, block, quotes & inside)
                != 0
            {
                break;
            }
            if self.parentheses {
                p.depth = depth_after(k, block, !inside, p.depth);
            }
            openers.update(quotes & inside, p.at);
            p.lines += k.equal(block, b'\n').count_ones() as usize;
            p.at += BLOCK;
            (was_inside, first_is_hidden) = (((inside as i64) >> 63) as u64, next_is_hidden);
        }
        *open = b'\'' & was_inside as u8;
        first_is_hidden
    }
}

impl Job for FindStop<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> Option<usize> {
        let Self { stops, input, skipped } = self;
        let special = if stops.escapes { b'\\' } else { 0 };
        let (mut p, mut open, mut openers) = (*skipped, 0, Openers(0, 0));
        let is_in_quote = loop {
            if p.at >= input.len() {
                break open != 0;
            }
            let block = k.load(input, p.at);
            let quotes = Quotes::of(k, block, stops.brackets, open);
            let was_inside = quotes.inside ^ quotes.all;
            // The second byte of a comment's opener may lie beyond the block.
            let last = 1 << (input.len() - p.at - 1).min(BLOCK - 1);
            let (dash, slash) = (k.equal(block, b'-'), k.equal(block, b'/'));
            let comments = dash & (dash >> 1 | last) | slash & (k.equal(block, b'*') >> 1 | last);
            let outside =
                k.in_set(block, &stops.bytes) | comments | stops.prefixed(k, block, quotes.single);
            let mut found =
                outside & !was_inside | k.equal(block, special) & was_inside | quotes.mismatched;
            if stops.beyond_ascii {
                found |=
                    k.non_ascii(block) & if stops.ascii_trails { u64::MAX } else { !was_inside };
            }

            let passed = found.wrapping_sub(1) & !found;
            openers.update(quotes.all & quotes.inside & passed, p.at);
            p.lines += (k.equal(block, b'\n') & passed).count_ones() as usize;
            if stops.parentheses {
                p.depth = depth_after(k, block, passed & !was_inside, p.depth);
            }
            if found != 0 {
                p.at += found.trailing_zeros() as usize;
                break was_inside >> found.trailing_zeros() & 1 != 0;
            }
            open = input[openers.last()] & ((quotes.inside as i64) >> 63) as u8;
            p.at += BLOCK;

            let is_like_rows =
                quotes.all == quotes.single && matches!(open, 0 | b'\'') && !stops.beyond_ascii;
            if is_like_rows && stops.skip_rows(k, input, &mut p, (&mut open, &mut openers)) {
                p.at -= 1;
                break true;
            }
        };
        *skipped = Skipped { at: p.at.min(input.len()), ..p };
        is_in_quote.then_some(openers.last())
    }

    fn without_masks(self) -> Option<usize> {
        let Self { stops, input, skipped } = self;
        let more = if stops.parentheses {
            const { AsciiSet::of(b"'()") }
        } else {
            const { AsciiSet::of(b"'") }
        };
        let set = stops.bytes.union(OPENERS).union(more);
        let is_stop = |byte: u8| set.contains(byte) | (stops.beyond_ascii & !byte.is_ascii());
        let passed = input[skipped.at..].iter().take_while(|&&byte| !is_stop(byte));
        (skipped.at, skipped.lines) = passed
            .fold((skipped.at, skipped.lines), |(at, lines), &byte| {
                (at + 1, lines + usize::from(byte == b'\n'))
            });
        None
    }
}
