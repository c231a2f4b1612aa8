//! Kernels on 16-byte vectors, written once over the few operations that each processor supplies.

mod operations;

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

use std::hint::cold_path;

use super::{CHUNK, with_chunk};
pub(super) use operations::Lanes;

/// The digits, and the first `letters` letters in either case.
#[inline]
fn alphanumeric(bytes: Vector, letters: u8) -> Vector {
    bytes.or(Vector::splat(0x20)).in_range(b'a', letters).or(bytes.in_range(b'0', 10))
}

/// The first offset from `at` on at which `find` finds something, or else the length of the input.
#[inline(always)]
fn search(input: &[u8], mut at: usize, find: impl Fn(Vector) -> usize) -> usize {
    while let Some(chunk) = input.get(at..at + CHUNK).and_then(<[u8]>::first_chunk) {
        match find(Vector::load(chunk)) {
            CHUNK.. => at += CHUNK,
            found => return at + found,
        }
    }
    cold_path();
    (at + find(with_chunk(input, at, Vector::load))).min(input.len())
}

#[inline(always)]
pub(super) fn common_word_end(input: &[u8], at: usize) -> usize {
    let find = |bytes| alphanumeric(bytes, 26).or(bytes.equal(b'_')).first_false();
    // Few words need the loop.
    match input.get(at..).and_then(<[u8]>::first_chunk).map(|chunk| find(Vector::load(chunk))) {
        Some(len @ ..CHUNK) => at + len,
        _ => {
            cold_path();
            search(input, at, find)
        }
    }
}

#[inline]
pub(super) fn hex_end(input: &[u8], at: usize) -> usize {
    search(input, at, |bytes| alphanumeric(bytes, 6).first_false())
}

#[inline(always)]
pub(super) fn find_any<const N: usize>(input: &[u8], at: usize, wanted: [u8; N]) -> usize {
    search(input, at, |bytes| {
        wanted
            .into_iter()
            .fold(Vector::splat(0), |any, byte| any.or(bytes.equal(byte)))
            .first_true()
    })
}
