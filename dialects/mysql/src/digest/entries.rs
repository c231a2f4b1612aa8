//! What the list and the text both know of an entry.

pub(super) const ENTRY: usize = size_of::<u16>();

/// By number: a token's text with the space after it and then padding, its length without the
/// padding, and whether an expression starts after it.
pub(super) type Texts = &'static [(&'static str, u8, bool)];

/// Before 9, and from 9 on.
pub(super) static TEXTS: [Texts; 2] = include!(concat!(env!("OUT_DIR"), "/token_texts.rs"));

/// Appends the first `len` bytes of `source`. A copy of fixed size is much quicker than a call.
#[inline(always)]
pub(super) fn append(buffer: &mut Vec<u8>, source: &[u8], len: usize) {
    match source.first_chunk::<32>() {
        Some(chunk) if len <= chunk.len() => {
            let end = buffer.len() + len;
            buffer.extend_from_slice(chunk);
            buffer.truncate(end);
        }
        _ => buffer.extend_from_slice(&source[..len]),
    }
}

#[inline]
pub(super) fn number_at(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}
