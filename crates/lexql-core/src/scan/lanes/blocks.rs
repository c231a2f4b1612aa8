//! 64-byte masks from four vectors of 16.

use super::{CHUNK, Lanes, Vector};
use crate::scan::{AsciiSet, BLOCK, ByteTable, Kernels};

/// What masks need besides [`Lanes`].
pub(super) trait Tables: Lanes {
    fn shares_a_bit(self, other: Self) -> Self;
    /// The value of each low nibble in the first table, and of each high one in the second.
    fn nibble_values(self, tables: [&[u8; CHUNK]; 2]) -> [Self; 2];
    /// The value of each byte.
    fn values(self, ascii: &[u8; 128], beyond_ascii: u8) -> Self;
    /// One bit for each lane of four tests.
    fn mask(tests: [Self; 4]) -> u64;
}

#[derive(Clone, Copy)]
pub(crate) struct Blocks;

#[inline]
fn vectors(block: &[u8; BLOCK]) -> [Vector; 4] {
    std::array::from_fn(|i| Vector::load(&block.as_chunks().0[i]))
}

impl Kernels for Blocks {
    type Block = [u8; BLOCK];

    #[inline]
    fn load(self, input: &[u8], at: usize) -> Self::Block {
        let rest = &input[at..];
        rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; BLOCK];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        })
    }

    #[inline]
    fn equal(self, block: Self::Block, byte: u8) -> u64 {
        Vector::mask(vectors(&block).map(|bytes| bytes.equal(byte)))
    }

    #[inline]
    fn in_set(self, block: Self::Block, set: &AsciiSet) -> u64 {
        let values = vectors(&block).map(|bytes| bytes.nibble_values([&set.0, &AsciiSet::NIBBLE_BITS]));
        Vector::mask(values.map(|[entry, bit]| entry.shares_a_bit(bit)))
    }

    #[inline]
    fn non_ascii(self, block: Self::Block) -> u64 {
        Vector::mask(vectors(&block).map(|bytes| bytes.shares_a_bit(Vector::splat(0x80))))
    }

    #[inline(always)]
    fn planes(self, block: Self::Block, table: &ByteTable) -> [u64; 8] {
        let values = vectors(&block).map(|bytes| bytes.values(&table.ascii, table.beyond_ascii));
        let mut planes = [0; 8];
        for (bit, plane) in planes.iter_mut().enumerate() {
            *plane = Vector::mask(values.map(|values| values.shares_a_bit(Vector::splat(1 << bit))));
        }
        planes
    }

    #[inline]
    fn prefix_xor(self, bits: u64) -> u64 {
        [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits ^ bits << shift)
    }
}
