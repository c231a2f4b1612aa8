//! The vector operations of x86-64.

use std::arch::x86_64::*;

use super::{CHUNK, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct Vector(pub(crate) __m128i);

impl Vector {
    #[inline]
    fn bits(self) -> u32 {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { _mm_movemask_epi8(self.0) as u32 }
    }
}

impl Lanes for Vector {
    const NAME: &str = "sse2";

    #[inline]
    fn load(chunk: &[u8; CHUNK]) -> Self {
        // SAFETY: the reference is valid for the 16 bytes read, and the load needs no alignment.
        Self(unsafe { _mm_loadu_si128(chunk.as_ptr().cast()) })
    }

    #[inline]
    fn splat(byte: u8) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        Self(unsafe { _mm_set1_epi8(byte as i8) })
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline]
    fn equal(self, byte: u8) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        Self(unsafe { _mm_cmpeq_epi8(self.0, Self::splat(byte).0) })
    }

    #[inline]
    fn in_range(self, first: u8, count: u8) -> Self {
        // SSE2 compares only signed bytes, so move the range to the bottom of theirs.
        let (shift, limit) = (Self::splat(0x80u8.wrapping_sub(first)), Self::splat(0x80 + count));
        // SAFETY: every x86-64 processor has SSE2.
        Self(unsafe { _mm_cmplt_epi8(_mm_add_epi8(self.0, shift.0), limit.0) })
    }

    #[inline]
    fn first_true(self) -> usize {
        (self.bits() as u16).trailing_zeros() as usize
    }

    #[inline]
    fn first_false(self) -> usize {
        self.bits().trailing_ones() as usize
    }
}
