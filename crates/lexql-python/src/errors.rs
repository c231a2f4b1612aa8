//! Creates the exceptions and records whose classes are defined in Python, in `lexql._types`.

use lexql::binding::Failure;
use lexql::script::ScriptError;
use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// Calls the `class` of `lexql._types` with `fields` as its positional arguments.
pub(crate) fn new_record<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import(pyo3::intern!(py, "lexql._types"))?.getattr(class)?.call1(fields)
}

/// Converts `failure` to the subclass of `lexql.Error` that it names.
pub(crate) fn exception(py: Python<'_>, failure: impl Into<Failure>) -> PyErr {
    let Failure { name, code, message, start, end, line, column } = failure.into();
    match new_record(py, name, (message, code, start, end, line, column)) {
        Ok(exception) => PyErr::from_value(exception),
        Err(error) => error,
    }
}

/// Converts `error` to a `lexql.ScriptError`, unless reading the file has failed. Then it is an
/// `OSError`, or the exception that a file object's `read` raised.
pub(crate) fn script_error(py: Python<'_>, error: ScriptError) -> PyErr {
    match error {
        ScriptError::Io(error) => error.into(),
        error => exception(py, error),
    }
}

/// The `TypeError` for an argument that is not what was `expected`.
pub(crate) fn wrong_type(expected: &str, given: &Bound<'_, PyAny>) -> PyErr {
    match given.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {expected}, not {name}")),
        Err(error) => error,
    }
}
