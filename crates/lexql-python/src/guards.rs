//! Redacting, digests, the read-only check and quoting: each of one query or value.

use lexql::binding::{Failure, hex};
use lexql::guard::{self, ReadOnly, Refusal};
use lexql::mysql::Digester;
use lexql::{AnyDialect, MySql};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyString;

use crate::dialect::Session;
use crate::errors::{make, raise, wrong_type};
use crate::text::Text;

/// The query with `?` for each literal, and without comments. Names stay.
///
/// A fault is a `?` too, after which nothing is written, so a query that was cut short leaks nothing.
///
/// >>> redact("SELECT a FROM t WHERE pin = 4111 OR note = 'cut sh")
/// 'SELECT a FROM t WHERE pin = ? OR note = ?'
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql()), text_signature = "(sql, dialect='mysql')")]
pub(crate) fn redact(py: Python<'_>, sql: Text, dialect: Session) -> Bound<'_, PyAny> {
    let (session, mut redacted) = (sql.session(dialect), Vec::new());
    sql.work(py, || guard::redact(&session, sql.bytes(), &mut redacted));
    sql.like(py, &redacted)
}

/// The session whose digests `session` gets.
pub(crate) fn digesting(py: Python<'_>, session: &AnyDialect) -> PyResult<MySql> {
    session.nearest_mysql().ok_or_else(|| raise(py, Failure::no_digests(session.name())))
}

fn first_fault(py: Python<'_>, sql: &Text, session: &AnyDialect) -> PyErr {
    raise(py, Failure::first_fault(session, sql.bytes(), sql.unit()))
}

/// The hash and text that MySQL's `performance_schema` groups the query by.
///
/// MariaDB and MySQL 5.7 get those of MySQL 8.0. A query with a fault raises `FaultError`.
///
/// >>> digest("select a from t where b in (1, 2)").text
/// 'SELECT `a` FROM `t` WHERE `b` IN (...)'
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql()), text_signature = "(sql, dialect='mysql')")]
pub(crate) fn digest(py: Python<'_>, sql: Text, dialect: Session) -> PyResult<Bound<'_, PyAny>> {
    let (session, mut digester) = (sql.session(dialect), Digester::new());
    let mysql = digesting(py, &session)?;
    let fields = sql.work(py, || {
        let digest = digester.digest(&mysql, sql.bytes()).ok()?;
        Some((digest.to_string(), digest.text().to_owned()))
    });
    make(py, "Digest", fields.ok_or_else(|| first_fault(py, &sql, &session))?)
}

/// As `digest`, for any dialect: lexql's own key for grouping queries, which no server has.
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
    let (session, mut text) = (sql.session(dialect), String::new());
    let fields = sql.work(py, || {
        let found = guard::fingerprint(&session, sql.bytes(), &mut text)?;
        Some((hex(&found.hash()), found.text().to_owned()))
    });
    make(py, "Digest", fields.ok_or_else(|| first_fault(py, &sql, &session))?)
}

/// The argument `allow`.
#[derive(Default)]
pub(crate) struct Allow(pub(crate) ReadOnly);

impl FromPyObject<'_, '_> for Allow {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let names = given.try_iter().ok().filter(|_| !given.is_instance_of::<PyString>());
        let mut names = names.ok_or_else(|| wrong_type("a collection of names", &given))?;
        let add = |guard: ReadOnly, name: PyResult<Bound<'_, PyAny>>| {
            Ok(guard.with_allowed_function(name?.extract::<String>()?))
        };
        names.try_fold(ReadOnly::new(), add).map(Self)
    }
}

fn check(py: Python<'_>, sql: &Text, session: &AnyDialect, allow: Allow) -> Result<(), Refusal> {
    sql.work(py, || allow.0.check(session, sql.bytes()))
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

/// As `is_read_only`, but it raises `NotReadOnlyError` with the reason and its place.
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
    check(py, &sql, &session, allow)
        .map_err(|refusal| raise(py, Failure::refused(&refusal, &session, sql.bytes(), sql.unit())))
}

/// A string token whose value is `value` under this session, or `QuoteError` if there is none.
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
    let quoted = value.work(py, || guard::quote_string(&value.session(dialect), value.bytes()));
    Ok(value.like(py, &quoted.map_err(|error| raise(py, error))?))
}

/// As `quote_string`, for a name. A `.` in it is part of the name.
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
    let quoted = name.work(py, || guard::quote_name(&name.session(dialect), name.bytes()));
    Ok(name.like(py, &quoted.map_err(|error| raise(py, error))?))
}

/// A literal for bytes. It is ASCII, and so a `str`.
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
    let quoted = value.work(py, || guard::quote_blob(&dialect.0, value.bytes()));
    Ok(String::from_utf8_lossy(&quoted.map_err(|error| raise(py, error))?).into_owned())
}
