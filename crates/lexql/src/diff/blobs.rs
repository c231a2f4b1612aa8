//! Finds what changes in a literal that both sides read as a blob, such as `x'41'` or `b'01'`.
//!
//! The diff and the fixer both ask here, so they agree.

use lexql_core::internal::digit_blob_bytes;

use super::pair::Pair;
use super::text::has_standard_literals;
use crate::{Dialect, Token};

/// Whether the sides take the blob literal `text` for different bytes. `b'01'` is two bits in
/// MySQL, and two characters in BigQuery.
pub(super) fn has_other_bytes(pair: Pair<'_>, text: &[u8]) -> bool {
    if has_standard_literals(pair.from) && has_standard_literals(pair.to) {
        return false;
    }
    pair.from.blob_bytes(text) != pair.to.blob_bytes(text)
}

/// Whether `dialect` reads the blob literal `text` as hexadecimal or binary digits.
pub(super) fn is_in_digits(dialect: &dyn Dialect, text: &[u8]) -> bool {
    has_standard_literals(dialect) || dialect.blob_bytes(text) == digit_blob_bytes(text)
}

/// Whether `blob` is meant as bytes on the `from` side, and would be a bit string on the `to` side.
/// `x'41'` is one byte in MySQL, and eight bits in PostgreSQL.
pub(super) fn becomes_bits(pair: Pair<'_>, previous: Option<Token>, blob: Token) -> bool {
    // A dialect that writes bytes as `'\x41'` keeps `x'41'` for bit strings.
    let has_bit_strings =
        |dialect: &dyn Dialect| dialect.usage().quoting().hex_string_type().is_some();
    if has_bit_strings(pair.from) || !has_bit_strings(pair.to) {
        return false;
    }
    match blob.text(pair.text) {
        // A bit literal stays a bit string when it is a column default (`DEFAULT b'0'`), or when
        // its length is not a multiple of 8.
        text @ [b'b' | b'B', _, bits @ .., _] if is_in_digits(pair.from, text) => {
            bits.len() % u8::BITS as usize == 0 && !pair.is_word(previous, "DEFAULT")
        }
        _ => true,
    }
}
