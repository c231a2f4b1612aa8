//! The vector operations of WebAssembly.

use std::arch::wasm32::*;

use super::blocks::Tables;
use super::{CHUNK, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct Vector(v128);

impl Lanes for Vector {
    const NAME: &str = "simd128";

    #[inline]
    fn load(chunk: &[u8; CHUNK]) -> Self {
        let bytes = u128::from_le_bytes(*chunk);
        Self(u64x2(bytes as u64, (bytes >> 64) as u64))
    }

    #[inline]
    fn splat(byte: u8) -> Self {
        Self(u8x16_splat(byte))
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        Self(v128_or(self.0, other.0))
    }

    #[inline]
    fn equal(self, byte: u8) -> Self {
        Self(u8x16_eq(self.0, u8x16_splat(byte)))
    }

    #[inline]
    fn in_range(self, first: u8, count: u8) -> Self {
        Self(u8x16_lt(u8x16_sub(self.0, u8x16_splat(first)), u8x16_splat(count)))
    }

    #[inline]
    fn first_true(self) -> usize {
        u8x16_bitmask(self.0).trailing_zeros() as usize
    }

    #[inline]
    fn first_false(self) -> usize {
        u8x16_bitmask(self.0).trailing_ones() as usize
    }
}

impl Tables for Vector {
    #[inline]
    fn shares_a_bit(self, other: Self) -> Self {
        Self(u8x16_ne(v128_and(self.0, other.0), u8x16_splat(0)))
    }

    #[inline]
    fn nibble_values(self, [low, high]: [&[u8; CHUNK]; 2]) -> [Self; 2] {
        [(low, v128_and(self.0, u8x16_splat(15))), (high, u8x16_shr(self.0, 4))]
            .map(|(table, nibbles)| Self(u8x16_swizzle(Self::load(table).0, nibbles)))
    }

    #[inline]
    fn values(self, ascii: &[u8; 128], beyond_ascii: u8) -> Self {
        // A swizzle gives 0 for an index of 16 or more, so each byte finds only its own row.
        let others = v128_and(self.in_range(0x80, 0x80).0, u8x16_splat(beyond_ascii));
        let rows = ascii.as_chunks().0.iter().zip((0..128).step_by(CHUNK));
        rows.fold(Self(others), |values, (row, first)| {
            values.or(Self(u8x16_swizzle(Self::load(row).0, v128_xor(self.0, u8x16_splat(first)))))
        })
    }

    #[inline]
    fn mask(tests: [Self; 4]) -> u64 {
        tests.iter().rev().fold(0, |mask, test| mask << CHUNK | u64::from(u8x16_bitmask(test.0)))
    }
}
