//! 16-byte kernels that the states use inline.

use std::arch::x86_64::*;

use crate::scan::{CHUNK, with_chunk};

#[inline(always)]
pub(super) fn load(chunk: &[u8; CHUNK]) -> __m128i {
    // SAFETY: the reference is valid for the 16 bytes read, and the load needs no alignment.
    unsafe { _mm_loadu_si128(chunk.as_ptr().cast()) }
}

/// The bytes that lie in `first..first + count`.
#[inline]
#[target_feature(enable = "sse2")]
fn in_range(bytes: __m128i, first: u8, count: u8) -> __m128i {
    // SSE2 compares only signed bytes, so move the range to the bottom of theirs.
    let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80u8.wrapping_sub(first) as i8));
    _mm_cmplt_epi8(moved, _mm_set1_epi8((0x80 + count) as i8))
}

/// The digits, and the first `letters` letters in either case.
#[inline]
#[target_feature(enable = "sse2")]
fn alphanumeric(bytes: __m128i, letters: u8) -> __m128i {
    let lower_case = _mm_or_si128(bytes, _mm_set1_epi8(0x20));
    _mm_or_si128(in_range(lower_case, b'a', letters), in_range(bytes, b'0', 10))
}

/// The end of a run that holds no 0, so that the padding after the input ends it.
#[inline(always)]
fn run_end(input: &[u8], mut at: usize, members: impl Fn(__m128i) -> i32) -> usize {
    loop {
        let len = (!members(with_chunk(input, at, load))).trailing_zeros() as usize;
        if len < CHUNK {
            return at + len;
        }
        at += CHUNK;
    }
}

#[inline(always)]
pub(in crate::scan) fn common_word_end(input: &[u8], at: usize) -> usize {
    // SAFETY: every x86-64 processor has SSE2.
    run_end(input, at, |bytes| unsafe {
        let underscores = _mm_cmpeq_epi8(bytes, _mm_set1_epi8(b'_' as i8));
        _mm_movemask_epi8(_mm_or_si128(alphanumeric(bytes, 26), underscores))
    })
}

#[inline(always)]
pub(in crate::scan) fn hex_end(input: &[u8], at: usize) -> usize {
    // SAFETY: every x86-64 processor has SSE2.
    run_end(input, at, |bytes| unsafe { _mm_movemask_epi8(alphanumeric(bytes, 6)) })
}

#[inline(always)]
pub(in crate::scan) fn find_any<const N: usize>(
    input: &[u8],
    mut at: usize,
    bytes: [u8; N],
) -> usize {
    // SAFETY: every x86-64 processor has SSE2.
    let matches = |chunk: &[u8; CHUNK]| unsafe {
        let equal = |byte: u8| _mm_cmpeq_epi8(load(chunk), _mm_set1_epi8(byte as i8));
        _mm_movemask_epi8(
            bytes.into_iter().fold(_mm_setzero_si128(), |any, byte| _mm_or_si128(any, equal(byte))),
        ) as u32
    };
    while let Some(chunk) = input.get(at..at + CHUNK).and_then(<[u8]>::first_chunk) {
        let found = matches(chunk);
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += CHUNK;
    }
    (at + with_chunk(input, at, matches).trailing_zeros() as usize).min(input.len())
}
