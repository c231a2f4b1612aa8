//! 64-byte masks, and tokens sixteen at a time, with AVX-512 VBMI2.

use std::arch::x86_64::*;

use super::{Avx2, opaque, prefetch, prefix_xor, row};
use crate::Token;
use crate::scan::{AsciiSet, BLOCK, ByteTable, Job, Kernels, below};

/// Exists only if the processor has every feature that `run` enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Avx512(());

const INDICES: [u8; BLOCK] = {
    let mut indices = [0; BLOCK];
    let mut i = 0;
    while i < BLOCK {
        indices[i] = i as u8;
        i += 1;
    }
    indices
};

/// Sixteen tokens fill three registers with the 32-bit fields start, end and tag. For each: where
/// the low byte of each field is among 32 edges and 32 tags, and all ones in its offsets.
const SPREAD: [([u8; BLOCK], [u8; BLOCK]); 3] = {
    let mut spread = [([0; BLOCK], [0; BLOCK]); 3];
    let mut byte = 0;
    while byte < 3 * BLOCK {
        let (register, field) = (&mut spread[byte / BLOCK], byte / 4);
        register.0[byte % BLOCK] = (field / 3 + [0, 1, 32][field % 3]) as u8;
        register.1[byte % BLOCK] = [0xff, 0xff, 0][field % 3];
        byte += 1;
    }
    spread
};
const LOW_BYTES: u64 = 0x1111_1111_1111_1111;

impl Avx512 {
    pub(crate) fn detect() -> Option<Self> {
        let present = Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2");
        present.then_some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
        fn enabled<J: Job>(kernels: Avx512, job: J) -> J::Output {
            job.with_masks(kernels)
        }
        // SAFETY: `self` proves that `detect` found these features.
        unsafe { enabled(self, job) }
    }

    #[inline(always)]
    fn register(self, bytes: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the unaligned load reads the array's 64 bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    /// The value of each byte, whose top bit is not looked at.
    #[inline(always)]
    fn ascii_values(self, block: __m512i, table: &[u8; 128]) -> __m512i {
        let rows = table.as_chunks().0;
        // SAFETY: `self` proves AVX-512 and VBMI.
        unsafe { _mm512_permutex2var_epi8(self.register(&rows[0]), block, self.register(&rows[1])) }
    }

    /// Writes sixteen tokens. `LANES` picks two 16-byte lanes of the edges and two of the tags.
    #[inline(always)]
    fn write_group<const LANES: i32>(
        self,
        [edges, tags]: [__m512i; 2],
        at: usize,
        out: &mut [Token; 16],
    ) {
        for (register, (picks, offsets)) in SPREAD.iter().enumerate() {
            // SAFETY: `self` proves AVX-512 and VBMI. Sixteen tokens are 192 bytes, which the
            // three unaligned stores fill. A token is three `u32`s, so any bits are valid.
            unsafe {
                let bytes = _mm512_shuffle_i32x4::<LANES>(edges, tags);
                let fields =
                    _mm512_maskz_permutexvar_epi8(opaque(LOW_BYTES), self.register(picks), bytes);
                let base = _mm512_and_si512(_mm512_set1_epi32(at as i32), self.register(offsets));
                let fields = _mm512_add_epi32(fields, base);
                _mm512_storeu_si512(out.as_mut_ptr().cast::<__m512i>().add(register), fields);
            }
        }
    }
}

impl Kernels for Avx512 {
    type Block = __m512i;

    #[inline(always)]
    fn load(self, input: &[u8], at: usize) -> __m512i {
        let rest = &input[at..];
        prefetch(rest);
        match rest.first_chunk() {
            Some(bytes) => self.register(bytes),
            // SAFETY: `self` proves AVX-512. A masked load touches only the bytes in its mask,
            // which are the fewer than 64 of `rest`.
            None => unsafe {
                _mm512_maskz_loadu_epi8(below(rest.len() as u32), rest.as_ptr().cast())
            },
        }
    }

    #[inline(always)]
    fn equal(self, block: __m512i, byte: u8) -> u64 {
        // SAFETY: `self` proves AVX-512.
        opaque(unsafe { _mm512_cmpeq_epi8_mask(block, _mm512_set1_epi8(byte as i8)) })
    }

    #[inline(always)]
    fn in_set(self, block: __m512i, set: &AsciiSet) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let nibbles = _mm512_and_si512(_mm512_srli_epi16::<4>(block), _mm512_set1_epi8(15));
            let bit =
                _mm512_shuffle_epi8(_mm512_broadcast_i32x4(row(&AsciiSet::NIBBLE_BITS)), nibbles);
            let entry = _mm512_shuffle_epi8(_mm512_broadcast_i32x4(row(&set.0)), block);
            opaque(_mm512_test_epi8_mask(entry, bit))
        }
    }

    #[inline(always)]
    fn non_ascii(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        opaque(unsafe { _mm512_movepi8_mask(block) })
    }

    #[inline(always)]
    fn planes(self, block: __m512i, table: &ByteTable) -> [u64; 8] {
        let (ascii, mut planes) = (self.ascii_values(block, &table.ascii), [0; 8]);
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let values =
                _mm512_mask_set1_epi8(ascii, _mm512_movepi8_mask(block), table.beyond_ascii as i8);
            for (bit, plane) in planes.iter_mut().enumerate() {
                *plane = opaque(_mm512_test_epi8_mask(values, _mm512_set1_epi8(1 << bit)));
            }
        }
        planes
    }

    #[inline(always)]
    fn prefix_xor(self, bits: u64) -> u64 {
        // SAFETY: `self` proves PCLMULQDQ.
        unsafe { prefix_xor(bits) }
    }

    #[inline(always)]
    fn write_tokens(
        self,
        (block, _): (__m512i, impl Fn(usize) -> u8),
        at: usize,
        edges: u64,
        tags: &[u8; 256],
        out: &mut [Token; BLOCK],
    ) {
        let tags = self.ascii_values(block, &tags.as_chunks().0[0]);
        // SAFETY: `self` proves AVX-512, VBMI and VBMI2.
        let packed = unsafe {
            let offsets = _mm512_maskz_compress_epi8(edges, self.register(&INDICES));
            [offsets, _mm512_maskz_compress_epi8(edges, tags)]
        };
        let groups = out.as_chunks_mut().0;
        self.write_group::<0b00_00_01_00>(packed, at, &mut groups[0]);
        self.write_group::<0b01_01_10_01>(packed, at, &mut groups[1]);
        if edges.count_ones() > 33 {
            self.write_group::<0b10_10_11_10>(packed, at, &mut groups[2]);
            self.write_group::<0b11_11_11_11>(packed, at, &mut groups[3]);
        }
    }
}
