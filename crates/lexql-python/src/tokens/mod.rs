//! The function `tokens`. Each Python token holds its text and offsets, and computes the rest on
//! demand from the [`Query`] that all tokens of a call share.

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
use crate::errors::exception;
use crate::text::Text;

/// The arguments and the result of one call of `tokens`.
#[pyclass(module = "lexql", frozen)]
struct Query {
    sql: Text,
    session: AnyDialect,
    trivia: bool,
    tokens: Vec<lexql::Token>,
}

#[pymethods]
impl Query {
    /// Pickles it as a call of `lexql.tokens`, so it is unpickled as the list of its tokens.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let args =
            (self.sql.to_same_type(py, self.sql.bytes()), self.session.to_string(), self.trivia);
        (py.import("lexql")?.getattr("tokens")?, args).into_bound_py_any(py)
    }
}

/// The most slots in a [`TextCache`].
const MAX_CACHE_SLOTS: usize = 1024;

/// The text of a token, and the Python object that was made for it.
#[derive(Clone)]
struct CachedText<'a, 'py> {
    bytes: &'a [u8],
    object: Bound<'py, PyAny>,
}

/// Shares one Python object among tokens with the same text. Most tokens repeat an earlier one, and
/// sharing is quicker than making the object again.
struct TextCache<'a, 'py> {
    sql: &'a Text,
    /// A hash table in which a new text replaces the old one. Its size is a power of two.
    slots: Vec<Option<CachedText<'a, 'py>>>,
}

impl<'a, 'py> TextCache<'a, 'py> {
    fn new(sql: &'a Text, token_count: usize) -> Self {
        Self { sql, slots: vec![None; token_count.min(MAX_CACHE_SLOTS).next_power_of_two()] }
    }

    /// The text of `token` as a Python object, which is made only if the cache lacks it.
    #[inline]
    fn text_of(&mut self, py: Python<'py>, token: lexql::Token) -> Bound<'py, PyAny> {
        let bytes = self.sql.slice(token.span());
        let index = quick_hash(bytes) & (self.slots.len() - 1);
        // Most tokens are so short that a loop compares them faster than `memcmp` does.
        if let Some(cached) = &self.slots[index]
            && cached.bytes.iter().eq(bytes)
        {
            return cached.object.clone();
        }
        let object = self.sql.to_same_type(py, bytes);
        self.slots[index] = Some(CachedText { bytes, object: object.clone() });
        object
    }
}

/// Mixes the length and three bytes with arbitrary primes. A collision only costs a cache miss.
#[inline]
fn quick_hash(bytes: &[u8]) -> usize {
    let byte_at = |index: usize| bytes.get(index).map_or(0, |&byte| usize::from(byte));
    let len = bytes.len();
    byte_at(0) * 31 + byte_at(len / 2) * 97 + byte_at(len.saturating_sub(2)) * 7 + len * 131
}

/// Tokenizes one query exactly as the server would.
///
/// Whitespace, comments and version-comment markers are left out unless `trivia` is set. Bad SQL
/// raises nothing: a lexical error is a token of the kind `fault`.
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
        return Err(exception(py, Failure::new("ScriptError", "too-long", message)));
    }
    let session = sql.session(dialect);
    let mut tokens = Vec::new();
    sql.detach_if_long(py, || {
        for token in Lexer::new(&session, sql.bytes()) {
            if trivia || !token.is_trivia() {
                tokens.push(token);
            }
        }
    });
    token_objects(&Bound::new(py, Query { sql, session, trivia, tokens })?)
}

/// Creates the list of Python tokens for `query`.
fn token_objects<'py>(query: &Bound<'py, Query>) -> PyResult<Bound<'py, PyList>> {
    let py = query.py();
    let Query { sql, tokens, .. } = query.get();
    let mut texts = TextCache::new(sql, tokens.len());
    let mut offsets = sql.offsets();
    let factory = object::TokenFactory::new(query)?;
    let objects = tokens.iter().enumerate().map(|(index, &token)| {
        let start = offsets.of(token.start()) as u32;
        let end = offsets.of(token.end()) as u32;
        factory.create(index as u32, texts.text_of(py, token), start..end)
    });
    PyList::new(py, objects)
}
