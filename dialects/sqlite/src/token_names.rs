//! Gives each token the name that SQLite has for it: `'a'` is `TK_STRING`, and `%` is `TK_REM`.

use lexql_core::{KeywordTable, Kind, Mark, Token};

const ILLEGAL: &str = "TK_ILLEGAL";

/// Returns SQLite's name for `token`, whose text is `text`.
pub(crate) fn server_name(
    keywords: KeywordTable<'static>,
    token: Token,
    text: &[u8],
) -> &'static str {
    match token.kind() {
        Kind::Name | Kind::QuotedName => "TK_ID",
        Kind::Keyword => {
            let keyword = token.keyword().and_then(|id| keywords.get(id));
            keyword.map_or(ILLEGAL, |keyword| keyword.server_name())
        }
        Kind::String => "TK_STRING",
        // A number with digit separators, such as `1_000`, has a token of its own.
        Kind::Integer | Kind::Real if text.contains(&b'_') => "TK_QNUMBER",
        Kind::Integer => "TK_INTEGER",
        Kind::Real => "TK_FLOAT",
        Kind::Blob => "TK_BLOB",
        Kind::Parameter => "TK_VARIABLE",
        _ => token.mark().map_or(ILLEGAL, operator_name),
    }
}

/// Returns SQLite's name for an operator or a punctuation token.
fn operator_name(mark: Mark) -> &'static str {
    match mark {
        Mark::LeftParen => "TK_LP",
        Mark::RightParen => "TK_RP",
        Mark::Semicolon => "TK_SEMI",
        Mark::Comma => "TK_COMMA",
        Mark::Dot => "TK_DOT",
        Mark::Plus => "TK_PLUS",
        Mark::Minus => "TK_MINUS",
        Mark::Star => "TK_STAR",
        Mark::Slash => "TK_SLASH",
        Mark::Percent => "TK_REM",
        Mark::Equal => "TK_EQ",
        Mark::NotEqual => "TK_NE",
        Mark::Less => "TK_LT",
        Mark::LessEqual => "TK_LE",
        Mark::Greater => "TK_GT",
        Mark::GreaterEqual => "TK_GE",
        Mark::ShiftLeft => "TK_LSHIFT",
        Mark::ShiftRight => "TK_RSHIFT",
        Mark::Ampersand => "TK_BITAND",
        Mark::Pipe => "TK_BITOR",
        Mark::Concat => "TK_CONCAT",
        Mark::Tilde => "TK_BITNOT",
        Mark::Arrow | Mark::LongArrow => "TK_PTR",
        _ => ILLEGAL,
    }
}
