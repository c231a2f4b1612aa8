//! Tokens. JavaScript cuts their texts out of its own string.

use std::collections::HashMap;
use std::ops::Range;

use lexql::binding::{Offsets, code_of, pieces};
use lexql::place::Unit;
use lexql::script::{ScriptError, ScriptOptions};
use lexql::{AnyDialect, Kind, Lexer, Token};
use serde::Serialize;

/// What many tokens have in common, and so is sent once.
#[derive(Clone, Default, Eq, Hash, PartialEq, Serialize)]
struct Sort<'a> {
    kind: &'static str,
    server: Option<&'a str>,
    reserved: bool,
    error: Option<String>,
    warning: Option<String>,
}

impl<'a> Sort<'a> {
    fn of(token: Token, session: &'a AnyDialect, sql: &[u8]) -> Self {
        Self {
            kind: token.kind().name(),
            server: token.server_name(session, sql),
            reserved: token.is_reserved(),
            error: token.fault().map(code_of),
            warning: token.warning().map(code_of),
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

/// A token of a script, or text that the client keeps for itself.
#[derive(Default, Serialize)]
pub(crate) struct Traced {
    kind: &'static str,
    start: usize,
    end: usize,
    server: Option<String>,
    value: Option<String>,
    reserved: bool,
    /// Its fault or warning, in words.
    note: Option<String>,
    states: Vec<String>,
}

/// For the playground: all but the blanks of a script, with the states that read each token.
pub(crate) fn traced(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
) -> Result<Vec<Traced>, ScriptError> {
    let (mut all, mut offsets) = (Vec::new(), Offsets::new(script, Unit::Utf16));
    for piece in pieces(session, script, options)? {
        let piece = piece?;
        let (session, sent) = (piece.session(), piece.sent());
        let mut part = |kind, span: Range<usize>| {
            let [start, end] =
                [span.start, span.end].map(|at| offsets.of(piece.span().start as usize + at));
            Traced { kind, start, end, ..Traced::default() }
        };
        let (mut lexer, mut states) = (piece.sent_tokens(), Vec::new());
        if lexer.peek().is_none() {
            all.push(part(piece.kind().name(), 0..piece.bytes().len()));
        }
        all.extend(piece.asides().iter().map(|aside| part(aside.kind().name(), aside.span())));
        while let Some(token) = lexer.next_traced(|state| states.push(state.to_string())) {
            let states = std::mem::take(&mut states);
            if token.kind() != Kind::Blank {
                let warning = || token.warning().map(|warning| warning.to_string());
                all.push(Traced {
                    server: token.server_name(session, sent).map(String::from),
                    value: token.value(session, sent).map(|it| String::from_utf8_lossy(&it).into()),
                    reserved: token.is_reserved(),
                    note: token.fault().map(|fault| fault.to_string()).or_else(warning),
                    states,
                    ..part(token.kind().name(), piece.span_of_sent(token.span()))
                });
            }
        }
    }
    Ok(all)
}
