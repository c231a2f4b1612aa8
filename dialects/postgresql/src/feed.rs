//! The filter between the server's lexer and its parser.

use lexql_core::{ByteFlags, Dialect, DynTokens, Fault, FeedStep, Kind, Token};

use crate::keyword::*;
use crate::{PostgreSql, escapes, value};

pub(crate) fn step(session: &PostgreSql, token: Token, input: &[u8]) -> FeedStep {
    if has_unicode_escapes(token, input) {
        let name = if token.kind() == Kind::String { "SCONST" } else { "IDENT" };
        return decode(session, token, input)
            .map_or(FeedStep::fault(Fault::BadEscape), |(_, end)| FeedStep::terminal(name, end));
    }
    let (name, before): (_, &[_]) = match token.keyword() {
        Some(NOT) => ("NOT_LA", &[BETWEEN, IN, LIKE, ILIKE, SIMILAR]),
        Some(NULLS) => ("NULLS_LA", &[FIRST, LAST]),
        Some(WITH) => ("WITH_LA", &[TIME, ORDINALITY]),
        Some(WITHOUT) if session.version().major() >= 16 => ("WITHOUT_LA", &[TIME]),
        Some(FORMAT) => ("FORMAT_LA", &[JSON]),
        _ => return FeedStep::unchanged(),
    };
    let next = DynTokens::after(session, input, token).next().and_then(Token::keyword);
    if next.is_some_and(|next| before.contains(&next)) {
        FeedStep::terminal(name, token.end())
    } else {
        FeedStep::unchanged()
    }
}

pub(crate) fn has_unicode_escapes(token: Token, input: &[u8]) -> bool {
    matches!(
        (token.kind(), token.text(input)),
        (Kind::String | Kind::QuotedName, [b'u' | b'U', ..])
    )
}

/// The decoded value, and the end of the token or of its `UESCAPE` clause.
pub(crate) fn decode(session: &PostgreSql, token: Token, input: &[u8]) -> Option<(Vec<u8>, usize)> {
    let (mut after, mut escape, mut end) =
        (DynTokens::after(session, input, token), b'\\', token.end());
    if after.next().and_then(Token::keyword) == Some(UESCAPE) {
        let string = after
            .next()
            .filter(|&next| next.kind() == Kind::String && !has_unicode_escapes(next, input))?;
        let [byte] = *string.value(session, input)? else { return None };
        let is_usable = !byte.is_ascii_hexdigit()
            && !b"+'\"".contains(&byte)
            && !session.classes().is(byte, ByteFlags::BLANK);
        (escape, end) = is_usable.then_some((byte, string.end()))?;
    }
    let decoded = escapes::decode_unicode(&token.value(session, input)?, escape)?;
    Some((
        if token.kind() == Kind::String { decoded } else { value::cut(decoded.into()).into() },
        end,
    ))
}
