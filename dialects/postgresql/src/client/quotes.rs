//! The quotes that the scanner cannot tell from their first byte.

use lexql_core::{ByteFlags, Dialect};
use lexql_script::client::{Step, Stop, Wait};

use crate::PostgreSql;
use crate::states::quotes::{Style, dollar_opener};
use crate::states::words::is_letter;

/// The word bytes that `code` ends with, and whether a `:` before them makes them a variable's name.
fn last_word<'a>(session: &PostgreSql, code: &'a [u8]) -> (&'a [u8], bool) {
    let (classes, mut start) = (session.classes(), code.len());
    while start > 0
        && (classes.is(code[start - 1], ByteFlags::WORD)
            || classes.char_len(&code[start.saturating_sub(2)..start]) == 2)
    {
        start -= 1;
    }
    let colons = code[..start].iter().rev().take_while(|&&byte| byte == b':').count();
    (&code[start..], colons % 2 == 1)
}

/// At a `'`, which a letter before it may make a string of another style.
pub(super) fn prefixed(session: &PostgreSql, stop: &Stop<'_>) -> Step {
    let code = stop.before();
    let (code, opener) = code.strip_suffix(b"&").map_or((code, &b"'"[..]), |code| (code, b"&'"));
    let (word @ [_], false) = last_word(session, code) else { return Step::pass() };
    let style = Style::of(session, &[word, opener].concat());
    style.map_or(Step::pass(), |style| {
        Step::quote(b'\'', style == Style::Escapes, style != Style::Bits)
    })
}

pub(super) fn dollar(session: &PostgreSql, stop: &Stop<'_>) -> Result<Step, Wait> {
    let (word, is_variable) = last_word(session, stop.before());
    let is_in_word = !is_variable && word.iter().any(|&byte| is_letter(byte));
    // The rest of a word is passed in one step, so that each `$` in it does not look back again.
    let mut end = 1;
    while let Some(byte) = stop
        .byte(end)?
        .filter(|&byte| session.classes().is(byte, ByteFlags::WORD) && (is_in_word || byte != b'$'))
    {
        if !byte.is_ascii() {
            stop.byte(end + 3)?;
        }
        end += session.classes().char_len(&stop.rest()[end..]);
    }
    Ok(match dollar_opener(session, stop.rest().get(..=end).unwrap_or_default()) {
        _ if is_in_word => Step::code(end),
        Some(len) => Step::dollar_quote(len),
        None => Step::code(1),
    })
}
