//! Strings, blobs and identifiers: their values on the `from` side, in the quotes of the `to` side.

use std::borrow::Cow;

use lexql_core::internal::{hex_bytes, write_blob, write_identifier, write_string};
use lexql_core::{FeedStep, Syntax};

use super::encoding::{encode, has_decoder};
use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, whole_token};
use crate::diff::blobs::{becomes_bits, has_other_bytes, is_in_digits};
use crate::diff::judge::{Change, backslashes, escapes_in_patterns, judge_string};
use crate::diff::words::Pair;
use crate::{Dialect, Kind, Mark, Token};

/// A quoted identifier, which stays if `to` reads it alike.
pub(super) fn quoted_identifier(
    pair: Pair<'_>,
    token: Token,
    out: &mut Vec<u8>,
) -> Result<Rewrite, Obstacle> {
    let mut name = token.value_str(pair.from, pair.text);
    // Unquoted uses of it are folded there, and must still find it.
    let must_fold = folds(pair.to) && !folds(pair.from);
    match &mut name {
        Some(name) if must_fold && has_capitals(name) => name.to_mut().make_ascii_lowercase(),
        _ if reads_alike(pair, token, Kind::QuotedName) => return Ok(Rewrite::Unchanged),
        _ => {}
    }
    identifier(pair, token, name, out)
}

/// A word or a string that `to` takes for an identifier only if it is quoted as one.
pub(super) fn newly_quoted_identifier(
    pair: Pair<'_>,
    token: Token,
    out: &mut Vec<u8>,
) -> Result<Rewrite, Obstacle> {
    let name = if folds(pair.to) {
        token.value_str(pair.from, pair.text).map(|name| name.to_ascii_lowercase().into())
    } else {
        pair.from.decode(token.text(pair.text))
    };
    identifier(pair, token, name, out)
}

fn identifier(
    pair: Pair<'_>,
    token: Token,
    name: Option<Cow<'_, str>>,
    out: &mut Vec<u8>,
) -> Result<Rewrite, Obstacle> {
    match name {
        Some(name) if !has_unread_escapes(pair, token) => {
            write_identifier(pair.to, &encode(pair.to, &name)?, out)?;
            Ok(Rewrite::Replaced)
        }
        _ => Err(Obstacle::NoSpelling),
    }
}

fn folds(dialect: &dyn Dialect) -> bool {
    dialect.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS)
}

fn has_capitals(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_uppercase())
}

/// Whether the value of the quoted `token` is not yet the one that the server's parser gets, or
/// depends on a clause after it.
fn has_unread_escapes(pair: Pair<'_>, token: Token) -> bool {
    let Pair { from, text, .. } = pair;
    if !matches!(token.kind(), Kind::String | Kind::QuotedName) {
        return false;
    }
    let step = from.feed_step(token, text);
    step != FeedStep::unchanged()
        && (step.end() != Some(token.end())
            || from.parser_value(token, text) != token.value(from, text))
}

/// Whether `to` reads the text of `token` as one token of this kind, with the same value.
fn reads_alike(pair: Pair<'_>, token: Token, kind: Kind) -> bool {
    let Pair { from, to, text } = pair;
    let own_text = token.text(text);
    let Some(reread) = whole_token(to, own_text, kind) else { return false };
    let has_same_client = from.usage().is_same_client(to.usage());
    // The parser of `to` takes such a string in few places.
    if !has_same_client && to.usage().guards().has_harmful_opener(own_text) {
        return false;
    }
    match (token.value_str(from, text), reread.value_str(to, own_text)) {
        (None, None) => has_same_client && token.value(from, text) == reread.value(to, own_text),
        (from_value, to_value) => from_value == to_value,
    }
}

/// A string or blob, with its introducer and the strings that are joined to it. `before` is the
/// last significant token.
pub(super) fn literal(
    pair: Pair<'_>,
    before: Option<Token>,
    token: Token,
    out: &mut Vec<u8>,
) -> Result<Rewrite, Obstacle> {
    let Pair { from, to, text } = pair;
    let literal = match token.kind() {
        Kind::Blob => return blob(pair, before, token, out),
        Kind::Introducer => {
            let charset = &token.text(text)["_".len()..];
            if to.syntax().contains(Syntax::INTRODUCERS) && to.is_introducer(charset) {
                return Ok(Rewrite::Unchanged);
            }
            let first = pair.after(token).next().ok_or(Obstacle::NoEqual)?;
            Literal { charset: Some(charset), ..Literal::read(pair, before, first)? }
        }
        _ => Literal::read(pair, before, token)?,
    };
    if let Some((bytes, end)) = literal.cast_to_blob(pair) {
        write_blob(to, &bytes, out)?;
        return Ok(Rewrite::ReplacedUpTo(end));
    }
    let change =
        if token.kind() == Kind::String { judge_string(pair, before, token) } else { None };
    if literal.last == token && change.is_none() && reads_alike(pair, token, Kind::String) {
        return Ok(Rewrite::Unchanged);
    }
    if has_unread_escapes(pair, token) {
        return Err(Obstacle::NoSpelling);
    }
    let last = literal.last;
    match change {
        None => literal.write(pair, before, out)?,
        // In `from` the second of two strings is an alias.
        Some(Change::Joined) => {
            out.extend_from_slice(b"AS ");
            literal.write(pair, before, out)?;
        }
        // A pattern in which backslashes match themselves.
        Some(_) if escapes_in_patterns(to) => {
            let value = doubled_backslashes(from, &literal.value).into();
            Literal { value, ..literal }.write(pair, before, out)?;
        }
        // A pattern in which backslashes escape.
        Some(_) => {
            literal.write(pair, before, out)?;
            write_escape_clause(pair, last, out)?;
        }
    }
    Ok(Rewrite::ReplacedUpTo(last.end()))
}

/// The value of one or more tokens of the `from` side.
struct Literal<'a> {
    value: Cow<'a, [u8]>,
    /// The character set that an introducer names, if `to` does not know that introducer.
    charset: Option<&'a [u8]>,
    first: Token,
    last: Token,
}

impl<'a> Literal<'a> {
    /// Reads `first`, and the strings after it if only `from` would join them to it.
    fn read(pair: Pair<'a>, before: Option<Token>, first: Token) -> Result<Self, Obstacle> {
        let Pair { from, to, text } = pair;
        let value = match first.kind() {
            Kind::Blob => from.blob_bytes(first.text(text)).ok_or(Obstacle::NoSpelling)?.into(),
            Kind::String | Kind::QuotedName => first.value(from, text).unwrap_or_default(),
            _ => return Err(Obstacle::NoEqual),
        };
        let mut literal = Self { value, charset: None, first, last: first };
        // Only the first of several strings takes in the rest, or each would read them all again.
        let starts_run = first.kind() == Kind::String
            && !ends_item(text, first)
            && before.is_none_or(|before| before.kind() != Kind::String);
        if starts_run && from.usage().diff().joins_strings() && !to.usage().diff().joins_strings() {
            for next in pair.after(first).take_while(|next| next.kind() == Kind::String) {
                let next_value = next.value(from, text).unwrap_or_default();
                literal.value.to_mut().extend_from_slice(&next_value);
                literal.last = next;
            }
        }
        Ok(literal)
    }

    /// For a [hex string](lexql_core::Usage::with_hex_string_type) that is cast to the binary type,
    /// as in `'\x41'::bytea`: its bytes, and the end of the cast. `None` if `to` has such strings too.
    fn cast_to_blob(&self, pair: Pair<'_>) -> Option<(Vec<u8>, usize)> {
        let digits = self.value.strip_prefix(br"\x")?;
        let binary_type = pair.from.usage().quoting().hex_string_type()?;
        if pair.to.usage().quoting().hex_string_type().is_some() {
            return None;
        }
        let mut after = pair.after(self.first);
        let cast = after.next()?;
        let type_name = after.next()?;
        if cast.mark() != Some(Mark::DoubleColon) || !type_name.is_word(pair.text, binary_type) {
            return None;
        }
        Some((hex_bytes(digits)?, type_name.end()))
    }

    /// Writes it as a string if it is text, and as a blob if it is not.
    fn write(
        &self,
        pair: Pair<'_>,
        before: Option<Token>,
        out: &mut Vec<u8>,
    ) -> Result<(), Obstacle> {
        let Pair { from, to, .. } = pair;
        if before.is_some_and(|before| before.kind() == Kind::Introducer) {
            // The introducer stays, and says what the bytes are.
            return Ok(write_string(to, &self.value, out)?);
        }
        match self.characters(from) {
            Some(characters) => write_text(to, &characters, out),
            None if self.charset.is_none() && !has_decoder(from) => Err(Obstacle::NoSpelling),
            None => Ok(write_blob(to, &self.value, out)?),
        }
    }

    fn characters(&self, from: &dyn Dialect) -> Option<Cow<'_, str>> {
        if let Some(charset) = self.charset {
            from.decode_introduced(charset, &self.value)
        } else if from.syntax().contains(Syntax::UTF8_VALUES) {
            str::from_utf8(&self.value).ok().map(Cow::Borrowed)
        } else {
            from.decode(&self.value)
        }
    }
}

/// Whether `token` plainly ends an item of a list, so that the next token need not be read.
fn ends_item(text: &[u8], token: Token) -> bool {
    matches!(text.get(token.end()), Some(b',' | b')') | None)
}

/// Writes a string, or a cast of its bytes if no string would get through the client unchanged.
fn write_text(to: &dyn Dialect, characters: &str, out: &mut Vec<u8>) -> Result<(), Obstacle> {
    let bytes = encode(to, characters)?;
    // A client refuses a NUL and drops the CR of a line end, unless the string has escapes for them.
    if let Some([before_blob, after_blob]) = to.usage().quoting().text_from_blob()
        && !to.syntax().contains(Syntax::BACKSLASH_ESCAPES)
        && (bytes.contains(&0) || memchr::memmem::find(&bytes, b"\r\n").is_some())
    {
        out.extend_from_slice(before_blob.as_bytes());
        write_blob(to, &bytes, out)?;
        out.extend_from_slice(after_blob.as_bytes());
        return Ok(());
    }
    Ok(write_string(to, &bytes, out)?)
}

/// Writes ` ESCAPE '\'` after the pattern of a `LIKE`, whose last token is `last`.
fn write_escape_clause(pair: Pair<'_>, last: Token, out: &mut Vec<u8>) -> Result<(), Obstacle> {
    // The clause belongs after the whole pattern, and the end of `'a' || b` is not known.
    if pair.after(last).next().and_then(Token::mark) == Some(Mark::Concat) {
        return Err(Obstacle::NoEqual);
    }
    out.extend_from_slice(b" ESCAPE ");
    Ok(write_string(pair.to, br"\", out)?)
}

fn doubled_backslashes(from: &dyn Dialect, value: &[u8]) -> Vec<u8> {
    let mut doubled = Vec::new();
    let mut copied = 0;
    for backslash in backslashes(from, value) {
        // The next stretch starts with this backslash again.
        doubled.extend_from_slice(&value[copied..=backslash]);
        copied = backslash;
    }
    doubled.extend_from_slice(&value[copied..]);
    doubled
}

/// A blob literal without an introducer.
fn blob(
    pair: Pair<'_>,
    before: Option<Token>,
    token: Token,
    out: &mut Vec<u8>,
) -> Result<Rewrite, Obstacle> {
    let text = token.text(pair.text);
    let is_number = is_used_as_number(pair, before, token);
    if !is_number
        && whole_token(pair.to, text, Kind::Blob).is_some()
        && !becomes_bits(pair, before, token)
        && !has_other_bytes(pair, text)
    {
        return Ok(Rewrite::Unchanged);
    }
    let bytes = pair.from.blob_bytes(text).ok_or(Obstacle::NoSpelling)?;
    if is_number && bytes.len() <= size_of::<u64>() {
        let number = bytes.iter().fold(0u64, |number, &byte| number << u8::BITS | u64::from(byte));
        out.extend_from_slice(number.to_string().as_bytes());
    } else {
        write_blob(pair.to, &bytes, out)?;
    }
    Ok(Rewrite::Replaced)
}

/// Whether only `from` takes the blob for a number, as in `0x10 + 1`.
fn is_used_as_number(pair: Pair<'_>, before: Option<Token>, blob: Token) -> bool {
    let text = blob.text(pair.text);
    let usage = pair.from.usage();
    // Servers disagree on `x'10'`.
    let may_be_number = !matches!(text, [b'x' | b'X', ..])
        && usage.quoting().hex_string_type().is_none()
        && !usage.is_same_client(pair.to.usage());
    may_be_number
        && (is_arithmetic(before) || is_arithmetic(pair.after(blob).next()))
        && is_in_digits(pair.from, text)
}

fn is_arithmetic(token: Option<Token>) -> bool {
    use Mark::*;
    let Some(mark) = token.and_then(Token::mark) else { return false };
    matches!(mark, Plus | Minus | Star | Slash | Percent)
        || matches!(mark, Ampersand | Pipe | Caret | Tilde | ShiftLeft | ShiftRight)
}
