//! Writes quoted identifiers: SQLite's `[a b]` becomes `"a b"` for PostgreSQL. It also has the
//! checks on a quoted token that the rules for strings share.

use lexql_core::Syntax;
use lexql_core::internal::write_identifier;

use super::encoding::encode;
use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult};
use crate::diff::pair::Pair;
use crate::diff::text::starts_folding;
use crate::diff::values::{
    decode_value, end_with_clause, has_lost_emoji, has_same_charset, is_binary_data, loses_cr,
    sent_value,
};
use crate::{Kind, Lexer, Token};

/// Rewrites a quoted identifier, unless `to` reads it alike.
pub(super) fn requote_identifier(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> RuleResult {
    // PostgreSQL folds unquoted uses of `"Total"` to `total`, and they must still find it.
    let needs_folding = starts_folding(pair.from.syntax(), pair.to.syntax())
        && identifier_of(pair, token)?.bytes().any(|byte| byte.is_ascii_uppercase());
    if !needs_folding && is_read_alike(pair, token, Kind::QuotedName) {
        return Ok(Rewrite::Unchanged);
    }
    let mut identifier = identifier_of(pair, token)?;
    if needs_folding {
        identifier.make_ascii_lowercase();
    }
    write_quoted(pair, token, &identifier, out)
}

/// Rewrites a word, or a string that stands for an identifier, as a quoted identifier. If `to`
/// folds unquoted identifiers to lower case, so does this.
pub(super) fn quote_as_identifier(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> RuleResult {
    let mut identifier = match token.kind() {
        Kind::String => identifier_of(pair, token)?,
        _ => pair.from.decode(token.text(pair.text)).ok_or(Obstacle::Undecodable)?.into_owned(),
    };
    if pair.to.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS) {
        identifier.make_ascii_lowercase();
    }
    write_quoted(pair, token, &identifier, out)
}

/// Returns the characters of the quoted `token`.
fn identifier_of(pair: Pair<'_>, token: Token) -> Result<String, Obstacle> {
    let value = sent_value(pair.from, token, pair.text).ok_or(Obstacle::Fault)?;
    let characters = decode_value(pair.from, token.text(pair.text), &value);
    Ok(characters.ok_or(Obstacle::Undecodable)?.into_owned())
}

/// Replaces `token` with `identifier`, in the quotes and the character set of `to`.
fn write_quoted(pair: Pair<'_>, token: Token, identifier: &str, out: &mut Vec<u8>) -> RuleResult {
    write_identifier(pair.to, &encode(pair.to, identifier)?, out)?;
    // A quoted identifier has no escapes to get a CR LF or a NUL through the client.
    if loses_cr(pair.to, out) || out.contains(&0) {
        return Err(Obstacle::NoSpelling);
    }
    Ok(Rewrite::ReplacedUpTo(end_with_clause(pair.from, token, pair.text)))
}

/// Whether `to` reads the text of `token` as one token of this kind, and gets the same value.
pub(super) fn is_read_alike(pair: Pair<'_>, token: Token, kind: Kind) -> bool {
    let Pair { from, to, text } = pair;
    let quoted = token.text(text);
    let with_clause = &text[token.start()..end_with_clause(from, token, text)];
    let reread = Lexer::new(to, with_clause).peek();
    let Some(reread) = reread.filter(|read| read.kind() == kind && read.end() == quoted.len())
    else {
        return false;
    };
    let has_same_client = pair.has_same_client();
    // MySQL tokenizes `$$a$$` as a string, but its parser accepts that in few positions.
    if !has_same_client && to.usage().guards().has_harmful_opener(quoted) {
        return false;
    }
    let from_value = sent_value(from, token, text);
    let to_value = sent_value(to, reread, with_clause);
    // A token with an invalid escape has no value. It stays only if that is so on both sides,
    // within one family of servers.
    let (Some(from_value), Some(to_value)) = (&from_value, &to_value) else {
        return has_same_client && from_value == to_value;
    };
    if from_value == to_value && has_same_charset(pair) {
        return true;
    }
    match (decode_value(from, quoted, from_value), decode_value(to, quoted, to_value)) {
        (Some(from_text), Some(to_text)) => {
            from_text == to_text && !has_lost_emoji(from, to, quoted)
        }
        // Binary data can stay in a string only within one family of servers.
        (None, None) => {
            has_same_client && from_value == to_value && is_binary_data(from, from_value)
        }
        _ => false,
    }
}
