//! Rewrites a query of MariaDB or MySQL 5.7 for the lexer of MySQL 8.0, which computes its digest.
//!
//! That lexer would take the `'` of `[it's]` for the start of a string, and the next string for
//! code. It would also run other version comments than the query's own server does.

use std::borrow::Cow;

use lexql_core::{Dialect, Fault, Kind, Lexer, State, Token};

/// Returns `query` with backticks around each identifier that `session` reads in square brackets,
/// and with each version comment replaced by the code that `session` runs of it.
///
/// In MariaDB's MSSQL mode, `SELECT [a'b] /*M! , 1 */` becomes ``SELECT `a'b` , 1``.
pub fn respell_for_digest<'q>(session: &impl Dialect, query: &'q [u8]) -> Cow<'q, [u8]> {
    let has_brackets = session.classes().state(b'[') == State::DoublingBracketName;
    // Every version comment has a `!`.
    let may_differ = query.contains(&b'!') || (has_brackets && query.contains(&b'['));
    if !may_differ {
        return Cow::Borrowed(query);
    }
    let mut respelled = Vec::new();
    let mut copied_len = 0;
    for token in Lexer::new(session, query) {
        if let Some(spelling) = new_spelling(session, query, token) {
            respelled.extend_from_slice(&query[copied_len..token.start()]);
            respelled.extend_from_slice(&spelling);
            copied_len = token.end();
        }
    }
    if respelled.is_empty() {
        return Cow::Borrowed(query);
    }
    respelled.extend_from_slice(&query[copied_len..]);
    Cow::Owned(respelled)
}

/// Returns what to write for `token`, or `None` if MySQL 8.0 reads it as it is.
fn new_spelling(session: &impl Dialect, query: &[u8], token: Token) -> Option<Vec<u8>> {
    match (token.kind(), token.text(query)) {
        (Kind::QuotedName, [b'[', ..]) => {
            Some(in_backticks(session, &token.value(session, query)?))
        }
        // A version comment that the session runs loses its `/*!50000` and `*/`. One that it skips
        // is a single comment token, and goes whole. The space keeps the neighbours apart.
        (Kind::VersionOpen | Kind::VersionClose, _)
        | (Kind::Comment, [b'/', b'*', b'!', ..] | [b'/', b'*', b'M', b'!', ..]) => {
            Some(b" ".into())
        }
        // What is never closed must stay a lexical error.
        (Kind::Fault, [b'[', ..]) => Some(b" `".into()),
        _ if token.fault() == Some(Fault::UnclosedVersionComment) => Some(b" /*!".into()),
        _ => None,
    }
}

/// Quotes `identifier`, with spaces around it so that `[a][b]` stays two identifiers.
fn in_backticks(session: &impl Dialect, mut identifier: &[u8]) -> Vec<u8> {
    let mut quoted = b" `".to_vec();
    while !identifier.is_empty() {
        let (character, rest) = identifier.split_at(session.classes().char_len(identifier));
        quoted.extend_from_slice(if character == b"`" { b"``" } else { character });
        identifier = rest;
    }
    quoted.extend_from_slice(b"` ");
    quoted
}
