//! Kernels on 16-byte vectors, written once over the few operations that each processor supplies.

cfg_select! {
    target_arch = "x86_64" => {
        #[allow(unsafe_code)]
        mod sse2;
        pub(super) use sse2::Vector;
    }
    target_arch = "aarch64" => {
        mod blocks;
        #[allow(unsafe_code)]
        mod neon;
        pub(super) use {blocks::Blocks, neon::Vector};
    }
    _ => {
        mod blocks;
        mod simd128;
        pub(super) use {blocks::Blocks, simd128::Vector};
    }
}

use super::{CHUNK, with_chunk};

/// Sixteen bytes. A test gives `FF` where it holds, and 0 elsewhere.
pub(super) trait Lanes: Copy {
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

/// The digits, and the first `letters` letters in either case.
#[inline]
fn alphanumeric(bytes: Vector, letters: u8) -> Vector {
    bytes.or(Vector::splat(0x20)).in_range(b'a', letters).or(bytes.in_range(b'0', 10))
}

/// The end of a run that holds no 0, so that the padding after the input ends it.
#[inline(always)]
fn run_end(input: &[u8], mut at: usize, members: impl Fn(Vector) -> Vector) -> usize {
    loop {
        let len = members(with_chunk(input, at, Vector::load)).first_false();
        if len < CHUNK {
            return at + len;
        }
        at += CHUNK;
    }
}

#[inline(always)]
pub(super) fn common_word_end(input: &[u8], at: usize) -> usize {
    run_end(input, at, |bytes| alphanumeric(bytes, 26).or(bytes.equal(b'_')))
}

#[inline]
pub(super) fn hex_end(input: &[u8], at: usize) -> usize {
    run_end(input, at, |bytes| alphanumeric(bytes, 6))
}

#[inline(always)]
pub(super) fn find_any<const N: usize>(input: &[u8], mut at: usize, wanted: [u8; N]) -> usize {
    let find = |chunk: &[u8; CHUNK]| {
        let bytes = Vector::load(chunk);
        wanted
            .into_iter()
            .fold(Vector::splat(0), |any, byte| any.or(bytes.equal(byte)))
            .first_true()
    };
    while let Some(chunk) = input.get(at..at + CHUNK).and_then(<[u8]>::first_chunk) {
        match find(chunk) {
            CHUNK.. => at += CHUNK,
            found => return at + found,
        }
    }
    (at + with_chunk(input, at, find)).min(input.len())
}
