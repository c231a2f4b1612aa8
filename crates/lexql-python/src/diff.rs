//! The functions `diff` and `fix`, which find and rewrite what two dialects read differently.

use lexql::binding::{self, Offsets, UnfixedSpan};
use lexql::diff::{Difference, Reading};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::dialect::Session;
use crate::errors::{new_record, script_error};
use crate::text::Text;

/// Lists where the dialects `source` and `target` read the script differently, in order.
///
/// A difference whose `meaning` is false changes nothing that the server does. Only tokens are
/// compared, and not grammar, types or functions.
///
/// >>> diff("SELECT a || b", "mysql", "sqlite")[0].message
/// '`||` means OR in mysql but concatenates strings in sqlite'
#[pyfunction]
#[pyo3(signature = (sql, source, target, *, routines = false))]
pub(crate) fn diff(
    py: Python<'_>,
    sql: Text,
    source: Session,
    target: Session,
    routines: bool,
) -> PyResult<Vec<Bound<'_, PyAny>>> {
    let options = sql.script_options(routines);
    let differences = sql
        .detach_if_long(py, || {
            binding::diff(&source.0, &target.0, sql.bytes(), options, usize::MAX)
        })
        .map_err(|error| script_error(py, error))?;
    // The messages name each side by as little of its dialect string as tells the two apart.
    let [source_name, target_name] = binding::names([&source.0, &target.0]);
    let mut offsets = sql.offsets();
    let mut records = Vec::with_capacity(differences.len());
    for difference in differences {
        let message = difference.explain(&source_name, &target_name);
        records.push(difference_record(py, &sql, &difference, message, &mut offsets)?);
    }
    Ok(records)
}

/// Converts `difference` to Python's `Difference`, whose fields come in this order.
fn difference_record<'py>(
    py: Python<'py>,
    sql: &Text,
    difference: &Difference,
    message: String,
    offsets: &mut Offsets<'_>,
) -> PyResult<Bound<'py, PyAny>> {
    let span = difference.span();
    let text = sql.slice(span.start as usize..span.end as usize);
    let (start, end) = offsets.span(span);
    let [source_readings, target_readings] = difference.readings();
    let fields = (
        difference.class().name(),
        difference.class().changes_meaning(),
        sql.to_same_type(py, text),
        start,
        end,
        difference.place().line(),
        difference.place().column(),
        message,
        difference.suggestion(),
        difference.spelling(),
        reading_records(py, source_readings, offsets)?,
        reading_records(py, target_readings, offsets)?,
    );
    new_record(py, "Difference", fields)
}

/// Converts one side of a difference to a tuple of Python's `Reading`.
fn reading_records<'py>(
    py: Python<'py>,
    readings: &[Reading],
    offsets: &mut Offsets<'_>,
) -> PyResult<Bound<'py, PyTuple>> {
    let mut records = Vec::with_capacity(readings.len());
    for reading in readings {
        let (start, end) = offsets.span(reading.span());
        let fields = (reading.kind_name(), reading.server_name(), start, end);
        records.push(new_record(py, "Reading", fields)?);
    }
    PyTuple::new(py, records)
}

/// Rewrites the strings, blobs, identifiers and comments of a `source` script for `target`.
///
/// It changes how tokens are spelled, and not types, functions or grammar. What it could not rewrite
/// is listed in `unfixed`.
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
    let options = sql.script_options(routines);
    let (text, unfixed) = sql
        .detach_if_long(py, || binding::fix(&source.0, &target.0, sql.bytes(), options, usize::MAX))
        .map_err(|error| script_error(py, error))?;
    let mut offsets = sql.offsets();
    let mut records = Vec::with_capacity(unfixed.len());
    for UnfixedSpan { obstacle, span, line } in unfixed {
        let (start, end) = offsets.span(span);
        let fields = (obstacle.code(), obstacle.to_string(), start, end, line);
        records.push(new_record(py, "Unfixed", fields)?);
    }
    new_record(py, "Fixed", (sql.to_same_type(py, &text), PyTuple::new(py, records)?))
}
