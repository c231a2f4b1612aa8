//! The rules for string literals. Each works out a literal's value on the `from` side, and writes
//! it with the quotes, escapes and character set of the `to` side: `"it\'s"` becomes `'it''s'`.

use std::borrow::Cow;

use lexql_core::Syntax;
use lexql_core::internal::{WordSet, hex_bytes, write_blob, write_string};

use super::blobs::write_bytes;
use super::encoding::{encode, has_decoder};
use super::obstacle::Obstacle;
use super::patterns::{self, Adapted};
use super::quoted::is_read_alike;
use super::rewrite::{Rewrite, RuleResult};
use crate::diff::change::{backslash_offsets, is_disputed_escape_clause};
use crate::diff::context::StatementOutline;
use crate::diff::pair::Pair;
use crate::diff::values::{
    decode_value, end_with_clause, has_crlf, is_binary_data, is_national, sent_value,
};
use crate::{Dialect, Kind, Mark, Token};

/// The words after which a server wants a literal, and refuses a cast: `COMMENT 'a'`.
static BEFORE_LITERALS: WordSet = WordSet::of_words("AS BY COMMENT SEPARATOR");

/// Rewrites the literal that starts at `token`: a string, or an introducer such as `_latin1` with
/// the literal after it. Adjacent strings that `from` concatenates become one, unless `to` does so
/// too and reads each of them alike.
///
/// A quoted identifier arrives here too if `from` reads it as a string, as SQLite does in
/// `VALUES ("a")`. For PostgreSQL that becomes `VALUES ('a')`.
pub(super) fn rewrite(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    previous: Option<Token>,
    token: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    // From MySQL to MariaDB, the `_latin1` of `_latin1 'a'` stays. The `'a'` is the next token, and
    // gets a call of its own.
    if token.kind() == Kind::Introducer && knows_introducer(pair, token) {
        return Ok(Rewrite::Unchanged);
    }
    // Servers disagree on what `a LIKE 'b' ESCAPE ''` means, and no other spelling helps.
    if is_disputed_escape_clause(pair, previous, token) {
        return Err(Obstacle::NoEqual);
    }
    let literal = Literal::read(pair, previous, token)?;
    if literal.value.is_empty() && disputes_empty_strings(pair) {
        return Err(Obstacle::NoEqual);
    }
    // PostgreSQL's `'\x41'::bytea` becomes `x'41'` for SQLite, which replaces the cast too.
    if let Some(cast) = literal.cast_to_blob(pair) {
        write_blob(pair.to, &cast.bytes, out)?;
        return Ok(Rewrite::ReplacedUpTo(cast.end));
    }
    let adapted = literal.adapt_to_pattern(pair, outline)?;
    // In `from` the second of two strings is an alias, which `to` would append to the first.
    // So SQLite's `SELECT 'a' 'b'` becomes `SELECT 'a' AS 'b'` for MySQL.
    let needs_as =
        previous.map(Token::kind) == Some(Kind::String) && pair.to.usage().diff().joins_strings();
    let is_alike = !needs_as && adapted.is_none() && literal.is_read_alike(pair);
    // Servers repair invalid text in different ways.
    // So `_utf8mb4 x'ff'` is reported, unless the literal goes unchanged to another version of the
    // same server.
    if !(is_alike && pair.has_same_server()) && literal.contradicts_introducer(pair) {
        return Err(Obstacle::Undecodable);
    }
    // This is the usual case: `'abc'` has the same value on both sides.
    if is_alike {
        return Ok(Rewrite::Unchanged);
    }
    // The value of `_utf16 'A' 'B'` is not just the bytes of both strings, which is all that
    // `literal` holds.
    if literal.is_joined_to_wide_text(pair) {
        return Err(Obstacle::Ambiguous);
    }
    if needs_as {
        out.extend_from_slice(b"AS ");
    }
    match adapted {
        Some(adapted) => literal.write_adapted(pair, &adapted, out)?,
        None => literal.write(pair, outline, out)?,
    }
    Ok(Rewrite::ReplacedUpTo(literal.end))
}

/// Whether `token` goes on with a literal that an earlier token starts. That one has then decided
/// for all of it: for `'b'` in `'a' 'b'`, and for the blob of `_utf16 x'0041'` if `to` lacks that
/// introducer.
pub(super) fn continues_literal(pair: Pair<'_>, previous: Option<Token>, token: Token) -> bool {
    let Some(previous) = previous else { return false };
    match (previous.kind(), token.kind()) {
        (Kind::String, Kind::String) => pair.from.usage().diff().joins_strings(),
        (Kind::Introducer, Kind::String | Kind::Blob) => !knows_introducer(pair, previous),
        _ => false,
    }
}

/// Whether one side alone reads `''` as `NULL`, as MariaDB does under EMPTY_STRING_IS_NULL.
pub(super) fn disputes_empty_strings(pair: Pair<'_>) -> bool {
    let is_null = |side: &dyn Dialect| side.usage().quoting().empty_string_is_null();
    is_null(pair.from) != is_null(pair.to)
}

/// Returns the character set that the token `introducer` names.
fn charset_of<'a>(pair: Pair<'a>, introducer: Token) -> &'a [u8] {
    &introducer.text(pair.text)["_".len()..]
}

fn knows_introducer(pair: Pair<'_>, introducer: Token) -> bool {
    pair.to.syntax().contains(Syntax::INTRODUCERS)
        && pair.to.is_introducer(charset_of(pair, introducer))
}

/// The value of one or more tokens of the `from` side.
struct Literal<'a> {
    value: Cow<'a, [u8]>,
    /// The character set that an introducer names.
    charset: Option<&'a [u8]>,
    previous: Option<Token>,
    /// The first token that is to be replaced. It is the introducer only if `to` lacks that.
    first: Token,
    end: usize,
    /// Whether it is made of several strings.
    is_joined: bool,
}

/// A blob that is written as a cast of a string, as in PostgreSQL's `'\x41'::bytea`.
struct BlobCast {
    bytes: Vec<u8>,
    /// The offset at which the name of the type ends.
    end: usize,
}

impl<'a> Literal<'a> {
    /// Reads the literal that starts at `first`, with the strings that `from` appends to it.
    fn read(pair: Pair<'a>, previous: Option<Token>, first: Token) -> Result<Self, Obstacle> {
        let Pair { from, text, .. } = pair;
        let is_introducer = |token: &Token| token.kind() == Kind::Introducer;
        // An introducer that `to` knows has been left in place, and is then `previous`.
        let introducer = Some(first).filter(is_introducer).or(previous.filter(is_introducer));
        let quoted = match first.kind() {
            Kind::Introducer => pair.tokens_after(first).next().ok_or(Obstacle::NoEqual)?,
            _ => first,
        };
        let value_of = |token| sent_value(from, token, text).ok_or(Obstacle::Fault);
        let mut value = match quoted.kind() {
            Kind::Blob => from.blob_bytes(quoted.text(text)).ok_or(Obstacle::NoSpelling)?.into(),
            Kind::String | Kind::QuotedName => value_of(quoted)?,
            // No literal follows the introducer, as in `_latin1 + 1`.
            _ => return Err(Obstacle::NoEqual),
        };
        let mut end = end_with_clause(from, quoted, text);
        let mut is_joined = false;
        let starts_run = quoted.kind() == Kind::String && !ends_list_item(text, quoted);
        if starts_run && from.usage().diff().joins_strings() {
            for next in pair.tokens_after(quoted).take_while(|next| next.kind() == Kind::String) {
                value.to_mut().extend_from_slice(&value_of(next)?);
                end = next.end();
                is_joined = true;
            }
        }
        let charset = introducer.map(|introducer| charset_of(pair, introducer));
        Ok(Self { value, charset, previous, first, end, is_joined })
    }

    /// Whether an introducer stays before it, and says what its bytes are.
    fn follows_introducer(&self) -> bool {
        self.previous.is_some_and(|previous| previous.kind() == Kind::Introducer)
    }

    /// Whether it has an introducer for text, and cannot be decoded in that character set.
    fn contradicts_introducer(&self, pair: Pair<'_>) -> bool {
        // Only a set that means raw bytes cannot even decode an empty string.
        self.charset.is_some_and(|charset| pair.from.decode_introduced(charset, b"").is_some())
            && self.characters(pair).is_none()
    }

    /// Whether it is like `_utf16 'A' 'B'`, where the server converts all strings but the first.
    fn is_joined_to_wide_text(&self, pair: Pair<'_>) -> bool {
        let is_wide = |charset| {
            // These four bytes are four characters, except in a set such as utf16 or utf32.
            pair.from.decode_introduced(charset, b"\0\0\0a").is_some_and(|text| text != "\0\0\0a")
        };
        self.is_joined && self.charset.is_some_and(is_wide)
    }

    /// Whether `to` gets the same value from its tokens as they are.
    fn is_read_alike(&self, pair: Pair<'_>) -> bool {
        let is_alike = |token| is_read_alike(pair, token, Kind::String);
        if !self.is_joined {
            return is_alike(self.first);
        }
        let mut rest = pair.tokens_after(self.first).take_while(|token| token.end() <= self.end);
        pair.to.usage().diff().joins_strings() && is_alike(self.first) && rest.all(is_alike)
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

    /// Returns its new characters, if it is in a `LIKE` pattern that would match other text in `to`.
    fn adapt_to_pattern(
        &self,
        pair: Pair<'_>,
        outline: &mut StatementOutline,
    ) -> Result<Option<Adapted>, Obstacle> {
        let Some(pattern) = outline.pattern_around(pair, self.first) else { return Ok(None) };
        let backslash_count = backslash_offsets(pair.from, &self.value).count();
        // A value that cannot be decoded cannot be adapted. Its lossy text only serves to find out
        // whether it would have to be, and then it is reported.
        let Some(characters) = self.characters(pair) else {
            let as_text = String::from_utf8_lossy(&self.value);
            return match patterns::adapt(pair, pattern, &as_text, self.end)? {
                Some(_) if backslash_count > 0 => Err(Obstacle::Ambiguous),
                _ => Ok(None),
            };
        };
        // MySQL converts the sjis character `81 5F` to a backslash. Whether it then escapes depends
        // on the character set of the other operand.
        if characters.matches('\\').count() > backslash_count && !self.is_read_alike(pair) {
            return Err(Obstacle::Ambiguous);
        }
        patterns::adapt(pair, pattern, &characters, self.end)
    }

    /// Writes it with the characters that its pattern needs.
    fn write_adapted(
        &self,
        pair: Pair<'_>,
        adapted: &Adapted,
        out: &mut Vec<u8>,
    ) -> Result<(), Obstacle> {
        // After an introducer that stays, the bytes must be in that introducer's character set. The
        // adapted text is UTF-8, so it is written only if the old bytes were the same as their
        // UTF-8, as those of `_latin1 'a\_'` are.
        if !self.follows_introducer() {
            self.write_text(pair, &adapted.characters, out)?;
        } else if self.characters(pair).is_some_and(|text| text.as_bytes() == &*self.value) {
            write_introduced(pair.to, adapted.characters.as_bytes(), out)?;
        } else {
            return Err(Obstacle::Ambiguous);
        }
        if adapted.needs_escape_clause {
            out.extend_from_slice(b" ESCAPE ");
            write_string(pair.to, br"\", out)?;
        }
        Ok(())
    }

    /// Writes it as a string if it is text, and as a blob if it is binary data.
    fn write(
        &self,
        pair: Pair<'_>,
        outline: &mut StatementOutline,
        out: &mut Vec<u8>,
    ) -> Result<(), Obstacle> {
        if self.follows_introducer() {
            return write_introduced(pair.to, &self.value, out);
        }
        if let Some(characters) = self.characters(pair) {
            return self.write_text(pair, &characters, out);
        }
        // The value is no text. An introducer here is one such as `_binary`, since `rewrite` has
        // rejected invalid text after the others. `N'a'` is always meant as text.
        let is_binary = self.charset.is_some()
            || (has_decoder(pair.from)
                && !is_national(pair.from, self.first.text(pair.text))
                && is_binary_data(pair.from, &self.value));
        if !is_binary {
            return Err(Obstacle::Undecodable);
        }
        write_bytes(pair, outline, self.first, self.end, &self.value, out)
    }

    /// Writes a string, or a cast of its bytes if no string would get through the client unchanged.
    fn write_text(&self, pair: Pair<'_>, text: &str, out: &mut Vec<u8>) -> Result<(), Obstacle> {
        let to = pair.to;
        let bytes = encode(to, text)?;
        if survives_client(to, &bytes) {
            return Ok(write_string(to, &bytes, out)?);
        }
        // This is the SQL around a blob literal that turns it into text, such as a cast.
        let [before_blob, after_blob] =
            to.usage().quoting().text_from_blob().ok_or(Obstacle::NoSpelling)?;
        let word_before = self.previous.map_or(&[][..], |previous| previous.text(pair.text));
        // A column's default can be an expression only in parentheses.
        let is_bare_default =
            pair.is_word(self.previous, "DEFAULT") && !before_blob.starts_with('(');
        if is_bare_default || BEFORE_LITERALS.contains(word_before) {
            return Err(Obstacle::NoSpelling);
        }
        out.extend_from_slice(before_blob.as_bytes());
        write_blob(to, &bytes, out)?;
        out.extend_from_slice(after_blob.as_bytes());
        Ok(())
    }

    /// Decodes the value. Returns `None` if it is not valid text in its character set.
    fn characters(&self, pair: Pair<'_>) -> Option<Cow<'_, str>> {
        match self.charset {
            Some(charset) => pair.from.decode_introduced(charset, &self.value),
            None => decode_value(pair.from, self.first.text(pair.text), &self.value),
        }
    }
}

/// Whether `token` plainly ends an item of a list, so that the next token need not be read.
fn ends_list_item(text: &[u8], token: Token) -> bool {
    matches!(text.get(token.end()), Some(b',' | b')') | None)
}

/// Whether a string with the value `bytes` gets through the client of `to`. A client that reads
/// lines rejects a NUL and drops the CR of a line end, unless the string has escapes for them.
fn survives_client(to: &dyn Dialect, bytes: &[u8]) -> bool {
    let usage = to.usage();
    // A dialect names a way to make text from a blob if its strings cannot hold every byte.
    let is_strict = usage.diff().client_drops_cr() || usage.quoting().text_from_blob().is_some();
    !is_strict
        || to.syntax().contains(Syntax::BACKSLASH_ESCAPES)
        || !(bytes.contains(&0) || has_crlf(bytes))
}

/// Writes `bytes` after an introducer, which takes a blob literal as well as a string.
fn write_introduced(to: &dyn Dialect, bytes: &[u8], out: &mut Vec<u8>) -> Result<(), Obstacle> {
    // After half a character an escape is not safe, so a string would have a raw NUL there.
    let has_raw_controls = to.classes().has_ascii_trails() && bytes.contains(&0);
    if survives_client(to, bytes) && !has_raw_controls && write_string(to, bytes, out).is_ok() {
        return Ok(());
    }
    Ok(write_blob(to, bytes, out)?)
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
    fn an_empty_string_that_one_side_reads_as_null_is_reported() {
        let mode = "mariadb,EMPTY_STRING_IS_NULL";
        for sql in ["SELECT ''", "VALUES ('', 1)", "VALUES (N'')"] {
            assert_eq!(fix(mode, "sqlite", sql), Err(super::Obstacle::NoEqual));
            assert_eq!(fix("mariadb", mode, sql), Err(super::Obstacle::NoEqual));
            assert_eq!(fix(mode, mode, sql).unwrap(), sql);
        }
        assert_eq!(fix(mode, "sqlite", "VALUES ('a''')").unwrap(), "VALUES ('a''')");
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
