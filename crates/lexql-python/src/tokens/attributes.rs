//! What a token works out only when it is asked.

use std::ffi::CStr;

use lexql::{Fault, Token, Warning};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::Query;
use crate::text::short_repr;

/// What a token's object holds.
pub(super) struct View<'a, 'py> {
    pub(super) py: Python<'py>,
    pub(super) query: &'a Bound<'py, Query>,
    pub(super) index: u32,
    pub(super) text: &'a Bound<'py, PyAny>,
    pub(super) span: [u32; 2],
}

impl View<'_, '_> {
    fn token(&self) -> Token {
        self.query.get().tokens[self.index as usize]
    }

    fn server(&self) -> Option<&str> {
        let Query { sql, session, .. } = self.query.get();
        self.token().server_name(session, sql.bytes())
    }
}

pub(super) type Getter = for<'a, 'py> fn(View<'a, 'py>) -> PyResult<Bound<'py, PyAny>>;

/// Each one's name, docstring and getter.
pub(super) static ATTRIBUTES: [(&CStr, &CStr, Getter); 6] = [
    (c"kind", c"What it is: `keyword`, `name`, `string`, `mark`, `fault` and so on.", |it| {
        it.token().kind().name().into_bound_py_any(it.py)
    }),
    (c"server", c"The server's name for it, such as `SELECT_SYM`. None for trivia.", |it| {
        it.server().into_bound_py_any(it.py)
    }),
    (c"value", c"What a string, name or keyword stands for. None for the rest.", |it| {
        let Query { sql, session, .. } = it.query.get();
        let value = it.token().value(session, sql.bytes());
        value.map(|value| sql.like(it.py, &value)).into_bound_py_any(it.py)
    }),
    (c"reserved", c"Whether it is a keyword that must be quoted to be a name.", |it| {
        it.token().is_reserved().into_bound_py_any(it.py)
    }),
    (c"error", c"Why the server refuses it, such as `unclosed-string`, or None.", |it| {
        it.token().fault().map(Fault::code).into_bound_py_any(it.py)
    }),
    (c"warning", c"How it could mislead a reader, such as `dropped-number`, or None.", |it| {
        it.token().warning().map(Warning::code).into_bound_py_any(it.py)
    }),
];

pub(super) const REPR: Getter = |it| {
    let (kind, text, [start, end]) = (it.token().kind().name(), short_repr(it.text)?, it.span);
    format!("Token({kind}, {text}, {start}:{end})").into_bound_py_any(it.py)
};

/// What it is compared and hashed by.
pub(super) const KEY: Getter =
    |it| (it.span[0], it.token().kind().name(), it.server(), it.text).into_bound_py_any(it.py);

/// A query is pickled once, and comes back as the list of its tokens.
pub(super) const REDUCE: Getter = |it| {
    (it.py.import("operator")?.getattr("getitem")?, (it.query, it.index)).into_bound_py_any(it.py)
};
