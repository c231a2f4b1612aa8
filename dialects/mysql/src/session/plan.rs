//! Parses a `SET` into its *plan*: the list of the assignments that the tracker keeps.
//!
//! The plan of `SET @old = @@sql_mode, autocommit = 0, NAMES gbk` has two assignments, because
//! `autocommit` has no effect on tokens. Nothing is evaluated yet, so a plan can be run again.

use std::ops::Range;

use lexql_core::{Dialect, DynTokens, Kind, Mark, Token};

use super::expression::Expression;
use super::tokens::{
    Setting, Source, Variable, is_identifier, take_dotted_identifier, take_list_item, take_variable,
};
use crate::Habits;

/// A `SET` with this many tokens is not tracked, which bounds the memory.
pub(super) const MAX_TOKENS: usize = 20_000;
/// Enough room for the tokens of a typical `SET`.
const TYPICAL_TOKENS: usize = 16;

/// The left side of an assignment.
#[derive(Clone, Debug)]
pub(super) enum Target {
    SqlMode,
    /// The `sql_mode` of a `SET STATEMENT`, which only the rest of that statement sees.
    StatementSqlMode,
    /// The client's character set, with the collation of `SET NAMES x COLLATE y` in lower case.
    Charset {
        collation: Option<Vec<u8>>,
    },
    /// While `pseudo_replica_mode` is on, the server drops the bits of modes that it no longer has.
    PseudoReplicaMode,
    /// The user variable with this name, which is in lower case.
    UserVariable(Vec<u8>),
}

impl From<Setting> for Target {
    fn from(setting: Setting) -> Self {
        match setting {
            Setting::SqlMode => Self::SqlMode,
            Setting::CharacterSetClient => Self::Charset { collation: None },
            Setting::PseudoReplicaMode => Self::PseudoReplicaMode,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Assignment {
    pub(super) target: Target,
    pub(super) value: Expression,
    /// The bytes of the value in the statement, for warnings.
    pub(super) span: Range<usize>,
}

/// The statement has [`MAX_TOKENS`] tokens or more.
pub(super) struct TooLong;

/// Returns the tracked assignments of the statement `text`. `SET TRANSACTION`, `SET PASSWORD` and
/// a statement with a syntax error have none.
pub(super) fn plan(
    session: &dyn Dialect,
    habits: Habits,
    text: &[u8],
) -> Result<Vec<Assignment>, TooLong> {
    let source = &Source { session, habits, text };
    let mut tokens = Vec::with_capacity(TYPICAL_TOKENS);
    tokens.extend(DynTokens::new(session, text).take(MAX_TOKENS));

    let assignments = if let Some(after_statement) = strip_set_statement(source, &tokens) {
        let is_for = |token: &Token| source.is_any_word(token, &["FOR"]);
        let Some(for_index) = after_statement.iter().position(is_for) else {
            // Unless the `FOR` lies past the limit, this is a syntax error.
            return if tokens.len() >= MAX_TOKENS { Err(TooLong) } else { Ok(Vec::new()) };
        };
        // Only a `SET` after the `FOR` matters, so the length of any other statement does not.
        let Some(inner) = strip_set(source, &after_statement[for_index + 1..]) else {
            return Ok(Vec::new());
        };
        parse_set_statement(source, &after_statement[..for_index], inner)
    } else {
        // PL/SQL's `a := b` has no `SET`.
        parse_assignments(source, strip_set(source, &tokens).unwrap_or(&tokens))
    };
    // The tokens were truncated at the limit, so what was parsed from them may be incomplete.
    if tokens.len() >= MAX_TOKENS {
        return Err(TooLong);
    }
    Ok(assignments.unwrap_or_default())
}

/// Returns the tokens after a leading `SET`.
#[inline]
fn strip_set<'t>(source: &Source<'_>, tokens: &'t [Token]) -> Option<&'t [Token]> {
    match tokens {
        [set, rest @ ..] if source.is_any_word(set, &["SET"]) => Some(rest),
        _ => None,
    }
}

/// Returns the tokens after a leading `SET STATEMENT`, if the server has that syntax. An identifier
/// must follow, since `SET statement = 1` assigns a variable.
#[inline]
fn strip_set_statement<'t>(source: &Source<'_>, tokens: &'t [Token]) -> Option<&'t [Token]> {
    if !source.habits.contains(Habits::SET_STATEMENT) {
        return None;
    }
    let (statement, rest) = strip_set(source, tokens)?.split_first()?;
    let is_match = source.is_any_word(statement, &["STATEMENT"]) && is_identifier(rest.first()?);
    is_match.then_some(rest)
}

/// Parses the two lists of MariaDB's `SET STATEMENT outer FOR SET inner`.
///
/// If `outer` sets `sql_mode`, then `inner` sees that mode, and the server restores the old one
/// afterwards. That also undoes any `sql_mode` which `inner` sets. The server refuses a character
/// set in `outer`.
fn parse_set_statement(
    source: &Source<'_>,
    outer: &[Token],
    inner: &[Token],
) -> Option<Vec<Assignment>> {
    let outer = parse_assignments(source, outer)?;
    let mut inner = parse_assignments(source, inner)?;
    if outer.iter().any(|assignment| matches!(assignment.target, Target::Charset { .. })) {
        return None;
    }
    let sets_mode = |assignment: &Assignment| matches!(assignment.target, Target::SqlMode);
    if let Some(outer_mode) = outer.into_iter().rfind(sets_mode) {
        inner.retain(|assignment| !sets_mode(assignment));
        inner.insert(0, Assignment { target: Target::StatementSqlMode, ..outer_mode });
    }
    Some(inner)
}

/// Which value of a system variable is assigned.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Session,
    /// `GLOBAL`, `PERSIST` or `PERSIST_ONLY`, which leave the current session as it is.
    Global,
}

/// One item of a `SET`'s list.
struct Item<'t> {
    /// It is `None` for a variable that is not tracked.
    target: Option<Target>,
    value: &'t [Token],
}

/// Parses a list such as `@a = 1, NAMES gbk`. Returns `None` for a syntax error.
fn parse_assignments(source: &Source<'_>, mut tokens: &[Token]) -> Option<Vec<Assignment>> {
    let mut assignments = Vec::new();
    // A scope also applies to later items: `SET GLOBAL a = 1, b = 2` sets the global `b`.
    let mut scope = Scope::Session;
    while !tokens.is_empty() {
        let item_tokens = take_list_item(&mut tokens)?;
        let item = match parse_charset_item(source, item_tokens) {
            Some(item) => item,
            None => parse_variable_item(source, item_tokens, &mut scope)?,
        };
        // An item without a value, as in `SET @a =`, is a syntax error.
        let span = item.value.first()?.start()..item.value.last()?.end();
        if let Some(target) = item.target {
            let value = Expression::parse(source, item.value);
            assignments.push(Assignment { target, value, span });
        }
    }
    Some(assignments)
}

/// Parses `NAMES x [COLLATE y]`, `CHARSET x` or `CHARACTER SET x`.
fn parse_charset_item<'t>(source: &Source<'_>, tokens: &'t [Token]) -> Option<Item<'t>> {
    let is = |token: &Token, words: &[&str]| source.is_any_word(token, words);
    let mut collation = None;
    let charset = match tokens {
        [word, charset] if is(word, &["NAMES", "CHARSET"]) => charset,
        [word, set, charset] if is(word, &["CHARACTER", "CHAR"]) && is(set, &["SET"]) => charset,
        [word, charset, collate, name] if is(word, &["NAMES"]) && is(collate, &["COLLATE"]) => {
            // `COLLATE DEFAULT` fits every character set, so there is nothing to check later.
            if !is(name, &["DEFAULT"]) {
                collation = Some(source.lowercase(*name));
            }
            charset
        }
        _ => return None,
    };
    // Only `character_set_client` takes the number of a collation.
    if charset.kind() == Kind::Integer || is(charset, &["TRUE", "FALSE"]) {
        return None;
    }
    Some(Item { target: Some(Target::Charset { collation }), value: std::slice::from_ref(charset) })
}

/// Parses `@a = value`, `@@SESSION.a = value` or `[SESSION] a = value`, each also with `:=`.
/// A scope keyword, as in the last form, updates `scope`.
fn parse_variable_item<'t>(
    source: &Source<'_>,
    mut tokens: &'t [Token],
    scope: &mut Scope,
) -> Option<Item<'t>> {
    let target = match take_variable(&mut tokens) {
        Some(Variable::User(name)) => Some(Target::UserVariable(source.lowercase(name))),
        Some(Variable::System(name)) => source.setting(name).map(Target::from),
        None => {
            *scope = take_scope(source, &mut tokens, *scope)?;
            let name = take_dotted_identifier(&mut tokens)?;
            // Without `@@`, a qualifier is no scope.
            if *scope == Scope::Session && name.len() == 1 {
                source.setting(name).map(Target::from)
            } else {
                None
            }
        }
    };
    let (operator, value) = tokens.split_first()?;
    match operator.mark()? {
        Mark::Equal | Mark::Assign => Some(Item { target, value }),
        _ => None,
    }
}

/// Takes the scope keyword before a variable, and returns that scope, or else `inherited`.
///
/// Returns `None` for a scope that this server lacks, such as `PERSIST` in 5.7.
#[inline]
fn take_scope(source: &Source<'_>, tokens: &mut &[Token], inherited: Scope) -> Option<Scope> {
    const SCOPES: &[&str] = &["GLOBAL", "PERSIST", "PERSIST_ONLY", "SESSION", "LOCAL"];
    let [word, variable, ..] = *tokens else { return Some(inherited) };
    // The word is a scope only before an identifier: `SET session = 1` has none.
    if !is_identifier(variable) || !source.is_any_word(word, SCOPES) {
        return Some(inherited);
    }
    // A server that lacks a scope has no such keyword either.
    source.session.keywords().lookup(word.text(source.text))?;
    *tokens = &tokens[1..];
    Some(if source.is_session_scope(word) { Scope::Session } else { Scope::Global })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MySql;

    /// Returns the right side of each assignment in the plan of `sql`.
    fn tracked_values(habits: Habits, sql: &str) -> Vec<&str> {
        let assignments = plan(&MySql::default(), habits, sql.as_bytes()).ok().unwrap();
        assignments.into_iter().map(|assignment| &sql[assignment.span]).collect()
    }

    #[test]
    fn only_tracked_variables_of_the_session_are_planned() {
        let values = |sql| tracked_values(Habits::empty(), sql);
        assert_eq!(values("SET @a = 1, autocommit = 2, NAMES gbk"), ["1", "gbk"]);
        assert_eq!(values("SET GLOBAL a = 1, sql_mode = 2, @@sql_mode = 3"), ["3"]);
        assert_eq!(values("SET GLOBAL a = 1, SESSION sql_mode := 2"), ["2"]);
    }

    #[test]
    fn a_syntax_error_leaves_no_assignments() {
        for sql in ["SET @a = 1,", "SET @a = (1", "SET @a = 1, @b", "SET TRANSACTION READ ONLY"] {
            assert!(tracked_values(Habits::empty(), sql).is_empty(), "{sql}");
        }
    }

    #[test]
    fn set_statement_without_for_is_a_syntax_error() {
        assert!(tracked_values(Habits::SET_STATEMENT, "SET STATEMENT sql_mode = 1").is_empty());
    }

    #[test]
    fn the_mode_of_set_statement_replaces_the_inner_one() {
        let sql = "SET STATEMENT sql_mode = 1 FOR SET sql_mode = 2, @a = 3";
        assert_eq!(tracked_values(Habits::SET_STATEMENT, sql), ["1", "3"]);
    }
}
