//! Tokens. Each makes its strings only when they are asked for.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use lexql::binding::{Failure, code_of};
use lexql::{AnyDialect, Lexer};
use pyo3::prelude::*;

use crate::dialect::Session;
use crate::errors::raise;
use crate::text::{Text, short_repr};

struct Query {
    sql: Text,
    session: AnyDialect,
}

/// One token. `sql[token.start:token.end]` is its text.
#[pyclass(module = "lexql", frozen, eq, hash, generic)]
pub(crate) struct Token {
    query: Arc<Query>,
    token: lexql::Token,
    /// The offset at which it starts.
    #[pyo3(get)]
    start: u32,
    /// The offset after it.
    #[pyo3(get)]
    end: u32,
}

impl Token {
    fn key(&self) -> (lexql::Token, &[u8]) {
        (self.token, self.token.text(self.query.sql.bytes()))
    }
}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Hash for Token {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

#[pymethods]
impl Token {
    /// What it is: `keyword`, `name`, `quoted_name`, `string`, `integer`, `mark`, `fault` and so on.
    #[getter]
    fn kind(&self) -> &'static str {
        self.token.kind().name()
    }

    /// Its text.
    #[getter]
    fn text<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        self.query.sql.slice(py, self.token.start(), self.token.end())
    }

    /// The server's name for it, such as `SELECT_SYM`. None for blanks and comments.
    #[getter]
    fn server(&self) -> Option<&str> {
        self.token.server_name(&self.query.session, self.query.sql.bytes())
    }

    /// What a string, name or keyword stands for, without quotes and escapes. None for the rest.
    #[getter]
    fn value<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyAny>> {
        let Query { sql, session } = &*self.query;
        self.token.value(session, sql.bytes()).map(|value| sql.like(py, &value))
    }

    /// Whether it is a keyword that must be quoted to be a name.
    #[getter]
    fn reserved(&self) -> bool {
        self.token.is_reserved()
    }

    /// Why the server refuses it, such as `unclosed-string`, or None.
    #[getter]
    fn error(&self) -> Option<String> {
        self.token.fault().map(code_of)
    }

    /// How it could mislead a reader, such as `dropped-number`, or None.
    #[getter]
    fn warning(&self) -> Option<String> {
        self.token.warning().map(code_of)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (kind, text) = (self.kind(), short_repr(&self.text(py))?);
        Ok(format!("Token({kind}, {text}, {}:{})", self.start, self.end))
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
) -> PyResult<Vec<Token>> {
    if sql.bytes().len() > lexql::MAX_INPUT_BYTES {
        let message = "a query can have 4 GiB at most; split it first";
        return Err(raise(py, Failure::new("ScriptError", "too-long", message)));
    }
    let query = Arc::new(Query { session: sql.session(dialect), sql });
    Ok(query.sql.work(py, || {
        let (mut tokens, mut offsets) = (Vec::new(), query.sql.offsets());
        for token in Lexer::new(&query.session, query.sql.bytes()) {
            if trivia || !token.is_trivia() {
                let (start, end) =
                    (offsets.of(token.start()) as u32, offsets.of(token.end()) as u32);
                tokens.push(Token { query: query.clone(), token, start, end });
            }
        }
        tokens
    }))
}
