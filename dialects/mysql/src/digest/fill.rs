//! Tokenizes a query, and adds each token to a digest's list as the server does.
//!
//! Keywords and operators are added by their numbers, identifiers with their text, and literals as
//! `?`. Comments and whitespace are left out.

use lexql_core::{Kind, Lexer, Mark, Token};

use super::columns::ByListTracker;
use super::entry::{QUESTION_MARK, RIGHT_PAREN, SEMICOLON, token_table};
use super::hints::add_hint;
use super::list::TokenList;
use super::nulls::NullContext;
use super::passwords::{is_password_keyword, with_strings_for_passwords};
use super::result::DigestError;
use super::rows::skip_rows;
use crate::MySql;
use crate::names::number::{NULL_SYM, TOK_GENERIC_VALUE, TOK_HINT_COMMENT_CLOSE, TOK_IDENT};
use crate::names::number_of;

/// What was noticed about a query while it was tokenized.
pub(super) struct QueryFacts {
    /// Whether it has a `;` token, and so may hold several statements.
    pub(super) has_semicolon: bool,
    may_have_password: bool,
}

/// Replaces the contents of `list` with the tokens of `query`. Any password counts as a string.
pub(super) fn fill_list(
    list: &mut TokenList,
    session: &MySql,
    query: &[u8],
) -> Result<QueryFacts, DigestError> {
    let facts = add_tokens(list, session, query)?;
    // `IDENTIFIED BY secret` would show the password as an identifier, so the list is filled again
    // from a query that has `''` there.
    if facts.may_have_password
        && let Some(replaced) = with_strings_for_passwords(session, query)
        && add_tokens(list, session, &replaced).is_err()
    {
        // An empty digest is safer than one that may show a part of the password.
        list.clear();
    }
    Ok(facts)
}

/// Replaces the contents of `list` with the tokens of `query`, whatever they stand for.
fn add_tokens(
    list: &mut TokenList,
    session: &MySql,
    query: &[u8],
) -> Result<QueryFacts, DigestError> {
    list.clear();
    let mut has_semicolon = false;
    let mut may_have_password = false;
    // This tracker tells the literal of `a = NULL` from the keyword of `a IS NULL`.
    let mut null_context = NullContext::default();
    // From 9.5 on, MySQL keeps the column positions in `BY` lists.
    let mut by_lists = session.version().is_from(9, 5).then(ByListTracker::default);
    // A `;` counts only if something follows it, so it is added with the next token.
    let mut semicolon_is_pending = false;
    let mut tokens = Lexer::new(session, query).significant();
    while let Some(token) = tokens.next() {
        if semicolon_is_pending {
            list.add(SEMICOLON);
        }
        semicolon_is_pending = token.mark() == Some(Mark::Semicolon);
        // This is the token's number as the two trackers see it.
        let number = match token.kind() {
            Kind::Keyword | Kind::Mark => {
                let number = number_of(session, token, token.text(query));
                may_have_password |= is_password_keyword(number);
                // Only a prepared statement can hold a `?`, whatever the session says.
                if number == QUESTION_MARK {
                    list.add_value();
                } else if number == NULL_SYM && null_context.null_is_value() {
                    list.add_null_value();
                } else if !semicolon_is_pending {
                    list.add(number);
                }
                number
            }
            Kind::Name | Kind::QuotedName if !token.has_escapes() => {
                add_plain_identifier(list, query, token);
                TOK_IDENT
            }
            _ => {
                // MySQL 9 keeps the 2 of `ORDER BY 2`, though the trackers see it as any value.
                if let Some(by_lists) = &by_lists
                    && let Some(position) = by_lists.column_position(session, query, token)
                {
                    list.add_column_position(position);
                    TOK_GENERIC_VALUE
                } else {
                    add_other(list, session, query, token)?
                }
            }
        };
        null_context.track(number);
        has_semicolon |= semicolon_is_pending;
        // After `VALUES (1, 2), (3, 4)`, further rows of literals cannot change the list, so they
        // are skipped for speed. That is not done in MySQL 9, where `by_lists` sees every token.
        if number == RIGHT_PAREN && by_lists.is_none() && list.absorbs_rows() {
            tokens = skip_rows(tokens, query);
        }
        if let Some(by_lists) = &mut by_lists {
            by_lists.track(number);
        }
    }
    Ok(QueryFacts { has_semicolon, may_have_password })
}

/// Adds an identifier that has no escapes, straight from the query and without its quotes.
#[inline(always)]
fn add_plain_identifier(list: &mut TokenList, query: &[u8], token: Token) {
    let quote_len = usize::from(token.kind() == Kind::QuotedName);
    let len = token.span().len() - 2 * quote_len;
    list.add_identifier(TOK_IDENT, &query[token.start() + quote_len..], len);
}

/// Adds any token but a keyword, an operator or a plain identifier.
///
/// Returns the number that the trackers should see. To them, all but a hint are just an operand.
fn add_other(
    list: &mut TokenList,
    session: &MySql,
    query: &[u8],
    token: Token,
) -> Result<u16, DigestError> {
    let text = token.text(query);
    match token.kind() {
        Kind::Fault => return Err(DigestError { token }),
        // Only an identifier with a doubled quote gets here, and it must be unescaped.
        Kind::QuotedName => {
            let identifier = token.value(session, query).unwrap_or_default();
            list.add_identifier(TOK_IDENT, &identifier, identifier.len());
        }
        Kind::Integer | Kind::Real | Kind::Blob => {
            // `SELECT -1` has the same digest as `SELECT 1`.
            list.drop_signs(token_table(session.version()));
            list.add_value();
        }
        // A dollar-quoted string is no value to the server, and has a token of its own.
        Kind::String if !text.starts_with(b"$") => list.add_value(),
        // The server hides the name of a user variable too: `@total` becomes `@?`.
        Kind::AtName | Kind::Parameter => list.add_value(),
        Kind::Hint => {
            add_hint(list, session, query, token);
            return Ok(TOK_HINT_COMMENT_CLOSE);
        }
        // What is left is a dollar-quoted string, or an introducer such as `_utf8mb4`.
        _ => list.add(number_of(session, token, text)),
    }
    Ok(TOK_GENERIC_VALUE)
}
