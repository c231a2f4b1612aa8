//! What a token works out only when it is asked.

use std::ffi::CStr;

use lexql::Token;
use lexql::binding::code_of;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::Query;
use crate::text::short_repr;

/// A token, and what its object holds.
pub(super) struct View<'a, 'py> {
    pub(super) py: Python<'py>,
    pub(super) query: &'a Query,
    pub(super) token: Token,
    pub(super) text: &'a Bound<'py, PyAny>,
    pub(super) span: [u32; 2],
}

pub(super) type Getter = for<'a, 'py> fn(View<'a, 'py>) -> PyResult<Bound<'py, PyAny>>;

/// Each one's name, docstring and getter.
pub(super) static ATTRIBUTES: [(&CStr, &CStr, Getter); 6] = [
    (c"kind", c"What it is: `keyword`, `name`, `string`, `mark`, `fault` and so on.", |it| {
        it.token.kind().name().into_bound_py_any(it.py)
    }),
    (c"server", c"The server's name for it, such as `SELECT_SYM`. None for trivia.", |it| {
        it.token.server_name(&it.query.session, it.query.sql.bytes()).into_bound_py_any(it.py)
    }),
    (c"value", c"What a string, name or keyword stands for. None for the rest.", |it| {
        let value = it.token.value(&it.query.session, it.query.sql.bytes());
        value.map(|value| it.query.sql.like(it.py, &value)).into_bound_py_any(it.py)
    }),
    (c"reserved", c"Whether it is a keyword that must be quoted to be a name.", |it| {
        it.token.is_reserved().into_bound_py_any(it.py)
    }),
    (c"error", c"Why the server refuses it, such as `unclosed-string`, or None.", |it| {
        it.token.fault().map(code_of).into_bound_py_any(it.py)
    }),
    (c"warning", c"How it could mislead a reader, such as `dropped-number`, or None.", |it| {
        it.token.warning().map(code_of).into_bound_py_any(it.py)
    }),
];

pub(super) const REPR: Getter = |View { py, token, text, span: [start, end], .. }| {
    format!("Token({}, {}, {start}:{end})", token.kind().name(), short_repr(text)?)
        .into_bound_py_any(py)
};

/// What it is compared and hashed by.
pub(super) const KEY: Getter = |View { py, query, token, text, span: [start, _] }| {
    let server = token.server_name(&query.session, query.sql.bytes());
    (start, token.kind().name(), server, text).into_bound_py_any(py)
};
