//! Small functions on the script's text, which the diff and the fixer share.

use std::borrow::Cow;
use std::ops::Range;

use lexql_core::Syntax;

use crate::Dialect;
use crate::decoding::decodable_chunks;
use crate::script::shared::SharedText;

/// Returns the bytes of `span`, which must have been read and not yet released.
#[inline]
pub(super) fn bytes_of<R>(text: &SharedText<R>, span: Range<u64>) -> &[u8] {
    &text.bytes_from(span.start)[..(span.end - span.start) as usize]
}

/// Whether `session` reads `text` as the UTF-8 that it is.
pub(super) fn is_utf8(session: &(impl Dialect + ?Sized), text: &[u8]) -> bool {
    // Decoding a long text in one go could take three times its size.
    decodable_chunks(&session, text)
        .all(|chunk| matches!(session.decode(chunk), Some(Cow::Borrowed(_))))
}

/// Whether `byte` is the same character in every character set. Not all of ASCII is: swe7 has
/// letters in place of `@`, `\`, `[` and `{`.
#[inline]
pub(super) fn is_invariant(byte: &u8) -> bool {
    matches!(byte, b' '..=b'?' | b'A'..=b'Z' | b'_' | b'a'..=b'z')
}

/// Whether `text` is a string such as `'abc'`, in which no dialect can find an escape.
pub(super) fn is_simple_string(text: &[u8]) -> bool {
    let [b'\'', body @ .., b'\''] = text else { return false };
    body.iter().all(|byte| is_invariant(byte) && *byte != b'\'')
}

/// Whether a literal of `dialect` can be compared by its token, without working out its value. A
/// dialect that wraps another inherits that promise, but may have rules of its own.
#[inline]
pub(super) fn has_standard_literals(dialect: &(impl Dialect + ?Sized)) -> bool {
    dialect.usage().quoting().has_standard_literals() && dialect.base().is_none()
}

/// Whether `to` folds unquoted identifiers to lower case, and `from` does not.
#[inline]
pub(super) fn starts_folding(from: Syntax, to: Syntax) -> bool {
    to.difference(from).contains(Syntax::LOWER_CASE_IDENTIFIERS)
}

/// Replaces each control character with its name, such as `<LF>`. An escape such as `\n` would look
/// just like the backslashes that a message is often about.
#[doc(hidden)]
pub fn name_controls(text: &str) -> String {
    let name = |character: char| match character {
        '\n' => "<LF>".to_owned(),
        '\r' => "<CR>".to_owned(),
        '\t' => "<TAB>".to_owned(),
        _ if character.is_control() => format!("<{:02X}>", u32::from(character)),
        _ => character.to_string(),
    };
    text.chars().map(name).collect()
}

/// Returns the first `max_chars` characters of `text`, and `…` if there are more.
pub(super) fn truncated(text: &str, max_chars: usize) -> String {
    let mut start: String = text.chars().take(max_chars).collect();
    if start.len() < text.len() {
        start.push('…');
    }
    start
}

/// Takes a string that one side has ended earlier than the other. If a backslash before a quote is
/// the cause, returns the offset of that backslash.
pub(super) fn disputed_escape(string: &[u8]) -> Option<usize> {
    let &[quote @ (b'\'' | b'"'), ..] = string else { return None };
    // `\'` ends the string on the side without escapes. `\''` ends it on the side with escapes, and
    // is a backslash and a doubled quote on the other.
    let before_backslash = string
        .strip_suffix(&[b'\\', quote])
        .or_else(|| string.strip_suffix(&[b'\\', quote, quote]))?;
    Some(before_backslash.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disputed_escape_stands_at_the_end_of_the_shorter_string() {
        assert_eq!(disputed_escape(br"'it\'"), Some(3));
        assert_eq!(disputed_escape(br"'it\''"), Some(3));
        assert_eq!(disputed_escape(br#"'it\"'"#), None);
    }

    #[test]
    fn control_characters_are_named() {
        assert_eq!(name_controls("a\r\n\x1b"), "a<CR><LF><1B>");
    }
}
