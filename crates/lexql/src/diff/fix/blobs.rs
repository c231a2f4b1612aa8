//! The rule for blob literals. MySQL's `0x41` becomes `x'41'` for SQLite and `'\x41'` for
//! PostgreSQL, but it becomes `65` in `0x41 + 1`.

use lexql_core::internal::write_blob;

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, whole_token};
use crate::diff::blobs::{becomes_bits, has_other_bytes, is_in_digits};
use crate::diff::pair::Pair;
use crate::{Kind, Mark, Token};

/// Rewrites a blob literal, unless `to` reads it as the same bytes.
pub(super) fn rewrite(
    pair: Pair<'_>,
    previous: Option<Token>,
    blob: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    let text = blob.text(pair.text);
    let is_number = is_used_as_number(pair, previous, blob);
    if !is_number
        && whole_token(pair.to, text, Kind::Blob).is_some()
        && !becomes_bits(pair, previous, blob)
        && !has_other_bytes(pair, text)
    {
        return Ok(Rewrite::Unchanged);
    }
    let bytes = pair.from.blob_bytes(text).ok_or(Obstacle::NoSpelling)?;
    if is_number && bytes.len() <= size_of::<u64>() {
        let number = bytes.iter().fold(0u64, |number, &byte| number << u8::BITS | u64::from(byte));
        out.extend_from_slice(number.to_string().as_bytes());
    } else {
        write_blob(pair.to, &bytes, out)?;
    }
    Ok(Rewrite::Replaced)
}

/// Whether only `from` takes the blob for a number, as MySQL does in `0x10 + 1`.
fn is_used_as_number(pair: Pair<'_>, previous: Option<Token>, blob: Token) -> bool {
    let text = blob.text(pair.text);
    // Servers disagree on `x'10'`, and where blobs are bit strings they are never numbers.
    let may_be_number = !matches!(text, [b'x' | b'X', ..])
        && pair.from.usage().quoting().hex_string_type().is_none()
        && !pair.has_same_client();
    may_be_number
        && (is_arithmetic(previous) || is_arithmetic(pair.tokens_after(blob).next()))
        && is_in_digits(pair.from, text)
}

/// Whether there is a `token`, and it is an arithmetic or a bitwise operator.
fn is_arithmetic(token: Option<Token>) -> bool {
    use Mark::*;
    let Some(mark) = token.and_then(Token::mark) else { return false };
    matches!(mark, Plus | Minus | Star | Slash | Percent)
        || matches!(mark, Ampersand | Pipe | Caret | Tilde | ShiftLeft | ShiftRight)
}
