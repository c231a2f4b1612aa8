//! Adds an optimizer hint to a digest.
//!
//! Unlike a comment, a hint is part of the digest: `/*+ MAX_EXECUTION_TIME(5) */` becomes
//! `/*+ MAX_EXECUTION_TIME (?) */`.

use lexql_core::Token;

use super::entry::AT_SIGN;
use super::list::TokenList;
use crate::names::number::{
    TOK_HINT_COMMENT_CLOSE, TOK_HINT_COMMENT_OPEN, TOK_IDENT, TOK_IDENT_AT,
};
use crate::{HintKind, HintTokens, MySql};

/// Adds the tokens inside `hint`, between its `/*+` and `*/`. An empty hint adds nothing at all.
pub(super) fn add_hint(list: &mut TokenList, session: &MySql, query: &[u8], hint: Token) {
    let mut tokens = HintTokens::new(session, query, hint).peekable();
    if tokens.peek().is_none() {
        return;
    }
    list.add(TOK_HINT_COMMENT_OPEN);
    while let Some(token) = tokens.next() {
        let text = &query[token.span()];
        match token.kind() {
            HintKind::Number | HintKind::Text => list.add_value(),
            HintKind::Name => {
                // The `t` of `t@block` has a token of its own.
                let has_block =
                    tokens.peek().is_some_and(|next| next.kind() == HintKind::QueryBlock);
                add_identifier(list, if has_block { TOK_IDENT_AT } else { TOK_IDENT }, text);
            }
            HintKind::QueryBlock => {
                list.add(AT_SIGN);
                add_identifier(list, TOK_IDENT, &text["@".len()..]);
            }
            // Keywords, punctuation and errors are added by the server's number for them.
            _ => list.add(token.number),
        }
    }
    list.add(TOK_HINT_COMMENT_CLOSE);
}

/// Adds an identifier of a hint without its quotes. A doubled quote inside it becomes one.
fn add_identifier(list: &mut TokenList, token: u16, text: &[u8]) {
    // An identifier without quotes is added as it is.
    let [quote @ (b'`' | b'"'), quoted @ .., _closing_quote] = text else {
        return list.add_identifier(token, text, text.len());
    };
    let mut identifier = Vec::with_capacity(quoted.len());
    let mut after_first_quote = false;
    for byte in quoted {
        let is_second_quote = after_first_quote && byte == quote;
        if !is_second_quote {
            identifier.push(*byte);
        }
        after_first_quote = byte == quote && !is_second_quote;
    }
    list.add_identifier(token, &identifier, identifier.len());
}
