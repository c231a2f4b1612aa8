//! What a statement does to the session.

use std::borrow::Cow;

use lexql_core::{Cursor, Kind, Mark, Token};

use super::Parameter;
use crate::PostgreSql;
use crate::keyword::*;

/// No statement about a savepoint has more.
const MAX_TOKENS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// With no value it is the default.
    Set {
        parameter: Parameter,
        value: Option<String>,
        is_local: bool,
    },
    /// It is set to what only a server, or a variable of `psql`, could tell.
    Unknown(Parameter),
    ResetAll,
    Connect,
    Begin,
    End {
        commits: bool,
        chains: bool,
    },
    Savepoint(Vec<u8>),
    RollbackTo(Vec<u8>),
    Release(Vec<u8>),
}

/// `None` if the statement changes nothing that is tracked.
pub(crate) fn read(session: &PostgreSql, text: &[u8]) -> Option<Change> {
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
        COMMIT | END => end_of_transaction(cursor, true),
        ROLLBACK | ABORT => end_of_transaction(cursor, false),
        _ => None,
    }
}

/// `SET [SESSION | LOCAL] name {TO | =} {value | DEFAULT}`
fn set(cursor: &mut Cursor<'_>) -> Option<Change> {
    let is_local = !cursor.eat(SESSION) && cursor.eat(LOCAL);
    if cursor.eat(NAMES) {
        // `SET NAMES ['encoding' | DEFAULT]`
        let parameter = Parameter::Encoding;
        return match cursor.peek() {
            None => Some(Change::Set { parameter, value: None, is_local }),
            Some(_) if cursor.at(Kind::String) || cursor.at(DEFAULT) || cursor.at(Mark::Colon) => {
                new_value(cursor, parameter, is_local)
            }
            Some(_) => None,
        };
    }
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

/// The end of a `SET`: a value, `DEFAULT`, or one of `psql`'s variables such as `:'name'`.
fn new_value(cursor: &mut Cursor<'_>, parameter: Parameter, is_local: bool) -> Option<Change> {
    if cursor.at(Mark::Colon) {
        return Some(Change::Unknown(parameter));
    }
    let value = if cursor.eat(DEFAULT) { None } else { Some(take_value(cursor)?) };
    if_finished(cursor, Change::Set { parameter, value, is_local })
}

/// `SELECT [pg_catalog.]set_config('name', 'value', is_local)`
fn set_config(cursor: &mut Cursor<'_>) -> Option<Change> {
    let mut function = peek_value(cursor)?;
    if *function == *b"pg_catalog" {
        cursor.next();
        if !cursor.eat(Mark::Dot) {
            return None;
        }
        function = peek_value(cursor)?;
    }
    if *function != *b"set_config" || !cursor.eat("? (") {
        return None;
    }
    let parameter = take_parameter(cursor)?;
    Some(constant_arguments(cursor, parameter).unwrap_or(Change::Unknown(parameter)))
}

/// The rest of a call of `set_config`, if it is `, 'value', {TRUE | FALSE})` and nothing more.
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

/// `{COMMIT | ROLLBACK} [WORK | TRANSACTION] [AND [NO] CHAIN]`, or `ROLLBACK TO [SAVEPOINT] name`
fn end_of_transaction(cursor: &mut Cursor<'_>, commits: bool) -> Option<Change> {
    if !cursor.eat(WORK) {
        cursor.eat(TRANSACTION);
    }
    if !commits && cursor.eat(TO) {
        return savepoint_name(cursor).map(Change::RollbackTo);
    }
    let chains = cursor.eat("AND CHAIN");
    if !chains {
        cursor.eat("AND NO CHAIN");
    }
    if_finished(cursor, Change::End { commits, chains })
}

/// The statement's last token. Before it, the word `SAVEPOINT` is optional.
fn savepoint_name(cursor: &mut Cursor<'_>) -> Option<Vec<u8>> {
    let last = cursor.by_ref().take(MAX_TOKENS).last()?;
    value_of(cursor, last).map(String::into_bytes)
}

/// The server refuses a statement that goes on past its grammar, and so changes nothing.
fn if_finished(cursor: &Cursor<'_>, change: Change) -> Option<Change> {
    cursor.peek().is_none().then_some(change)
}

fn peek_value<'a>(cursor: &Cursor<'a>) -> Option<Cow<'a, [u8]>> {
    cursor.peek()?.value(cursor.dialect(), cursor.text())
}

fn take_parameter(cursor: &mut Cursor<'_>) -> Option<Parameter> {
    Parameter::named(take_value(cursor)?.as_bytes())
}

fn take_value(cursor: &mut Cursor<'_>) -> Option<String> {
    let token = cursor.next()?;
    value_of(cursor, token)
}

/// What the server takes a string, a word, a quoted identifier or a whole number for.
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
