//! Rewrites tokens as the server does between its lexer and its parser.
//!
//! The parser sees only one token ahead, so a filter before it does two things:
//!
//! - It renames a few keywords by the one that follows. In `a NOT IN (1)`, `NOT` becomes `NOT_LA`.
//! - It decodes Unicode escapes. `U&'!0041' UESCAPE '!'` becomes one `SCONST` with the value `A`.

use lexql_core::{ByteFlags, Dialect, DynTokens, Fault, FeedStep, Kind, Token};

use crate::keyword::*;
use crate::{PostgreSql, escapes, value};

/// Returns what the parser gets for `token`.
pub(crate) fn step(session: &PostgreSql, token: Token, input: &[u8]) -> FeedStep {
    if !has_unicode_escapes(token, input) {
        return rename_by_next_keyword(session, token, input);
    }
    let name = if token.kind() == Kind::String { "SCONST" } else { "IDENT" };
    match decode_unicode_token(session, token, input) {
        Some(decoded) => FeedStep::terminal(name, decoded.end),
        None => FeedStep::fault(Fault::BadEscape),
    }
}

/// Gives a keyword its name with `_LA`, for "lookahead", if one of certain keywords follows it.
#[inline]
fn rename_by_next_keyword(session: &PostgreSql, token: Token, input: &[u8]) -> FeedStep {
    let (new_name, followers): (_, &[_]) = match token.keyword() {
        Some(NOT) => ("NOT_LA", &[BETWEEN, IN, LIKE, ILIKE, SIMILAR]),
        Some(NULLS) => ("NULLS_LA", &[FIRST, LAST]),
        Some(WITH) => ("WITH_LA", &[TIME, ORDINALITY]),
        Some(WITHOUT) if session.version().looks_ahead_after_without() => ("WITHOUT_LA", &[TIME]),
        Some(FORMAT) => ("FORMAT_LA", &[JSON]),
        _ => return FeedStep::unchanged(),
    };
    let next = DynTokens::after(session, input, token).next().and_then(Token::keyword);
    if next.is_some_and(|next| followers.contains(&next)) {
        FeedStep::terminal(new_name, token.end())
    } else {
        FeedStep::unchanged()
    }
}

/// Whether `token` is `U&'…'` or `U&"…"`.
pub(crate) fn has_unicode_escapes(token: Token, input: &[u8]) -> bool {
    matches!(token.kind(), Kind::String | Kind::QuotedName)
        && matches!(token.text(input), [b'u' | b'U', ..])
}

/// A `U&'…'` or `U&"…"` whose escapes have been decoded.
pub(crate) struct DecodedToken {
    pub(crate) value: Vec<u8>,
    /// The end of its `UESCAPE` clause if it has one, and else its own end.
    pub(crate) end: usize,
}

/// Decodes `U&'…'` or `U&"…"`, with the `UESCAPE 'c'` that may follow it. Returns `None` if the
/// server rejects an escape or that clause.
pub(crate) fn decode_unicode_token(
    session: &PostgreSql,
    token: Token,
    input: &[u8],
) -> Option<DecodedToken> {
    let mut escape = b'\\';
    let mut end = token.end();
    let mut following = DynTokens::after(session, input, token);
    if following.next().and_then(Token::keyword) == Some(UESCAPE) {
        let argument = following.next()?;
        escape = escape_character(session, argument, input)?;
        end = argument.end();
    }
    let mut value = escapes::decode_unicode_escapes(&token.value(session, input)?, escape)?;
    if token.kind() != Kind::String {
        value = value::truncate_identifier(value.into()).into_owned();
    }
    Some(DecodedToken { value, end })
}

/// Returns the character that `argument`, the token after `UESCAPE`, chooses. The server wants an
/// ordinary string of one byte, which is no hex digit, `+`, quote or whitespace.
fn escape_character(session: &PostgreSql, argument: Token, input: &[u8]) -> Option<u8> {
    if argument.kind() != Kind::String || has_unicode_escapes(argument, input) {
        return None;
    }
    let [byte] = *argument.value(session, input)? else { return None };
    let is_forbidden = byte.is_ascii_hexdigit()
        || matches!(byte, b'+' | b'\'' | b'"')
        || session.classes().is(byte, ByteFlags::BLANK);
    if is_forbidden { None } else { Some(byte) }
}
