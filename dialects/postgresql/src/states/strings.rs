//! Reads strings in single quotes, and builds their values.
//!
//! A string has one or more *segments*, each between a pair of quotes. The server joins two if only
//! whitespace and `--` comments stand between them, with at least one line break:
//!
//! ```sql
//! SELECT E'one '
//!        'string\n';
//! ```
//!
//! The prefix of the first segment holds for all of them.

use std::borrow::Cow;
use std::ops::Range;

use lexql_core::{CustomStep, Dialect, Fault, Kind};

use crate::PostgreSql;
use crate::escapes::{self, Decoded, EscapeCheck};

/// How the text between single quotes is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringStyle {
    /// `'a\'`, in which a backslash is an ordinary character.
    Plain,
    /// `E'a\n'`, and a string without a prefix if `standard_conforming_strings` is off.
    Escapes,
    /// `U&'\0041'`. The lexer reads it as a plain string, and its escapes are decoded later.
    Unicode,
    /// `B'01'` and `X'ff'`.
    Bits,
}

impl StringStyle {
    /// Returns the style of the string that `text` starts with, if it starts with one.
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

    /// Whether a backslash keeps the next character from closing the string.
    #[inline]
    pub(crate) fn has_backslash_escapes(self) -> bool {
        self == Self::Escapes
    }

    /// Whether `''` stands for a quote. In a bit string it does not: `B'0''1'` is two tokens.
    #[inline]
    pub(crate) fn has_doubled_quotes(self) -> bool {
        self != Self::Bits
    }
}

/// The part of a string that stands between one pair of quotes.
struct Segment {
    /// Its span, without the quotes.
    body: Range<usize>,
    /// Whether it holds a backslash escape or a doubled quote.
    has_escapes: bool,
    /// Where the body of the next segment starts, if the string is continued.
    next_start: Option<usize>,
}

/// A string that runs into a NUL byte or the end of the input, at the offset `end`.
struct Unclosed {
    end: usize,
}

/// Returns the length of a string's prefix and opening quote: 1 for `'a'`, and 3 for `U&'a'`.
#[inline]
pub(crate) fn opener_len(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte != b'\'').count() + 1
}

/// Reads a string of this `style`, with all of its segments.
pub(super) fn string(session: &PostgreSql, rest: &[u8], style: StringStyle) -> CustomStep {
    // Whether the value is anything but the text between the first and the last quote.
    let mut needs_decoding = false;
    let mut escapes = EscapeCheck::default();
    let mut start = opener_len(rest);
    let end = loop {
        let segment = match read_segment(session, rest, start, style) {
            Ok(segment) => segment,
            Err(Unclosed { end }) => return CustomStep::fault(Fault::UnclosedString, end),
        };
        needs_decoding |= segment.has_escapes || segment.next_start.is_some();
        if segment.has_escapes && style.has_backslash_escapes() {
            escapes.add_segment(session, &rest[segment.body.clone()]);
        }
        match segment.next_start {
            Some(next_start) => start = next_start,
            None => break segment.body.end + 1,
        }
    };
    match style {
        // The server rejects every `U&'…'` while that setting is off.
        StringStyle::Unicode if !session.standard_conforming_strings() => {
            CustomStep::fault(Fault::BadEscape, end)
        }
        StringStyle::Escapes if !escapes.is_valid(|| value(session, &rest[..end], style)) => {
            CustomStep::fault(Fault::BadEscape, end)
        }
        StringStyle::Bits => CustomStep::token(Kind::Blob, end),
        _ => CustomStep::token(Kind::String, end).with_escapes(needs_decoding),
    }
}

/// Reads the segment whose body starts at `start`, and looks for another after its closing quote.
#[inline(always)]
fn read_segment(
    session: &PostgreSql,
    text: &[u8],
    start: usize,
    style: StringStyle,
) -> Result<Segment, Unclosed> {
    let mut offset = start;
    let mut has_escapes = false;
    loop {
        offset = find_special(session, text, offset, style).ok_or(Unclosed { end: text.len() })?;
        offset += match text[offset..] {
            // The server's text ends at a NUL, even after a backslash.
            [0, ..] => return Err(Unclosed { end: offset }),
            [b'\\', 0, ..] => return Err(Unclosed { end: offset + 1 }),
            [b'\\', ..] => 1 + session.classes().char_len(&text[offset + 1..]),
            [b'\'', b'\'', ..] if style.has_doubled_quotes() => 2,
            // This is the closing quote.
            _ => break,
        };
        has_escapes = true;
    }
    let next_quote = session.classes().continuation(text, offset + 1);
    Ok(Segment { body: start..offset, has_escapes, next_start: next_quote.map(|quote| quote + 1) })
}

/// Finds the next quote or NUL from `offset` on, or the next backslash if `style` has escapes.
#[inline]
fn find_special(
    session: &PostgreSql,
    text: &[u8],
    mut offset: usize,
    style: StringStyle,
) -> Option<usize> {
    if style.has_backslash_escapes() && session.encoding().is_client_only() {
        // The second byte of a character can look like a backslash, so go by whole characters.
        while !matches!(text.get(offset)?, b'\'' | 0 | b'\\') {
            offset += session.classes().char_len(&text[offset..]);
        }
        return Some(offset);
    }
    // Without escapes, NUL is simply searched for twice.
    let backslash_or_nul = if style.has_backslash_escapes() { b'\\' } else { 0 };
    Some(offset + memchr::memchr3(b'\'', 0, backslash_or_nul, text.get(offset..)?)?)
}

/// Builds the value of the string `text` in UTF-8: its segments, decoded and joined.
pub(crate) fn value(session: &PostgreSql, text: &[u8], style: StringStyle) -> Vec<u8> {
    let mut value = Vec::with_capacity(text.len());
    let mut next_start = Some(opener_len(text));
    while let Some(start) = next_start
        && let Ok(segment) = read_segment(session, text, start, style)
    {
        let body = session.encoding().to_server_encoding(&text[segment.body]);
        if style.has_backslash_escapes() {
            // `string` has reported any invalid escape as a lexical error.
            _ = escapes::decode_backslash_escapes(session, &body, |decoded| match decoded {
                Decoded::Text(text) => value.extend_from_slice(text),
                Decoded::Byte(byte) => value.push(byte),
            });
        } else {
            value.extend_from_slice(&undouble_quotes(body, b'\''));
        }
        next_start = segment.next_start;
    }
    value
}

/// Replaces each doubled `quote` in `body` with a single one: `it''s` becomes `it's`.
pub(crate) fn undouble_quotes(mut body: Cow<'_, [u8]>, quote: u8) -> Cow<'_, [u8]> {
    if body.contains(&quote) {
        let mut follows_first_of_pair = false;
        body.to_mut().retain(|&byte| {
            let is_second_of_pair = byte == quote && follows_first_of_pair;
            follows_first_of_pair = byte == quote && !is_second_of_pair;
            !is_second_of_pair
        });
    }
    body
}
