//! Parses the statements that change a tracked parameter, or that begin or end a transaction.
//!
//! `SET LOCAL client_encoding TO 'SJIS'` becomes a [`Change::Set`]. A statement about any other
//! parameter becomes `None`. One such as `COMMIT junk` becomes [`Change::SyntaxError`].
//!
//! Each function for a statement gets a cursor that stands after the statement's first word.

use lexql_core::{Cursor, Kind, Mark, Token};

use super::parameter::Parameter;
use crate::PostgreSql;
use crate::keyword::*;

/// A longer token is never decoded whole. No name or value that is tracked comes near this length.
const MAX_TOKEN_BYTES: usize = 1024;

/// What a statement or a meta-command does to the session.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// `SET [LOCAL] parameter = value`. The `value` is `None` for `DEFAULT` and for `RESET`.
    Set { parameter: Parameter, value: Option<String>, is_local: bool },
    /// The parameter is set to an expression or to a variable of `psql`, whose value is not known.
    Unknown(Parameter),
    /// `RESET ALL`.
    ResetAll,
    /// `DISCARD ALL`, which does the same but cannot run inside a transaction.
    DiscardAll,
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
    /// A statement about a transaction that has a variable of `psql` in it: `SAVEPOINT :name`.
    UnknownControl,
    /// A statement that starts like one of these, and that the server cannot parse.
    SyntaxError,
}

/// How a transaction ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Commit,
    Rollback,
}

/// Returns what the statement `text` does, or `None` if it changes nothing that is tracked.
///
/// In this file, `eat` moves past a pattern if it comes next, and `at` only tests for it. A string
/// is a sequence of tokens, in which `A|B` means either, and `[A]` is optional.
pub(crate) fn parse_change(session: &PostgreSql, text: &[u8]) -> Option<Change> {
    let cursor = &mut Cursor::new(session, text);
    Some(match cursor.next()?.keyword()? {
        SET => set(cursor)?,
        SELECT => set_config(cursor)?,
        DISCARD if cursor.eat(ALL) => if_finished(cursor, Change::DiscardAll),
        RESET if cursor.eat(ALL) => if_finished(cursor, Change::ResetAll),
        RESET => {
            let parameter = take_parameter_identifier(cursor)?;
            if_finished(cursor, Change::Set { parameter, value: None, is_local: false })
        }
        BEGIN => {
            cursor.eat("WORK|TRANSACTION");
            transaction_modes(cursor)
        }
        START if cursor.eat(TRANSACTION) => transaction_modes(cursor),
        SAVEPOINT => savepoint(cursor, Change::Savepoint),
        RELEASE => earlier_savepoint(cursor, Change::Release),
        // These end a transaction that has left the session.
        COMMIT | ROLLBACK if cursor.at(PREPARED) => return None,
        // For the session's settings, `PREPARE TRANSACTION 'id'` acts as `COMMIT` does.
        PREPARE if cursor.eat(TRANSACTION) && cursor.eat(Kind::String) => {
            if_finished(cursor, Change::End { outcome: Outcome::Commit, and_chain: false })
        }
        ROLLBACK if cursor.eat("[WORK|TRANSACTION] TO") => {
            earlier_savepoint(cursor, Change::RollbackTo)
        }
        COMMIT | END => end_of_transaction(cursor, Outcome::Commit),
        ROLLBACK | ABORT => end_of_transaction(cursor, Outcome::Rollback),
        _ => return None,
    })
}

/// Parses `SET [SESSION | LOCAL] name {TO | =} {value | DEFAULT}`.
fn set(cursor: &mut Cursor<'_>) -> Option<Change> {
    let is_local = !cursor.eat(SESSION) && cursor.eat(LOCAL);
    if cursor.eat(NAMES) {
        return set_names(cursor, is_local);
    }
    let parameter = take_parameter_identifier(cursor)?;
    if cursor.eat(TO) || cursor.eat(Mark::Equal) {
        Some(new_value(cursor, parameter, is_local))
    } else if cursor.at("FROM CURRENT") {
        // `SET name FROM CURRENT` keeps the value.
        None
    } else {
        Some(Change::SyntaxError)
    }
}

/// Parses what follows `NAMES` in `SET NAMES ['encoding' | DEFAULT]`, which sets `client_encoding`.
fn set_names(cursor: &mut Cursor<'_>, is_local: bool) -> Option<Change> {
    let parameter = Parameter::Encoding;
    if cursor.peek().is_none() {
        Some(Change::Set { parameter, value: None, is_local })
    } else if cursor.at(Kind::String) || cursor.at(DEFAULT) || cursor.at(Mark::Colon) {
        Some(new_value(cursor, parameter, is_local))
    } else {
        // `SET NAMES` takes no other value. In `SET names = 1`, the word names another parameter.
        None
    }
}

/// Parses the end of a `SET`: a value, `DEFAULT`, or a variable of `psql` such as `:'name'`.
fn new_value(cursor: &mut Cursor<'_>, parameter: Parameter, is_local: bool) -> Change {
    let is_too_long = cursor.peek().is_some_and(|token| token.span().len() > MAX_TOKEN_BYTES);
    if is_too_long || cursor.clone().any(is_colon) {
        return Change::Unknown(parameter);
    }
    if cursor.eat(DEFAULT) {
        return if_finished(cursor, Change::Set { parameter, value: None, is_local });
    }
    match take_value(cursor) {
        Some(value) => if_finished(cursor, Change::Set { parameter, value: Some(value), is_local }),
        None => Change::SyntaxError,
    }
}

/// Parses `SELECT [pg_catalog.]set_config('name', 'value', is_local)`.
fn set_config(cursor: &mut Cursor<'_>) -> Option<Change> {
    if has_value(cursor, cursor.peek()?, "pg_catalog") {
        cursor.next();
        if !cursor.eat(Mark::Dot) {
            return None;
        }
    }
    if !has_value(cursor, cursor.peek()?, "set_config") {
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
    cursor.peek().is_none().then_some(Change::Set { parameter, value, is_local })
}

/// Parses the end of a `BEGIN`, such as `ISOLATION LEVEL SERIALIZABLE, READ ONLY`.
fn transaction_modes(cursor: &mut Cursor<'_>) -> Change {
    const MODES: [&str; 5] = [
        "ISOLATION LEVEL SERIALIZABLE",
        "ISOLATION LEVEL REPEATABLE READ",
        "ISOLATION LEVEL READ COMMITTED|UNCOMMITTED",
        "READ ONLY|WRITE",
        "[NOT] DEFERRABLE",
    ];
    let mut has_comma = false;
    while MODES.into_iter().any(|mode| cursor.eat(mode)) {
        has_comma = cursor.eat(Mark::Comma);
    }
    // The commas between modes are optional, but none may come last.
    if has_comma && cursor.peek().is_none() {
        return Change::SyntaxError;
    }
    if_finished(cursor, Change::Begin)
}

/// Parses `{COMMIT | ROLLBACK} [WORK | TRANSACTION] [AND [NO] CHAIN]`.
fn end_of_transaction(cursor: &mut Cursor<'_>, outcome: Outcome) -> Change {
    cursor.eat("WORK|TRANSACTION");
    let and_chain = cursor.eat("AND CHAIN");
    if !and_chain {
        cursor.eat("AND NO CHAIN");
    }
    if_finished(cursor, Change::End { outcome, and_chain })
}

/// Parses `[SAVEPOINT] name`, in which the name may be `savepoint` itself.
fn earlier_savepoint(cursor: &mut Cursor<'_>, change: fn(Vec<u8>) -> Change) -> Change {
    if cursor.clone().nth(1).is_some() {
        cursor.eat(SAVEPOINT);
    }
    savepoint(cursor, change)
}

/// Parses the name of a savepoint, and makes a `change` of it.
fn savepoint(cursor: &mut Cursor<'_>, change: fn(Vec<u8>) -> Change) -> Change {
    let is_identifier = |token: &Token| {
        matches!(token.kind(), Kind::Name | Kind::QuotedName | Kind::Keyword)
            && !token.is_reserved()
    };
    let Some(token) = cursor.peek().filter(is_identifier) else {
        // `if_finished` excuses a variable of `psql`, as in `SAVEPOINT :name`.
        return if_finished(cursor, Change::SyntaxError);
    };
    let name = if token.span().len() > MAX_TOKEN_BYTES {
        cursor.next();
        long_identifier(cursor, token)
    } else {
        take_value(cursor)
    };
    if_finished(cursor, name.map_or(Change::UnknownControl, |name| change(name.into_bytes())))
}

/// Returns the value of a long identifier from its start, since the server keeps only 63 bytes.
fn long_identifier(cursor: &Cursor<'_>, token: Token) -> Option<String> {
    // The start is tokenized again by itself, so a quoted identifier needs a closing quote.
    let mut start = token.text(cursor.text())[..MAX_TOKEN_BYTES / 2].to_vec();
    if token.kind() == Kind::QuotedName {
        // The first quote closes it, unless that completes a doubled quote.
        start.extend_from_slice(br#"" ""#);
    }
    take_value(&mut Cursor::new(cursor.dialect(), &start))
}

/// Returns `change` if no token is left. Otherwise the statement is a syntax error, unless a
/// variable of `psql` makes it right.
fn if_finished(cursor: &Cursor<'_>, change: Change) -> Change {
    match cursor.peek() {
        None => change,
        Some(_) if cursor.clone().any(is_colon) => Change::UnknownControl,
        Some(_) => Change::SyntaxError,
    }
}

fn is_colon(token: Token) -> bool {
    token.mark() == Some(Mark::Colon)
}

/// Whether `token` has the value `expected`. Both `F` and `"f"` have the value `f`.
pub(crate) fn has_value(cursor: &Cursor<'_>, token: Token, expected: &str) -> bool {
    if token.kind() == Kind::Keyword {
        return token.is_word(cursor.text(), expected);
    }
    token.span().len() <= MAX_TOKEN_BYTES
        && token
            .value(cursor.dialect(), cursor.text())
            .is_some_and(|it| *it == *expected.as_bytes())
}

/// Takes the next token, and returns the tracked parameter that it names.
fn take_parameter(cursor: &mut Cursor<'_>) -> Option<Parameter> {
    Parameter::named(take_value(cursor)?.as_bytes())
}

/// Does the same for `SET` and `RESET`, in which the name is no string. With a dot after it, it is
/// the start of another name.
fn take_parameter_identifier(cursor: &mut Cursor<'_>) -> Option<Parameter> {
    if cursor.at(Kind::String) {
        return None;
    }
    take_parameter(cursor).filter(|_| !cursor.at(Mark::Dot))
}

/// Takes a string, a word, a quoted identifier or an integer, and returns the text that `SET` gets
/// from it. `'off'`, `OFF` and `"off"` all give `off`, and `01` gives `1`.
fn take_value(cursor: &mut Cursor<'_>) -> Option<String> {
    let token = cursor.next().filter(|token| token.span().len() <= MAX_TOKEN_BYTES)?;
    let text = token.text(cursor.text());
    let value = cursor.dialect().parser_value(token, cursor.text()).unwrap_or(text.into());
    let value = String::from_utf8_lossy(&value).into_owned();
    // The value of `U&'!0041' UESCAPE '!'` has been decoded with that clause, so move past it.
    if matches!(text, [_, b'&', ..]) && cursor.eat(UESCAPE) {
        cursor.next();
    }
    match token.kind() {
        Kind::String | Kind::Name | Kind::QuotedName => Some(value),
        Kind::Keyword => Some(value.to_ascii_lowercase()),
        Kind::Integer => Some(value.parse::<u32>().map_or(value, |number| number.to_string())),
        _ => None,
    }
}
