//! The class `Statement`, and the function `split`.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use lexql::binding::{ScriptNotice, Selected, Selection, pieces};
use lexql::guard::verb;
use lexql::place::Unit;
use lexql::script::{Piece, PieceKind, ScriptError};
use lexql::{AnyDialect, Dialect as _};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::dialect::{Dialect, Session};
use crate::errors::{new_record, script_error};
use crate::text::{Text, short_repr, to_str_or_bytes};

/// The arguments of Python's `Notice`: its code, message, severity, start and end. They are a tuple,
/// because they are pickled and passed to the class as they are.
type NoticeFields = (String, String, String, u64, u64);

/// Converts `notices`. `convert_offset` turns a byte offset in the script into Python's units.
pub(crate) fn notice_fields(
    notices: Vec<ScriptNotice>,
    mut convert_offset: impl FnMut(u64) -> u64,
) -> Vec<NoticeFields> {
    let fields = notices.into_iter().map(|notice| {
        let severity = notice.severity().into();
        let start = convert_offset(notice.span.start);
        let end = convert_offset(notice.span.end);
        (notice.code.into(), notice.message, severity, start, end)
    });
    fields.collect()
}

fn notice_records<'py>(
    py: Python<'py>,
    notices: &[NoticeFields],
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    notices.iter().map(|fields| new_record(py, "Notice", fields.clone())).collect()
}

/// Issues a `ScriptWarning` if there are `notices`, for which there is no statement to carry them.
pub(crate) fn warn_of_unclaimed(py: Python<'_>, notices: &[NoticeFields]) -> PyResult<()> {
    if !notices.is_empty() {
        let warning = new_record(py, "ScriptWarning", (notice_records(py, notices)?,))?;
        py.import("warnings")?.call_method1("warn", (warning,))?;
    }
    Ok(())
}

/// A statement from its first token to its last, without its terminator.
///
/// `str(statement)` is its text decoded, with U+FFFD for any invalid bytes.
#[pyclass(module = "lexql", frozen, eq, hash, generic)]
#[derive(PartialEq)]
pub(crate) struct Statement {
    kind: Cow<'static, str>,
    bytes: Vec<u8>,
    /// What the server gets, if embedded client commands make that differ from `bytes`.
    sent: Option<Vec<u8>>,
    /// What its offsets count, which also decides whether its text is `str` or `bytes`.
    unit: Unit,
    session: AnyDialect,
    notices: Vec<NoticeFields>,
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
    /// Copies `piece`, whose text is `bytes`. It has no notices, and its offsets count bytes, until
    /// it is [completed](Self::complete).
    pub(crate) fn new(piece: &Piece<'_, AnyDialect>, bytes: &[u8], unit: Unit) -> Self {
        let has_embedded_commands = !piece.asides().is_empty();
        Self {
            kind: piece.kind().name().into(),
            bytes: bytes.into(),
            sent: has_embedded_commands.then(|| piece.sent().into()),
            unit,
            session: piece.session().clone(),
            notices: Vec::new(),
            start: piece.span().start,
            end: piece.span().end,
            line: piece.line(),
        }
    }

    /// Gives a statement its notices. `convert_offset` turns a byte offset in the script into the
    /// statement's units.
    pub(crate) fn complete(
        Selected { item: mut statement, notices }: Selected<Self>,
        mut convert_offset: impl FnMut(u64) -> u64,
    ) -> Self {
        statement.start = convert_offset(statement.start);
        statement.end = convert_offset(statement.end);
        statement.notices = notice_fields(notices, convert_offset);
        statement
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
        to_str_or_bytes(py, self.unit, &self.bytes)
    }

    /// What the server gets: its text without any embedded client commands.
    #[getter]
    fn sent<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        to_str_or_bytes(py, self.unit, self.sent_bytes())
    }

    /// The statement type, such as `SELECT`: its first keyword in upper case, or None.
    ///
    /// After `WITH` it is the type of the main statement.
    #[getter]
    fn verb(&self) -> Option<&str> {
        if self.kind != PieceKind::Statement.name() {
            return None;
        }
        verb(&self.session, self.sent_bytes())
    }

    /// A copy of the session in which it is read, after the `SET`s before it.
    #[getter]
    fn dialect(&self) -> Dialect {
        Dialect(self.session.clone())
    }

    /// What the client finds wrong in it, such as a quote that is never closed.
    ///
    /// Without `everything` they also cover the text up to the next statement, and say where data
    /// or a client command such as `source` was left out.
    #[getter]
    fn notices<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        notice_records(py, &self.notices)
    }

    fn __str__(&self) -> Cow<'_, str> {
        self.session.decode_lossy(&self.bytes)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Statement({}, line={})", short_repr(&self.text(py))?, self.line))
    }

    /// Pickles it as a call of `_restore`.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let position = (self.start, self.end, self.line);
        let fields =
            (self.kind(), self.text(py), &self.sent, self.dialect(), &self.notices, position);
        (py.get_type::<Self>().getattr("_restore")?, fields).into_bound_py_any(py)
    }

    /// Rebuilds a pickled statement. `position` is its start, end and line.
    #[classmethod]
    fn _restore(
        _: &Bound<'_, pyo3::types::PyType>,
        kind: String,
        text: Text,
        sent: Option<Vec<u8>>,
        dialect: Session,
        notices: Vec<NoticeFields>,
        position: (u64, u64, u64),
    ) -> Self {
        let (start, end, line) = position;
        Self {
            kind: kind.into(),
            bytes: text.bytes().into(),
            sent,
            unit: text.unit(),
            session: dialect.0,
            notices,
            start,
            end,
            line,
        }
    }
}

/// Splits a script into statements, as the database's own client would send them.
///
/// It tracks `DELIMITER`, triggers, `SET sql_mode` and `SET NAMES`. `routines` keeps the body of a
/// MySQL routine whole without another delimiter. `everything` also gives what stands between
/// statements, such as the lines of a `COPY`; the texts then add up to the script. Without it,
/// the statements' `notices` say what was left out, or a `ScriptWarning` if there is no statement.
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
    let result = sql.detach_if_long(py, || -> Result<_, ScriptError> {
        let mut statements = Vec::new();
        let mut selection = Selection::new(everything);
        let mut offsets = sql.offsets();
        let mut convert_offset = |offset| offsets.of(offset as usize) as u64;
        for piece in pieces(&dialect.0, sql.bytes(), sql.script_options(routines))? {
            let piece = piece?;
            let span = piece.span().start as usize..piece.span().end as usize;
            let copy = || Statement::new(&piece, sql.slice(span), sql.unit());
            // The selection calls `copy` only for a piece that is to be returned. It holds that
            // back until the next such piece, so that it also gets the notices about the text
            // between.
            if let Some(previous) = selection.push(&piece, copy) {
                statements.push(Statement::complete(previous, &mut convert_offset));
            }
        }
        if let Some(last) = selection.release() {
            statements.push(Statement::complete(last, &mut convert_offset));
        }
        Ok((statements, notice_fields(selection.take_unclaimed(), convert_offset)))
    });
    let (statements, unclaimed) = result.map_err(|error| script_error(py, error))?;
    warn_of_unclaimed(py, &unclaimed)?;
    Ok(statements)
}
