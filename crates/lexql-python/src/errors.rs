//! The exceptions and records that the Python half defines.

use lexql::binding::Failure;
use lexql::script::ScriptError;
use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// An instance of a class of `lexql._types`.
pub(crate) fn make<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import(pyo3::intern!(py, "lexql._types"))?.getattr(class)?.call1(fields)
}

pub(crate) fn raise(py: Python<'_>, failure: impl Into<Failure>) -> PyErr {
    let Failure { name, code, message, start, end, line, column } = failure.into();
    make(py, name, (message, code, start, end, line, column))
        .map_or_else(|error| error, PyErr::from_value)
}

pub(crate) fn script_error(py: Python<'_>, error: ScriptError) -> PyErr {
    match error {
        // A file object's own exception comes back out of this.
        ScriptError::Io(error) => error.into(),
        error => raise(py, error),
    }
}

/// The `TypeError` for an argument that is not what was `wanted`.
pub(crate) fn wrong_type(wanted: &str, given: &Bound<'_, PyAny>) -> PyErr {
    given.get_type().name().map_or_else(
        |error| error,
        |name| PyTypeError::new_err(format!("expected {wanted}, not {name}")),
    )
}
