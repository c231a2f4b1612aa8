//! The guards over a column of queries, with no Python object for each row.

#[allow(unsafe_code)]
mod import;

use std::sync::Arc;

use arrow_array::builder::{LargeBinaryBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema};
use arrow_array::{Array, ArrayRef, BooleanArray};
use arrow_schema::{DataType, Field};
use lexql::binding::{hex, in_utf8};
use lexql::guard::{fingerprint, redact};
use lexql::mysql::Digester;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::dialect::Session;
use crate::guards::{Allow, digesting};

type Rows<'a> = Box<dyn Iterator<Item = Option<&'a [u8]>> + 'a>;

fn rows(chunk: &ArrayRef) -> Rows<'_> {
    match chunk.data_type() {
        DataType::Binary => Box::new(chunk.as_binary::<i32>().iter()),
        DataType::LargeBinary => Box::new(chunk.as_binary::<i64>().iter()),
        DataType::BinaryView => Box::new(chunk.as_binary_view().iter()),
        _ => Box::new(std::iter::repeat_n(None, chunk.len())),
    }
}

/// `answer` appends a query's string, or gives `None` for a null.
fn strings(
    rows: Rows<'_>,
    mut answer: impl FnMut(&[u8], &mut LargeStringBuilder) -> Option<()>,
) -> ArrayRef {
    let mut column = LargeStringBuilder::new();
    for row in rows {
        if row.and_then(|query| answer(query, &mut column)).is_none() {
            column.append_null();
        }
    }
    Arc::new(column.finish())
}

/// Does `job` for each query. The functions of `lexql.arrow` call it.
#[pyfunction]
pub(crate) fn map_column(
    job: &str,
    queries: &Bound<'_, PyAny>,
    dialect: Session,
    allow: Allow,
) -> PyResult<Column> {
    let (py, (chunks, is_text)) = (queries.py(), import::chunks(queries)?);
    let session = if is_text { in_utf8(dialect.0) } else { dialect.0 };
    let mysql = job.starts_with("digest").then(|| digesting(py, &session)).transpose()?;
    let column = py.detach(|| {
        let rows: Rows<'_> = Box::new(chunks.iter().flat_map(rows));
        let (mut digester, mut text, mut bytes) = (Digester::new(), String::new(), Vec::new());
        Some(match (job, mysql) {
            ("digest", Some(mysql)) => strings(rows, |query, out| {
                digester.hash(&mysql, query).ok().map(|hash| out.append_value(hex(&hash)))
            }),
            ("digest_text", Some(mysql)) => strings(rows, |query, out| {
                digester.digest(&mysql, query).ok().map(|digest| out.append_value(digest.text()))
            }),
            ("fingerprint", _) => strings(rows, |query, out| {
                fingerprint(&session, query, &mut text).map(|it| out.append_value(hex(&it.hash())))
            }),
            ("fingerprint_text", _) => strings(rows, |query, out| {
                fingerprint(&session, query, &mut text).map(|it| out.append_value(it.text()))
            }),
            ("redact", _) if is_text => strings(rows, |query, out| {
                redact(&session, query, &mut bytes);
                out.append_value(String::from_utf8_lossy(&bytes));
                Some(())
            }),
            ("redact", _) => {
                let mut column = LargeBinaryBuilder::new();
                for row in rows {
                    row.inspect(|query| redact(&session, query, &mut bytes));
                    column.append_option(row.map(|_| &bytes));
                }
                Arc::new(column.finish())
            }
            ("is_read_only", _) => {
                let passes = rows.map(|row| Some(allow.0.check(&session, row?).is_ok()));
                Arc::new(passes.collect::<BooleanArray>())
            }
            _ => return None,
        })
    });
    column.map(Column).ok_or_else(|| PyValueError::new_err(format!("no such job: {job}")))
}

/// An Arrow array, which any library that knows the Arrow PyCapsule interface can take.
#[pyclass(module = "lexql.arrow", frozen)]
pub(crate) struct Column(ArrayRef);

#[pymethods]
impl Column {
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        // The interface lets a producer leave the cast to the consumer.
        drop(requested_schema);
        let schema = FFI_ArrowSchema::try_from(Field::new("", self.0.data_type().clone(), true));
        Ok((
            PyCapsule::new_with_value(py, schema.map_err(import::invalid)?, c"arrow_schema")?,
            PyCapsule::new_with_value(py, FFI_ArrowArray::new(&self.0.to_data()), c"arrow_array")?,
        ))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __repr__(&self) -> String {
        format!("Column({}, {} rows)", self.0.data_type(), self.0.len())
    }
}
