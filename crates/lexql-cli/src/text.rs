//! Users' text, made safe for a terminal.

use std::borrow::Cow;
use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use lexql::binding::{decodable_chunks, is_odd_in_identifier, is_odd_space};
use lexql::{Dialect, Kind};

use crate::output::Output;

/// Characters that a terminal obeys, or that reorder or break what it shows.
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// The first byte that `is_wanted`, which must not branch.
#[inline]
pub(crate) fn find(bytes: &[u8], is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    // With no exit inside a group, the compiler tests its bytes side by side.
    let has_none =
        |group: &&[u8; 16]| !group.iter().fold(false, |any, &byte| any | is_wanted(byte));
    let passed = 16 * bytes.as_chunks().0.iter().take_while(has_none).count();
    if passed + 16 > bytes.len() && bytes.last_chunk().is_some_and(|last| has_none(&last)) {
        return None;
    }
    Some(passed + bytes[passed..].iter().position(|&byte| is_wanted(byte))?)
}

pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    escaping(text, is_odd_space)
}

/// Writes text with its lines and tabs, and all else that a terminal obeys escaped.
pub(crate) fn put_lines(out: &mut Output, text: &str) {
    for cell in text.replace("\r\n", "\n").split_inclusive(['\n', '\t']) {
        let shown = cell.trim_end_matches(['\n', '\t']);
        out.put(&*escaped(shown));
        out.put(&cell[shown.len()..]);
    }
}

pub(crate) fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn escaping(text: &str, is_odd: fn(char) -> bool) -> Cow<'_, str> {
    let unusual =
        find(text.as_bytes(), |byte| !matches!(byte, b' '..=b'~')).map_or("", |at| &text[at..]);
    if !unusual.contains(|c| is_unsafe(c) || !c.is_ascii() && is_odd(c)) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        let _ = match c {
            '\n' | '\r' | '\t' => write!(safe, "{}", c.escape_default()),
            _ if c.is_ascii_control() => write!(safe, "\\x{:02x}", u32::from(c)),
            _ if is_unsafe(c) || is_odd(c) => write!(safe, "{}", c.escape_unicode()),
            _ => safe.write_char(c),
        };
    }
    safe.into()
}

/// Writes text of a token of `kind` on one line, in its colour, with `\xNN` for bytes that cannot
/// be decoded.
#[inline]
pub(crate) fn put_token(
    out: &mut Output,
    dialect: &impl Dialect,
    kind: Option<Kind>,
    bytes: &[u8],
) {
    out.styled(style(kind), |out| {
        if bytes.iter().all(|byte| matches!(byte, b' '..=b'~')) {
            return out.put(bytes);
        }
        put_escaped(
            out,
            dialect,
            bytes,
            if kind == Some(Kind::Name) { is_odd_in_identifier } else { is_odd_space },
        );
    });
}

fn put_escaped(out: &mut Output, dialect: &impl Dialect, bytes: &[u8], is_odd: fn(char) -> bool) {
    for mut part in decodable_chunks(dialect, bytes) {
        if let Some(text) = dialect.decode(part) {
            out.put(&*escaping(&text, is_odd));
            continue;
        }
        while let Some(character) = part.split_off(..dialect.classes().char_len(part)) {
            match dialect.decode(character) {
                Some(text) => out.put(&*escaping(&text, is_odd)),
                None => character.iter().for_each(|byte| write!(out, "\\x{byte:02x}")),
            }
        }
    }
}

fn style(kind: Option<Kind>) -> Style {
    match kind {
        Some(Kind::Keyword) => AnsiColor::Blue.on_default().bold(),
        Some(Kind::String | Kind::Blob) => AnsiColor::Green.on_default(),
        Some(Kind::Integer | Kind::Real | Kind::Parameter) => AnsiColor::Magenta.on_default(),
        Some(Kind::QuotedName) => AnsiColor::Cyan.on_default(),
        Some(Kind::Fault) => AnsiColor::Red.on_default().bold(),
        Some(Kind::Comment | Kind::VersionOpen | Kind::VersionClose) => Style::new().dimmed(),
        _ => Style::new(),
    }
}
