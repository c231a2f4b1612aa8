//! The tokens of a query.

mod attributes;
#[allow(unsafe_code)]
mod object;

use lexql::binding::Failure;
use lexql::{AnyDialect, Lexer};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;

pub(crate) use self::object::token_type;
use crate::dialect::Session;
use crate::errors::raise;
use crate::text::Text;

/// What the tokens of one call share.
#[pyclass(module = "lexql", frozen)]
struct Query {
    sql: Text,
    session: AnyDialect,
    trivia: bool,
    tokens: Vec<lexql::Token>,
}

#[pymethods]
impl Query {
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let args = (self.sql.like(py, self.sql.bytes()), self.session.to_string(), self.trivia);
        (py.import("lexql")?.getattr("tokens")?, args).into_bound_py_any(py)
    }
}

/// Most tokens repeat an earlier one, and sharing its text is quicker than making it again.
struct Texts<'a, 'py> {
    sql: &'a Text,
    recent: Vec<Option<(&'a [u8], Bound<'py, PyAny>)>>,
}

impl<'a, 'py> Texts<'a, 'py> {
    fn new(sql: &'a Text, count: usize) -> Self {
        Self { sql, recent: vec![None; count.min(1024).next_power_of_two()] }
    }

    #[inline]
    fn of(&mut self, py: Python<'py>, token: lexql::Token) -> Bound<'py, PyAny> {
        let bytes = self.sql.part(token.span());
        let at = |index: usize| bytes.get(index).map_or(0, |&byte| usize::from(byte));
        let len = bytes.len();
        let hash = at(0) * 31 + at(len / 2) * 97 + at(len.saturating_sub(2)) * 7 + len * 131;
        let slot = hash & (self.recent.len() - 1);
        match &self.recent[slot] {
            Some((known, text)) if known.iter().eq(bytes) => text.clone(),
            _ => self.recent[slot].insert((bytes, self.sql.like(py, bytes))).1.clone(),
        }
    }
}

/// The tokens of one query, as the server would cut it.
///
/// Blanks, comments and version-comment markers are left out unless `trivia` is set. It does not
/// raise on bad SQL: a fault is a token of the kind `fault`.
///
/// >>> tokens("SELECT 5--1")[1:3]
/// [Token(integer, '5', 7:8), Token(mark, '-', 8:9)]
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql(), trivia = false))]
#[pyo3(text_signature = "(sql, dialect='mysql', trivia=False)")]
pub(crate) fn tokens(
    py: Python<'_>,
    sql: Text,
    dialect: Session,
    trivia: bool,
) -> PyResult<Bound<'_, PyList>> {
    if sql.bytes().len() > lexql::MAX_INPUT_BYTES {
        let message = "a query can have 4 GiB at most; split it first";
        return Err(raise(py, Failure::new("ScriptError", "too-long", message)));
    }
    let (session, mut tokens) = (sql.session(dialect), Vec::new());
    sql.work(py, || {
        for token in Lexer::new(&session, sql.bytes()) {
            if trivia || !token.is_trivia() {
                tokens.push(token);
            }
        }
    });
    let query = Bound::new(py, Query { sql, session, trivia, tokens })?;
    let Query { sql, tokens, .. } = query.get();
    let (mut texts, mut offsets) = (Texts::new(sql, tokens.len()), sql.offsets());
    let maker = object::Maker::new(&query)?;
    let objects = tokens.iter().enumerate().map(|(index, &token)| {
        let span = [offsets.of(token.start()) as u32, offsets.of(token.end()) as u32];
        maker.token(index as u32, texts.of(py, token), span)
    });
    PyList::new(py, objects)
}
