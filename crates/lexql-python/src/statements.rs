//! The statements of a script.

use std::hash::{Hash, Hasher};

use lexql::AnyDialect;
use lexql::binding::{Offsets, pieces, severity};
use lexql::guard::verb;
use lexql::place::Unit;
use lexql::script::{OwnedPiece, Piece, ScriptError, ScriptOptions};
use pyo3::prelude::*;

use crate::dialect::{Dialect, Session};
use crate::errors::{make, script_error};
use crate::text::{Text, in_unit, short_repr};

/// A statement from its first token to its last, without its terminator.
///
/// `str(statement)` is its text decoded, with U+FFFD for bytes that are no characters.
#[pyclass(module = "lexql", frozen, eq, hash, generic)]
#[derive(PartialEq)]
pub(crate) struct Statement {
    piece: OwnedPiece<AnyDialect>,
    unit: Unit,
    /// The offset at which it starts.
    #[pyo3(get)]
    start: u64,
    /// The offset after it.
    #[pyo3(get)]
    end: u64,
}

impl Hash for Statement {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.start, self.piece.as_piece().bytes()).hash(state);
    }
}

impl Statement {
    pub(crate) fn of_bytes(piece: Piece<'_, AnyDialect>) -> Self {
        let span = piece.span();
        Self { piece: piece.into_owned(), unit: Unit::Bytes, start: span.start, end: span.end }
    }
}

#[pymethods]
impl Statement {
    /// `statement`. With `everything` also `terminator`, `command`, `trivia`, `data` or `skipped`.
    #[getter]
    fn kind(&self) -> &'static str {
        self.piece.as_piece().kind().name()
    }

    /// Its text.
    #[getter]
    fn text<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        in_unit(py, self.unit, self.piece.as_piece().bytes())
    }

    /// What the server gets: its text without any command of the client that stands inside it.
    #[getter]
    fn sent<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        in_unit(py, self.unit, self.piece.as_piece().sent())
    }

    /// The line on which it starts, counted from 1.
    #[getter]
    fn line(&self) -> u64 {
        self.piece.as_piece().line()
    }

    /// Its first keyword in upper case, or for `WITH` that of the main statement, or None.
    #[getter]
    fn verb(&self) -> Option<String> {
        let piece = self.piece.as_piece();
        verb(piece.session(), piece.sent()).filter(|_| piece.is_statement()).map(String::from)
    }

    /// The session that it is read under, after the `SET`s before it.
    #[getter]
    fn dialect(&self) -> Dialect {
        Dialect(self.piece.as_piece().session().clone())
    }

    /// What the client finds wrong in it, such as a quote that is never closed.
    #[getter]
    fn notices<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let piece = self.piece.as_piece();
        let mut offsets = Offsets::new(piece.bytes(), self.unit);
        let notices = piece.notices().iter().map(|notice| {
            let span = notice.span();
            let [start, end] = [span.start, span.end].map(|at| self.start + offsets.of(at) as u64);
            make(
                py,
                "Notice",
                (notice.kind().code(), notice.to_string(), severity(notice), start, end),
            )
        });
        notices.collect()
    }

    fn __str__(&self) -> String {
        self.piece.as_piece().text().into_owned()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Statement({}, line={})", short_repr(&self.text(py))?, self.line()))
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
    let unit = sql.unit();
    let options = ScriptOptions::new().with_routines(routines).with_utf8(sql.is_str());
    let statements = sql.work(py, || -> Result<_, ScriptError> {
        let (mut statements, mut offsets) = (Vec::new(), sql.offsets());
        for piece in pieces(&dialect.0, sql.bytes(), options)? {
            let piece = piece?;
            if everything || piece.is_statement() {
                let (start, end) = offsets.span(piece.span());
                let (start, end) = (start as u64, end as u64);
                statements.push(Statement { piece: piece.into_owned(), unit, start, end });
            }
        }
        Ok(statements)
    });
    statements.map_err(|error| script_error(py, error))
}
