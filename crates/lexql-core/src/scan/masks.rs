//! Text as 64-bit masks, one bit for each byte, and the arithmetic on them.

use super::portable;
use crate::Token;
use crate::tag::Tag;

/// The bytes in a mask.
pub(crate) const BLOCK: usize = 64;

/// A set of ASCII bytes, laid out for a byte shuffle: the low nibble picks an entry, the high
/// nibble a bit of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AsciiSet(pub(super) [u8; 16]);

impl AsciiSet {
    /// For each high nibble, its bit in an entry.
    pub(super) const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

    /// The ASCII bytes among `bytes`.
    pub const fn of(mut bytes: &[u8]) -> Self {
        let mut set = Self([0; 16]);
        while let [byte, rest @ ..] = bytes {
            set.insert(*byte);
            bytes = rest;
        }
        set
    }

    /// The bytes of both sets.
    #[inline(always)]
    pub const fn union(self, other: Self) -> Self {
        Self((u128::from_le_bytes(self.0) | u128::from_le_bytes(other.0)).to_le_bytes())
    }

    /// Adds `byte`, if it is ASCII.
    #[inline]
    pub const fn insert(&mut self, byte: u8) {
        if byte.is_ascii() {
            self.0[(byte & 15) as usize] |= 1 << (byte >> 4);
        }
    }

    /// Whether `byte` is in it.
    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        (self.0[(byte & 15) as usize] as u32) >> (byte >> 4) & 1 != 0
    }
}

/// A value for each ASCII byte, and one for all the others.
#[derive(Clone, Debug)]
pub(crate) struct ByteTable {
    pub(crate) ascii: [u8; 128],
    pub(super) beyond_ascii: u8,
    /// Each row of 16 values XORed with the row before, which is how AVX2 looks them up.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub(super) steps: [[u8; 16]; 8],
}

impl ByteTable {
    pub(crate) const fn new(ascii: [u8; 128], beyond_ascii: u8) -> Self {
        let (mut steps, mut at) = ([[0; 16]; 8], 0);
        while at < ascii.len() {
            steps[at / 16][at % 16] = ascii[at] ^ if at < 16 { 0 } else { ascii[at - 16] };
            at += 1;
        }
        Self { ascii, beyond_ascii, steps }
    }
}

/// What an instruction set provides. A value of the type proves that the processor has it.
pub(crate) trait Kernels: Copy {
    /// 64 bytes in registers.
    type Block: Copy;

    /// The bytes from `at` on, of which there is at least one. Those past the end are in no set
    /// and equal no byte, except that they may equal 0.
    fn load(self, input: &[u8], at: usize) -> Self::Block;
    fn equal(self, block: Self::Block, byte: u8) -> u64;
    fn in_set(self, block: Self::Block, set: &AsciiSet) -> u64;
    fn non_ascii(self, block: Self::Block) -> u64;
    /// For each of the eight bits, the bytes whose value in `table` has it. Those past the end
    /// have the value of 0.
    fn planes(self, block: Self::Block, table: &ByteTable) -> [u64; 8];

    /// Each bit becomes the XOR of itself and all below it.
    fn prefix_xor(self, bits: u64) -> u64;

    /// Writes a token from each bit of `edges` to the next, tagged by its first byte if that
    /// is ASCII. The slots after those may be overwritten. `byte` gives the block's byte at an offset
    /// of up to 64.
    #[inline(always)]
    fn write_tokens(
        self,
        (_, byte): (Self::Block, impl Fn(usize) -> u8),
        at: usize,
        mut edges: u64,
        tags: &[u8; 256],
        out: &mut [Token; BLOCK],
    ) {
        let (at, mut start) = (at as u32, edges.trailing_zeros());
        // Whole groups are written whatever the count, which spares most branches.
        for group in out.as_chunks_mut::<4>().0 {
            for slot in group {
                edges &= edges.wrapping_sub(1);
                let end = edges.trailing_zeros();
                let tag = Tag(tags[usize::from(byte(start as usize))].into());
                *slot = Token { start: at.wrapping_add(start), end: at.wrapping_add(end), tag };
                start = end;
            }
            if edges & edges.wrapping_sub(1) == 0 {
                break;
            }
        }
    }
}

/// Work that is compiled once for each instruction set.
pub(crate) trait Job {
    type Output;
    /// Must be `#[inline(always)]`, like all it calls, to be compiled with the set's features.
    fn with_masks<K: Kernels>(self, kernels: K) -> Self::Output;
    fn without_masks(self) -> Self::Output;
}

/// The bits below `bit`, which is less than 64.
#[inline(always)]
pub(crate) const fn below(bit: u32) -> u64 {
    !(u64::MAX << bit)
}

/// The bytes that backslashes hide, and whether the first of the next block is one.
#[inline(always)]
pub(super) fn hidden_by(backslashes: u64, first_is_hidden: bool) -> (u64, bool) {
    const EVEN: u64 = 0x5555_5555_5555_5555;
    let backslashes = backslashes & !u64::from(first_is_hidden);
    let after_backslash = backslashes << 1 | u64::from(first_is_hidden);
    // In a run of backslashes every second byte is hidden. The sum clears the runs that start on
    // an odd bit, which tells the two alignments apart.
    let odd_starts = backslashes & !EVEN & !after_backslash;
    let (even_runs, carry) = odd_starts.overflowing_add(backslashes);
    ((EVEN ^ even_runs << 1) & after_backslash, carry)
}

pub(super) struct FindUnescaped<'a> {
    pub(super) input: &'a [u8],
    pub(super) at: usize,
    pub(super) quote: u8,
}

impl Job for FindUnescaped<'_> {
    type Output = Result<usize, usize>;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> Self::Output {
        let Self { input, mut at, quote } = self;
        let mut first_is_hidden = false;
        while at + BLOCK <= input.len() {
            let block = k.load(input, at);
            let hidden;
            (hidden, first_is_hidden) = hidden_by(k.equal(block, b'\\'), first_is_hidden);
            let quotes = k.equal(block, quote) & !hidden;
            if quotes != 0 {
                return Ok(at + quotes.trailing_zeros() as usize);
            }
            at += BLOCK;
        }
        portable::find_unescaped(input, at - usize::from(first_is_hidden), quote)
    }

    fn without_masks(self) -> Self::Output {
        portable::find_unescaped(self.input, self.at, self.quote)
    }
}

pub(super) struct CountLines<'a>(pub(super) &'a [u8]);

impl Job for CountLines<'_> {
    type Output = usize;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> usize {
        let (mut at, mut count) = (0, 0);
        while at < self.0.len() {
            count += k.equal(k.load(self.0, at), b'\n').count_ones() as usize;
            at += BLOCK;
        }
        count
    }

    fn without_masks(self) -> usize {
        memchr::memchr_iter(b'\n', self.0).count()
    }
}
