//! The encoding of a digest's token list, which `list` writes and `text` reads.
//!
//! The list is a sequence of entries. Each starts with the server's number for a token, in two
//! little-endian bytes. Two kinds of entry go on after that:
//!
//! | Token | Followed by |
//! | --- | --- |
//! | `TOK_IDENT`, `TOK_IDENT_AT` | the identifier's length in two bytes, and then its bytes |
//! | `TOK_BY_NUMERIC_COLUMN` | the column's position in four bytes |

use crate::Version;

/// The size of a token's number, and of an identifier's length.
pub(super) const NUMBER_BYTES: usize = size_of::<u16>();
/// The size of the position in a `TOK_BY_NUMERIC_COLUMN`.
pub(super) const COLUMN_BYTES: usize = size_of::<u32>();

// The number of a single-character token is its byte.
pub(super) const LEFT_PAREN: u16 = b'(' as u16;
pub(super) const RIGHT_PAREN: u16 = b')' as u16;
pub(super) const COMMA: u16 = b',' as u16;
pub(super) const SEMICOLON: u16 = b';' as u16;
pub(super) const QUESTION_MARK: u16 = b'?' as u16;
pub(super) const AT_SIGN: u16 = b'@' as u16;

/// The size of the copy that [`append`] makes. `build.rs` pads the texts of tokens to it.
const FIXED_COPY_BYTES: usize = 32;

/// What the server's digest code knows about a token.
#[derive(Clone, Copy)]
pub(super) struct TokenInfo {
    /// Its text in a digest, padded with spaces for [`append`].
    pub(super) padded_text: &'static str,
    /// The length of the text, with the space after it if it has one.
    pub(super) len: u8,
    /// Whether an expression starts after it, so that a `-` there is a sign.
    pub(super) starts_expression: bool,
}

/// A table that is indexed by the number of a token.
pub(super) type TokenTable = &'static [TokenInfo];

pub(super) static TOKENS_BEFORE_9_6: TokenTable =
    include!(concat!(env!("OUT_DIR"), "/digest_tokens_before_9_6.rs"));
static TOKENS_FROM_9_6: TokenTable =
    include!(concat!(env!("OUT_DIR"), "/digest_tokens_from_9_6.rs"));

#[inline]
pub(super) fn token_table(version: Version) -> TokenTable {
    if version.is_from(9, 6) { TOKENS_FROM_9_6 } else { TOKENS_BEFORE_9_6 }
}

/// Appends the first `len` bytes of `source` to `buffer`.
///
/// If `source` is long enough, it copies a fixed number of bytes and drops the excess, which is
/// much quicker than a call to `memcpy`. So callers pass a `source` that goes on past `len` if they
/// can.
#[inline(always)]
pub(super) fn append(buffer: &mut Vec<u8>, source: &[u8], len: usize) {
    match source.first_chunk::<FIXED_COPY_BYTES>() {
        Some(chunk) if len <= chunk.len() => {
            let end = buffer.len() + len;
            buffer.extend_from_slice(chunk);
            buffer.truncate(end);
        }
        _ => buffer.extend_from_slice(&source[..len]),
    }
}

/// Reads the two-byte number at `offset`.
#[inline]
pub(super) fn number_at(bytes: &[u8], offset: usize) -> u16 {
    u16::from_le_bytes([bytes[offset], bytes[offset + 1]])
}
