//! Backslash escapes and Unicode escapes.

use crate::{BackslashQuote, PostgreSql};

/// The value of exactly `count` hex digits, which are taken from `text`.
fn take_hex(text: &mut &[u8], count: usize) -> Option<u32> {
    text.split_off(..count)?
        .iter()
        .try_fold(0, |value, &byte| Some(value << 4 | char::from(byte).to_digit(16)?))
}

/// The character that `take` gives the code of, or the two halves of.
fn character(mut take: impl FnMut() -> Option<u32>) -> Option<char> {
    let code = match take()? {
        high @ 0xd800..=0xdbff => {
            0x10000
                + ((high & 0x3ff) << 10)
                + (take().filter(|low| (0xdc00..=0xdfff).contains(low))? & 0x3ff)
        }
        code => code,
    };
    char::from_u32(code).filter(|&character| character != '\0')
}

/// Calls `put` on the value of `body`, which is one part of an escape string in UTF-8, and tells it
/// of each byte that an escape gave by itself. `None` if the server refuses an escape.
pub(crate) fn unescape(
    session: &PostgreSql,
    mut body: &[u8],
    mut put: impl FnMut(&[u8], bool),
) -> Option<()> {
    while let Some(plain) = memchr::memchr2(b'\\', b'\'', body) {
        put(body.split_off(..plain)?, false);
        let number = |start: usize, most: usize, radix: u32| {
            let digits =
                body[start..].iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
            digits.fold((0, start), |(value, len): (u8, usize), digit| {
                (value.wrapping_mul(radix as u8).wrapping_add(digit as u8), len + 1)
            })
        };
        let (byte, len) = match *body {
            [b'\\', b'u' | b'U', ..] => {
                let character = character(|| match *body.split_off(..2)? {
                    [b'\\', b'u'] => take_hex(&mut body, 4),
                    [b'\\', b'U'] => take_hex(&mut body, 8),
                    _ => None,
                });
                put(character?.encode_utf8(&mut [0; 4]).as_bytes(), false);
                continue;
            }
            [b'\\', b'\'', ..] if !allows_hidden_quote(session) => return None,
            [_, b'0'..=b'7', ..] => number(1, 3, 8),
            [_, b'x', digit, ..] if digit.is_ascii_hexdigit() => number(2, 2, 16),
            [_, b'b', ..] => (0x08, 2),
            [_, b'f', ..] => (0x0c, 2),
            [_, b'n', ..] => (b'\n', 2),
            [_, b'r', ..] => (b'\r', 2),
            [_, b't', ..] => (b'\t', 2),
            [_, b'v', ..] if session.version().major() >= 17 => (0x0b, 2),
            [_, byte, ..] => (byte, 2),
            _ => return None,
        };
        put(&[byte], true);
        body = &body[len..];
    }
    put(body, false);
    Some(())
}

fn allows_hidden_quote(session: &PostgreSql) -> bool {
    match session.backslash_quote() {
        BackslashQuote::SafeEncoding => !session.encoding().is_client_only(),
        setting => setting == BackslashQuote::On,
    }
}

/// Whether the server takes the escapes of a string.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Check {
    is_refused: bool,
    /// An escape gave a byte that only the whole value can show to be valid.
    needs_value: bool,
}

impl Check {
    pub(crate) fn add(&mut self, session: &PostgreSql, body: &[u8]) {
        let note = |bytes: &[u8], is_escaped: bool| {
            self.needs_value |= is_escaped && !matches!(bytes, [1..=0x7f])
        };
        let is_taken = unescape(session, &session.encoding().convert(body), note).is_some();
        self.is_refused |= !is_taken;
    }

    pub(crate) fn passes(self, value: impl FnOnce() -> Vec<u8>) -> bool {
        !self.is_refused
            && (!self.needs_value
                || String::from_utf8(value()).is_ok_and(|text| !text.contains('\0')))
    }
}

/// The value of the body of `U&'…'` or `U&"…"`.
pub(crate) fn decode_unicode(mut body: &[u8], escape: u8) -> Option<Vec<u8>> {
    let mut value = Vec::new();
    while let Some(plain) = memchr::memchr(escape, body) {
        value.extend_from_slice(body.split_off(..plain)?);
        if let Some(rest) = body.strip_prefix(&[escape, escape]) {
            value.push(escape);
            body = rest;
            continue;
        }
        let character = character(|| {
            body = body.strip_prefix(&[escape])?;
            let is_long = body.starts_with(b"+");
            body = &body[usize::from(is_long)..];
            take_hex(&mut body, if is_long { 6 } else { 4 })
        });
        value.extend_from_slice(character?.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Some([&value, body].concat())
}
