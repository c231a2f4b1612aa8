//! Reads quoted identifiers such as `"a""b"`, and says which characters make unquoted ones.

use lexql_core::{CustomStep, Dialect, Fault, Kind};

use crate::PostgreSql;

/// Whether `byte` can start an unquoted identifier. `_` and every byte beyond ASCII can.
#[inline]
pub(crate) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

/// Returns the end of the letters and digits that start at `offset`. These make the tag of a dollar
/// quote, or the name of a variable of `psql`. Unlike in an identifier, a `$` ends them.
pub(super) fn alphanumeric_end(session: &PostgreSql, text: &[u8], mut offset: usize) -> usize {
    while text.get(offset).is_some_and(|&byte| is_letter(byte) || byte.is_ascii_digit()) {
        offset += session.classes().char_len(&text[offset..]);
    }
    offset
}

/// Reads `"a"` or `U&"a"`, whose opening quote comes after `prefix_len` bytes.
pub(super) fn quoted_identifier(
    session: &PostgreSql,
    rest: &[u8],
    prefix_len: usize,
) -> CustomStep {
    let Some(end) = session.classes().quote_end(rest, prefix_len, b'"') else {
        return CustomStep::fault(Fault::UnclosedName, rest.len());
    };
    match &rest[prefix_len + 1..end - 1] {
        [] => CustomStep::fault(Fault::EmptyName, end),
        body if body.contains(&0) => CustomStep::fault(Fault::NulByte, end),
        body => CustomStep::token(Kind::QuotedName, end).with_escapes(body.contains(&b'"')),
    }
}
