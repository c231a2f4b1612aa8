//! The building blocks for parsing a `SET`: list items, words, and variables such as `@old` or
//! `@@SESSION.sql_mode`.
//!
//! Each `take_*` function removes what it returns from the front of a slice of tokens.

use std::borrow::Cow;

use lexql_core::{Dialect, Kind, Mark, Token};

use super::variables::lowercase_identifier;
use crate::Habits;

/// The text of a `SET` and the session that it is read under, which give its tokens their meaning.
pub(super) struct Source<'a> {
    pub(super) session: &'a dyn Dialect,
    pub(super) habits: Habits,
    pub(super) text: &'a [u8],
}

/// A system variable that the tracker keeps.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    SqlMode,
    CharacterSetClient,
    PseudoReplicaMode,
}

impl<'a> Source<'a> {
    /// Whether `token` is one of these unquoted words, in any case.
    #[inline]
    pub(super) fn is_any_word(&self, token: &Token, words: &[&str]) -> bool {
        words.iter().any(|word| token.is_word(self.text, word))
    }

    /// Whether `token` is a scope that means the current session.
    pub(super) fn is_session_scope(&self, token: &Token) -> bool {
        self.is_any_word(token, &["SESSION", "LOCAL"])
    }

    /// Returns the text of `token` without its quotes and escapes.
    pub(super) fn unquoted(&self, token: Token) -> Cow<'a, [u8]> {
        token.value(self.session, self.text).unwrap_or_default()
    }

    /// Returns the identifier that `token` spells, in lower case.
    pub(super) fn lowercase(&self, token: Token) -> Vec<u8> {
        lowercase_identifier(self.session, self.text, token)
    }

    /// Returns the setting that `sql_mode` or `SESSION.sql_mode` refers to. It is `None` for
    /// another scope, as in `GLOBAL.sql_mode`, and for a variable that is not tracked.
    pub(super) fn setting(&self, dotted_identifier: &[Token]) -> Option<Setting> {
        let name = match dotted_identifier {
            [name] => self.unquoted(*name),
            [scope, _dot, name] if self.is_session_scope(scope) => self.unquoted(*name),
            _ => return None,
        };
        let is_named = |wanted: &str| name.eq_ignore_ascii_case(wanted.as_bytes());
        if is_named("sql_mode") {
            Some(Setting::SqlMode)
        } else if is_named("character_set_client") {
            Some(Setting::CharacterSetClient)
        } else if is_named("pseudo_replica_mode") || is_named("pseudo_slave_mode") {
            Some(Setting::PseudoReplicaMode)
        } else {
            None
        }
    }
}

pub(super) fn is_punctuation(token: &Token, punctuation: Mark) -> bool {
    token.mark() == Some(punctuation)
}

/// Whether `token` can be an identifier. A keyword can, since most are not reserved.
pub(super) fn is_identifier(token: &Token) -> bool {
    matches!(token.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName)
}

/// Takes one item of a comma-separated list, and drops the comma after it. From
/// `@a = CONCAT('x', 'y'), @b = 1` it takes everything before the second comma.
///
/// Returns `None` for unbalanced parentheses, a trailing comma or a lexical error.
pub(super) fn take_list_item<'t>(tokens: &mut &'t [Token]) -> Option<&'t [Token]> {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) => depth = depth.checked_sub(1)?,
            Some(Mark::Comma) if depth == 0 => {
                let item = &tokens[..index];
                *tokens = &tokens[index + 1..];
                return if tokens.is_empty() { None } else { Some(item) };
            }
            _ if token.fault().is_some() => return None,
            _ => {}
        }
    }
    if depth > 0 {
        return None;
    }
    Some(std::mem::take(tokens))
}

/// Takes `a`, `a.b`, `a.b.c` and so on, with the dots.
pub(super) fn take_dotted_identifier<'t>(tokens: &mut &'t [Token]) -> Option<&'t [Token]> {
    if !is_identifier(tokens.first()?) {
        return None;
    }
    let mut len = 1;
    while let [dot, part, ..] = &tokens[len..]
        && is_punctuation(dot, Mark::Dot)
        && is_identifier(part)
    {
        len += 2;
    }
    tokens.split_off(..len)
}

/// A variable as it is written.
pub(super) enum Variable<'t> {
    /// The token after the `@` of `@old`.
    User(Token),
    /// The tokens after the `@@` of `@@SESSION.sql_mode`.
    System(&'t [Token]),
}

/// Takes a user variable or a system variable. A `@@` is dropped even if no identifier follows it.
pub(super) fn take_variable<'t>(tokens: &mut &'t [Token]) -> Option<Variable<'t>> {
    let [first, second, rest @ ..] = *tokens else { return None };
    if !is_punctuation(first, Mark::At) {
        return None;
    }
    *tokens = rest;
    if is_punctuation(second, Mark::At) {
        return take_dotted_identifier(tokens).map(Variable::System);
    }
    Some(Variable::User(*second))
}
