//! Which form a statement has, and the names in it.

use lexql_core::{Dialect, DynTokens, Kind, Mark, Token};

use crate::client::{Form, Role};

const MAX_TOKENS: usize = 200;

const STANDARD: &[Form] = &[
    Form::table("INSERT * INTO ?"),
    Form::table("CREATE [OR] [REPLACE] [TEMPORARY] TABLE [IF] [NOT] [EXISTS] ?"),
    Form::other("DROP TABLE [IF] [EXISTS] ? ,"),
    Form::table("DROP TABLE [IF] [EXISTS] ?"),
    Form::table("ALTER TABLE [IF] [EXISTS] ?"),
    Form::table("CREATE [UNIQUE] INDEX * ON ?"),
    Form::table("CREATE [OR] [REPLACE] TRIGGER * ON ?"),
    Form::table("DELETE FROM ?"),
    Form::table("UPDATE ?"),
    Form::table("TRUNCATE [TABLE] ?"),
    Form::session("SET|BEGIN|COMMIT|ROLLBACK"),
    Form::session("START TRANSACTION"),
];

/// A name with its qualifiers first, in lower case.
pub(super) type Name = Vec<Vec<u8>>;

/// The parts of a name that is written as text, such as `public."a.b"`.
pub(super) fn name_in(text: &[u8]) -> Name {
    let mut is_quoted = false;
    let is_quote = |byte: &u8| matches!(byte, b'"' | b'`');
    let parts = text.split(|byte| {
        is_quoted ^= is_quote(byte);
        *byte == b'.' && !is_quoted
    });
    parts
        .map(|part| {
            part.iter().filter(|byte| !is_quote(byte)).map(u8::to_ascii_lowercase).collect()
        })
        .collect()
}

/// The name that `token` is or holds, in UTF-8.
pub(super) fn name_of(session: &impl Dialect, text: &[u8], token: Token) -> Option<Name> {
    let value = token.value_str(session, text)?;
    Some(match token.kind() {
        Kind::String => name_in(value.as_bytes()),
        _ => vec![value.to_ascii_lowercase().into()],
    })
}

/// The role of the first form that fits, and the names in the statement.
pub(super) fn classify(session: &impl Dialect, forms: &[Form], text: &[u8]) -> (Role, Vec<Name>) {
    let tokens =
        DynTokens::new(session, text).take(MAX_TOKENS).filter(|token| token.kind() != Kind::Hint);
    let fit = |&Form(pattern, role)| {
        Some((role, names(session, text, pattern, tokens.clone().peekable())?))
    };
    forms.iter().chain(STANDARD).find_map(fit).unwrap_or((Role::Other, Vec::new()))
}

fn names(
    session: &impl Dialect,
    text: &[u8],
    pattern: &str,
    mut tokens: std::iter::Peekable<impl Iterator<Item = Token>>,
) -> Option<Vec<Name>> {
    let spells = |token: &Token, words: &str| {
        words.split('|').any(|word| token.text(text).eq_ignore_ascii_case(word.as_bytes()))
    };
    let (mut names, mut skips, mut last) = (Vec::new(), false, "");
    for part in pattern.split(' ') {
        if let Some(optional) = part.strip_prefix('[').and_then(|part| part.strip_suffix(']')) {
            tokens.next_if(|token| spells(token, optional));
        } else if part.starts_with('?') {
            let mut name = name_of(session, text, tokens.next()?)?;
            while tokens.next_if(|token| token.mark() == Some(Mark::Dot)).is_some() {
                name.extend(name_of(session, text, tokens.next()?)?);
            }
            name.truncate(name.len() - usize::from(part == "?."));
            names.push(name);
        } else if part != "*" {
            tokens
                .find(|token| !skips || spells(token, part))
                .filter(|token| spells(token, part))?;
        }
        (skips, last) = (part == "*", part);
    }
    if names.is_empty() {
        names.push(name_in(last.as_bytes()));
    }
    Some(names)
}
