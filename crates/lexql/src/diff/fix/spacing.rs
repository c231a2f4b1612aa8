//! Adds a space where a replacement would merge with its neighbour: `a||b` must become `a OR b`,
//! not `aORb`.

use std::ops::Range;

use lexql_core::ByteFlags;

use crate::Dialect;
use crate::diff::pair::Pair;

/// Pads the replacements of one statement, in order.
#[derive(Debug, Default)]
pub(super) struct Spacer {
    /// The offset in the statement up to which the last replacement reached.
    last_end: usize,
    /// The last byte of the output after that replacement, if there is one.
    last_byte: Option<u8>,
}

impl Spacer {
    /// Adds spaces around `replacement` as needed. It replaces the bytes `span` of the statement.
    pub(super) fn pad(&mut self, pair: Pair<'_>, span: Range<usize>, replacement: &mut Vec<u8>) {
        // Directly after another replacement, the neighbour is what that wrote, not the source.
        let byte_before = match self.last_byte {
            Some(byte) if self.last_end == span.start => Some(byte),
            _ => pair.text[..span.start].last().copied(),
        };
        // The `N` that stays before PostgreSQL's `N'a'` must go on touching its quote.
        let keeps_prefix = pair.has_same_server()
            && pair.text[span.start..].starts_with(b"'")
            && replacement.starts_with(b"'")
            && byte_before.is_some_and(|byte| pair.to.usage().quoting().is_string_prefix(&[byte]));
        if let (Some(before), Some(&first)) = (byte_before, replacement.first())
            && !keeps_prefix
            && would_merge(pair.to, before, first)
        {
            replacement.insert(0, b' ');
        }
        if let (Some(&last), Some(&after)) = (replacement.last(), pair.text.get(span.end))
            && (would_extend_number(pair.to, last, after) || would_merge(pair.to, last, after))
        {
            replacement.push(b' ');
        }
        self.last_end = span.end;
        self.last_byte = replacement.last().copied().or(byte_before);
    }
}

/// Whether `dialect` may read a token that ends with `left` and one that starts with `right` as
/// one.
#[inline]
fn would_merge(dialect: &dyn Dialect, left: u8, right: u8) -> bool {
    let is_quote = |byte| matches!(byte, b'\'' | b'"' | b'`');
    let is_operator = |byte| dialect.classes().is(byte, ByteFlags::OPERATOR);
    // A word before a string can be its prefix, as in `x'41'`.
    (is_word_byte(dialect, left) && (is_word_byte(dialect, right) || right == b'\''))
        || (is_quote(left) && is_quote(right))
        || (left == b'-' && right == b'-')
        || (is_operator(left) && is_operator(right))
}

/// Whether a number that ends with `left` may go on with `right`, as `1.` does with `e5`, and `1`
/// with `.5`.
#[inline]
fn would_extend_number(dialect: &dyn Dialect, left: u8, right: u8) -> bool {
    if left == b'.' { is_word_byte(dialect, right) } else { left.is_ascii_digit() && right == b'.' }
}

#[inline]
fn is_word_byte(dialect: &dyn Dialect, byte: u8) -> bool {
    dialect.classes().is(byte, ByteFlags::WORD) || byte.is_ascii_digit()
}

#[cfg(test)]
mod tests {
    use crate::diff::testing::fix;

    #[test]
    fn a_space_is_added_only_where_tokens_would_merge() {
        assert_eq!(fix("mysql", "sqlite", "SELECT a||b").unwrap(), "SELECT a OR b");
        assert_eq!(fix("mysql", "sqlite", "SELECT (a)||(b)").unwrap(), "SELECT (a)OR(b)");
        assert_eq!(fix("mysql", "postgresql", "SELECT 7 MOD-2").unwrap(), "SELECT 7 % -2");
    }
}
