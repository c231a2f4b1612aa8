//! The safe twins of the vector kernels. They are what runs on processors without those.

use super::CHUNK;

static IS_COMMON_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

#[inline(always)]
pub(super) fn common_word_end(input: &[u8], mut at: usize) -> usize {
    if let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk::<CHUNK>)
        && let Some(len) = chunk.iter().position(|&byte| !IS_COMMON_WORD_BYTE[usize::from(byte)])
    {
        return at + len;
    }
    while at < input.len() && IS_COMMON_WORD_BYTE[usize::from(input[at])] {
        at += 1;
    }
    at
}

pub(super) fn hex_end(input: &[u8], at: usize) -> usize {
    let rest = input.get(at..).unwrap_or_default();
    // No early exit inside a group, so that the compiler can test its bytes side by side.
    let is_hex = |byte: u8| (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6);
    let all_hex = |group: &&[u8; 16]| group.iter().fold(true, |all, &byte| all & is_hex(byte));
    let grouped = 16 * rest.as_chunks().0.iter().take_while(all_hex).count();
    at + grouped + rest[grouped..].iter().take_while(|&&byte| is_hex(byte)).count()
}

/// Eight bytes at a time in an integer.
#[inline]
pub(super) fn find_any<const N: usize>(input: &[u8], mut at: usize, wanted: [u8; N]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // Exact up to the first zero byte, which is the only one that counts.
    let zero_bytes = |word: u64| word.wrapping_sub(ONES) & !word & ONES << 7;
    while let Some(bytes) = input.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*bytes);
        let found = wanted
            .into_iter()
            .fold(0, |any, byte| any | zero_bytes(word ^ (ONES * u64::from(byte))));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < input.len() && !wanted.contains(&input[at]) {
        at += 1;
    }
    at.min(input.len())
}

pub(super) fn find_unescaped(input: &[u8], from: usize, quote: u8) -> Result<usize, usize> {
    let mut at = from;
    loop {
        // Backslashes can be many, and only those just before a quote matter.
        at = find_any(input, at, [quote]);
        let is_hidden = input[from..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2;
        if at == input.len() {
            return Err(at - is_hidden);
        } else if is_hidden == 0 {
            return Ok(at);
        }
        at += 1;
    }
}
