//! Users' text, made safe for a terminal.

use std::borrow::Cow;
use std::fmt::Write;

use lexql::Dialect;

use crate::output::Output;

/// Long text is decoded in parts of about this size, so that it is never held twice.
const PART: usize = 32 << 10;

/// Characters that a terminal obeys, or that reorder or break what it shows.
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        let _ = match c {
            '\n' | '\r' | '\t' => write!(safe, "{}", c.escape_default()),
            _ if c.is_ascii_control() => write!(safe, "\\x{:02x}", u32::from(c)),
            _ if is_unsafe(c) => write!(safe, "{}", c.escape_unicode()),
            _ => safe.write_char(c),
        };
    }
    safe.into()
}

/// Cuts `bytes` between characters.
pub(crate) fn parts<'a>(
    dialect: &impl Dialect,
    mut bytes: &'a [u8],
) -> impl Iterator<Item = &'a [u8]> {
    std::iter::from_fn(move || {
        let mut len = bytes.len();
        if len > PART {
            // No character set has a byte below `0` inside a character.
            len = bytes[..PART].iter().rposition(|&byte| byte < b'0').unwrap_or(0);
            while len < PART {
                len += dialect.classes().char_len(&bytes[len..]);
            }
        }
        bytes.split_off(..len).filter(|part| !part.is_empty())
    })
}

/// Writes `bytes` on one line, with `\xNN` for those that cannot be decoded.
pub(crate) fn put_escaped(out: &mut Output, dialect: &impl Dialect, bytes: &[u8]) {
    if bytes.iter().all(|byte| matches!(byte, b' '..=b'~')) {
        return out.put(bytes);
    }
    for mut part in parts(dialect, bytes) {
        if let Some(text) = dialect.decode(part) {
            out.put(&*escaped(&text));
            continue;
        }
        while let Some(character) = part.split_off(..dialect.classes().char_len(part)) {
            match dialect.decode(character) {
                Some(text) => out.put(&*escaped(&text)),
                None => character.iter().for_each(|byte| write!(out, "\\x{byte:02x}")),
            }
        }
    }
}
