//! Questions about the script's bytes that diffs and fixes both ask.

use std::borrow::Cow;
use std::ops::Range;

use lexql_core::Syntax;

use crate::Dialect;
use crate::script::shared::SharedText;

/// The bytes of `span`, which has been read and not released.
#[inline]
pub(super) fn bytes<R>(text: &SharedText<R>, span: Range<u64>) -> &[u8] {
    &text.bytes_from(span.start)[..(span.end - span.start) as usize]
}

/// Whether `session` reads `text` as the UTF-8 that it is.
pub(super) fn is_utf8(session: &(impl Dialect + ?Sized), text: &[u8]) -> bool {
    matches!(session.decode(text), Some(Cow::Borrowed(_)))
}

/// Whether `byte` is the same character in every character set. Not all of ASCII is: swe7 has
/// letters in place of `@`, `\` and the brackets.
#[inline]
pub(super) fn is_common(byte: &u8) -> bool {
    matches!(byte, b' '..=b'?' | b'A'..=b'Z' | b'_' | b'a'..=b'z')
}

/// Whether `text` is a string such as `'abc'`, in which no dialect can find an escape.
pub(super) fn is_simple_string(text: &[u8]) -> bool {
    let [b'\'', body @ .., b'\''] = text else { return false };
    body.iter().all(|byte| is_common(byte) && *byte != b'\'')
}

/// Whether a literal of `dialect` can be judged by its token, without working out its value.
#[inline]
pub(super) fn has_standard_literals(dialect: &(impl Dialect + ?Sized)) -> bool {
    dialect.usage().quoting().has_standard_literals() && dialect.base().is_none()
}

/// Whether `to` folds unquoted identifiers to lower case, and `from` does not.
#[inline]
pub(super) fn starts_folding(from: Syntax, to: Syntax) -> bool {
    to.difference(from).contains(Syntax::LOWER_CASE_IDENTIFIERS)
}
