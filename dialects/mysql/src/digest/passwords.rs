//! Keeps a password that is not written as a string out of a digest.
//!
//! `IDENTIFIED BY secret` is a syntax error, so the server has no digest that this would differ from.

use lexql_core::{Lexer, Passwords};

use crate::MySql;
use crate::names::number::{CHANGE, IDENTIFIED_SYM, PASSWORD};

/// Whether the token of this number is one of the keywords that every statement with a password has.
/// `CHANGE` stands for `MASTER_PASSWORD` and `SOURCE_PASSWORD`, which are not keywords in each version.
#[inline]
pub(super) fn is_password_keyword(number: u16) -> bool {
    matches!(number, IDENTIFIED_SYM | PASSWORD | CHANGE)
}

/// Returns `query` with a string in place of each such password, or `None` if it has none.
#[cold]
pub(super) fn with_strings_for_passwords(session: &MySql, query: &[u8]) -> Option<Vec<u8>> {
    let mut passwords = Passwords::new(session, query);
    let mut replaced = Vec::new();
    let mut done_len = 0;
    for token in Lexer::new(session, query).significant() {
        // `around` gives the span of the whole password for each of its tokens. The second test
        // skips the later tokens of one that has been replaced.
        if let Some(password) = passwords.around(token.span())
            && password.start >= done_len
        {
            replaced.extend_from_slice(&query[done_len..password.start]);
            replaced.extend_from_slice(b" '' ");
            done_len = password.end;
        }
    }
    if replaced.is_empty() {
        return None;
    }
    replaced.extend_from_slice(&query[done_len..]);
    Some(replaced)
}
