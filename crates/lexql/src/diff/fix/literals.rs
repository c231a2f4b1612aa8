//! Strings, blobs and names: their values on the `from` side, in the quotes of the `to` side.

use std::borrow::Cow;

use encoding_rs::*;
use lexql_core::Syntax;
use lexql_core::internal::{write_blob, write_identifier, write_string};

use super::Obstacle;
use super::spelling::{Spelled, first_token};
use crate::diff::judge::{Change, backslashes, escapes_in_patterns, judge_string};
use crate::diff::words::Pair;
use crate::{Dialect, Kind, Mark, Token};

/// A dialect only decodes. These are tried until it reads one back.
static ENCODINGS: [&Encoding; 28] = [
    UTF_8,
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_1257,
    WINDOWS_1258,
    WINDOWS_874,
    GBK,
    GB18030,
    BIG5,
    SHIFT_JIS,
    EUC_JP,
    EUC_KR,
    KOI8_R,
    KOI8_U,
    IBM866,
    MACINTOSH,
    ISO_8859_2,
    ISO_8859_5,
    ISO_8859_6,
    ISO_8859_7,
    ISO_8859_8,
    ISO_8859_13,
    ISO_8859_15,
];

#[derive(Debug, Default)]
pub(super) struct Literals {
    /// The last of the encodings that fitted.
    encoding: usize,
}

fn folds(dialect: &dyn Dialect) -> bool {
    dialect.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS)
}

/// Whether it decodes more than ASCII. Only then does a failure show that bytes are no text.
#[doc(hidden)]
pub fn has_decoder(dialect: &dyn Dialect) -> bool {
    [&b"\xc3\xa9"[..], b"\xe9", b"\xb0\xa1"].iter().any(|letter| dialect.decode(letter).is_some())
}

/// A value of `from` as UTF-8.
fn decoded<'v>(from: &dyn Dialect, value: &'v [u8]) -> Option<Cow<'v, str>> {
    if from.syntax().contains(Syntax::UTF8_VALUES) {
        str::from_utf8(value).ok().map(Cow::Borrowed)
    } else {
        from.decode(value)
    }
}

/// Only the parser decodes `U&'…'`, by an escape character that may follow it.
fn has_unread_escapes(pair: Pair<'_>, token: Token) -> bool {
    matches!(token.text(pair.text), text @ [b'u' | b'U', b'&', ..] if text.contains(&b'\\') || pair.word(pair.after(token).next()).is("UESCAPE"))
}

/// Whether `to` reads the text of `a` as one token of that kind, with its value.
fn reads_alike(Pair { from, to, text }: Pair<'_>, a: Token, kind: Kind) -> bool {
    let own = a.text(text);
    first_token(to, own, own.len()).is_some_and(|b| {
        // Its parser takes such a string in few places.
        let is_usable =
            from.usage().is_same_client(to.usage()) || !to.usage().guards().has_harmful_opener(own);
        (b.kind(), b.end()) == (kind, own.len())
            && is_usable
            && match (a.value_str(from, text), b.value_str(to, own)) {
                (None, None) => {
                    from.usage().is_same_client(to.usage())
                        && a.value(from, text) == b.value(to, own)
                }
                (a, b) => a == b,
            }
    })
}

/// The bytes of `x'41'`, `0x41`, `b'1'` or `0b1`.
fn blob_bytes(text: &[u8]) -> Option<Vec<u8>> {
    let bits = if matches!(text, [b'b' | b'B', ..] | [b'0', b'b', ..]) { 1 } else { 4 };
    let digits = text.get(2..)?.strip_suffix(b"'").unwrap_or(&text[2..]);
    let byte = |group: &[u8]| {
        group.iter().try_fold(0u8, |byte, &digit| {
            Some(byte << bits | char::from(digit).to_digit(1 << bits)? as u8)
        })
    };
    digits.rchunks(8 / bits).rev().map(byte).collect()
}

impl Literals {
    fn encode<'t>(&mut self, to: &dyn Dialect, text: &'t str) -> Result<Cow<'t, [u8]>, Obstacle> {
        if cfg!(lexql_utf8_only) {
            return Ok(text.as_bytes().into());
        }
        let encoded = |index: usize| {
            Some((index, ENCODINGS[index].encode(text).0))
                .filter(|(_, bytes)| to.decode(bytes).is_some_and(|read| read == text))
        };
        let (index, bytes) = [self.encoding]
            .into_iter()
            .chain(0..ENCODINGS.len())
            .find_map(encoded)
            .ok_or(Obstacle::NoSpelling)?;
        self.encoding = index;
        Ok(bytes)
    }

    /// Converts text that has no quotes.
    pub(super) fn recode(
        &mut self,
        Pair { from, to, .. }: Pair<'_>,
        text: &[u8],
        out: &mut Vec<u8>,
    ) -> Spelled {
        let decoded = from.decode(text);
        if decoded == to.decode(text) {
            return Ok(false);
        }
        out.extend_from_slice(&self.encode(to, &decoded.ok_or(Obstacle::NoSpelling)?)?);
        Ok(true)
    }

    /// A quoted name, or a bare one that `needs_quotes`.
    pub(super) fn name(
        &mut self,
        pair: Pair<'_>,
        a: Token,
        needs_quotes: bool,
        out: &mut Vec<u8>,
    ) -> Spelled {
        let Pair { from, to, text } = pair;
        let name = if needs_quotes && !folds(to) {
            from.decode(a.text(text))
        } else {
            a.value_str(from, text)
        };
        // Bare uses of it are folded there, and must still find it.
        let needs_folding = folds(to)
            && (!folds(from) || needs_quotes)
            && name.as_ref().is_some_and(|name| name.contains(|c: char| c.is_ascii_uppercase()));
        if !needs_quotes && !needs_folding && reads_alike(pair, a, Kind::QuotedName) {
            return Ok(false);
        }
        let name = name.filter(|_| !has_unread_escapes(pair, a)).ok_or(Obstacle::NoSpelling)?;
        let name = if needs_folding { name.to_ascii_lowercase().into() } else { name };
        write_identifier(to, &self.encode(to, &name)?, out)
            .or(Err(Obstacle::NoSpelling))
            .map(|()| true)
    }

    /// A string or blob, with its introducer and the strings that join it. If it is written anew,
    /// returns the offset up to which that stands for tokens.
    pub(super) fn literal(
        &mut self,
        pair: Pair<'_>,
        before: Option<Token>,
        a: Token,
        out: &mut Vec<u8>,
    ) -> Result<Option<usize>, Obstacle> {
        let Pair { from, to, text } = pair;
        let charset = (a.kind() == Kind::Introducer).then(|| &a.text(text)[1..]);
        let knows =
            |charset: &[u8]| to.syntax().contains(Syntax::INTRODUCERS) && to.is_introducer(charset);
        let first = match charset {
            Some(charset) if knows(charset) => return Ok(None),
            Some(_) => pair.after(a).next().ok_or(Obstacle::NoEqual)?,
            None => a,
        };
        let (mut value, mut last) = match first.kind() {
            Kind::Blob if charset.is_none() => {
                return blob(pair, before, a, out).map(|is_written| is_written.then_some(a.end()));
            }
            Kind::Blob => (blob_bytes(first.text(text)).ok_or(Obstacle::NoSpelling)?.into(), first),
            Kind::String | Kind::QuotedName => (first.value(from, text).unwrap_or_default(), first),
            _ => return Err(Obstacle::NoEqual),
        };
        let is_last = matches!(text.get(first.end()), Some(b',' | b')') | None);
        // Only the first of a row takes in the rest, or each would read them all again.
        let is_first = before.is_none_or(|before| before.kind() != Kind::String);
        if !is_last
            && is_first
            && first.kind() == Kind::String
            && from.usage().diff().joins_strings()
            && !to.usage().diff().joins_strings()
        {
            for next in pair.after(first).take_while(|next| next.kind() == Kind::String) {
                value.to_mut().extend_from_slice(&next.value(from, text).unwrap_or_default());
                last = next;
            }
        }
        if let Some((bytes, end)) = (!is_last).then(|| cast_blob(pair, first, &value)).flatten() {
            return write_blob(to, &bytes, out).or(Err(Obstacle::NoSpelling)).map(|()| Some(end));
        }
        let change = judge_string(pair, before, a).filter(|_| a.kind() == Kind::String);
        let has_introducer = before.is_some_and(|before| before.kind() == Kind::Introducer);
        if last == a && change.is_none() && reads_alike(pair, a, Kind::String) {
            return Ok(None);
        } else if has_unread_escapes(pair, a) {
            return Err(Obstacle::NoSpelling);
        }
        match change {
            Some(Change::Joined) => out.extend_from_slice(b"AS "),
            Some(_) if escapes_in_patterns(to) => value = doubled_backslashes(from, &value).into(),
            _ => {}
        }
        let characters = charset.map_or_else(
            || decoded(from, &value),
            |charset| from.decode_introduced(charset, &value),
        );
        match characters {
            // The introducer that stays says what its bytes are.
            _ if has_introducer => write_string(to, &value, out).or(Err(Obstacle::NoSpelling))?,
            Some(characters) => self.text(to, &characters, out)?,
            None if charset.is_none() && !has_decoder(from) => return Err(Obstacle::NoSpelling),
            None => write_blob(to, &value, out).or(Err(Obstacle::NoSpelling))?,
        }
        if change == Some(Change::Pattern) && escapes_in_patterns(from) {
            // `ESCAPE` comes after the whole pattern.
            if pair.word(pair.after(last).next()).mark() == Some(Mark::Concat) {
                return Err(Obstacle::NoEqual);
            }
            out.extend_from_slice(b" ESCAPE ");
            write_string(to, br"\", out).or(Err(Obstacle::NoSpelling))?;
        }
        Ok(Some(last.end()))
    }

    fn text(
        &mut self,
        to: &dyn Dialect,
        characters: &str,
        out: &mut Vec<u8>,
    ) -> Result<(), Obstacle> {
        let bytes = self.encode(to, characters)?;
        // A client drops the CR of a line end, unless the string has an escape for it.
        let needs_escapes =
            || bytes.contains(&0) || memchr::memmem::find(&bytes, b"\r\n").is_some();
        match to.usage().quoting().text_from_blob() {
            Some([open, close])
                if !to.syntax().contains(Syntax::BACKSLASH_ESCAPES) && needs_escapes() =>
            {
                out.extend_from_slice(open.as_bytes());
                write_blob(to, &bytes, out).map(|()| out.extend_from_slice(close.as_bytes()))
            }
            _ => write_string(to, &bytes, out),
        }
        .or(Err(Obstacle::NoSpelling))
    }
}

fn doubled_backslashes(from: &dyn Dialect, value: &[u8]) -> Vec<u8> {
    let (mut doubled, mut copied) = (Vec::new(), 0);
    for at in backslashes(from, value) {
        doubled.extend_from_slice(&value[copied..=at]);
        copied = at;
    }
    [&doubled, &value[copied..]].concat()
}

/// The bytes of `'\x41'::bytea`, and where that ends.
fn cast_blob(pair: Pair<'_>, string: Token, value: &[u8]) -> Option<(Vec<u8>, usize)> {
    let name = pair.from.usage().quoting().hex_string_type().filter(|_| {
        pair.to.usage().quoting().hex_string_type().is_none() && value.starts_with(br"\x")
    })?;
    let mut after = pair.after(string);
    let (cast, last) = (after.next()?, after.next()?);
    (cast.mark() == Some(Mark::DoubleColon) && last.is_word(pair.text, name))
        .then(|| Some((blob_bytes(value)?, last.end())))?
}

/// Whether `a` is whole bytes on the `from` side, and would be a string of bits on the `to` side.
pub(in crate::diff) fn becomes_bits(pair: Pair<'_>, before: Option<Token>, a: Token) -> bool {
    let text = a.text(pair.text);
    let is_bytes = || {
        !matches!(text, [b'b' | b'B', ..])
            || text.len() % 8 == 3 && !pair.word(before).is("DEFAULT")
    };
    pair.from.usage().quoting().hex_string_type().is_none()
        && pair.to.usage().quoting().hex_string_type().is_some()
        && is_bytes()
}

fn blob(pair: Pair<'_>, before: Option<Token>, a: Token, out: &mut Vec<u8>) -> Spelled {
    use Mark::*;
    let (text, from) = (a.text(pair.text), pair.from.usage());
    // Beside these the server takes it for a number. Servers disagree on `x'10'`.
    let is_arithmetic = |token: Option<Token>| {
        matches!(
            token.and_then(Token::mark),
            Some(
                Plus | Minus
                    | Star
                    | Slash
                    | Percent
                    | Ampersand
                    | Pipe
                    | Caret
                    | Tilde
                    | ShiftLeft
                    | ShiftRight
            )
        )
    };
    let is_number = from.quoting().hex_string_type().is_none()
        && !from.is_same_client(pair.to.usage())
        && !matches!(text, [b'x' | b'X', ..])
        && (is_arithmetic(before) || is_arithmetic(pair.after(a).next()));
    let is_blob = first_token(pair.to, text, text.len())
        .is_some_and(|b| (b.kind(), b.end()) == (Kind::Blob, text.len()));
    if is_blob && !is_number && !becomes_bits(pair, before, a) {
        return Ok(false);
    }
    let bytes = blob_bytes(text).ok_or(Obstacle::NoSpelling)?;
    if is_number && bytes.len() <= size_of::<u64>() {
        let number = bytes.iter().fold(0u64, |number, &byte| number << 8 | u64::from(byte));
        out.extend_from_slice(number.to_string().as_bytes());
        return Ok(true);
    }
    write_blob(pair.to, &bytes, out).or(Err(Obstacle::NoSpelling)).map(|()| true)
}
