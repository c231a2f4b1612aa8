//! Reads the input 16 bytes at a time, without going past its end.

/// The width of the kernels that the states use inline.
pub(crate) const CHUNK: usize = 16;

/// Calls `read` on the 16 bytes at `at`, with zeros past the end of the input.
#[inline(always)]
pub fn with_chunk<T>(input: &[u8], at: usize, read: impl FnOnce(&[u8; CHUNK]) -> T) -> T {
    let padded;
    read(match input.get(at..).and_then(<[u8]>::first_chunk) {
        Some(chunk) => chunk,
        None => {
            padded = padded_tail(input, at).to_le_bytes();
            &padded
        }
    })
}

/// The fewer than 16 bytes from `at` on.
#[cold]
#[inline]
fn padded_tail(input: &[u8], at: usize) -> u128 {
    let tail = input.get(at..).unwrap_or_default();
    match input.last_chunk::<CHUNK>() {
        Some(last) if !tail.is_empty() => u128::from_le_bytes(*last) >> (8 * (CHUNK - tail.len())),
        _ => tail.iter().rev().fold(0, |bytes, &byte| bytes << 8 | u128::from(byte)),
    }
}
