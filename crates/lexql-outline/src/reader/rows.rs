//! Passing over the rows of an `INSERT` with the splitter's kernel, which makes no tokens.
//!
//! ```sql
//! INSERT INTO t VALUES (1, 'select', NULL), (2, _binary 'a', now());  -- only values follow
//! INSERT INTO t VALUES (1, (SELECT max(a) FROM u));                   -- not only values
//! ```

use lexql_core::internal::{AsciiSet, Skipped, Stops};
use lexql_core::{Dialect, InstructionSet, Kind, Lexer, Mark, PhraseKind, Syntax, Token};

use crate::Word;

/// Outside strings, the kernel passes numbers, punctuation and `NULL`. It stops at every other byte.
const STOP_BYTES: AsciiSet = {
    let passed = AsciiSet::of(b"0123456789 \t\r\n(),.+-'NUL");
    let mut stops = AsciiSet::of(b"");
    let mut byte = 0;
    while byte < 0x80 {
        if !passed.contains(byte) {
            stops.insert(byte);
        }
        byte += 1;
    }
    stops
};

/// True if `rows`, which starts between two tokens, surely names no table and holds no further
/// statement. False says nothing.
pub(super) fn has_only_values(dialect: &dyn Dialect, rows: &[u8]) -> bool {
    // The kernel knows only the usual rules for strings.
    // A dialect that builds on another may have changed them.
    if dialect.base().is_some() || !dialect.usage().quoting().has_standard_literals() {
        return false;
    }
    let stops = Stops {
        bytes: STOP_BYTES,
        beyond_ascii: true,
        ascii_trails: dialect.classes().has_ascii_trails(),
        escapes: dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES),
        ..Stops::default()
    };
    // The kernel skips to a byte that it cannot judge. The lexer checks the one token there, and
    // the kernel goes on after it.
    let mut rest = rows;
    loop {
        let mut skipped = Skipped::default();
        let is_inside_string = stops.skip(InstructionSet::best(), rest, &mut skipped).is_some();
        if is_inside_string {
            return false;
        }
        match &rest[skipped.at..] {
            [] => return true,
            [b';', after @ ..] => return after.trim_ascii_start().is_empty(),
            _ => {}
        }
        match after_value_at(dialect, rest, skipped.at) {
            Some(after) => rest = after,
            None => return false,
        }
    }
}

/// The text after the token that holds the byte at `stop`, if that token is a part of a value.
fn after_value_at<'a>(dialect: &dyn Dialect, text: &'a [u8], stop: usize) -> Option<&'a [u8]> {
    // The kernel may have passed the start of the token, as in `0x41` or `1.5e3`.
    let is_in_token = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'.';
    let passed_len = text[..stop].iter().rev().take_while(is_in_token).count();
    let text = &text[stop - passed_len..];
    let token = Lexer::new(dialect, text).next()?;
    // A token that ends before the stop would make no progress, so the check gives up.
    (token.end() > passed_len && is_part_of_value(dialect, token, text))
        .then(|| &text[token.end()..])
}

/// Whether `token` can only belong to a value: a literal, a cast, or a word such as `NULL` or `now`
/// that starts no query and qualifies no name.
fn is_part_of_value(dialect: &dyn Dialect, token: Token, text: &[u8]) -> bool {
    match token.kind() {
        Kind::String | Kind::Blob | Kind::Integer | Kind::Real | Kind::Introducer => {
            !token.is_flawed()
        }
        Kind::Name | Kind::Keyword => {
            let query_words = dialect.usage().outline().phrases(PhraseKind::Query);
            matches!(Word::spelled_by(token, text), Word::Other | Word::Null | Word::Default)
                && !query_words.may_start_with(token.text(text))
                && text.get(token.end()) != Some(&b'.')
        }
        _ => token.mark() == Some(Mark::DoubleColon),
    }
}
