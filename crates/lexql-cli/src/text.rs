//! Makes the user's text safe to print on a terminal.
//!
//! SQL can hold escape sequences that a terminal would obey, and characters that cannot be seen.
//! Both are printed as escapes, such as `\x1b` and `\u{a0}`.

use std::borrow::Cow;
use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use lexql::binding::{decodable_chunks, is_odd_in_identifier, is_odd_space};
use lexql::{Dialect, Kind};

use crate::output::Output;

/// The style of text that matters less than what is around it.
pub(crate) const DIMMED: Style = Style::new().dimmed();

/// [`find_byte`] tests this many bytes at once, which is the width of an SSE2 or NEON vector.
const BLOCK_LEN: usize = 16;

/// Whether a terminal obeys `character`, or it breaks or reorders the text around it.
pub(crate) fn is_unsafe(character: char) -> bool {
    match character {
        // The line and paragraph separators, and the controls for bidirectional text.
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        // The byte order mark.
        '\u{feff}' => true,
        _ => character.is_control(),
    }
}

#[inline]
fn is_printable_ascii(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// Returns the offset of the first byte that `is_wanted`. This is `position`, but tests a block of
/// bytes at once, provided that `is_wanted` does not branch.
#[inline]
pub(crate) fn find_byte(bytes: &[u8], is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    // Unlike `any`, a fold has no early exit, so the compiler can vectorize it.
    let has_match =
        |block: &[u8; BLOCK_LEN]| block.iter().fold(false, |any, &byte| any | is_wanted(byte));
    let (blocks, _rest) = bytes.as_chunks();
    let skipped = BLOCK_LEN * blocks.iter().take_while(|block| !has_match(block)).count();

    // If less than a block is left, the last 16 bytes cover it in one more test.
    let is_near_end = skipped + BLOCK_LEN > bytes.len();
    if is_near_end && bytes.last_chunk().is_some_and(|last| !has_match(last)) {
        return None;
    }
    let offset = bytes[skipped..].iter().position(|&byte| is_wanted(byte))?;
    Some(skipped + offset)
}

/// Returns a count with its noun in the right form, as in "1 file" and "2 files".
pub(crate) fn counted(count: u64, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// Returns `text` on one line, with escapes for unsafe characters and unusual spaces.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    escaped_with(text, is_odd_space)
}

/// Escapes the characters that are unsafe, and those beyond ASCII that are `is_confusing`. It
/// allocates only if there are any.
fn escaped_with(text: &str, is_confusing: fn(char) -> bool) -> Cow<'_, str> {
    let Some(first_unusual) = find_byte(text.as_bytes(), |byte| !is_printable_ascii(byte)) else {
        return text.into();
    };
    let needs_escape = |character: char| {
        is_unsafe(character) || (!character.is_ascii() && is_confusing(character))
    };
    if !text[first_unusual..].contains(needs_escape) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        // Writing to a `String` cannot fail.
        let _ = if matches!(character, '\n' | '\r' | '\t') {
            write!(safe, "{}", character.escape_default())
        } else if character.is_ascii_control() {
            write!(safe, "\\x{:02x}", u32::from(character))
        } else if is_unsafe(character) || is_confusing(character) {
            write!(safe, "{}", character.escape_unicode())
        } else {
            safe.write_char(character)
        };
    }
    safe.into()
}

/// Writes `text` escaped, but keeps its line breaks and tabs. CR LF becomes LF.
pub(crate) fn put_lines(out: &mut Output, text: &str) {
    for segment in text.replace("\r\n", "\n").split_inclusive(['\n', '\t']) {
        let content = segment.trim_end_matches(['\n', '\t']);
        let separator = &segment[content.len()..];
        out.put(&*escaped(content));
        out.put(separator);
    }
}

/// Decodes `bytes` from the dialect's character set, and writes them as [`put_lines`] does. That is
/// done in chunks, because the decoded text can be three times as long.
pub(crate) fn put_decoded_lines(out: &mut Output, dialect: &impl Dialect, bytes: &[u8]) {
    let mut rest = bytes;
    for mut chunk in decodable_chunks(dialect, bytes) {
        rest = &rest[chunk.len()..];
        // `put_lines` cannot see a CR LF that straddles two chunks, so its CR is dropped here.
        if rest.starts_with(b"\n") {
            chunk = chunk.strip_suffix(b"\r").unwrap_or(chunk);
        }
        put_lines(out, &dialect.decode_lossy(chunk));
    }
}

/// Writes a token's text on one line, escaped and in the colour of its `kind`. Text that is not a
/// token has no kind.
#[inline]
pub(crate) fn put_token(
    out: &mut Output,
    dialect: &impl Dialect,
    kind: Option<Kind>,
    bytes: &[u8],
) {
    out.styled(token_style(kind), |out| {
        if bytes.iter().all(|&byte| is_printable_ascii(byte)) {
            out.put(bytes);
            return;
        }
        // A curly quote is ordinary in a string, but in an identifier it is probably a mistake.
        let is_confusing =
            if kind == Some(Kind::Name) { is_odd_in_identifier } else { is_odd_space };
        put_decoded(out, dialect, bytes, is_confusing);
    });
}

/// Decodes `bytes` from the dialect's character set, and writes them escaped. A byte that cannot be
/// decoded is written as `\xNN`.
fn put_decoded(
    out: &mut Output,
    dialect: &impl Dialect,
    bytes: &[u8],
    is_confusing: fn(char) -> bool,
) {
    for mut chunk in decodable_chunks(dialect, bytes) {
        if let Some(text) = dialect.decode(chunk) {
            out.put(&*escaped_with(&text, is_confusing));
            continue;
        }
        // Some character in the chunk is invalid, so each is decoded by itself.
        // `char_len` is 1 for an invalid byte and for an empty chunk, which ends the loop.
        while let Some(character) = chunk.split_off(..dialect.classes().char_len(chunk)) {
            match dialect.decode(character) {
                Some(text) => out.put(&*escaped_with(&text, is_confusing)),
                None => character.iter().for_each(|byte| write!(out, "\\x{byte:02x}")),
            }
        }
    }
}

fn token_style(kind: Option<Kind>) -> Style {
    match kind {
        Some(Kind::Keyword) => AnsiColor::Blue.on_default().bold(),
        Some(Kind::String | Kind::Blob) => AnsiColor::Green.on_default(),
        Some(Kind::Integer | Kind::Real | Kind::Parameter) => AnsiColor::Magenta.on_default(),
        Some(Kind::QuotedName) => AnsiColor::Cyan.on_default(),
        Some(Kind::Fault) => AnsiColor::Red.on_default().bold(),
        Some(Kind::Comment | Kind::VersionOpen | Kind::VersionClose) => DIMMED,
        _ => Style::new(),
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("café 'a'", "café 'a'")]
    #[case("a\tb\r\n", r"a\tb\r\n")]
    #[case::clear_screen("\x1b[2J", r"\x1b[2J")]
    #[case::no_break_space("a\u{a0}b", r"a\u{a0}b")]
    #[case::right_to_left_override("a\u{202e}b", r"a\u{202e}b")]
    fn what_a_terminal_would_obey_or_hide_is_escaped(#[case] text: &str, #[case] shown: &str) {
        assert_eq!(escaped(text), shown);
    }

    #[test]
    fn a_byte_is_found_at_any_offset_of_any_length() {
        for len in 0..3 * BLOCK_LEN {
            assert_eq!(find_byte(&vec![0; len], |byte| byte == 1), None);
            for offset in 0..len {
                let mut bytes = vec![0; len];
                bytes[offset] = 1;
                assert_eq!(find_byte(&bytes, |byte| byte == 1), Some(offset));
            }
        }
    }
}
