//! The function `read`, which streams the statements of a file one at a time.

use std::convert::identity;
use std::sync::Arc;

use lexql::AnyDialect;
use lexql::binding::{Selected, Selection};
use lexql::place::Unit;
use lexql::script::{ScriptOptions, ScriptReader};
use pyo3::exceptions::{PyBaseException, PyException};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::dialect::Session;
use crate::errors::script_error;
use crate::source::Source;
use crate::statements::{Statement, notice_fields, warn_of_unclaimed};

/// An iterator over the statements of a file, from `read`.
#[pyclass(module = "lexql")]
pub(crate) struct Reader {
    /// This is `None` after the end, an error, or `close`.
    script: Option<ScriptReader<AnyDialect, Source>>,
    /// The file object that `script` reads, for the garbage collector.
    file: Option<Arc<Py<PyAny>>>,
    /// Whether it also yields what stands between statements.
    everything: bool,
    is_live: bool,
    selection: Selection<Statement>,
    /// What ended the reading. It is raised once the statement before it has been yielded.
    error: Option<Py<PyBaseException>>,
}

impl Reader {
    /// Reads until a statement has all its notices. Returns `None` if no statement is left.
    fn next_selected(&mut self, py: Python<'_>) -> PyResult<Option<Selected<Statement>>> {
        while let Some(script) = &mut self.script {
            // The selection holds each statement back until the next, to give it the notices about
            // the text between them. It lets go at once with `everything`, after a very long
            // statement, or on a pipe, where the next one may take any time to come.
            if let Some(selected) = self.selection.release_early(self.is_live) {
                return Ok(Some(selected));
            }
            // Without `everything`, this may skip a plain `;` and its line ends, which is faster.
            match script.next_notable(self.everything) {
                Ok(Some(piece)) => {
                    let copy = || Statement::new(&piece, piece.bytes(), Unit::Bytes);
                    if let Some(previous) = self.selection.push(&piece, copy) {
                        return Ok(Some(previous));
                    }
                }
                Ok(None) => self.release_file(),
                Err(error) => {
                    let error = script_error(py, error);
                    // After `KeyboardInterrupt` the caller must not run another statement.
                    if !error.is_instance_of::<PyException>(py) {
                        self.close();
                        return Err(error);
                    }
                    // The statement that is held is yielded first, and `__next__` raises this next.
                    self.error = Some(error.into_value(py));
                    self.release_file();
                }
            }
        }
        Ok(self.selection.release())
    }

    fn release_file(&mut self) {
        self.script = None;
        self.file = None;
    }
}

#[pymethods]
impl Reader {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Statement>> {
        if let Some(selected) = self.next_selected(py)? {
            return Ok(Some(Statement::complete(selected, identity)));
        }
        // The reading has ended. The offsets of a file count bytes, so they need no conversion.
        warn_of_unclaimed(py, &notice_fields(self.selection.take_unclaimed(), identity))?;
        match self.error.take() {
            Some(error) => Err(PyErr::from_value(error.into_bound(py).into_any())),
            None => Ok(None),
        }
    }

    /// Ends the reading, and closes the file if `read` opened it.
    fn close(&mut self) {
        self.release_file();
        self.selection = Selection::new(self.everything);
        self.error = None;
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(self.file.as_deref())?;
        visit.call(&self.error)
    }

    fn __clear__(&mut self) {
        self.close();
    }

    fn __enter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    #[pyo3(signature = (*_args))]
    fn __exit__(&mut self, _args: &Bound<'_, PyAny>) {
        self.close();
    }
}

/// Like `split`, but for a path or a binary file of any size, which is read as you iterate.
///
/// Texts are `bytes`, so that blobs stay whole; `str(statement)` decodes one. gzip is unpacked and
/// UTF-16 is converted to UTF-8, and offsets then count the result. A statement of more than
/// `max_statement` bytes raises `ScriptError`.
#[pyfunction]
#[pyo3(signature = (file, dialect = Session::mysql(), *, routines = false, everything = false, max_statement = 1 << 30))]
#[pyo3(
    text_signature = "(file, dialect='mysql', *, routines=False, everything=False, max_statement=1073741824)"
)]
pub(crate) fn read(
    file: &Bound<'_, PyAny>,
    dialect: Session,
    routines: bool,
    everything: bool,
    max_statement: usize,
) -> PyResult<Reader> {
    let options = ScriptOptions::new().with_routines(routines).with_max_statement(max_statement);
    let source = Source::open(file)?;
    Ok(Reader {
        file: source.python_object(),
        is_live: source.is_live(file.py())?,
        script: Some(ScriptReader::with_options(&dialect.0, source, options)),
        everything,
        selection: Selection::new(everything),
        error: None,
    })
}
