//! The operations on 16-byte vectors that each processor supplies.

use crate::scan::CHUNK;

/// Sixteen bytes. A test gives `FF` where it holds, and 0 elsewhere.
pub(in crate::scan) trait Lanes: Copy {
    /// The name of the instruction set, which is part of the target and needs no detection.
    const NAME: &str;

    fn load(chunk: &[u8; CHUNK]) -> Self;
    fn splat(byte: u8) -> Self;
    fn or(self, other: Self) -> Self;
    fn equal(self, byte: u8) -> Self;
    /// Tests for `first..first + count`.
    fn in_range(self, first: u8, count: u8) -> Self;
    /// The first lane in which a test holds, or else 16.
    fn first_true(self) -> usize;
    /// The first lane in which it does not, or else 16.
    fn first_false(self) -> usize;
}
