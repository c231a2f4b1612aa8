//! Finds what changes in a literal that both sides read as a blob, such as `x'41'` or `b'01'`.
//!
//! The diff and the fixer both ask here, so they agree.

use lexql_core::internal::digit_blob_bytes;

use super::context::StatementOutline;
use super::operands::Use;
use super::pair::Pair;
use super::text::has_standard_literals;
use crate::{Dialect, Kind, Mark, Token};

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

/// Whether `x'41'` is a bit string. It is in a dialect that writes bytes as `'\x41'`.
pub(super) fn has_bit_strings(dialect: &dyn Dialect) -> bool {
    dialect.usage().quoting().hex_string_type().is_some()
}

/// Whether a number is due where `blob` stands, and only one side takes it for one. `x'10' + 1` is
/// 17 in MySQL, and 1 in MariaDB and SQLite.
pub(super) fn is_disputed_number(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    previous: Option<Token>,
    blob: Token,
) -> bool {
    /// The length of `b'…'` with 64 digits. A longer item of a list is not worth a closer look.
    const MAX_NUMBER_BYTES: usize = 67;
    let Pair { from, to, text } = pair;
    let own_text = blob.text(text);
    let is_long_item =
        own_text.len() > MAX_NUMBER_BYTES && previous.and_then(Token::mark) == Some(Mark::Comma);
    from.usage().diff().is_numeric_blob(own_text) != to.usage().diff().is_numeric_blob(own_text)
        && !is_long_item
        && !has_bit_strings(from)
        && previous.map(Token::kind) != Some(Kind::Introducer)
        && is_in_digits(from, own_text)
        && matches!(outline.use_of(pair, blob, blob.end()), Use::Number | Use::LikelyNumber)
}

/// Whether `blob` is meant as bytes on the `from` side, and would be a bit string on the `to` side.
/// `x'41'` is one byte in MySQL, and eight bits in PostgreSQL.
pub(super) fn becomes_bits(pair: Pair<'_>, previous: Option<Token>, blob: Token) -> bool {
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
