//! Writes quoted identifiers: SQLite's `[a b]` becomes `"a b"` for PostgreSQL. It also has the
//! checks on a quoted token that the rules for strings share.

use lexql_core::internal::write_identifier;
use lexql_core::{FeedStep, Syntax};

use super::encoding::encode;
use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, whole_token};
use crate::diff::pair::Pair;
use crate::diff::text::starts_folding;
use crate::{Kind, Token};

/// Rewrites a quoted identifier, unless `to` reads it alike.
pub(super) fn requote_identifier(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> RuleResult {
    let identifier = token.value_str(pair.from, pair.text);
    // PostgreSQL folds unquoted uses of `"Total"` to `total`, and they must still find it.
    if starts_folding(pair.from.syntax(), pair.to.syntax())
        && let Some(identifier) = &identifier
        && identifier.bytes().any(|byte| byte.is_ascii_uppercase())
    {
        return write_quoted(pair, token, &identifier.to_ascii_lowercase(), out);
    }
    if is_read_alike(pair, token, Kind::QuotedName) {
        return Ok(Rewrite::Unchanged);
    }
    write_quoted(pair, token, &identifier.ok_or(Obstacle::NoSpelling)?, out)
}

/// Rewrites a word, or a string that is an alias, as a quoted identifier. If `to` folds unquoted
/// identifiers to lower case, so does this.
pub(super) fn quote_as_identifier(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> RuleResult {
    let identifier = if pair.to.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS) {
        token.value_str(pair.from, pair.text).map(|value| value.to_ascii_lowercase().into())
    } else {
        pair.from.decode(token.text(pair.text))
    };
    write_quoted(pair, token, &identifier.ok_or(Obstacle::NoSpelling)?, out)
}

/// Replaces `token` with `identifier`, in the quotes and the character set of `to`.
fn write_quoted(pair: Pair<'_>, token: Token, identifier: &str, out: &mut Vec<u8>) -> RuleResult {
    if has_undecoded_escapes(pair, token) {
        return Err(Obstacle::NoSpelling);
    }
    write_identifier(pair.to, &encode(pair.to, identifier)?, out)?;
    Ok(Rewrite::Replaced)
}

/// Whether the server's parser gets another value than that of the quoted `token`, or one that
/// depends on a clause after it. PostgreSQL decodes `U&'\0041'` only after its lexer, because a
/// `UESCAPE` clause may follow.
pub(super) fn has_undecoded_escapes(pair: Pair<'_>, token: Token) -> bool {
    let Pair { from, text, .. } = pair;
    if !matches!(token.kind(), Kind::String | Kind::QuotedName) {
        return false;
    }
    let step = from.feed_step(token, text);
    if step == FeedStep::unchanged() {
        return false;
    }
    let takes_a_clause = step.end() != Some(token.end());
    takes_a_clause || from.parser_value(token, text) != token.value(from, text)
}

/// Whether `to` reads the text of `token` as one token of this kind, with the same value.
pub(super) fn is_read_alike(pair: Pair<'_>, token: Token, kind: Kind) -> bool {
    let Pair { from, to, text } = pair;
    let own_text = token.text(text);
    let Some(reread) = whole_token(to, own_text, kind) else { return false };
    let has_same_client = pair.has_same_client();
    // MySQL tokenizes `$$a$$` as a string, but its parser accepts that in few positions.
    if !has_same_client && to.usage().guards().has_harmful_opener(own_text) {
        return false;
    }
    match (token.value_str(from, text), reread.value_str(to, own_text)) {
        // Bytes that are not valid text can stay only within one family of servers.
        (None, None) => has_same_client && token.value(from, text) == reread.value(to, own_text),
        (from_value, to_value) => from_value == to_value,
    }
}
