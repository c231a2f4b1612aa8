//! Tokens. JavaScript cuts their texts out of its own string.

use std::collections::HashMap;

use lexql::binding::Offsets;
use lexql::place::Unit;
use lexql::{AnyDialect, Fault, Lexer, Token, Warning};
use serde::Serialize;

/// What many tokens have in common, and so is sent once.
#[derive(Clone, Default, Eq, Hash, PartialEq, Serialize)]
struct Sort<'a> {
    kind: &'static str,
    server: Option<&'a str>,
    reserved: bool,
    error: Option<&'static str>,
    warning: Option<&'static str>,
}

impl<'a> Sort<'a> {
    fn of(token: Token, session: &'a AnyDialect, sql: &[u8]) -> Self {
        Self {
            kind: token.kind().name(),
            server: token.server_name(session, sql),
            reserved: token.is_reserved(),
            error: token.fault().map(Fault::code),
            warning: token.warning().map(Warning::code),
        }
    }
}

#[derive(Default, Serialize)]
pub(crate) struct Tokens<'a> {
    sorts: Vec<Sort<'a>>,
    /// Four numbers for each token: its sort, its start, its end, and where its value is.
    rows: Vec<u32>,
    values: Vec<String>,
}

/// Where a token's value is.
const NO_VALUE: u32 = 0;
const IN_TEXT: u32 = 1;
const NEXT_OF_VALUES: u32 = 2;

pub(crate) fn of_query<'a>(session: &'a AnyDialect, sql: &[u8], trivia: bool) -> Tokens<'a> {
    let (mut all, mut known) = (Tokens::default(), HashMap::new());
    let mut offsets = Offsets::new(sql, Unit::Utf16);
    for token in Lexer::new(session, sql).filter(|token| trivia || !token.is_trivia()) {
        let sort = *known.entry(Sort::of(token, session, sql)).or_insert_with_key(|sort| {
            all.sorts.push(sort.clone());
            all.sorts.len() as u32 - 1
        });
        let value = match token.value(session, sql) {
            None => NO_VALUE,
            Some(value) if *value == *token.text(sql) => IN_TEXT,
            Some(value) => {
                all.values.push(String::from_utf8_lossy(&value).into_owned());
                NEXT_OF_VALUES
            }
        };
        all.rows.extend([
            sort,
            offsets.of(token.start()) as u32,
            offsets.of(token.end()) as u32,
            value,
        ]);
    }
    all
}
