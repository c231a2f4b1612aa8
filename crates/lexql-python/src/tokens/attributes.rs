//! The attributes and methods of a Python `Token` that are computed only when they are asked for.

use std::ffi::CStr;

use lexql::{Fault, Token, Warning};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::Query;
use crate::text::short_repr;

/// A safe view of the fields of a Python `Token`.
pub(super) struct TokenView<'a, 'py> {
    pub(super) py: Python<'py>,
    pub(super) query: &'a Bound<'py, Query>,
    /// Its index among the tokens of the query.
    pub(super) index: u32,
    pub(super) text: &'a Bound<'py, PyAny>,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl TokenView<'_, '_> {
    fn token(&self) -> Token {
        self.query.get().tokens[self.index as usize]
    }

    fn server_name(&self) -> Option<&str> {
        let Query { sql, session, .. } = self.query.get();
        self.token().server_name(session, sql.bytes())
    }
}

/// Computes a Python value from a token.
pub(super) type Getter = for<'a, 'py> fn(TokenView<'a, 'py>) -> PyResult<Bound<'py, PyAny>>;

/// A read-only property of the class.
pub(super) struct Attribute {
    pub(super) name: &'static CStr,
    pub(super) docstring: &'static CStr,
    pub(super) getter: Getter,
}

pub(super) static ATTRIBUTES: [Attribute; 6] = [
    Attribute {
        name: c"kind",
        docstring:
            c"Its kind: `keyword`, `name` (an identifier), `string`, `mark` (an operator or \
                     punctuation), `fault` (a lexical error) and so on.",
        getter: |view| view.token().kind().name().into_bound_py_any(view.py),
    },
    Attribute {
        name: c"server",
        docstring:
            c"The server's name for it, such as `SELECT_SYM`. None for whitespace and comments.",
        getter: |view| view.server_name().into_bound_py_any(view.py),
    },
    Attribute {
        name: c"value",
        docstring: c"A string, identifier or keyword without its quotes and escapes, or else None.",
        getter: value,
    },
    Attribute {
        name: c"reserved",
        docstring: c"Whether it is a keyword that must be quoted to be used as an identifier.",
        getter: |view| view.token().is_reserved().into_bound_py_any(view.py),
    },
    Attribute {
        name: c"error",
        docstring: c"The code of its lexical error, such as `unclosed-string`, or None.",
        getter: |view| view.token().fault().map(Fault::code).into_bound_py_any(view.py),
    },
    Attribute {
        name: c"warning",
        docstring: c"How it could mislead a reader, such as `dropped-number`, or None.",
        getter: |view| view.token().warning().map(Warning::code).into_bound_py_any(view.py),
    },
];

/// The token's value, as `str` or `bytes` like the query.
fn value<'py>(view: TokenView<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
    let Query { sql, session, .. } = view.query.get();
    let value = view.token().value(session, sql.bytes());
    value.map(|value| sql.to_same_type(view.py, &value)).into_bound_py_any(view.py)
}

/// The result of `repr`, such as `Token(integer, '5', 7:8)`.
pub(super) fn describe<'py>(view: TokenView<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
    let kind = view.token().kind().name();
    let text = short_repr(view.text)?;
    format!("Token({kind}, {text}, {}:{})", view.start, view.end).into_bound_py_any(view.py)
}

/// The tuple by which a token is compared and hashed.
pub(super) fn comparison_key<'py>(view: TokenView<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
    let key = (view.start, view.token().kind().name(), view.server_name(), view.text);
    key.into_bound_py_any(view.py)
}

/// The result of `__reduce__`, which pickles a token as `query[index]`. The query is pickled only
/// once, and is unpickled as the list of its tokens.
pub(super) fn pickle_recipe<'py>(view: TokenView<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
    let getitem = view.py.import("operator")?.getattr("getitem")?;
    (getitem, (view.query, view.index)).into_bound_py_any(view.py)
}
