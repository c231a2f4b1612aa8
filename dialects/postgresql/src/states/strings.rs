//! Strings, quoted names and dollar quotes.

use std::borrow::Cow;
use std::ops::Range;

use lexql_core::{CustomStep, Dialect, Fault, Kind, Mark};

use super::words::{is_letter, name_end};
use crate::{PostgreSql, escapes};

/// How the text between single quotes is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Escapes,
    Unicode,
    Bits,
}

impl Style {
    /// That of the string at the start of `text`.
    #[inline]
    pub(crate) fn of(session: &PostgreSql, text: &[u8]) -> Option<Self> {
        match text {
            [b'\'', ..] if session.standard_conforming_strings() => Some(Self::Plain),
            [b'\'', ..] | [b'e' | b'E', b'\'', ..] => Some(Self::Escapes),
            [b'b' | b'B' | b'x' | b'X', b'\'', ..] => Some(Self::Bits),
            [b'u' | b'U', b'&', b'\'', ..] => Some(Self::Unicode),
            _ => None,
        }
    }
}

/// The offset of the next `'`, `00`, and maybe `\`, that is a character of its own.
#[inline]
fn next_special(session: &PostgreSql, text: &[u8], mut at: usize, escapes: bool) -> Option<usize> {
    if !escapes || !session.encoding().is_client_only() {
        return Some(
            at + memchr::memchr3(b'\'', 0, if escapes { b'\\' } else { 0 }, text.get(at..)?)?,
        );
    }
    while !matches!(text.get(at)?, b'\'' | 0 | b'\\') {
        at += session.classes().char_len(&text[at..]);
    }
    Some(at)
}

/// Calls `part` on the body of each part of the string that `text` starts with, with whether it has
/// escapes. Returns the string's end, or how far it reaches if it is never closed.
#[inline]
pub(crate) fn parts(
    session: &PostgreSql,
    text: &[u8],
    style: Style,
    mut part: impl FnMut(Range<usize>, bool),
) -> Result<usize, usize> {
    let mut body = text.iter().take_while(|&&byte| byte != b'\'').count() + 1;
    let (mut at, mut has_escapes) = (body, false);
    loop {
        at = next_special(session, text, at, style == Style::Escapes).ok_or(text.len())?;
        match text[at..] {
            [0, ..] => return Err(at),
            [b'\\', 0, ..] => return Err(at + 1),
            [b'\\', ..] => {
                (at, has_escapes) = (at + 1 + session.classes().char_len(&text[at + 1..]), true)
            }
            [_, b'\'', ..] if style != Style::Bits => (at, has_escapes) = (at + 2, true),
            _ => {
                part(body..at, has_escapes);
                let Some(quote) = session.classes().continuation(text, at + 1) else {
                    return Ok(at + 1);
                };
                (body, at, has_escapes) = (quote + 1, quote + 1, false);
            }
        }
    }
}

pub(super) fn string(session: &PostgreSql, rest: &[u8], style: Style) -> CustomStep {
    let (mut count, mut is_changed, mut escapes) = (0, false, escapes::Check::default());
    let end = parts(session, rest, style, |body, has_escapes| {
        (count, is_changed) = (count + 1, is_changed | has_escapes);
        if has_escapes && style == Style::Escapes {
            escapes.add(session, &rest[body]);
        }
    });
    match (end, style) {
        (Err(end), _) => CustomStep::fault(Fault::UnclosedString, end),
        (Ok(end), Style::Unicode) if !session.standard_conforming_strings() => {
            CustomStep::fault(Fault::BadEscape, end)
        }
        (Ok(end), Style::Escapes)
            if !escapes.passes(|| string_value(session, &rest[..end], style)) =>
        {
            CustomStep::fault(Fault::BadEscape, end)
        }
        (Ok(end), Style::Bits) => CustomStep::token(Kind::Blob, end),
        (Ok(end), _) => CustomStep::token(Kind::String, end).with_escapes(is_changed || count > 1),
    }
}

/// The quote is at `open`.
pub(super) fn name(session: &PostgreSql, rest: &[u8], open: usize) -> CustomStep {
    let Some(end) = session.classes().quote_end(rest, open, b'"') else {
        return CustomStep::fault(Fault::UnclosedName, rest.len());
    };
    match &rest[open + 1..end - 1] {
        [] => CustomStep::fault(Fault::EmptyName, end),
        body if body.contains(&0) => CustomStep::fault(Fault::NulByte, end),
        body => CustomStep::token(Kind::QuotedName, end).with_escapes(body.contains(&b'"')),
    }
}

/// The length of the opener of a dollar quote, if `text` starts with one.
pub(crate) fn dollar_opener(session: &PostgreSql, text: &[u8]) -> Option<usize> {
    let tag_end = if is_letter(*text.get(1)?) { name_end(session, text, 1) } else { 1 };
    (text.get(tag_end) == Some(&b'$')).then_some(tag_end + 1)
}

pub(super) fn dollar(session: &PostgreSql, rest: &[u8]) -> CustomStep {
    let Some(len) = dollar_opener(session, rest) else { return CustomStep::mark(Mark::Other, 1) };
    let (opener, body) = rest.split_at(len);
    let mut has_nul = false;
    // Each try ends at the next `$` at the latest, because the tag holds none.
    let closer = memchr::memchr2_iter(b'$', 0, body).find(|&at| {
        has_nul |= body[at] == 0;
        opener.iter().zip(&body[at..]).take_while(|(a, b)| a == b).count() == len
    });
    match closer {
        Some(at) if has_nul => CustomStep::fault(Fault::NulByte, at + 2 * len),
        Some(at) => CustomStep::token(Kind::String, at + 2 * len),
        None => CustomStep::fault(Fault::UnclosedString, rest.len()),
    }
}

/// `body` with one quote for each doubled one.
pub(crate) fn halved(mut body: Cow<'_, [u8]>, quote: u8) -> Cow<'_, [u8]> {
    if body.contains(&quote) {
        let mut is_first = false;
        body.to_mut().retain(|&byte| {
            is_first = byte == quote && !is_first;
            byte != quote || is_first
        });
    }
    body
}

/// The parts of the string `text`, joined.
pub(crate) fn string_value(session: &PostgreSql, text: &[u8], style: Style) -> Vec<u8> {
    let mut value = Vec::with_capacity(text.len());
    let _ = parts(session, text, style, |body, _| {
        let body = session.encoding().convert(&text[body]);
        match style {
            Style::Escapes => {
                _ = escapes::unescape(session, &body, |bytes, _| value.extend_from_slice(bytes))
            }
            _ => value.extend_from_slice(&halved(body, b'\'')),
        }
    });
    value
}
