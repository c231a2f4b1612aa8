//! Parses the small pieces of text that both kinds of log contain.

/// A log that is downloaded in portions has this at the end of a line that was truncated.
const TRUNCATION_MARKER: &[u8] = b"[Your log message was truncated]";

/// No server allows a longer name for a database: 64 characters of 4 bytes.
const MAX_DATABASE_BYTES: usize = 256;

/// Whether the download of the log has truncated this line.
#[inline]
pub(super) fn is_truncated(line: &[u8]) -> bool {
    line.trim_ascii_end().ends_with(TRUNCATION_MARKER)
}

/// Splits `text` into the decimal number that it starts with and the rest. A number that overflows
/// becomes `u64::MAX`.
pub(super) fn split_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let digit_count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if digit_count == 0 {
        return None;
    }
    let (digits, rest) = text.split_at(digit_count);
    let mut number: u64 = 0;
    for digit in digits {
        number = number.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
    }
    Some((number, rest))
}

/// The database that a `USE` statement selects, without any backticks around it. Returns `None` for
/// any other statement.
pub(super) fn used_database(statement: &[u8]) -> Option<&[u8]> {
    const KEYWORD: &[u8] = b"use ";
    let (keyword, rest) = statement.split_at_checked(KEYWORD.len())?;
    if !keyword.eq_ignore_ascii_case(KEYWORD) {
        return None;
    }
    let rest = rest.trim_ascii_end();
    match rest.strip_suffix(b";").unwrap_or(rest).trim_ascii() {
        [b'`', quoted @ .., b'`'] => Some(quoted),
        unquoted => Some(unquoted),
    }
}

/// Returns `name`, or nothing if no database can have it. The name is copied for each query, so
/// its length must be bounded.
pub(super) fn possible_database(name: &[u8]) -> &[u8] {
    if name.len() <= MAX_DATABASE_BYTES { name } else { b"" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_saturates() {
        assert_eq!(split_number(b"12 Query"), Some((12, &b" Query"[..])));
        assert_eq!(split_number(b"99999999999999999999"), Some((u64::MAX, &b""[..])));
        assert_eq!(split_number(b" 12"), None);
    }

    #[test]
    fn use_names_a_database() {
        assert_eq!(used_database(b"use shop;"), Some(&b"shop"[..]));
        assert_eq!(used_database(b"USE `my shop`"), Some(&b"my shop"[..]));
        assert_eq!(used_database(b"SELECT 1"), None);
    }
}
