//! Decides which functions a read-only query may call.
//!
//! `lower(a)` and `pg_catalog.lower(a)` pass as harmless built-ins. `shop.rate(a)` passes only if the
//! user has allowed `shop.rate`.

use lexql_core::Syntax;

use crate::{Dialect, Kind, Token};

/// Whether a function is a harmless built-in, or is among those that the user has `allowed`. `parts`
/// are the identifiers of its qualified name, without the dots.
pub(super) fn is_allowed_call(
    dialect: &dyn Dialect,
    query: &[u8],
    parts: &[Token],
    allowed: &[String],
) -> bool {
    let compared = parts.iter().map(|&part| compared_form(dialect, query, part));
    let Some(values) = compared.collect::<Option<Vec<String>>>() else { return false };
    if is_harmless_built_in(dialect, parts, &values) {
        return true;
    }
    let name = values.join(".");
    if parts.iter().any(|&part| keeps_case(dialect, part)) {
        return allowed.contains(&name);
    }
    allowed.iter().any(|allowed| allowed.eq_ignore_ascii_case(&name))
}

/// Whether the function is on the dialect's list, and is unqualified or in the system schema.
/// `values` are the [compared forms](compared_form) of `parts`.
fn is_harmless_built_in(dialect: &dyn Dialect, parts: &[Token], values: &[String]) -> bool {
    let (function, is_keyword) = match values {
        [function] => (function, parts[0].kind() == Kind::Keyword),
        [schema, function] if dialect.usage().guards().is_system_schema(schema) => {
            (function, false)
        }
        _ => return false,
    };
    dialect.usage().guards().is_harmless_call(function, is_keyword, dialect.version_number())
}

/// Unquotes one part of a function's name, and puts it in lower case unless its case counts. Returns
/// `None` if the part cannot be compared safely, and then no list allows the call.
fn compared_form(dialect: &dyn Dialect, query: &[u8], part: Token) -> Option<String> {
    let is_identifier = matches!(part.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName);
    if !is_identifier || has_unicode_escapes(part.text(query)) {
        return None;
    }
    // `"shop.rate"` must not pass for `shop.rate`.
    let value = part.value_str(dialect, query).filter(|value| !value.contains('.'))?;
    Some(if keeps_case(dialect, part) { value.into_owned() } else { value.to_ascii_lowercase() })
}

/// Case counts only in a quoted identifier of a server that folds unquoted ones. To PostgreSQL,
/// `LOWER(a)` is the built-in and `"LOWER"(a)` is another function.
fn keeps_case(dialect: &dyn Dialect, part: Token) -> bool {
    part.kind() == Kind::QuotedName && dialect.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS)
}

/// Whether `text` is standard SQL's `U&"…"`, whose meaning depends on a `UESCAPE` after it.
pub(super) fn has_unicode_escapes(text: &[u8]) -> bool {
    matches!(text, [b'u' | b'U', b'&', ..])
}
