//! The letters of identifiers, which the other states must know too.

use lexql_core::Dialect;

use crate::PostgreSql;

#[inline]
pub(crate) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

/// The end of the letters and digits from `at` on.
pub(crate) fn name_end(session: &PostgreSql, text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| is_letter(byte) || byte.is_ascii_digit()) {
        at += session.classes().char_len(&text[at..]);
    }
    at
}
