//! The rules for string literals. Each works out a literal's value on the `from` side, and writes
//! it with the quotes, escapes and character set of the `to` side: `"it\'s"` becomes `'it''s'`.

use std::borrow::Cow;

use lexql_core::Syntax;
use lexql_core::internal::{hex_bytes, write_blob, write_string};

use super::blobs;
use super::encoding::{encode, has_decoder};
use super::obstacle::Obstacle;
use super::quoted::{has_undecoded_escapes, is_read_alike};
use super::rewrite::{Rewrite, RuleResult};
use crate::diff::change::{Change, backslash_offsets, escapes_in_patterns, string_change};
use crate::diff::pair::Pair;
use crate::{Dialect, Kind, Mark, Token};

/// Rewrites the literal that starts at `token`: a string, a blob, or an introducer such as
/// `_latin1` with the literal after it. Adjacent strings that only `from` concatenates become one.
pub(super) fn rewrite(
    pair: Pair<'_>,
    previous: Option<Token>,
    token: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    let literal = match token.kind() {
        Kind::Blob => return blobs::rewrite(pair, previous, token, out),
        Kind::Introducer => {
            let charset = &token.text(pair.text)["_".len()..];
            if pair.to.syntax().contains(Syntax::INTRODUCERS) && pair.to.is_introducer(charset) {
                return Ok(Rewrite::Unchanged);
            }
            let first = pair.tokens_after(token).next().ok_or(Obstacle::NoEqual)?;
            Literal { charset: Some(charset), ..Literal::read(pair, previous, first)? }
        }
        _ => Literal::read(pair, previous, token)?,
    };
    if let Some(cast) = literal.cast_to_blob(pair) {
        write_blob(pair.to, &cast.bytes, out)?;
        return Ok(Rewrite::ReplacedUpTo(cast.end));
    }
    let change =
        if token.kind() == Kind::String { string_change(pair, previous, token) } else { None };
    let is_single_token = literal.last == token;
    if is_single_token && change.is_none() && is_read_alike(pair, token, Kind::String) {
        return Ok(Rewrite::Unchanged);
    }
    if has_undecoded_escapes(pair, token) {
        return Err(Obstacle::NoSpelling);
    }
    let end = literal.last.end();
    match change {
        Some(Change::LikePattern) => literal.write_as_pattern(pair, previous, out)?,
        // In `from` the second of two strings is an alias, which `to` would append to the first.
        Some(Change::AdjacentString) => {
            out.extend_from_slice(b"AS ");
            literal.write(pair, previous, out)?;
        }
        _ => literal.write(pair, previous, out)?,
    }
    Ok(Rewrite::ReplacedUpTo(end))
}

/// The value of one or more tokens of the `from` side.
struct Literal<'a> {
    value: Cow<'a, [u8]>,
    /// The character set that an introducer names, if `to` does not know that introducer.
    charset: Option<&'a [u8]>,
    first: Token,
    last: Token,
}

/// A blob that is written as a cast of a string, as in PostgreSQL's `'\x41'::bytea`.
struct BlobCast {
    bytes: Vec<u8>,
    /// The offset at which the name of the type ends.
    end: usize,
}

impl<'a> Literal<'a> {
    /// Reads `first`, and the strings after it if only `from` would concatenate them with it.
    fn read(pair: Pair<'a>, previous: Option<Token>, first: Token) -> Result<Self, Obstacle> {
        let Pair { from, to, text } = pair;
        let value = match first.kind() {
            Kind::Blob => from.blob_bytes(first.text(text)).ok_or(Obstacle::NoSpelling)?.into(),
            Kind::String | Kind::QuotedName => first.value(from, text).unwrap_or_default(),
            _ => return Err(Obstacle::NoEqual),
        };
        let mut literal = Self { value, charset: None, first, last: first };
        // Only the first of several strings takes in the rest, or each would read them all again.
        let starts_run = first.kind() == Kind::String
            && !ends_list_item(text, first)
            && previous.is_none_or(|previous| previous.kind() != Kind::String);
        if starts_run && from.usage().diff().joins_strings() && !to.usage().diff().joins_strings() {
            for next in pair.tokens_after(first).take_while(|next| next.kind() == Kind::String) {
                let next_value = next.value(from, text).unwrap_or_default();
                literal.value.to_mut().extend_from_slice(&next_value);
                literal.last = next;
            }
        }
        Ok(literal)
    }

    /// Recognizes a [hex string](lexql_core::Usage::with_hex_string_type) that is cast to the
    /// binary type, as in `'\x41'::bytea`. Returns `None` if `to` has such strings too.
    fn cast_to_blob(&self, pair: Pair<'_>) -> Option<BlobCast> {
        let digits = self.value.strip_prefix(br"\x")?;
        let binary_type = pair.from.usage().quoting().hex_string_type()?;
        if pair.to.usage().quoting().hex_string_type().is_some() {
            return None;
        }
        let mut after = pair.tokens_after(self.first);
        let cast = after.next()?;
        let type_name = after.next()?;
        if cast.mark() != Some(Mark::DoubleColon) || !type_name.is_word(pair.text, binary_type) {
            return None;
        }
        Some(BlobCast { bytes: hex_bytes(digits)?, end: type_name.end() })
    }

    /// Writes it as a string if it is text, and as a blob if it is not.
    fn write(
        &self,
        pair: Pair<'_>,
        previous: Option<Token>,
        out: &mut Vec<u8>,
    ) -> Result<(), Obstacle> {
        let Pair { from, to, .. } = pair;
        if previous.is_some_and(|previous| previous.kind() == Kind::Introducer) {
            // The introducer stays, and says what the bytes are.
            return Ok(write_string(to, &self.value, out)?);
        }
        match self.characters(from) {
            Some(characters) => write_text(to, &characters, out),
            // Without a decoder, it is not known whether the bytes are text.
            None if self.charset.is_none() && !has_decoder(from) => Err(Obstacle::NoSpelling),
            None => Ok(write_blob(to, &self.value, out)?),
        }
    }

    /// Writes it as a `LIKE` pattern, for sides that disagree on whether a backslash escapes there.
    /// If only `to` thinks so, each backslash is doubled. Otherwise `ESCAPE '\'` is added.
    fn write_as_pattern(
        mut self,
        pair: Pair<'_>,
        previous: Option<Token>,
        out: &mut Vec<u8>,
    ) -> Result<(), Obstacle> {
        if escapes_in_patterns(pair.to) {
            self.value = doubled_backslashes(pair.from, &self.value).into();
            return self.write(pair, previous, out);
        }
        self.write(pair, previous, out)?;
        // The clause belongs after the whole pattern, and the end of `'a' || b` is not known.
        if pair.tokens_after(self.last).next().and_then(Token::mark) == Some(Mark::Concat) {
            return Err(Obstacle::NoEqual);
        }
        out.extend_from_slice(b" ESCAPE ");
        Ok(write_string(pair.to, br"\", out)?)
    }

    /// Decodes the value. Returns `None` if it is not valid text in its character set.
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
fn ends_list_item(text: &[u8], token: Token) -> bool {
    matches!(text.get(token.end()), Some(b',' | b')') | None)
}

/// Writes a string, or a cast of its bytes if no string would get through the client unchanged.
fn write_text(to: &dyn Dialect, characters: &str, out: &mut Vec<u8>) -> Result<(), Obstacle> {
    let bytes = encode(to, characters)?;
    // A client rejects a NUL and drops the CR of a line end, unless the string has escapes for
    // them.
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

/// Returns `value`, which is in the character set of `from`, with each backslash written twice.
fn doubled_backslashes(from: &dyn Dialect, value: &[u8]) -> Vec<u8> {
    let mut doubled = Vec::new();
    let mut copied = 0;
    for backslash in backslash_offsets(from, value) {
        // The next stretch starts with this backslash again.
        doubled.extend_from_slice(&value[copied..=backslash]);
        copied = backslash;
    }
    doubled.extend_from_slice(&value[copied..]);
    doubled
}

#[cfg(test)]
mod tests {
    use crate::diff::testing::fix;

    #[test]
    fn adjacent_strings_keep_their_meaning() {
        assert_eq!(fix("mysql", "sqlite", "SELECT 'a' 'b'").unwrap(), "SELECT 'ab'");
        assert_eq!(fix("sqlite", "mysql", "SELECT 'a' 'b'").unwrap(), "SELECT 'a' AS 'b'");
    }

    #[test]
    fn a_pattern_matches_the_same_text() {
        let sql = r"SELECT a LIKE 'b\_'";
        assert_eq!(fix("mysql", "sqlite", sql).unwrap(), r"SELECT a LIKE 'b\_' ESCAPE '\'");
        assert_eq!(fix("sqlite", "postgresql", sql).unwrap(), r"SELECT a LIKE 'b\\_'");
    }

    #[test]
    fn an_introducer_says_whether_the_bytes_are_text() {
        assert_eq!(fix("mysql", "sqlite", "SELECT _latin1 x'e9'").unwrap(), "SELECT 'é'");
        assert_eq!(fix("mysql", "sqlite", "SELECT _binary 'a'").unwrap(), "SELECT x'61'");
    }
}
