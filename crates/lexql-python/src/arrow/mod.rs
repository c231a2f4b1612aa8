//! Runs digests and guards over an Arrow column of queries, without a Python object for each row.

#[allow(unsafe_code)]
mod import;

use std::sync::Arc;

use arrow_array::builder::{LargeBinaryBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema};
use arrow_array::{Array, ArrayRef, BooleanArray};
use arrow_schema::{DataType, Field};
use lexql::binding::{hex, in_utf8};
use lexql::guard::{ReadOnly, fingerprint, redact};
use lexql::mysql::Digester;
use lexql::{AnyDialect, MySql};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::dialect::Session;
use crate::guards::{Allow, digest_session};

/// The bytes of each query, or `None` for a null.
type Rows<'a> = Box<dyn Iterator<Item = Option<&'a [u8]>> + 'a>;

/// Iterates over one chunk of a column. Its type is binary, or else the null type.
fn rows_of_chunk(chunk: &ArrayRef) -> Rows<'_> {
    match chunk.data_type() {
        DataType::Binary => Box::new(chunk.as_binary::<i32>().iter()),
        DataType::LargeBinary => Box::new(chunk.as_binary::<i64>().iter()),
        DataType::BinaryView => Box::new(chunk.as_binary_view().iter()),
        _ => Box::new(std::iter::repeat_n(None, chunk.len())),
    }
}

/// What to compute for each query.
enum Job {
    DigestHash(MySql),
    DigestText(MySql),
    FingerprintHash,
    FingerprintText,
    RedactToStrings,
    RedactToBytes,
    IsReadOnly(ReadOnly),
}

/// Computes `job` for each query. The functions of `lexql.arrow` call this.
#[pyfunction]
pub(crate) fn map_column(
    job: &str,
    queries: &Bound<'_, PyAny>,
    dialect: Session,
    allow: Allow,
) -> PyResult<Column> {
    let py = queries.py();
    let column = import::import_column(queries)?;
    // Arrow's strings are UTF-8, whatever character set the dialect names.
    let session = if column.is_text { in_utf8(dialect.0) } else { dialect.0 };
    let job = match job {
        "digest" => Job::DigestHash(digest_session(py, &session)?),
        "digest_text" => Job::DigestText(digest_session(py, &session)?),
        "fingerprint" => Job::FingerprintHash,
        "fingerprint_text" => Job::FingerprintText,
        "redact" if column.is_text => Job::RedactToStrings,
        "redact" => Job::RedactToBytes,
        "is_read_only" => Job::IsReadOnly(allow.0),
        _ => return Err(PyValueError::new_err(format!("no such job: {job}"))),
    };
    let results = py.detach(|| {
        let rows = Box::new(column.chunks.iter().flat_map(rows_of_chunk));
        match job {
            Job::DigestHash(mysql) => digest_hashes(rows, &session, &mysql),
            Job::DigestText(mysql) => digest_texts(rows, &session, &mysql),
            Job::FingerprintHash => fingerprint_hashes(rows, &session),
            Job::FingerprintText => fingerprint_texts(rows, &session),
            Job::RedactToStrings => redacted_strings(rows, &session),
            Job::RedactToBytes => redacted_bytes(rows, &session),
            Job::IsReadOnly(guard) => read_only_flags(rows, &session, &guard),
        }
    });
    Ok(Column(results))
}

/// The hash of each query's digest in hex, or null if the query has a lexical error.
fn digest_hashes(rows: Rows<'_>, session: &AnyDialect, mysql: &MySql) -> ArrayRef {
    let mut digester = Digester::new();
    let mut column = LargeStringBuilder::new();
    for row in rows {
        // `text_to_digest` respells a query of MariaDB or MySQL 5.7 for the lexer of MySQL 8.0.
        let hash = row.and_then(|query| digester.hash(mysql, &session.text_to_digest(query)).ok());
        column.append_option(hash.map(|hash| hex(&hash)));
    }
    Arc::new(column.finish())
}

/// The text of each query's digest, or null if the query has a lexical error.
fn digest_texts(rows: Rows<'_>, session: &AnyDialect, mysql: &MySql) -> ArrayRef {
    let mut digester = Digester::new();
    let mut column = LargeStringBuilder::new();
    for row in rows {
        // `text_to_digest` respells a query of MariaDB or MySQL 5.7 for the lexer of MySQL 8.0.
        let digest =
            row.and_then(|query| digester.digest(mysql, &session.text_to_digest(query)).ok());
        column.append_option(digest.as_ref().map(|digest| digest.text()));
    }
    Arc::new(column.finish())
}

/// The hash of each query's fingerprint in hex, or null if the query has a lexical error.
fn fingerprint_hashes(rows: Rows<'_>, session: &AnyDialect) -> ArrayRef {
    let mut buffer = String::new();
    let mut column = LargeStringBuilder::new();
    for row in rows {
        let found = row.and_then(|query| fingerprint(session, query, &mut buffer));
        column.append_option(found.map(|found| hex(&found.hash())));
    }
    Arc::new(column.finish())
}

/// The text of each query's fingerprint, or null if the query has a lexical error.
fn fingerprint_texts(rows: Rows<'_>, session: &AnyDialect) -> ArrayRef {
    let mut buffer = String::new();
    let mut column = LargeStringBuilder::new();
    for row in rows {
        let found = row.and_then(|query| fingerprint(session, query, &mut buffer));
        column.append_option(found.map(|found| found.text()));
    }
    Arc::new(column.finish())
}

/// Each query without its literals, as a string. Invalid UTF-8 becomes U+FFFD.
fn redacted_strings(rows: Rows<'_>, session: &AnyDialect) -> ArrayRef {
    // `redact` clears this buffer for each query.
    let mut redacted = Vec::new();
    let mut column = LargeStringBuilder::new();
    for row in rows {
        if let Some(query) = row {
            redact(session, query, &mut redacted);
            column.append_value(String::from_utf8_lossy(&redacted));
        } else {
            column.append_null();
        }
    }
    Arc::new(column.finish())
}

/// Each query without its literals, as bytes in the session's character set.
fn redacted_bytes(rows: Rows<'_>, session: &AnyDialect) -> ArrayRef {
    // `redact` clears this buffer for each query.
    let mut redacted = Vec::new();
    let mut column = LargeBinaryBuilder::new();
    for row in rows {
        if let Some(query) = row {
            redact(session, query, &mut redacted);
            column.append_value(&redacted);
        } else {
            column.append_null();
        }
    }
    Arc::new(column.finish())
}

/// Whether each query passes `guard`. A null stays null.
fn read_only_flags(rows: Rows<'_>, session: &AnyDialect, guard: &ReadOnly) -> ArrayRef {
    let flags = rows.map(|row| row.map(|query| guard.check(session, query).is_ok()));
    Arc::new(flags.collect::<BooleanArray>())
}

/// An Arrow array, which any library that knows the Arrow PyCapsule interface can import.
#[pyclass(module = "lexql.arrow", frozen)]
pub(crate) struct Column(ArrayRef);

#[pymethods]
impl Column {
    /// Exports the array as two capsules: its schema and its data.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        // The interface lets a producer leave the cast to the consumer.
        drop(requested_schema);
        let is_nullable = true;
        let field = Field::new("", self.0.data_type().clone(), is_nullable);
        let schema = FFI_ArrowSchema::try_from(field).map_err(import::invalid_array)?;
        Ok((
            PyCapsule::new_with_value(py, schema, c"arrow_schema")?,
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
