//! Where two dialects read a script differently, and mending it.

use lexql::binding::{self, Offsets};
use lexql::diff::{Difference, Reading};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::dialect::Session;
use crate::errors::{make, script_error};
use crate::text::Text;

/// Where `source` and `target` read the script differently, in order.
///
/// Those whose `meaning` is false change nothing that the server does. Grammar, types and functions
/// are beyond a lexer.
///
/// >>> diff("SELECT a || b", "mysql", "sqlite")[0].message
/// '`||` means OR in mysql and joins strings in sqlite'
#[pyfunction]
#[pyo3(signature = (sql, source, target, *, routines = false))]
pub(crate) fn diff(
    py: Python<'_>,
    sql: Text,
    source: Session,
    target: Session,
    routines: bool,
) -> PyResult<Vec<Bound<'_, PyAny>>> {
    let (sides, options) = ([&source.0, &target.0], sql.options(routines));
    let found = sql.work(py, || binding::diff(sides, sql.bytes(), options));
    let ([source, target], mut offsets) = (binding::names(sides), sql.offsets());
    let record = |it: Difference| {
        let (span, class, place) = (it.span(), it.class(), it.place());
        let (start, end) = offsets.span(span.clone());
        let [before, after] = it.readings().map(|side| readings(py, side, &mut offsets));
        let text = sql.like(py, sql.part(span.start as usize..span.end as usize));
        let (message, help) = (it.explain(&source, &target), it.suggestion());
        let (kind, meaning, line, column) =
            (class.name(), class.changes_meaning(), place.line(), place.column());
        let fields = (
            kind,
            meaning,
            text,
            start,
            end,
            line,
            column,
            message,
            help,
            it.spelling(),
            before?,
            after?,
        );
        make(py, "Difference", fields)
    };
    found.map_err(|error| script_error(py, error))?.into_iter().map(record).collect()
}

fn readings<'py>(
    py: Python<'py>,
    side: &[Reading],
    offsets: &mut Offsets<'_>,
) -> PyResult<Bound<'py, PyTuple>> {
    let records = side.iter().map(|reading| {
        let (start, end) = offsets.span(reading.span());
        make(py, "Reading", (reading.kind_name(), reading.server_name(), start, end))
    });
    PyTuple::new(py, records.collect::<PyResult<Vec<_>>>()?)
}

/// The script of `source` with its strings, blobs, names and comments spelled for `target`.
///
/// It mends spelling, and no types, functions or grammar. What it could not mend is in `unfixed`.
///
/// >>> fix('SELECT "a", 0x41', "mysql", "sqlite").text
/// "SELECT 'a', x'41'"
#[pyfunction]
#[pyo3(signature = (sql, source, target, *, routines = false))]
pub(crate) fn fix(
    py: Python<'_>,
    sql: Text,
    source: Session,
    target: Session,
    routines: bool,
) -> PyResult<Bound<'_, PyAny>> {
    let options = sql.options(routines);
    let fixed = sql.work(py, || binding::fix([&source.0, &target.0], sql.bytes(), options));
    let ((text, left), mut offsets) =
        (fixed.map_err(|error| script_error(py, error))?, sql.offsets());
    let unfixed = left.into_iter().map(|(obstacle, span, line)| {
        let (start, end) = offsets.span(span);
        make(py, "Unfixed", (obstacle.code(), obstacle.to_string(), start, end, line))
    });
    let unfixed = PyTuple::new(py, unfixed.collect::<PyResult<Vec<_>>>()?)?;
    make(py, "Fixed", (sql.like(py, &text), unfixed))
}
