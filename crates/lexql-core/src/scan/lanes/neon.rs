//! The vector operations of AArch64.

use std::arch::aarch64::*;

use super::blocks::Tables;
use super::{CHUNK, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct Vector(uint8x16_t);

impl Vector {
    /// Four bits for each lane of a test. NEON has no instruction that gives one.
    #[inline]
    fn nibbles(self) -> u64 {
        // SAFETY: NEON is part of the target.
        unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self.0)))) }
    }
}

impl Lanes for Vector {
    const NAME: &str = "neon";

    #[inline]
    fn load(chunk: &[u8; CHUNK]) -> Self {
        // SAFETY: NEON is part of the target, and the reference is valid for the 16 bytes read.
        Self(unsafe { vld1q_u8(chunk.as_ptr()) })
    }

    #[inline]
    fn splat(byte: u8) -> Self {
        // SAFETY: NEON is part of the target.
        Self(unsafe { vdupq_n_u8(byte) })
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        // SAFETY: NEON is part of the target.
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }

    #[inline]
    fn equal(self, byte: u8) -> Self {
        // SAFETY: NEON is part of the target.
        Self(unsafe { vceqq_u8(self.0, vdupq_n_u8(byte)) })
    }

    #[inline]
    fn in_range(self, first: u8, count: u8) -> Self {
        // SAFETY: NEON is part of the target.
        Self(unsafe { vcltq_u8(vsubq_u8(self.0, vdupq_n_u8(first)), vdupq_n_u8(count)) })
    }

    #[inline]
    fn first_true(self) -> usize {
        self.nibbles().trailing_zeros() as usize / 4
    }

    #[inline]
    fn first_false(self) -> usize {
        self.nibbles().trailing_ones() as usize / 4
    }
}

impl Tables for Vector {
    #[inline]
    fn shares_a_bit(self, other: Self) -> Self {
        // SAFETY: NEON is part of the target.
        Self(unsafe { vtstq_u8(self.0, other.0) })
    }

    #[inline]
    fn nibble_values(self, [low, high]: [&[u8; CHUNK]; 2]) -> [Self; 2] {
        // SAFETY: NEON is part of the target.
        unsafe {
            let nibbles = (vandq_u8(self.0, vdupq_n_u8(15)), vshrq_n_u8::<4>(self.0));
            [Self(vqtbl1q_u8(Self::load(low).0, nibbles.0)), Self(vqtbl1q_u8(Self::load(high).0, nibbles.1))]
        }
    }

    #[inline]
    fn values(self, ascii: &[u8; 128], beyond_ascii: u8) -> Self {
        // SAFETY: NEON is part of the target, and each load reads one half of the array.
        unsafe {
            // Each lookup leaves the lanes alone whose index is 64 or more.
            let low = vqtbx4q_u8(vdupq_n_u8(beyond_ascii), vld1q_u8_x4(ascii.as_ptr()), self.0);
            let high = vld1q_u8_x4(ascii[64..].as_ptr());
            Self(vqtbx4q_u8(low, high, veorq_u8(self.0, vdupq_n_u8(64))))
        }
    }

    #[inline]
    fn mask(tests: [Self; 4]) -> u64 {
        let weights = Self::load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]).0;
        // SAFETY: NEON is part of the target.
        unsafe {
            let [a, b, c, d] = tests.map(|test| vandq_u8(test.0, weights));
            let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
        }
    }
}
