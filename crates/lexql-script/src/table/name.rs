//! The names of tables and other objects, in the form in which they are compared.
//!
//! `Shop."Orders"`, `` `shop`.`orders` `` and the string `'shop.orders'` all become the two
//! identifiers `shop` and `orders`.

use lexql_core::{Dialect, Kind, Token};

/// Of a longer token, only this many bytes count. It then names no table that a user asks for.
const MAX_TOKEN_BYTES: usize = 4096;

/// An identifier in UTF-8, without quotes, and with its ASCII letters in lower case.
pub(super) type Identifier = Vec<u8>;

/// The identifiers of a name such as `shop.orders`, from left to right.
pub(super) type QualifiedName = Vec<Identifier>;

/// Parses a name that is written as text. A dot inside quotes, as in `public."a.b"`, does not
/// separate identifiers.
pub(super) fn parse(text: &[u8]) -> QualifiedName {
    let mut name = Vec::new();
    let mut identifier = Vec::new();
    let mut is_quoted = false;
    for &byte in text {
        match byte {
            b'"' | b'`' => is_quoted = !is_quoted,
            b'.' if !is_quoted => name.push(std::mem::take(&mut identifier)),
            _ => identifier.push(byte.to_ascii_lowercase()),
        }
    }
    name.push(identifier);
    name
}

/// Returns the name that a token of `text` stands for, or `None` if the token has no value. A
/// string can hold a qualified name, and any other token is one identifier.
pub(super) fn of_token(session: &impl Dialect, text: &[u8], token: Token) -> Option<QualifiedName> {
    if token.span().len() > MAX_TOKEN_BYTES {
        return Some(vec![token.text(text)[..MAX_TOKEN_BYTES].to_vec()]);
    }
    let value = token.value_str(session, text)?;
    Some(match token.kind() {
        Kind::String => parse(value.as_bytes()),
        _ => vec![value.to_ascii_lowercase().into()],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dot_in_quotes_separates_nothing() {
        assert_eq!(parse(br#"Public."A.b""#), [&b"public"[..], b"a.b"]);
    }
}
