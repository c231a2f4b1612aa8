//! The server's names for tokens.

use std::sync::LazyLock;

use lexql_core::{Dialect, Kind, Mark, Token};

use crate::PostgreSql;
use crate::states::fits_an_integer;

/// A character token is named by its byte.
static CHARACTERS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let name = |byte: u8| {
        if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("0x{byte:02X}") }
    };
    (0..=u8::MAX).map(name).collect()
});

pub(crate) fn name<'d>(session: &'d PostgreSql, token: Token, text: &[u8]) -> &'d str {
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
        (Kind::Integer, ..) if fits_an_integer(text) => "ICONST",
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
        (Kind::Mark, _, &[byte]) if !b"~!@#&|`?".contains(&byte) => &CHARACTERS[usize::from(byte)],
        (Kind::Mark, ..) => "Op",
        _ => "ERROR",
    }
}
