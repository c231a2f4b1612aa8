//! Works out the value that a server gets for a quoted token of a script.
//!
//! That can differ from the token's own value. The client may drop the CR of a line end, and
//! PostgreSQL decodes `U&'\0041'` only after its lexer.

use std::borrow::Cow;

use lexql_core::Syntax;

use super::pair::Pair;
use super::text::is_utf8;
use crate::{Dialect, Lexer, Token};

/// A letter outside ASCII in UTF-8.
pub(super) const UTF8_LETTER: &[u8] = "é".as_bytes();
/// One character in each of the Chinese, Japanese and Korean character sets.
pub(super) const DOUBLE_BYTE_LETTER: &[u8] = b"\xe0\xa1";
/// A character of four bytes, which MySQL's utf8mb3 lacks.
const EMOJI: &str = "😀";

pub(super) fn has_crlf(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\r', text).any(|offset| text.get(offset + 1) == Some(&b'\n'))
}

/// Whether `text` has a CR LF that the client of `dialect` would send as an LF.
pub(super) fn loses_cr(dialect: &dyn Dialect, text: &[u8]) -> bool {
    dialect.usage().diff().client_drops_cr() && has_crlf(text)
}

/// Whether `text` has a CR LF that only one of the two clients would send as an LF.
pub(super) fn has_disputed_line_end(from: &dyn Dialect, to: &dyn Dialect, text: &[u8]) -> bool {
    from.usage().diff().client_drops_cr() != to.usage().diff().client_drops_cr() && has_crlf(text)
}

/// Returns the value of the quoted `token` after it has passed the client and the server's lexer.
pub(super) fn sent_value<'a>(
    dialect: &dyn Dialect,
    token: Token,
    text: &'a [u8],
) -> Option<Cow<'a, [u8]>> {
    let own_text = token.text(text);
    if !loses_cr(dialect, own_text) {
        return dialect.parser_value(token, text);
    }
    let mut sent = Vec::with_capacity(own_text.len());
    for (offset, &byte) in own_text.iter().enumerate() {
        if !own_text[offset..].starts_with(b"\r\n") {
            sent.push(byte);
        }
    }
    let sent_token = Lexer::new(dialect, &sent).peek()?;
    Some(dialect.parser_value(sent_token, &sent)?.into_owned().into())
}

/// Returns where the quoted `token` ends, with the `UESCAPE '!'` that may belong to it.
pub(super) fn end_with_clause(dialect: &dyn Dialect, token: Token, text: &[u8]) -> usize {
    dialect.feed_step(token, text).end().unwrap_or(token.end())
}

/// Decodes `value`, which belongs to the quoted token whose text is `quoted`.
pub(super) fn decode_value<'a>(
    dialect: &dyn Dialect,
    quoted: &[u8],
    value: &'a [u8],
) -> Option<Cow<'a, str>> {
    let syntax = dialect.syntax();
    if syntax.contains(Syntax::UTF8_VALUES) {
        // Text that could not be converted is left as it was, and may happen to be valid UTF-8.
        dialect.decode(quoted)?;
        return str::from_utf8(value).ok().map(Cow::Borrowed);
    }
    // `N'a'` is in utf8mb3, which has no characters of four bytes.
    if is_national(dialect, quoted) {
        return str::from_utf8(value).ok().filter(|_| !has_emoji(value)).map(Cow::Borrowed);
    }
    dialect.decode(value)
}

/// Whether `quoted` is MySQL's `N'a'`, which is short for `_utf8mb3'a'` in every session.
pub(super) fn is_national(dialect: &dyn Dialect, quoted: &[u8]) -> bool {
    dialect.syntax().contains(Syntax::INTRODUCERS) && matches!(quoted, [b'N' | b'n', b'\'', ..])
}

/// Whether the UTF-8 `text` has a character of four bytes.
pub(super) fn has_emoji(text: &[u8]) -> bool {
    const FIRST_LEAD_BYTE: u8 = 0xf0;
    text.iter().any(|&byte| byte >= FIRST_LEAD_BYTE)
}

/// Whether `value`, which `dialect` cannot decode, is binary data, as a dump writes it for a blob.
/// Otherwise it is text with a character that has no equivalent in Unicode, such as `87 40` in
/// MySQL's sjis. In a set of one byte a character, any bytes are text.
pub(super) fn is_binary_data(dialect: &dyn Dialect, value: &[u8]) -> bool {
    // The strings of such a dialect, as of PostgreSQL, are always text.
    if dialect.syntax().contains(Syntax::UTF8_VALUES) {
        return false;
    }
    // All valid UTF-8 can be decoded, so what cannot is no text.
    if is_utf8(dialect, UTF8_LETTER) {
        return true;
    }
    let classes = dialect.classes();
    if classes.char_len(DOUBLE_BYTE_LETTER) == 1 {
        return false;
    }
    // In a multi-byte set, a byte that is neither a character nor part of one shows binary data.
    let mut rest = value;
    while !rest.is_empty() {
        let (character, after) = rest.split_at(classes.char_len(rest).max(1));
        if character.len() == 1 && dialect.decode(character).is_none() {
            return true;
        }
        rest = after;
    }
    false
}

/// Whether the sides are known to have the same tables for their text.
pub(super) fn has_same_charset(pair: Pair<'_>) -> bool {
    let Pair { from, to, .. } = pair;
    let is_same_name = from.charset_name().is_some() && from.charset_name() == to.charset_name();
    let are_both_utf8 = || is_utf8(from, UTF8_LETTER) && is_utf8(to, UTF8_LETTER);
    pair.has_same_client() && (is_same_name || (are_both_utf8() && !loses_emoji(from, to)))
}

fn loses_emoji(from: &dyn Dialect, to: &dyn Dialect) -> bool {
    to.encode(EMOJI).is_none() && from.encode(EMOJI).is_some()
}

/// Whether the UTF-8 `text` has a character of four bytes that only `from` can hold.
pub(super) fn has_lost_emoji(from: &dyn Dialect, to: &dyn Dialect, text: &[u8]) -> bool {
    is_utf8(to, UTF8_LETTER) && loses_emoji(from, to) && has_emoji(text)
}

/// Whether both sides read all of `text` as UTF-8, and both clients send the same bytes for it.
pub(super) fn is_plain_utf8(from: &dyn Dialect, to: &dyn Dialect, text: &[u8]) -> bool {
    is_utf8(from, text)
        && is_utf8(to, text)
        && !has_lost_emoji(from, to, text)
        && !has_disputed_line_end(from, to, text)
}
