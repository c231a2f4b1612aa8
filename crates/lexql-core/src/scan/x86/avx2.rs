//! 64-byte masks from two AVX2 registers.

use std::arch::x86_64::*;
use std::hint::cold_path;

use super::{opaque, prefetch, prefix_xor, row};
use crate::scan::{AsciiSet, BLOCK, ByteTable, Job, Kernels};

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
            let bit = _mm256_shuffle_epi8(
                _mm256_broadcastsi128_si256(row(&AsciiSet::NIBBLE_BITS)),
                nibbles,
            );
            let entry = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(row(&set.0)), bytes);
            // Bytes from 80 up have entry 0, and must not match their bit, which is 0 too.
            let wanted = _mm256_max_epu8(bit, _mm256_set1_epi8(1));
            _mm256_cmpeq_epi8(_mm256_and_si256(entry, wanted), wanted)
        }
    }

    /// The value of each ASCII byte.
    #[inline(always)]
    fn ascii_values(self, mut bytes: __m256i, table: &ByteTable) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            // A shuffle gives 0 for a negative index, so a byte takes the steps up to its own row.
            let mut values = _mm256_setzero_si256();
            for step in &table.steps {
                let step = _mm256_broadcastsi128_si256(row(step));
                values = _mm256_xor_si256(values, _mm256_shuffle_epi8(step, bytes));
                bytes = _mm256_sub_epi8(bytes, _mm256_set1_epi8(16));
            }
            values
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
    fn planes(self, block: Block, table: &ByteTable) -> [u64; 8] {
        let ([low, high], mut planes) = (block.halves, [0; 8]);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let beyond_ascii = _mm256_set1_epi8(table.beyond_ascii as i8);
            let mut low = _mm256_blendv_epi8(self.ascii_values(low, table), beyond_ascii, low);
            let mut high = _mm256_blendv_epi8(self.ascii_values(high, table), beyond_ascii, high);
            for plane in planes.iter_mut().rev() {
                *plane = self.mask([low, high], Block { surplus: 0, ..block });
                (low, high) = (_mm256_add_epi8(low, low), _mm256_add_epi8(high, high));
            }
        }
        if block.surplus > 0 {
            cold_path();
            for (bit, plane) in planes.iter_mut().enumerate() {
                let padding = u64::from(table.ascii[0] >> bit & 1).wrapping_neg();
                *plane = *plane >> block.surplus | padding << (BLOCK as u32 - block.surplus);
            }
        }
        planes
    }

    #[inline(always)]
    fn prefix_xor(self, bits: u64) -> u64 {
        // SAFETY: `self` proves PCLMULQDQ.
        unsafe { prefix_xor(bits) }
    }
}
