//! Gives each token the name that the server's grammar has for it: `'a'` is `SCONST`, and `::` is
//! `TYPECAST`.

use std::sync::LazyLock;

use lexql_core::{Dialect, Kind, Mark, Token};

use crate::PostgreSql;
use crate::states::numbers::fits_in_i32;

/// The operators of one character that are an `Op`, like those that users define. The grammar knows
/// the other ones, such as `+` and `%`, by their character.
const GENERIC_OPERATORS: &[u8] = b"~!@#&|`?";

/// For each byte, the name of a token that is just that byte: `,` for a comma, and `0x01` for a
/// byte that cannot be printed.
static BYTE_NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let name = |byte: u8| {
        if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("0x{byte:02X}") }
    };
    (0..=u8::MAX).map(name).collect()
});

/// Returns the server's name for `token`, whose text is `text`.
pub(crate) fn server_name<'a>(session: &'a PostgreSql, token: Token, text: &[u8]) -> &'a str {
    if let Some(keyword) = token.keyword().and_then(|id| session.keywords().get(id)) {
        return keyword.server_name();
    }
    match (token.kind(), token.mark(), text) {
        (Kind::QuotedName, _, [b'u' | b'U', ..]) => "UIDENT",
        (Kind::Name | Kind::QuotedName, ..) => "IDENT",
        (Kind::String, _, [b'u' | b'U', ..]) => "USCONST",
        (Kind::String, ..) => "SCONST",
        (Kind::Blob, _, [b'b' | b'B', ..]) => "BCONST",
        (Kind::Blob, ..) => "XCONST",
        // The server's lexer hands on a larger integer as it does a number with a fraction.
        (Kind::Integer, ..) if fits_in_i32(text) => "ICONST",
        (Kind::Integer | Kind::Real, ..) => "FCONST",
        (Kind::Parameter, ..) => "PARAM",
        (Kind::Variable, ..) => "PSQL_VARIABLE",
        (_, Some(Mark::DoubleColon), _) => "TYPECAST",
        (_, Some(Mark::Assign), _) => "COLON_EQUALS",
        (_, Some(Mark::DotDot), _) => "DOT_DOT",
        (_, Some(Mark::FatArrow), _) => "EQUALS_GREATER",
        (_, Some(Mark::LessEqual), _) => "LESS_EQUALS",
        (_, Some(Mark::GreaterEqual), _) => "GREATER_EQUALS",
        (_, Some(Mark::NotEqual), _) => "NOT_EQUALS",
        (Kind::Mark, _, &[byte]) if !GENERIC_OPERATORS.contains(&byte) => {
            &BYTE_NAMES[usize::from(byte)]
        }
        (Kind::Mark, ..) => "Op",
        _ => "ERROR",
    }
}
