//! The functions for one query or value: redaction, digests, the read-only check and quoting.

use lexql::binding::{Failure, hex};
use lexql::guard::{self, ReadOnly, Refusal};
use lexql::mysql::Digester;
use lexql::{AnyDialect, MySql};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyString;

use crate::dialect::Session;
use crate::errors::{exception, new_record, wrong_type};
use crate::text::Text;

/// Replaces each literal with `?`, and removes the comments. Identifiers are kept.
///
/// A lexical error also becomes a `?` and ends the output, so a truncated query leaks nothing.
///
/// >>> redact("SELECT a FROM t WHERE pin = 4111 OR note = 'trunca")
/// 'SELECT a FROM t WHERE pin = ? OR note = ?'
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql()), text_signature = "(sql, dialect='mysql')")]
pub(crate) fn redact(py: Python<'_>, sql: Text, dialect: Session) -> Bound<'_, PyAny> {
    let session = sql.session(dialect);
    let mut redacted = Vec::new();
    sql.detach_if_long(py, || guard::redact(&session, sql.bytes(), &mut redacted));
    sql.to_same_type(py, &redacted)
}

/// The MySQL session in which to compute digests for `session`. Outside the MySQL family it raises
/// `DialectError`.
pub(crate) fn digest_session(py: Python<'_>, session: &AnyDialect) -> PyResult<MySql> {
    session.nearest_mysql().ok_or_else(|| exception(py, Failure::no_digests(session.name())))
}

/// The `FaultError` for a query that has no digest or fingerprint.
fn first_lexical_error(py: Python<'_>, sql: &Text, session: &AnyDialect) -> PyErr {
    exception(py, Failure::first_lexical_error(session, sql.bytes(), sql.unit()))
}

/// Computes the hash and text by which MySQL's `performance_schema` groups the query.
///
/// MariaDB and MySQL 5.7 get the digests of MySQL 8.0. A lexical error raises `FaultError`.
///
/// >>> digest("select a from t where b in (1, 2)").text
/// 'SELECT `a` FROM `t` WHERE `b` IN (...)'
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql()), text_signature = "(sql, dialect='mysql')")]
pub(crate) fn digest(py: Python<'_>, sql: Text, dialect: Session) -> PyResult<Bound<'_, PyAny>> {
    let session = sql.session(dialect);
    let mysql = digest_session(py, &session)?;
    let mut digester = Digester::new();
    let hash_and_text = sql.detach_if_long(py, || {
        // `text_to_digest` respells a query of MariaDB or MySQL 5.7 for the lexer of MySQL 8.0.
        let digest = digester.digest(&mysql, &session.text_to_digest(sql.bytes())).ok()?;
        Some((digest.to_string(), digest.text().to_owned()))
    });
    match hash_and_text {
        Some(fields) => new_record(py, "Digest", fields),
        None => Err(first_lexical_error(py, &sql, &session)),
    }
}

/// Like `digest`, but for any dialect. The result is lexql's own, and matches no server's.
///
/// >>> fingerprint("select a from t where b in (1, $1)", "postgresql").text
/// 'SELECT a FROM t WHERE b IN (...)'
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql()), text_signature = "(sql, dialect='mysql')")]
pub(crate) fn fingerprint(
    py: Python<'_>,
    sql: Text,
    dialect: Session,
) -> PyResult<Bound<'_, PyAny>> {
    let session = sql.session(dialect);
    let mut buffer = String::new();
    let hash_and_text = sql.detach_if_long(py, || {
        let found = guard::fingerprint(&session, sql.bytes(), &mut buffer)?;
        Some((hex(&found.hash()), found.text().to_owned()))
    });
    match hash_and_text {
        Some(fields) => new_record(py, "Digest", fields),
        None => Err(first_lexical_error(py, &sql, &session)),
    }
}

/// The argument `allow`, which lists function names, as a guard that allows those functions.
#[derive(Default)]
pub(crate) struct Allow(pub(crate) ReadOnly);

impl FromPyObject<'_, '_> for Allow {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let names = match given.try_iter() {
            // A string is iterable too, but would allow each of its characters.
            Ok(names) if !given.is_instance_of::<PyString>() => names,
            _ => return Err(wrong_type("a collection of function names", &given)),
        };
        let mut guard = ReadOnly::new();
        for name in names {
            guard = guard.with_allowed_function(name?.extract::<String>()?);
        }
        Ok(Self(guard))
    }
}

/// Runs the read-only check, without the GIL if the query is long.
fn check(py: Python<'_>, sql: &Text, session: &AnyDialect, allow: Allow) -> Result<(), Refusal> {
    sql.detach_if_long(py, || allow.0.check(session, sql.bytes()))
}

/// Whether `sql` is one query that is known to change nothing.
///
/// `allow` names functions that may be called besides the harmless built-in ones.
///
/// >>> is_read_only("SELECT 1; DROP TABLE t")
/// False
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql(), *, allow = Allow::default()))]
#[pyo3(text_signature = "(sql, dialect='mysql', *, allow=())")]
pub(crate) fn is_read_only(py: Python<'_>, sql: Text, dialect: Session, allow: Allow) -> bool {
    check(py, &sql, &sql.session(dialect), allow).is_ok()
}

/// Like `is_read_only`, but raises `NotReadOnlyError` with the reason and its position.
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql(), *, allow = Allow::default()))]
#[pyo3(text_signature = "(sql, dialect='mysql', *, allow=())")]
pub(crate) fn check_read_only(
    py: Python<'_>,
    sql: Text,
    dialect: Session,
    allow: Allow,
) -> PyResult<()> {
    let session = sql.session(dialect);
    check(py, &sql, &session, allow).map_err(|refusal| {
        exception(py, Failure::refused(&refusal, &session, sql.bytes(), sql.unit()))
    })
}

/// Quotes `value` as a string literal. Raises `QuoteError` if the dialect cannot represent it.
///
/// >>> quote_string("it's")
/// "'it''s'"
#[pyfunction]
#[pyo3(signature = (value, dialect = Session::mysql()), text_signature = "(value, dialect='mysql')")]
pub(crate) fn quote_string(
    py: Python<'_>,
    value: Text,
    dialect: Session,
) -> PyResult<Bound<'_, PyAny>> {
    let quoted =
        value.detach_if_long(py, || guard::quote_string(&value.session(dialect), value.bytes()));
    let quoted = quoted.map_err(|error| exception(py, error))?;
    Ok(value.to_same_type(py, &quoted))
}

/// Like `quote_string`, but for an identifier. A `.` becomes part of the identifier.
///
/// >>> quote_name("order", "postgresql")
/// '"order"'
#[pyfunction]
#[pyo3(signature = (name, dialect = Session::mysql()), text_signature = "(name, dialect='mysql')")]
pub(crate) fn quote_name(
    py: Python<'_>,
    name: Text,
    dialect: Session,
) -> PyResult<Bound<'_, PyAny>> {
    let quoted =
        name.detach_if_long(py, || guard::quote_name(&name.session(dialect), name.bytes()));
    let quoted = quoted.map_err(|error| exception(py, error))?;
    Ok(name.to_same_type(py, &quoted))
}

/// Writes bytes as a literal. That is always ASCII, so it is returned as a `str`.
///
/// >>> quote_blob(b"AB")
/// "x'4142'"
#[pyfunction]
#[pyo3(signature = (value, dialect = Session::mysql()), text_signature = "(value, dialect='mysql')")]
pub(crate) fn quote_blob(
    py: Python<'_>,
    value: PyBackedBytes,
    dialect: Session,
) -> PyResult<String> {
    let value = Text::Bytes(value);
    let quoted = value.detach_if_long(py, || guard::quote_blob(&dialect.0, value.bytes()));
    let quoted = quoted.map_err(|error| exception(py, error))?;
    Ok(String::from_utf8_lossy(&quoted).into_owned())
}
