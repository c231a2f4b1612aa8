//! PostgreSQL 18's own scanner, through the `pg_query` crate.

use lexql::{Fault, Kind, Lexer, PostgreSql};
use pg_query::protobuf::Token;

/// The server's name for a token that `pg_query` gives the number of.
fn name(number: i32) -> String {
    match (u8::try_from(number), Token::try_from(number)) {
        (Ok(byte), _) if byte.is_ascii_graphic() => char::from(byte).into(),
        (Ok(byte), _) => format!("0x{byte:02X}"),
        (_, Ok(Token::SqlComment | Token::CComment)) => "comment".into(),
        (_, token) => token.map_or("unknown", |token| token.as_str_name()).into(),
    }
}

/// Panics unless lexql gives the tokens and comments that the real scanner does, or both find a fault.
pub fn assert_same_tokens(text: &str) {
    let session = PostgreSql::default();
    let ours: Vec<_> =
        Lexer::new(&session, text).filter(|token| token.kind() != Kind::Blank).collect();
    // `pg_query` cannot take a NUL or text without tokens, and is patched to take `$1a`.
    let fault = ours.iter().find_map(|token| token.fault());
    if ours.is_empty() || text.contains('\0') || fault == Some(Fault::MalformedVariable) {
        return;
    }
    let row = |token: &lexql::Token| {
        (token.server_name(&session, text).unwrap_or("comment").to_owned(), token.span())
    };
    let theirs = pg_query::scan_tokens(text).ok().map(|tokens| {
        tokens
            .iter()
            .map(|token| (name(token.token), token.start as usize..token.end as usize))
            .collect::<Vec<_>>()
    });
    assert_eq!(fault.is_none().then(|| ours.iter().map(row).collect()), theirs, "{text:?}");
}
