//! The kernels for x86-64 that are detected at run time.

mod avx2;
mod avx512;

use std::arch::x86_64::*;

pub(super) use avx2::Avx2;
pub(super) use avx512::Avx512;

use super::BLOCK;
use super::lanes::{Lanes, Vector};

#[inline]
fn row(bytes: &[u8; 16]) -> __m128i {
    Vector::load(bytes).0
}

/// A carry-less product with all ones.
#[inline]
#[target_feature(enable = "pclmulqdq")]
fn prefix_xor(bits: u64) -> u64 {
    let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(bits as i64), _mm_set1_epi8(-1));
    _mm_cvtsi128_si64(product) as u64
}

/// Hides where a mask came from. Otherwise LLVM does the arithmetic on masks as vectors of 64
/// booleans, which is several times slower.
#[inline(always)]
fn opaque(mut mask: u64) -> u64 {
    // SAFETY: the assembly is only a comment.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags));
    }
    mask
}

/// Asks for the text that is some windows ahead. Where each window starts depends on the last, and
/// the processor's own prefetcher falls behind.
#[inline(always)]
fn prefetch(rest: &[u8]) {
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address has no visible effect.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(rest.as_ptr().wrapping_add(16 * BLOCK).cast()) }
}
