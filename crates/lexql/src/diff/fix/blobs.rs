//! The rule for blob literals. MySQL's `0x41` becomes `x'41'` for SQLite and `'\x41'` for
//! PostgreSQL, but it becomes `65` in `0x41 + 1`.

use lexql_core::internal::write_blob;

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, replace_with, whole_token};
use crate::diff::blobs::{becomes_bits, has_bit_strings, has_other_bytes, is_disputed_number};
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
    if is_disputed_number(pair, outline, previous, blob) {
        return write_as_number(pair, text, &bytes()?, out);
    }
    if differs_in_patterns(pair.from, pair.to)
        && outline.pattern_around(pair, blob).is_some_and(|pattern| pattern.escape.is_none())
        && bytes()?.contains(&b'\\')
    {
        return Err(Obstacle::Ambiguous);
    }
    if whole_token(pair.to, text, Kind::Blob).is_some()
        && !becomes_bits(pair, previous, blob)
        && !has_other_bytes(pair, text)
    {
        return Ok(Rewrite::Unchanged);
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
    if has_bit_strings(pair.from) || (is_list_item && binary_type.is_none()) {
        return Ok(());
    }
    // PostgreSQL takes `'\x41'` for bytes only where nothing else would fit. Elsewhere it is four
    // characters.
    match (outline.use_of(pair, first, end), binary_type) {
        (Use::MeasuredBytes, Some(binary_type)) => {
            out.extend_from_slice(b"::");
            out.extend_from_slice(binary_type.as_bytes());
            Ok(())
        }
        (Use::Argument, Some(_)) => Err(Obstacle::Ambiguous),
        (Use::Text | Use::Number, _) if !pair.has_same_client() => Err(Obstacle::Ambiguous),
        _ => Ok(()),
    }
}
