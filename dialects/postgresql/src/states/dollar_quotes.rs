//! Reads dollar-quoted strings, such as `$$it's$$` and `$body$ $$ $body$`.
//!
//! The string ends where its opening delimiter is repeated, and nothing inside it is an escape.

use lexql_core::{CustomStep, Fault, Kind, Mark};

use super::identifiers::{alphanumeric_end, is_letter};
use crate::PostgreSql;

/// Given a `text` that starts with `$`, returns the length of the `$$` or `$tag$` that it starts
/// with. A tag cannot start with a digit.
pub(crate) fn delimiter_len(session: &PostgreSql, text: &[u8]) -> Option<usize> {
    let tag_end = if is_letter(*text.get(1)?) { alphanumeric_end(session, text, 1) } else { 1 };
    (text.get(tag_end) == Some(&b'$')).then_some(tag_end + 1)
}

/// Reads a dollar-quoted string. A `$` that opens none is a token by itself.
pub(super) fn dollar_quoted_string(session: &PostgreSql, rest: &[u8]) -> CustomStep {
    let Some(delimiter_len) = delimiter_len(session, rest) else {
        return CustomStep::mark(Mark::Other, 1);
    };
    let (delimiter, body) = rest.split_at(delimiter_len);
    let mut has_nul = false;
    for offset in memchr::memchr2_iter(b'$', 0, body) {
        has_nul |= body[offset] == 0;
        // The time stays linear: a tag holds no `$`, so each comparison stops at the next one.
        if body[offset..].iter().take(delimiter_len).eq(delimiter) {
            let end = delimiter_len + offset + delimiter_len;
            if has_nul {
                return CustomStep::fault(Fault::NulByte, end);
            }
            return CustomStep::token(Kind::String, end);
        }
    }
    CustomStep::fault(Fault::UnclosedString, rest.len())
}
