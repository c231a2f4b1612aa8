//! Gives tokens the names of MariaDB's grammar, where those differ from MySQL's. For example, `||`
//! is `ORACLE_CONCAT_SYM` under `sql_mode=ORACLE`.

use lexql_core::{KeywordTable, Kind, Mark, Token};

use crate::{SqlMode, keyword};

/// Returns the server's name for `token`, or `None` if it is the same as in MySQL.
pub(crate) fn own_name<'k>(
    keywords: KeywordTable<'k>,
    sql_mode: SqlMode,
    token: Token,
    text: &[u8],
) -> Option<&'k str> {
    let is_oracle = sql_mode.contains(SqlMode::ORACLE);
    if let Some(id) = token.keyword() {
        if id == keyword::NOT && sql_mode.contains(SqlMode::HIGH_NOT_PRECEDENCE) {
            // The grammar has a second token for the `NOT` that binds as tightly as `!`.
            return Some("NOT2_SYM");
        }
        // `ABORT_SYM` is the token for an error. Here it means a keyword of another session.
        return Some(keywords.get(id).map_or("ABORT_SYM", |keyword| keyword.server_name()));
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
        // `x'10'` has a token of its own, while `0x10` is a `HEX_NUM` as in MySQL.
        None if token.kind() == Kind::Blob && matches!(text, [b'x' | b'X', ..]) => "HEX_STRING",
        _ => return None,
    })
}
