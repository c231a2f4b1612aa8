//! The rules for unquoted identifiers and keywords. For MySQL 8.0, `rank` gets quotes. For SQLite,
//! `MOD` becomes `%`.

use lexql_core::{ByteFlags, Syntax};

use super::encoding::recode;
use super::obstacle::Obstacle;
use super::quoted::quote_as_identifier;
use super::rewrite::{Rewrite, RuleResult, append_space, first_token, replace_with};
use crate::diff::change::{Change, word_change};
use crate::diff::context::StatementOutline;
use crate::diff::pair::Pair;
use crate::{Dialect, Kind, Token};

/// Rewrites an unquoted identifier or a keyword.
pub(super) fn rewrite(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    previous: Option<Token>,
    token: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    let word = token.text(pair.text);
    if is_safe_after_dot(pair, token) {
        return Ok(Rewrite::Unchanged);
    }
    if is_foreign_string_prefix(pair, token) {
        return replace_with(b"", out);
    }
    // For SQLite, MySQL's identifier `1a` is no word.
    let Some(to_token) = read_word(pair.to, &pair.text[token.start()..], word.len()) else {
        return rewrite_misread_word(pair, token, out);
    };
    match word_change(pair, outline, previous, token, to_token) {
        Some(Change::Reserved) => quote_as_identifier(pair, token, out),
        Some(Change::SpacedCall) => remove_space_before_parenthesis(pair, token, out),
        Some(Change::MissingOperator) => write_equivalent_operator(pair, word, out),
        Some(Change::RemovedKeyword) => Err(Obstacle::Removed),
        // This is a `NOT` with another precedence, which needs parentheses around its operand.
        Some(_) => Err(Obstacle::NoEqual),
        None if word.is_ascii() => Ok(Rewrite::Unchanged),
        None => recode_word(pair, token, out),
    }
}

/// Converts a word to the character set of `to`. It gets quotes if it is then no longer one word,
/// as happens where a letter converts to punctuation.
fn recode_word(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> RuleResult {
    let rewrite = recode(pair, token.text(pair.text), out)?;
    if rewrite == Rewrite::Unchanged || read_word(pair.to, out, out.len()).is_some() {
        return Ok(rewrite);
    }
    out.clear();
    quote_as_identifier(pair, token, out)
}

/// Whether `token` directly follows a dot, and `to` reads any ASCII word there as an identifier.
/// MySQL does so in `t.rank` and `t.5e3`.
#[inline]
fn is_safe_after_dot(pair: Pair<'_>, token: Token) -> bool {
    let is_word_byte = |&byte: &u8| byte.is_ascii() && pair.to.classes().is(byte, ByteFlags::WORD);
    pair.to.syntax().contains(Syntax::QUALIFIED_NAMES)
        && pair.text[..token.start()].ends_with(b".")
        && token.text(pair.text).iter().all(is_word_byte)
}

/// Whether `token` is a string prefix that only the `from` server reads as a keyword of its own, as
/// PostgreSQL does with the `N` of `N'a'`.
#[inline]
fn is_foreign_string_prefix(pair: Pair<'_>, token: Token) -> bool {
    token.kind() == Kind::Keyword
        && pair.from.usage().quoting().is_string_prefix(token.text(pair.text))
        && !pair.has_same_server()
}

/// Returns the token that `dialect` reads at the start of `text`, if it is a word of `len` bytes.
#[inline]
fn read_word(dialect: &dyn Dialect, text: &[u8], len: usize) -> Option<Token> {
    first_token(dialect, text, len)
        .filter(|token| matches!(token.kind(), Kind::Name | Kind::Keyword) && token.end() == len)
}

/// Rewrites a word that `to` does not read as one word where it stands.
fn rewrite_misread_word(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> RuleResult {
    let word = token.text(pair.text);
    // It may only merge with what follows, as the `e` of `e'a'` does in PostgreSQL.
    if let Some(alone) = read_word(pair.to, word, word.len())
        && (!alone.is_reserved() || token.is_reserved())
    {
        return append_space(word, out);
    }
    match abbreviated_keyword(pair, token) {
        Some(keyword) => replace_with(keyword.as_bytes(), out),
        None => quote_as_identifier(pair, token, out),
    }
}

/// Returns the keyword that `token` is short for. In MySQL 5.7, `\N` is short for `NULL`.
fn abbreviated_keyword(pair: Pair<'_>, token: Token) -> Option<&str> {
    let word = pair.from.keywords().get(token.keyword()?)?.word();
    (!token.is_word(pair.text, word)).then_some(word)
}

/// Rewrites `count (` as `count(`. It fails if a comment stands before the parenthesis.
fn remove_space_before_parenthesis(pair: Pair<'_>, name: Token, out: &mut Vec<u8>) -> RuleResult {
    let rest = pair.text[name.end()..].trim_ascii_start();
    if !rest.starts_with(b"(") {
        return Err(Obstacle::NoEqual);
    }
    out.extend_from_slice(name.text(pair.text));
    Ok(Rewrite::ReplacedUpTo(pair.text.len() - rest.len()))
}

/// Replaces an operator word with its more common spelling, such as `IS NULL` for `ISNULL`, if `to`
/// has every keyword in that.
fn write_equivalent_operator(pair: Pair<'_>, operator: &[u8], out: &mut Vec<u8>) -> RuleResult {
    let equivalent = pair.from.usage().outline().operator_word(operator).unwrap_or_default();
    let is_unknown_word = |part: &str| {
        part.starts_with(char::is_alphabetic) && pair.to.keywords().lookup(part).is_none()
    };
    if equivalent.is_empty() || equivalent.split(' ').any(is_unknown_word) {
        return Err(Obstacle::NoEqual);
    }
    replace_with(equivalent.as_bytes(), out)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diff::testing::fix;

    #[test]
    fn a_reserved_word_gets_quotes_except_after_a_dot() {
        let fixed = fix("mysql:5.7", "mysql:8.4", "SELECT rank, t.rank");
        assert_eq!(fixed.unwrap(), "SELECT `rank`, t.rank");
    }

    #[test]
    fn a_word_that_would_be_misread_gets_a_space_quotes_or_its_full_form() {
        assert_eq!(fix("mysql", "postgresql", "SELECT e'a'").unwrap(), r#"SELECT e "a""#);
        assert_eq!(fix("mysql", "sqlite", "SELECT 1a").unwrap(), r#"SELECT "1a""#);
        assert_eq!(fix("mysql:5.7", "mysql:8.4", r"SELECT \N").unwrap(), "SELECT NULL");
    }

    #[test]
    fn only_whitespace_is_removed_from_a_call() {
        assert_eq!(fix("sqlite", "mysql", "SELECT count (a)").unwrap(), "SELECT count(a)");
        assert_eq!(fix("sqlite", "mysql", "SELECT count/* c */(a)"), Err(Obstacle::NoEqual));
    }

    #[test]
    fn a_removed_keyword_is_reported_as_removed() {
        assert_eq!(fix("mysql:5.7", "mysql:8.4", "SELECT SQL_CACHE a"), Err(Obstacle::Removed));
    }

    #[test]
    fn an_operator_word_needs_an_equivalent() {
        assert_eq!(fix("mysql", "sqlite", "SELECT a MOD 2").unwrap(), "SELECT a % 2");
        assert_eq!(fix("mysql", "sqlite", "SELECT a DIV 2"), Err(Obstacle::NoEqual));
    }
}
