//! Decodes long text in bounded memory.

use crate::Dialect;

/// Long text is decoded in chunks of about this size, so that it is never held twice.
const CHUNK_BYTES: usize = 32 << 10;

/// In no character set is a byte below this one part of a multi-byte character.
pub(crate) const LOWEST_TRAIL_BYTE: u8 = b'0';

/// Splits `text` between characters, into chunks that can be decoded one at a time.
pub fn decodable_chunks<'a>(
    dialect: &impl Dialect,
    mut text: &'a [u8],
) -> impl Iterator<Item = &'a [u8]> {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let len = first_chunk_len(dialect, text);
        text.split_off(..len)
    })
}

/// The length of the first chunk. In character sets such as GBK a boundary cannot be found by looking
/// back, so this walks forward from the last byte that is surely a character of its own.
#[inline]
fn first_chunk_len(dialect: &impl Dialect, text: &[u8]) -> usize {
    if text.len() <= CHUNK_BYTES {
        return text.len();
    }
    let last_sure_boundary = text[..CHUNK_BYTES].iter().rposition(|&byte| byte < LOWEST_TRAIL_BYTE);
    let mut len = last_sure_boundary.unwrap_or(0);
    while len < CHUNK_BYTES {
        len += dialect.classes().char_len(&text[len..]);
    }
    len
}
