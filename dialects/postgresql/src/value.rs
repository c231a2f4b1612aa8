//! Computes the value of an identifier or a string, in UTF-8, as the server's lexer does.
//!
//! | Token | Value |
//! | --- | --- |
//! | `Abc`, `"A""b"` | `abc`, `A"b` |
//! | `'it''s'`, `E'it\'s'`, `$$it's$$` | `it's` |
//! | `X'FF'` | `xFF` |
//! | `U&'\0041'` | `\0041`, which `feed` decodes |

use std::borrow::Cow;

use lexql_core::{Kind, Token};

use crate::PostgreSql;
use crate::states::dollar_quotes;
use crate::states::strings::{self, StringStyle, undouble_quotes};

/// The server truncates an identifier to `NAMEDATALEN - 1` bytes.
const MAX_IDENTIFIER_BYTES: usize = 63;

/// Returns the value of `token`, which is an identifier or a string with the text `text`.
pub(crate) fn token_value<'a>(session: &PostgreSql, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
    match (token.kind(), StringStyle::of(session, text)) {
        (Kind::Name, _) => unquoted_identifier(session, text),
        (Kind::QuotedName, _) => quoted_identifier(session, text),
        (Kind::Blob, Some(style)) => bit_string(session, text, style).into(),
        (_, Some(style)) if token.has_escapes() => strings::value(session, text, style).into(),
        (_, Some(_)) => between_quotes(session, text, strings::opener_len(text), 1),
        // Only a dollar-quoted string, such as `$a$it's$a$`, has no style.
        (_, None) => {
            let delimiter_len = dollar_quotes::delimiter_len(session, text).unwrap_or(0);
            between_quotes(session, text, delimiter_len, delimiter_len)
        }
    }
}

/// Folds an identifier to lower case. The server folds only ASCII letters: `ÄB` is `Äb`.
#[inline]
fn unquoted_identifier<'a>(session: &PostgreSql, text: &'a [u8]) -> Cow<'a, [u8]> {
    let mut identifier = truncate_identifier(session.encoding().to_server_encoding(text));
    if identifier.iter().any(u8::is_ascii_uppercase) {
        identifier.to_mut().make_ascii_lowercase();
    }
    identifier
}

/// Unquotes `"a"` or `U&"a"`. The latter is truncated only after its escapes have been decoded.
#[inline]
fn quoted_identifier<'a>(session: &PostgreSql, text: &'a [u8]) -> Cow<'a, [u8]> {
    if text.starts_with(b"\"") {
        truncate_identifier(undouble_quotes(between_quotes(session, text, 1, 1), b'"'))
    } else {
        undouble_quotes(between_quotes(session, text, "U&\"".len(), 1), b'"')
    }
}

/// Returns the digits of `B'01'` or `X'FF'` after the prefix in lower case: `b01` or `xFF`.
fn bit_string(session: &PostgreSql, text: &[u8], style: StringStyle) -> Vec<u8> {
    let mut value = strings::value(session, text, style);
    value.insert(0, text[0].to_ascii_lowercase());
    value
}

/// Returns `text` in UTF-8, without its first `opener_len` and its last `closer_len` bytes.
#[inline]
fn between_quotes<'a>(
    session: &PostgreSql,
    text: &'a [u8],
    opener_len: usize,
    closer_len: usize,
) -> Cow<'a, [u8]> {
    let body = text.get(opener_len..text.len().saturating_sub(closer_len)).unwrap_or_default();
    session.encoding().to_server_encoding(body)
}

/// Truncates an identifier in UTF-8 to the whole characters that fit into 63 bytes.
pub(crate) fn truncate_identifier(identifier: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    if identifier.len() <= MAX_IDENTIFIER_BYTES {
        return identifier;
    }
    let mut len = 0;
    loop {
        let char_end = len + utf8_char_len(identifier[len]);
        if char_end > MAX_IDENTIFIER_BYTES {
            return Cow::Owned(identifier[..len].to_vec());
        }
        len = char_end;
    }
}

/// Returns the length of the character that starts with `first_byte`, or 1 if none can.
fn utf8_char_len(first_byte: u8) -> usize {
    match first_byte.leading_ones() {
        len @ 2..=4 => len as usize,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use lexql_core::Lexer;

    use crate::PostgreSql;

    fn value(sql: &str) -> String {
        let session = PostgreSql::default();
        let token = Lexer::new(&session, sql).next().unwrap();
        String::from_utf8(token.value(&session, sql).unwrap().into_owned()).unwrap()
    }

    #[test]
    fn identifiers_are_folded_unless_quoted() {
        assert_eq!(value("ÄB"), "Äb");
        assert_eq!(value(r#""A""b""#), r#"A"b"#);
    }

    #[test]
    fn identifiers_are_truncated_at_a_whole_character() {
        assert_eq!(value(&"a".repeat(64)), "a".repeat(63));
        assert_eq!(value(&"é".repeat(32)), "é".repeat(31));
    }

    #[test]
    fn strings_are_decoded_and_joined() {
        for sql in ["'it''s'", r"E'it\'s'", "$a$it's$a$", "E'it'\n'\\x27s'"] {
            assert_eq!(value(sql), "it's", "{sql}");
        }
        assert_eq!(value("X'FF'"), "xFF");
    }
}
