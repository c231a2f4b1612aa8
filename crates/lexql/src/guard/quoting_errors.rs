//! The signs that the quoting of a query is inside out, so that its data is read as code.
//!
//! One quote too few or too many swaps strings and code for the rest of the text. In
//! `SELECT 'cut; SELECT 'secret';` the string is `'cut; SELECT '`, and `secret` is an identifier.

use lexql_core::Syntax;
use lexql_core::internal::WordSet;
use memchr::memmem;

use crate::{Dialect, Kind, Token};

/// The words that most statements start with.
pub(super) const STATEMENT_WORDS: WordSet = WordSet::of_words(
    "SELECT INSERT UPDATE DELETE REPLACE WITH CREATE ALTER DROP SET DO CALL COMMENT GRANT",
);

/// The keywords that follow a string in valid SQL, although some dialect does not reserve them.
const WORDS_AFTER_STRINGS: WordSet = WordSet::of_words(
    "END ESCAPE UESCAPE LIKE GLOB REGEXP MATCH BETWEEN AT ASC DESC OFFSET LANGUAGE COMMENT ENGINE
    IDENTIFIED YEAR MONTH WEEK DAY HOUR MINUTE SECOND",
);

/// Whether `token`, whose text is `text`, is more likely data than code if it touches the end of a
/// string. The `Brien` of `'O'Brien'` is, and the `AND` of `a='b'AND c` is not.
pub(super) fn is_data_after_string(token: Token, text: &[u8]) -> bool {
    match token.kind() {
        Kind::Name | Kind::QuotedName | Kind::Integer | Kind::Real => true,
        Kind::Keyword => !token.is_reserved() && !WORDS_AFTER_STRINGS.contains(text),
        Kind::Fault => text.first().is_some_and(u8::is_ascii_alphanumeric),
        _ => false,
    }
}

/// Whether another dialect would take the closing quote of `string` for an escaped one: `'it\'`.
#[inline]
pub(super) fn ends_with_escape(string: &[u8]) -> bool {
    let [contents @ .., b'\''] = string else { return false };
    contents.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// Whether `string` has a `\'` that a dialect with the other rule for backslashes may have written.
pub(super) fn has_foreign_backslash(dialect: &impl Dialect, string: &[u8]) -> bool {
    let has_escapes = dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    memmem::find_iter(string, br"\'").any(|offset| {
        // With escapes, the sign is a quote that was meant to end a value: `('C:\', 'a')`.
        !has_escapes || matches!(string.get(offset + 2), Some(b',' | b')' | b';'))
    })
}

/// Whether `string` seems to have swallowed the start of the next statement: `'cut; SELECT '`.
pub(super) fn holds_statement_start(string: &[u8]) -> bool {
    string.split(|&byte| matches!(byte, b';' | b'\n')).skip(1).any(|part| {
        let mut words = part.trim_ascii_start().split(|byte| !byte.is_ascii_alphabetic());
        words.next().is_some_and(|word| STATEMENT_WORDS.contains(word))
    })
}
