//! The rule for blob literals. MySQL's `0x41` becomes `x'41'` for SQLite and `'\x41'` for
//! PostgreSQL, but it becomes `65` in `0x41 + 1`.

use lexql_core::internal::write_blob;

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, replace_with, whole_token};
use crate::diff::blobs::{
    becomes_bits, has_bit_strings, has_other_bytes, is_disputed_number, is_in_digits,
};
use crate::diff::context::StatementOutline;
use crate::diff::operands::Use;
use crate::diff::pair::Pair;
use crate::diff::patterns::differs_in_patterns;
use crate::{Kind, Token};

/// Rewrites a blob literal, unless `to` reads it as the same value.
pub(super) fn rewrite(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    previous: Option<Token>,
    blob: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    let text = blob.text(pair.text);
    let bytes = || pair.from.blob_bytes(text).ok_or(Obstacle::NoSpelling);
    // A number is due, as in MySQL's `0x41 + 1`, and only one side takes the blob for one. Where
    // that is a guess, as in `CASE 16 WHEN 0x10`, it is reported.
    if is_disputed_number(pair, outline, previous, blob) {
        if outline.use_of(pair, blob, blob.end()) == Use::LikelyNumber {
            return Err(Obstacle::Ambiguous);
        }
        return write_as_number(pair, text, &bytes()?, out);
    }
    // In `a LIKE x'5c5f'` the backslash escapes on one side alone. Only a string can be adapted to
    // that.
    if differs_in_patterns(pair.from, pair.to)
        && outline.pattern_around(pair, blob).is_some_and(|pattern| pattern.escape.is_none())
        && bytes()?.contains(&b'\\')
    {
        return Err(Obstacle::Ambiguous);
    }
    // `to` reads the same text as a blob with the same bytes, so it needs no new spelling.
    if whole_token(pair.to, text, Kind::Blob).is_some()
        && !becomes_bits(pair, previous, blob)
        && !has_other_bytes(pair, text)
    {
        return check_kept_spelling(pair, outline, blob);
    }
    let bytes = bytes()?;
    // Whoever writes `0x10` may mean a number, unless it is too long for one.
    if pair.from.usage().diff().is_numeric_blob(text)
        && !matches!(text, [b'x' | b'X', ..])
        && bytes.len() <= size_of::<u64>()
        && matches!(outline.use_of(pair, blob, blob.end()), Use::Compared | Use::Argument)
    {
        return Err(Obstacle::Ambiguous);
    }
    write_bytes(pair, outline, blob, blob.end(), &bytes, out)?;
    Ok(Rewrite::Replaced)
}

/// Checks a blob literal that `to` reads as the same bytes, for a use that would still differ.
fn check_kept_spelling(pair: Pair<'_>, outline: &mut StatementOutline, blob: Token) -> RuleResult {
    let text = blob.text(pair.text);
    // A blob directly before a comma is taken for a value in a row. That spares the rows of a dump
    // the search for each blob's use.
    let is_list_item = pair.text.get(blob.end()) == Some(&b',');
    let is_ambiguous = if has_bit_strings(pair.to) && !has_bit_strings(pair.from) {
        // `length(b'11')` is 1 in MySQL, and 2 in PostgreSQL.
        !matches!(outline.use_of(pair, blob, blob.end()), Use::Bytes | Use::Compared)
    } else if !pair.has_same_client() && !has_bit_strings(pair.from) && !is_list_item {
        // Servers compare bytes with numbers and with text in different ways.
        matches!(
            outline.use_of(pair, blob, blob.end()),
            Use::Number | Use::LikelyNumber | Use::Text
        )
    } else {
        // As a number, more than eight bytes are 0 in MySQL, and the last eight in MariaDB.
        !is_list_item
            && !pair.has_same_server()
            && pair.from.usage().diff().is_numeric_blob(text)
            && pair.from.blob_bytes(text).is_some_and(|bytes| bytes.len() > size_of::<u64>())
            && outline.use_of(pair, blob, blob.end()) == Use::Number
    };
    if is_ambiguous { Err(Obstacle::Ambiguous) } else { Ok(Rewrite::Unchanged) }
}

/// Writes the blob literal `text` in decimal, where a number is due.
fn write_as_number(pair: Pair<'_>, text: &[u8], bytes: &[u8], out: &mut Vec<u8>) -> RuleResult {
    // Here `from` parses the bytes as text, or servers disagree on which of them count.
    if !pair.from.usage().diff().is_numeric_blob(text) || bytes.len() > size_of::<u64>() {
        return Err(Obstacle::Ambiguous);
    }
    let number = bytes.iter().fold(0u64, |number, &byte| number << u8::BITS | u64::from(byte));
    if pair.to.usage().diff().has_64_bit_integers() && i64::try_from(number).is_err() {
        return Err(Obstacle::NoSpelling);
    }
    replace_with(number.to_string().as_bytes(), out)
}

/// Writes `bytes` in place of the literal that starts with the token `first` and ends at `end`.
pub(super) fn write_bytes(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    first: Token,
    end: usize,
    bytes: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Obstacle> {
    write_blob(pair.to, bytes, out)?;
    let binary_type = pair.to.usage().quoting().hex_string_type();
    let is_list_item = matches!(pair.text.get(end), Some(b',' | b')'));
    // The rest checks whether the use of the bytes needs a cast, or must be reported. It skips a
    // source with bit strings, and a plain item such as that of `VALUES (0x41)`, unless `to` writes
    // bytes as a string. `binary_type` is then their type, such as `bytea`.
    if has_bit_strings(pair.from) || (is_list_item && binary_type.is_none()) {
        return Ok(());
    }
    // PostgreSQL takes `'\x41'` for bytes only where nothing else would fit. Elsewhere it is four
    // characters.
    let is_own_type = first.kind() == Kind::Blob && !is_in_digits(pair.from, first.text(pair.text));
    match (outline.use_of(pair, first, end), binary_type) {
        // `length(0x41)` becomes `length('\x41'::bytea)`.
        (Use::MeasuredBytes, Some(binary_type)) => {
            out.extend_from_slice(b"::");
            out.extend_from_slice(binary_type.as_bytes());
            Ok(())
        }
        (Use::Argument | Use::LikelyNumber, Some(_)) => Err(Obstacle::Ambiguous),
        // A dialect with blobs of its own, such as BigQuery, has operators on bytes.
        (Use::Number, _) if is_own_type => Ok(()),
        // Servers of different families disagree on `0x41 = 'A'`, and on bytes as a number.
        (Use::Text | Use::Number, _) if !pair.has_same_client() => Err(Obstacle::Ambiguous),
        _ => Ok(()),
    }
}
