//! Which functions a read-only query may call.

use lexql_core::Syntax;

use crate::{Dialect, Kind, Token};

/// Whether the function whose name has these `parts` is a harmless built-in one, or is among those
/// that the user has `allowed`.
pub(super) fn is_allowed_call(
    dialect: &dyn Dialect,
    query: &[u8],
    parts: &[Token],
    allowed: &[String],
) -> bool {
    let compared = parts.iter().map(|&part| compared_form(dialect, query, part));
    let Some(values) = compared.collect::<Option<Vec<String>>>() else { return false };
    let (facts, version) = (dialect.usage().guards(), dialect.version_number());
    let is_built_in = match &values[..] {
        [function] => facts.is_harmless_call(function, parts[0].kind() == Kind::Keyword, version),
        [schema, function] if facts.is_system_schema(schema) => {
            facts.is_harmless_call(function, false, version)
        }
        _ => false,
    };
    if is_built_in {
        return true;
    }
    let name = values.join(".");
    if parts.iter().any(|&part| keeps_case(dialect, part)) {
        return allowed.contains(&name);
    }
    allowed.iter().any(|allowed| allowed.eq_ignore_ascii_case(&name))
}

/// The form in which a part of a function's name is compared. `None` if no list can allow it.
fn compared_form(dialect: &dyn Dialect, query: &[u8], part: Token) -> Option<String> {
    let is_identifier = matches!(part.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName);
    if !is_identifier || has_unicode_escapes(part.text(query)) {
        return None;
    }
    // `"shop.rate"` must not pass for `shop.rate`.
    let value = part.value_str(dialect, query).filter(|value| !value.contains('.'))?;
    Some(if keeps_case(dialect, part) { value.into_owned() } else { value.to_ascii_lowercase() })
}

/// Case counts only in a quoted identifier of a server that folds unquoted ones.
fn keeps_case(dialect: &dyn Dialect, part: Token) -> bool {
    part.kind() == Kind::QuotedName && dialect.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS)
}

/// Whether `text` is standard SQL's `U&"…"`, whose meaning depends on a `UESCAPE` after it.
pub(super) fn has_unicode_escapes(text: &[u8]) -> bool {
    matches!(text, [b'u' | b'U', b'&', ..])
}
