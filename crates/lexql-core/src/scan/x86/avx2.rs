//! 64-byte masks from two AVX2 registers.

use std::arch::x86_64::*;

use super::{INDICES, NIBBLE_BITS, opaque, prefetch, prefix_xor, sse2};
use crate::Token;
use crate::scan::{AsciiSet, BLOCK, Job, Kernels};

/// Exists only if the processor has every feature that `run` enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("pclmulqdq");
        present.then_some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
        fn enabled<J: Job>(kernels: Avx2, job: J) -> J::Output {
            job.with_masks(kernels)
        }
        // SAFETY: `self` proves that `detect` found these features.
        unsafe { enabled(self, job) }
    }

    #[inline(always)]
    fn block(self, bytes: &[u8; BLOCK], surplus: usize) -> Block {
        let start = bytes.as_ptr().cast::<__m256i>();
        // SAFETY: `self` proves AVX2, and the two unaligned loads read the array's 64 bytes.
        let halves = unsafe { [_mm256_loadu_si256(start), _mm256_loadu_si256(start.add(1))] };
        Block { halves, surplus: surplus as u32 }
    }

    /// The top bit of each byte.
    #[inline(always)]
    fn mask(self, [low, high]: [__m256i; 2], block: Block) -> u64 {
        // SAFETY: `self` proves AVX2.
        let (low, high) = unsafe { (_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)) };
        (opaque((low as u32).into()) | opaque((high as u32).into()) << 32) >> block.surplus
    }

    #[inline(always)]
    fn members(self, bytes: __m256i, set: &AsciiSet) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
            let bit =
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(sse2::load(&NIBBLE_BITS)), nibbles);
            let entry = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(sse2::load(&set.0)), bytes);
            // Bytes from 80 up have entry 0, and must not match their bit, which is 0 too.
            let wanted = _mm256_max_epu8(bit, _mm256_set1_epi8(1));
            _mm256_cmpeq_epi8(_mm256_and_si256(entry, wanted), wanted)
        }
    }
}

/// For each eight bits, the shuffle that moves the two-byte pairs of the set ones to the front.
static PACK: [[u8; 16]; 256] = {
    let mut shuffles = [[0; 16]; 256];
    let mut bits = 0;
    while bits < 256 {
        let (mut left, mut to) = (bits as u8, 0);
        while left != 0 {
            shuffles[bits][to] = 2 * left.trailing_zeros() as u8;
            shuffles[bits][to + 1] = shuffles[bits][to] + 1;
            (left, to) = (left & (left - 1), to + 2);
        }
        bits += 1;
    }
    shuffles
};

/// Eight tokens fill three registers with the 32-bit fields start, end and tag. For each: the
/// first pair that it needs, the shuffle that spreads the pairs, and all ones in its offsets.
const SPREAD: [(usize, [u8; 32], [u8; 32]); 3] = {
    let mut spread = [(0, [0x80; 32], [0; 32]); 3];
    let mut field = 0;
    while field < 24 {
        let (register, at) = (field / 8, field % 8 * 4);
        spread[register].0 = 2 * register;
        spread[register].1[at] = (2 * (field / 3 - 2 * register) + [0, 2, 1][field % 3]) as u8;
        let mut byte = 0;
        while byte < 4 && field % 3 != 2 {
            spread[register].2[at + byte] = 0xff;
            byte += 1;
        }
        field += 1;
    }
    spread
};

impl Avx2 {
    #[inline(always)]
    fn register(self, bytes: &[u8; 32]) -> __m256i {
        // SAFETY: `self` proves AVX2, and the unaligned load reads the array's 32 bytes.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    /// The offset and the tag of each of 32 bytes, in four groups of eight pairs.
    #[inline(always)]
    fn pairs_of(self, bytes: __m256i, first: u8, tags: &[u8; 128]) -> [__m128i; 4] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            // A shuffle gives 0 where the top bit is set, which is so for all but one row's bytes.
            let mut found = _mm256_setzero_si256();
            for (row, tags) in tags.as_chunks().0.iter().enumerate() {
                let in_row = _mm256_xor_si256(bytes, _mm256_set1_epi8(16 * row as i8));
                let index = _mm256_adds_epu8(in_row, _mm256_set1_epi8(0x70));
                let row = _mm256_broadcastsi128_si256(sse2::load(tags));
                found = _mm256_or_si256(found, _mm256_shuffle_epi8(row, index));
            }
            let offsets = self.register(&INDICES.as_chunks().0[usize::from(first / 32)]);
            let (low, high) =
                (_mm256_unpacklo_epi8(offsets, found), _mm256_unpackhi_epi8(offsets, found));
            [
                _mm256_castsi256_si128(low),
                _mm256_castsi256_si128(high),
                _mm256_extracti128_si256::<1>(low),
                _mm256_extracti128_si256::<1>(high),
            ]
        }
    }

    /// `pairs` holds at least twelve.
    #[inline(always)]
    fn write_eight(self, pairs: &[u8], base: usize, out: &mut [Token; 8]) {
        for (register, (first, shuffle, offsets)) in SPREAD.iter().enumerate() {
            let Some(pairs) = pairs[2 * first..].first_chunk() else { return };
            // SAFETY: `self` proves AVX2. Eight tokens are 96 bytes, which the three unaligned
            // stores fill. A token is three `u32`s, so any bits are valid.
            unsafe {
                let fields = _mm256_shuffle_epi8(
                    _mm256_broadcastsi128_si256(sse2::load(pairs)),
                    self.register(shuffle),
                );
                let base = _mm256_and_si256(_mm256_set1_epi32(base as i32), self.register(offsets));
                _mm256_storeu_si256(
                    out.as_mut_ptr().cast::<__m256i>().add(register),
                    _mm256_add_epi32(fields, base),
                );
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Block {
    halves: [__m256i; 2],
    /// Near the end, the input's last 64 bytes are loaded. So many of them come too early.
    surplus: u32,
}

impl Kernels for Avx2 {
    type Block = Block;

    #[inline(always)]
    fn load(self, input: &[u8], at: usize) -> Block {
        let rest = &input[at..];
        prefetch(rest);
        if let Some(bytes) = rest.first_chunk() {
            self.block(bytes, 0)
        } else if let Some(bytes) = input.last_chunk() {
            self.block(bytes, BLOCK - rest.len())
        } else {
            let mut padded = [0; BLOCK];
            padded[..rest.len()].copy_from_slice(rest);
            self.block(&padded, 0)
        }
    }

    #[inline(always)]
    fn equal(self, block: Block, byte: u8) -> u64 {
        let [low, high] = block.halves;
        // SAFETY: `self` proves AVX2.
        let equal = unsafe {
            let wanted = _mm256_set1_epi8(byte as i8);
            [_mm256_cmpeq_epi8(low, wanted), _mm256_cmpeq_epi8(high, wanted)]
        };
        self.mask(equal, block)
    }

    #[inline(always)]
    fn in_set(self, block: Block, set: &AsciiSet) -> u64 {
        let [low, high] = block.halves;
        self.mask([self.members(low, set), self.members(high, set)], block)
    }

    #[inline(always)]
    fn non_ascii(self, block: Block) -> u64 {
        self.mask(block.halves, block)
    }

    #[inline(always)]
    fn prefix_xor(self, bits: u64) -> u64 {
        // SAFETY: `self` proves PCLMULQDQ.
        unsafe { prefix_xor(bits) }
    }

    #[inline(always)]
    fn write_tokens(
        self,
        block: Block,
        at: usize,
        edges: u64,
        tags: &[u8; 128],
        out: &mut [Token; BLOCK],
    ) {
        // Each token's offset and tag, side by side. A group's surplus is overwritten by the next.
        let mut pairs = [[0u8; 2]; BLOCK + 8];
        let tokens = edges.count_ones().saturating_sub(1) as usize;
        let (edges, base) = (edges << block.surplus, at.wrapping_sub(block.surplus as usize));
        let mut count = 0;
        for (half, first) in [(block.halves[0], 0), (block.halves[1], 32)] {
            for (group, unpacked) in self.pairs_of(half, first, tags).into_iter().enumerate() {
                let bits = (edges >> (usize::from(first) + 8 * group)) as u8;
                // SAFETY: `self` proves SSSE3. `count` is at most 56 here, so the 16 bytes that
                // are stored lie in `pairs`.
                unsafe {
                    let packed = _mm_shuffle_epi8(unpacked, sse2::load(&PACK[usize::from(bits)]));
                    _mm_storeu_si128(pairs[count..][..8].as_mut_ptr().cast(), packed);
                }
                count += bits.count_ones() as usize;
            }
        }
        pairs[count][0] = BLOCK as u8; // The end of the input, if the shift has lost that edge.
        // Whole groups are written whatever the count, which spares most branches.
        for (group, out) in out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
            for (four, out) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                self.write_eight(pairs[16 * group + 8 * four..][..12].as_flattened(), base, out);
            }
            if tokens <= 16 * (group + 1) {
                break;
            }
        }
    }
}
