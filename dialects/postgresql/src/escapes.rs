//! Decodes the escapes in strings and quoted identifiers.
//!
//! | Kind | Example | Decoded by |
//! | --- | --- | --- |
//! | backslash escapes | `E'\n \101 \x41 \u00e9'` | [`decode_backslash_escapes`] |
//! | Unicode escapes | `U&'\00e9 \+01F600'` | [`decode_unicode_escapes`] |
//!
//! A function whose name starts with `take_` removes what it reads from the start of its `text`.

use std::ops::RangeInclusive;

use crate::{BackslashQuote, PostgreSql};

/// A part of the value of an escape string.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Decoded<'a> {
    /// Text that had no escapes, or the character of a `\u` or `\U` escape.
    Text(&'a [u8]),
    /// The byte of any other escape. That of `\xff` or `\0` can make the value invalid.
    Byte(u8),
}

/// Decodes the text between one pair of quotes of an escape string, and passes its value to `emit`
/// part by part. `body` must be in UTF-8. Returns `None` at an escape that the server rejects.
pub(crate) fn decode_backslash_escapes(
    session: &PostgreSql,
    mut body: &[u8],
    mut emit: impl FnMut(Decoded<'_>),
) -> Option<()> {
    while let Some(plain_len) = memchr::memchr2(b'\\', b'\'', body) {
        emit(Decoded::Text(body.split_off(..plain_len)?));
        if let [b'\\', b'u' | b'U', ..] = body {
            let character = take_character(&mut body, take_backslash_code_point)?;
            emit(Decoded::Text(character.encode_utf8(&mut [0; 4]).as_bytes()));
        } else {
            emit(Decoded::Byte(take_byte_escape(session, &mut body)?));
        }
    }
    emit(Decoded::Text(body));
    Some(())
}

/// Takes an escape that stands for one byte, such as `\n`, `\101`, `\x41` or a doubled quote.
#[inline]
fn take_byte_escape(session: &PostgreSql, text: &mut &[u8]) -> Option<u8> {
    const BACKSPACE: u8 = 0x08;
    const VERTICAL_TAB: u8 = 0x0b;
    const FORM_FEED: u8 = 0x0c;

    // The first byte is a backslash, or the first quote of `''`.
    let byte = match **text {
        [b'\\', b'\'', ..] if !allows_backslash_quote(session) => return None,
        [_, b'0'..=b'7', ..] => {
            *text = &text[1..];
            return Some(take_byte_in_digits(text, 8, 3));
        }
        [_, b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            *text = &text[2..];
            return Some(take_byte_in_digits(text, 16, 2));
        }
        [_, b'b', ..] => BACKSPACE,
        [_, b'f', ..] => FORM_FEED,
        [_, b'n', ..] => b'\n',
        [_, b'r', ..] => b'\r',
        [_, b't', ..] => b'\t',
        [_, b'v', ..] if session.version().knows_vertical_tab() => VERTICAL_TAB,
        // In `\\`, `\'`, `''` and an unknown escape such as `\q`, the second byte is the value.
        [_, second, ..] => second,
        _ => return None,
    };
    *text = &text[2..];
    Some(byte)
}

/// Takes up to `max_digits` digits. The server keeps the low 8 bits of the value: `\501` is `\101`.
#[inline]
fn take_byte_in_digits(text: &mut &[u8], radix: u32, max_digits: usize) -> u8 {
    let mut value = 0;
    for _ in 0..max_digits {
        let [byte, rest @ ..] = *text else { break };
        let Some(digit) = char::from(*byte).to_digit(radix) else { break };
        value = value * radix + digit;
        *text = rest;
    }
    value as u8
}

/// Whether the server accepts `\'`, which depends on the parameter `backslash_quote`.
fn allows_backslash_quote(session: &PostgreSql) -> bool {
    match session.backslash_quote() {
        BackslashQuote::On => true,
        BackslashQuote::Off => false,
        BackslashQuote::SafeEncoding => !session.encoding().is_client_only(),
    }
}

/// Checks whether the server accepts an escape string, without building its value if possible.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EscapeCheck {
    has_invalid_escape: bool,
    /// Whether an escape gave NUL or a byte beyond ASCII. Only the whole value shows if that is
    /// valid: `E'\xc3\xa9'` is, and `E'\xc3'` is not.
    needs_value: bool,
}

impl EscapeCheck {
    /// Checks the text between one pair of the string's quotes, in the client's encoding.
    pub(crate) fn add_segment(&mut self, session: &PostgreSql, body: &[u8]) {
        let body = session.encoding().to_server_encoding(body);
        let result = decode_backslash_escapes(session, &body, |decoded| {
            self.needs_value |= matches!(decoded, Decoded::Byte(0 | 0x80..));
        });
        self.has_invalid_escape |= result.is_none();
    }

    /// Returns the verdict. It calls `build_value` only if it must see the string's value, which
    /// has to be UTF-8 without NUL.
    pub(crate) fn is_valid(self, build_value: impl FnOnce() -> Vec<u8>) -> bool {
        if self.has_invalid_escape {
            return false;
        }
        !self.needs_value || String::from_utf8(build_value()).is_ok_and(|text| !text.contains('\0'))
    }
}

/// Decodes the text between the quotes of `U&'…'` or `U&"…"`. `escape` is `\`, or the character
/// after `UESCAPE`. Returns `None` at an escape that the server rejects.
pub(crate) fn decode_unicode_escapes(mut body: &[u8], escape: u8) -> Option<Vec<u8>> {
    let mut value = Vec::new();
    while let Some(plain_len) = memchr::memchr(escape, body) {
        value.extend_from_slice(body.split_off(..plain_len)?);
        if let Some(rest) = body.strip_prefix(&[escape, escape]) {
            value.push(escape);
            body = rest;
        } else {
            let character =
                take_character(&mut body, |text| take_unicode_code_point(text, escape))?;
            value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
    value.extend_from_slice(body);
    Some(value)
}

/// Takes one character: a single escape, or two that are a UTF-16 surrogate pair, as in
/// `\uD83D\uDE00`. The server rejects half a pair, and NUL.
fn take_character(
    text: &mut &[u8],
    take_code_point: impl Fn(&mut &[u8]) -> Option<u32>,
) -> Option<char> {
    const HIGH_SURROGATES: RangeInclusive<u32> = 0xd800..=0xdbff;
    const LOW_SURROGATES: RangeInclusive<u32> = 0xdc00..=0xdfff;

    let first = take_code_point(text)?;
    if !HIGH_SURROGATES.contains(&first) {
        return char::from_u32(first).filter(|&character| character != '\0');
    }
    let second = take_code_point(text)?;
    if !LOW_SURROGATES.contains(&second) {
        return None;
    }
    char::decode_utf16([first as u16, second as u16]).next()?.ok()
}

/// Takes `\uXXXX` or `\UXXXXXXXX` from an escape string.
fn take_backslash_code_point(text: &mut &[u8]) -> Option<u32> {
    match text.split_off(..2)? {
        br"\u" => take_hex(text, 4),
        br"\U" => take_hex(text, 8),
        _ => None,
    }
}

/// Takes `\XXXX` or `\+XXXXXX` from a `U&` string, with `escape` in place of the backslash.
fn take_unicode_code_point(text: &mut &[u8], escape: u8) -> Option<u32> {
    *text = text.strip_prefix(&[escape])?;
    if let Some(digits) = text.strip_prefix(b"+") {
        *text = digits;
        return take_hex(text, 6);
    }
    take_hex(text, 4)
}

/// Takes exactly `count` hex digits.
fn take_hex(text: &mut &[u8], count: usize) -> Option<u32> {
    let mut value = 0;
    for &byte in text.split_off(..count)? {
        value = value * 16 + char::from(byte).to_digit(16)?;
    }
    Some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn backslash(body: &str) -> Option<String> {
        let mut value = Vec::new();
        decode_backslash_escapes(&PostgreSql::default(), body.as_bytes(), |part| match part {
            Decoded::Text(text) => value.extend_from_slice(text),
            Decoded::Byte(byte) => value.push(byte),
        })?;
        String::from_utf8(value).ok()
    }

    #[test]
    fn backslash_escapes() {
        assert_eq!(backslash(r"a\tb\'c''d\q").unwrap(), "a\tb'c'dq");
        assert_eq!(backslash(r"\101 \501 \1011 \x41 \xg").unwrap(), "A A A1 A xg");
        assert_eq!(backslash(r"\u00e9 \U0001F600 \uD83D\uDE00").unwrap(), "é 😀 😀");
        for rejected in [r"\u00e", r"\u0000", r"\uD83D", r"\uDE00", r"\UFFFFFFFF"] {
            assert_eq!(backslash(rejected), None, "{rejected}");
        }
    }

    #[test]
    fn unicode_escapes() {
        assert_eq!(decode_unicode_escapes(br"\00e9 \+01F600", b'\\').unwrap(), "é 😀".as_bytes());
        assert_eq!(decode_unicode_escapes(br"!0041 !! \", b'!').unwrap(), br"A ! \");
        assert_eq!(decode_unicode_escapes(br"\41", b'\\'), None);
    }
}
