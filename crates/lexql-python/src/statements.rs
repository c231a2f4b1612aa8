//! The statements of a script.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use lexql::binding::{pieces, severity};
use lexql::guard::verb;
use lexql::place::Unit;
use lexql::script::{Piece, PieceKind, ScriptError};
use lexql::{AnyDialect, Dialect as _};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::dialect::{Dialect, Session};
use crate::errors::{make, script_error};
use crate::text::{Text, in_unit, short_repr};

/// The fields of Python's `Notice`.
type Notice = (String, String, String, u64, u64);

/// A statement from its first token to its last, without its terminator.
///
/// `str(statement)` is its text decoded, with U+FFFD for bytes that are no characters.
#[pyclass(module = "lexql", frozen, eq, hash, generic)]
#[derive(PartialEq)]
pub(crate) struct Statement {
    kind: Cow<'static, str>,
    bytes: Vec<u8>,
    /// Only if it is not the same.
    sent: Option<Vec<u8>>,
    unit: Unit,
    session: AnyDialect,
    notices: Vec<Notice>,
    /// The offset at which it starts.
    #[pyo3(get)]
    start: u64,
    /// The offset after it.
    #[pyo3(get)]
    end: u64,
    /// The line on which it starts, counted from 1.
    #[pyo3(get)]
    line: u64,
}

impl Hash for Statement {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.start, &self.bytes).hash(state);
    }
}

impl Statement {
    /// `place` turns an offset in the script into `unit`s.
    pub(crate) fn new(
        piece: &Piece<'_, AnyDialect>,
        bytes: &[u8],
        unit: Unit,
        mut place: impl FnMut(u64) -> u64,
    ) -> Self {
        let (span, start) = (piece.span(), place(piece.span().start));
        let notices = piece.notices().iter().map(|it| {
            let [start, end] =
                [it.span().start, it.span().end].map(|at| place(span.start + at as u64));
            (it.kind().code().into(), it.to_string(), severity(it).into(), start, end)
        });
        Self {
            kind: piece.kind().name().into(),
            bytes: bytes.into(),
            sent: (!piece.asides().is_empty()).then(|| piece.sent().into()),
            unit,
            session: piece.session().clone(),
            notices: notices.collect(),
            start,
            end: place(span.end),
            line: piece.line(),
        }
    }

    fn sent_bytes(&self) -> &[u8] {
        self.sent.as_ref().unwrap_or(&self.bytes)
    }
}

#[pymethods]
impl Statement {
    /// `statement`. With `everything` also `terminator`, `command`, `trivia`, `data` or `skipped`.
    #[getter]
    fn kind(&self) -> &str {
        &self.kind
    }

    /// Its text.
    #[getter]
    fn text<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        in_unit(py, self.unit, &self.bytes)
    }

    /// What the server gets: its text without any command of the client that stands inside it.
    #[getter]
    fn sent<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        in_unit(py, self.unit, self.sent_bytes())
    }

    /// Its first keyword in upper case, or for `WITH` that of the main statement, or None.
    #[getter]
    fn verb(&self) -> Option<&str> {
        (self.kind == PieceKind::Statement.name())
            .then(|| verb(&self.session, self.sent_bytes()))?
    }

    /// A copy of the session that it is read under, after the `SET`s before it.
    #[getter]
    fn dialect(&self) -> Dialect {
        Dialect(self.session.clone())
    }

    /// What the client finds wrong in it, such as a quote that is never closed.
    #[getter]
    fn notices<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.notices.iter().map(|fields| make(py, "Notice", fields.clone())).collect()
    }

    fn __str__(&self) -> Cow<'_, str> {
        self.session.decode_lossy(&self.bytes)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Statement({}, line={})", short_repr(&self.text(py))?, self.line))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let place = (self.start, self.end, self.line);
        let fields = (self.kind(), self.text(py), &self.sent, self.dialect(), &self.notices, place);
        (py.get_type::<Self>().getattr("_restore")?, fields).into_bound_py_any(py)
    }

    #[classmethod]
    fn _restore(
        _: &Bound<'_, pyo3::types::PyType>,
        kind: String,
        text: Text,
        sent: Option<Vec<u8>>,
        dialect: Session,
        notices: Vec<Notice>,
        place: (u64, u64, u64),
    ) -> Self {
        let (start, end, line) = place;
        let (kind, bytes, unit) = (kind.into(), text.bytes().into(), text.unit());
        Self { kind, bytes, sent, unit, session: dialect.0, notices, start, end, line }
    }
}

/// The statements of a script, as the database's own client would send them.
///
/// It follows `DELIMITER`, triggers, `SET sql_mode` and `SET NAMES`. `routines` keeps the body of a
/// MySQL routine whole without another delimiter. `everything` also gives what stands between
/// statements, such as the lines of a `COPY`; the texts then add up to the script.
///
/// >>> split("SELECT ';'; DO 1 -- a note")
/// [Statement("SELECT ';'", line=1), Statement('DO 1', line=1)]
#[pyfunction]
#[pyo3(signature = (sql, dialect = Session::mysql(), *, routines = false, everything = false))]
#[pyo3(text_signature = "(sql, dialect='mysql', *, routines=False, everything=False)")]
pub(crate) fn split(
    py: Python<'_>,
    sql: Text,
    dialect: Session,
    routines: bool,
    everything: bool,
) -> PyResult<Vec<Statement>> {
    let statements = sql.work(py, || -> Result<_, ScriptError> {
        let (mut statements, mut offsets) = (Vec::new(), sql.offsets());
        for piece in pieces(&dialect.0, sql.bytes(), sql.options(routines))? {
            let piece = piece?;
            if everything || piece.is_statement() {
                let bytes = sql.part(piece.span().start as usize..piece.span().end as usize);
                let place = |at| offsets.of(at as usize) as u64;
                statements.push(Statement::new(&piece, bytes, sql.unit(), place));
            }
        }
        Ok(statements)
    });
    statements.map_err(|error| script_error(py, error))
}
