//! The server's names for tokens, where they are not MySQL's.

use lexql_core::{KeywordTable, Kind, Mark, Token};

use crate::{SqlMode, keyword};

/// `None` if the token has the name that MySQL gives it.
pub(crate) fn own_name<'k>(
    keywords: KeywordTable<'k>,
    sql_mode: SqlMode,
    token: Token,
    text: &[u8],
) -> Option<&'k str> {
    let is_oracle = sql_mode.contains(SqlMode::ORACLE);
    if let Some(id) = token.keyword() {
        let is_high_not = id == keyword::NOT && sql_mode.contains(SqlMode::HIGH_NOT_PRECEDENCE);
        let name = keywords.get(id).map_or("ABORT_SYM", |keyword| keyword.server_name());
        return Some(if is_high_not { "NOT2_SYM" } else { name });
    }
    Some(match token.mark() {
        Some(Mark::Equal) => "=",
        Some(Mark::Less) => "<",
        Some(Mark::Greater) => ">",
        Some(Mark::DotDot) => "DOT_DOT_SYM",
        Some(Mark::Concat) if is_oracle => "ORACLE_CONCAT_SYM",
        Some(Mark::Concat) => "MYSQL_CONCAT_SYM",
        Some(Mark::Percent) if is_oracle => "PERCENT_ORACLE_SYM",
        Some(Mark::Colon) if is_oracle => "COLON_ORACLE_SYM",
        None if token.kind() == Kind::Blob && matches!(text, [b'x' | b'X', ..]) => "HEX_STRING",
        _ => return None,
    })
}
