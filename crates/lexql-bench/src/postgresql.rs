//! Compares lexql's tokens with those of PostgreSQL 18's own scanner, through the `pg_query` crate.

use std::ops::Range;

use lexql::{Fault, Kind, Lexer, PostgreSql};
use pg_query::protobuf::Token;

/// A token in the terms in which the two lexers are compared.
#[derive(Debug, PartialEq)]
struct NamedToken {
    /// The server's name for it, or `comment`.
    name: String,
    span: Range<usize>,
}

/// Returns the server's name for a token, given `pg_query`'s number for it. A token of one
/// character has that character's code as its number.
fn server_name(number: i32) -> String {
    // The numbers of the named tokens, such as `IDENT`, are above 255.
    match (u8::try_from(number), Token::try_from(number)) {
        (Ok(byte), _) if byte.is_ascii_graphic() => char::from(byte).into(),
        (Ok(byte), _) => format!("0x{byte:02X}"),
        (_, Ok(Token::SqlComment | Token::CComment)) => "comment".into(),
        (_, token) => token.map_or("unknown", |token| token.as_str_name()).into(),
    }
}

/// Returns the real scanner's tokens and comments, or `None` if it finds a lexical error.
fn real_tokens(text: &str) -> Option<Vec<NamedToken>> {
    let mut tokens = Vec::new();
    for token in pg_query::scan_tokens(text).ok()?.iter() {
        let span = token.start as usize..token.end as usize;
        tokens.push(NamedToken { name: server_name(token.token), span });
    }
    Some(tokens)
}

/// Checks that lexql and the real scanner find the same tokens and comments in `text`, or that both
/// find a lexical error.
///
/// # Panics
/// If they do not.
pub fn assert_same_tokens(text: &str) {
    let session = PostgreSql::default();
    let mut ours = Vec::new();
    let mut first_error = None;
    for token in Lexer::new(&session, text).filter(|token| token.kind() != Kind::Blank) {
        let name = token.server_name(&session, text).unwrap_or("comment").to_owned();
        ours.push(NamedToken { name, span: token.span() });
        first_error = first_error.or(token.fault());
    }
    // `pg_query` cannot take a NUL or text without tokens, and is patched to accept `$1a`.
    if ours.is_empty() || text.contains('\0') || first_error == Some(Fault::MalformedVariable) {
        return;
    }
    let ours = if first_error.is_some() { None } else { Some(ours) };
    assert_eq!(ours, real_tokens(text), "{text:?}");
}
