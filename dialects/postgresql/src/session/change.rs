//! Parses the statements that change a tracked parameter, or that begin or end a transaction.
//!
//! `SET LOCAL client_encoding TO 'SJIS'` becomes a [`Change::Set`]. A statement about any other
//! parameter becomes `None`, and so does a `SET` or `COMMIT` with a syntax error.
//!
//! Each function for a statement gets a cursor that stands after the statement's first word.

use std::borrow::Cow;

use lexql_core::{Cursor, Kind, Mark, Token};

use super::parameter::Parameter;
use crate::PostgreSql;
use crate::keyword::*;

/// No statement about a savepoint has more tokens than this.
const MAX_SAVEPOINT_TOKENS: usize = 16;

/// What a statement or a meta-command does to the session.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// `SET [LOCAL] parameter = value`. The `value` is `None` for `DEFAULT` and for `RESET`.
    Set { parameter: Parameter, value: Option<String>, is_local: bool },
    /// The parameter is set to an expression or to a variable of `psql`, whose value is not known.
    Unknown(Parameter),
    /// `RESET ALL` or `DISCARD ALL`.
    ResetAll,
    /// `\connect`, which starts a new session.
    Connect,
    /// `BEGIN` or `START TRANSACTION`.
    Begin,
    /// `COMMIT` or `ROLLBACK`. With `AND CHAIN`, a new transaction begins at once.
    End { outcome: Outcome, and_chain: bool },
    /// `SAVEPOINT name`.
    Savepoint(Vec<u8>),
    /// `ROLLBACK TO name`.
    RollbackTo(Vec<u8>),
    /// `RELEASE name`.
    Release(Vec<u8>),
}

/// How a transaction ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Commit,
    Rollback,
}

/// Returns what the statement `text` does, or `None` if it changes nothing that is tracked.
pub(crate) fn parse_change(session: &PostgreSql, text: &[u8]) -> Option<Change> {
    let cursor = &mut Cursor::new(session, text);
    match cursor.next()?.keyword()? {
        SET => set(cursor),
        SELECT => set_config(cursor),
        RESET | DISCARD if cursor.eat(ALL) => Some(Change::ResetAll),
        RESET => {
            let parameter = take_parameter(cursor)?;
            if_finished(cursor, Change::Set { parameter, value: None, is_local: false })
        }
        BEGIN => Some(Change::Begin),
        START if cursor.eat(TRANSACTION) => Some(Change::Begin),
        SAVEPOINT => savepoint_name(cursor).map(Change::Savepoint),
        RELEASE => savepoint_name(cursor).map(Change::Release),
        COMMIT | END => end_of_transaction(cursor, Outcome::Commit),
        ROLLBACK | ABORT => end_of_transaction(cursor, Outcome::Rollback),
        _ => None,
    }
}

/// Parses `SET [SESSION | LOCAL] name {TO | =} {value | DEFAULT}`.
fn set(cursor: &mut Cursor<'_>) -> Option<Change> {
    let is_local = !cursor.eat(SESSION) && cursor.eat(LOCAL);
    if cursor.eat(NAMES) {
        return set_names(cursor, is_local);
    }
    // Unlike in `set_config`, the name cannot be a string.
    if cursor.at(Kind::String) {
        return None;
    }
    let parameter = take_parameter(cursor)?;
    if cursor.eat(TO) || cursor.eat(Mark::Equal) {
        new_value(cursor, parameter, is_local)
    } else {
        None
    }
}

/// Parses what follows `NAMES` in `SET NAMES ['encoding' | DEFAULT]`, which sets `client_encoding`.
fn set_names(cursor: &mut Cursor<'_>, is_local: bool) -> Option<Change> {
    let parameter = Parameter::Encoding;
    if cursor.peek().is_none() {
        Some(Change::Set { parameter, value: None, is_local })
    } else if cursor.at(Kind::String) || cursor.at(DEFAULT) || cursor.at(Mark::Colon) {
        new_value(cursor, parameter, is_local)
    } else {
        None
    }
}

/// Parses the end of a `SET`: a value, `DEFAULT`, or a variable of `psql` such as `:'name'`.
fn new_value(cursor: &mut Cursor<'_>, parameter: Parameter, is_local: bool) -> Option<Change> {
    if cursor.at(Mark::Colon) {
        return Some(Change::Unknown(parameter));
    }
    let value = if cursor.eat(DEFAULT) { None } else { Some(take_value(cursor)?) };
    if_finished(cursor, Change::Set { parameter, value, is_local })
}

/// Parses `SELECT [pg_catalog.]set_config('name', 'value', is_local)`.
fn set_config(cursor: &mut Cursor<'_>) -> Option<Change> {
    let mut function = peek_value(cursor)?;
    if *function == *b"pg_catalog" {
        cursor.next();
        if !cursor.eat(Mark::Dot) {
            return None;
        }
        function = peek_value(cursor)?;
    }
    if *function != *b"set_config" {
        return None;
    }
    cursor.next();
    if !cursor.eat(Mark::LeftParen) {
        return None;
    }
    let parameter = take_parameter(cursor)?;
    Some(constant_arguments(cursor, parameter).unwrap_or(Change::Unknown(parameter)))
}

/// Parses the rest of a call of `set_config`, if it is exactly `, 'value', {TRUE | FALSE})`.
fn constant_arguments(cursor: &mut Cursor<'_>, parameter: Parameter) -> Option<Change> {
    if !cursor.eat(Mark::Comma) || !cursor.at(Kind::String) {
        return None;
    }
    let value = Some(take_value(cursor)?);
    let is_local = cursor.eat(", TRUE )");
    if !is_local && !cursor.eat(", FALSE )") {
        return None;
    }
    if_finished(cursor, Change::Set { parameter, value, is_local })
}

/// Parses `{COMMIT | ROLLBACK} [WORK | TRANSACTION] [AND [NO] CHAIN]`, and
/// `ROLLBACK TO [SAVEPOINT] name`.
fn end_of_transaction(cursor: &mut Cursor<'_>, outcome: Outcome) -> Option<Change> {
    if !cursor.eat(WORK) {
        cursor.eat(TRANSACTION);
    }
    if outcome == Outcome::Rollback && cursor.eat(TO) {
        return savepoint_name(cursor).map(Change::RollbackTo);
    }
    let and_chain = cursor.eat("AND CHAIN");
    if !and_chain {
        cursor.eat("AND NO CHAIN");
    }
    if_finished(cursor, Change::End { outcome, and_chain })
}

/// Parses `[SAVEPOINT] name`. The name is the last token, and may be `savepoint` itself.
fn savepoint_name(cursor: &mut Cursor<'_>) -> Option<Vec<u8>> {
    let last = cursor.by_ref().take(MAX_SAVEPOINT_TOKENS).last()?;
    value_of(cursor, last).map(String::into_bytes)
}

/// Returns `change` if no token is left. Otherwise the statement is a syntax error, and changes
/// nothing.
fn if_finished(cursor: &Cursor<'_>, change: Change) -> Option<Change> {
    cursor.peek().is_none().then_some(change)
}

/// Returns the value of the next token without taking it. Both `F` and `"f"` have the value `f`.
fn peek_value<'a>(cursor: &Cursor<'a>) -> Option<Cow<'a, [u8]>> {
    cursor.peek()?.value(cursor.dialect(), cursor.text())
}

/// Takes the next token, and returns the tracked parameter that it names.
fn take_parameter(cursor: &mut Cursor<'_>) -> Option<Parameter> {
    Parameter::named(take_value(cursor)?.as_bytes())
}

/// Takes the next token, and returns [its value](value_of).
fn take_value(cursor: &mut Cursor<'_>) -> Option<String> {
    let token = cursor.next()?;
    value_of(cursor, token)
}

/// Returns the text that `SET` gets from a string, a word, a quoted identifier or an integer.
/// `'off'`, `OFF` and `"off"` all give `off`, and `01` gives `1`.
fn value_of(cursor: &Cursor<'_>, token: Token) -> Option<String> {
    let text = token.text(cursor.text());
    let value = cursor.dialect().parser_value(token, cursor.text()).unwrap_or(text.into());
    let value = String::from_utf8_lossy(&value).into_owned();
    match token.kind() {
        Kind::String | Kind::Name | Kind::QuotedName => Some(value),
        Kind::Keyword => Some(value.to_ascii_lowercase()),
        Kind::Integer => Some(value.parse::<u32>().map_or(value, |number| number.to_string())),
        _ => None,
    }
}
