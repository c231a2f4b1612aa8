//! The kernels for x86-64. SSE2 is part of the target; the rest is detected at run time.

mod avx2;
mod avx512;
pub(super) mod sse2;

use std::arch::x86_64::*;

pub(super) use avx2::Avx2;
pub(super) use avx512::Avx512;

/// For each high nibble of an ASCII byte, its bit in an entry of an `AsciiSet`.
const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

/// A carry-less product with all ones.
#[inline]
#[target_feature(enable = "pclmulqdq")]
fn prefix_xor(bits: u64) -> u64 {
    let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(bits as i64), _mm_set1_epi8(-1));
    _mm_cvtsi128_si64(product) as u64
}
