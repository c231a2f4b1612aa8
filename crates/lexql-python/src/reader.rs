//! Statements from a file, one at a time.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use lexql::AnyDialect;
use lexql::place::Unit;
use lexql::script::{ScriptOptions, ScriptReader};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::dialect::Session;
use crate::errors::{script_error, wrong_type};
use crate::statements::Statement;

enum Source {
    File(File),
    /// A file object's method for reading.
    Method(Py<PyAny>),
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Wrapped, so that no exception is taken for one of the errors that mean "try again".
        Python::attach(|py| self.read_attached(py, buffer)).map_err(io::Error::other)
    }
}

impl Source {
    /// Other threads run while it reads, which is after each 128 kB at the latest.
    fn read_attached(&mut self, py: Python<'_>, buffer: &mut [u8]) -> PyResult<usize> {
        py.check_signals()?;
        let result = match self {
            Self::File(file) => loop {
                match py.detach(|| file.read(buffer)) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                        py.check_signals()?
                    }
                    result => return Ok(result?),
                }
            },
            Self::Method(read) => read.bind(py).call1((buffer.len(),))?,
        };
        let bytes: PyBackedBytes = result
            .extract()
            .map_err(|_| wrong_type("bytes from a file opened with 'rb'", &result))?;
        let too_many = || PyValueError::new_err("the file gave more bytes than were asked for");
        buffer.get_mut(..bytes.len()).ok_or_else(too_many)?.copy_from_slice(&bytes);
        Ok(bytes.len())
    }

    fn open(file: &Bound<'_, PyAny>) -> PyResult<Self> {
        // `read1` does not wait for a pipe to fill the buffer.
        if let Ok(read) = file.getattr("read1").or_else(|_| file.getattr("read")) {
            return Ok(Self::Method(read.unbind()));
        }
        let (py, os) = (file.py(), file.py().import("os")?);
        let path: PathBuf =
            file.extract().map_err(|_| wrong_type("a path or a binary file", file))?;
        match py.detach(|| File::open(path)) {
            Ok(file) => Ok(Self::File(file)),
            Err(error) => {
                let Some(number) = error.raw_os_error() else { return Err(error.into()) };
                let reason = os.call_method1("strerror", (number,))?.unbind();
                Err(PyOSError::new_err((
                    number,
                    reason,
                    os.call_method1("fspath", (file,))?.unbind(),
                )))
            }
        }
    }
}

/// An iterator over the statements of a file, from `read`.
#[pyclass(module = "lexql")]
pub(crate) struct Reader {
    /// None once it has ended.
    script: Option<ScriptReader<AnyDialect, Source>>,
    everything: bool,
}

#[pymethods]
impl Reader {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Statement>> {
        let Some(script) = &mut self.script else { return Ok(None) };
        let piece = if self.everything { script.next_piece() } else { script.next_statement() };
        let next = piece
            .map(|piece| piece.map(|it| Statement::new(&it, it.bytes(), Unit::Bytes, |at| at)));
        if !matches!(next, Ok(Some(_))) {
            self.close();
        }
        next.map_err(|error| script_error(py, error))
    }

    /// Ends the reading, and closes the file if `read` opened it.
    fn close(&mut self) {
        self.script = None;
    }

    fn __enter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    #[pyo3(signature = (*_args))]
    fn __exit__(&mut self, _args: &Bound<'_, PyAny>) {
        self.close();
    }
}

/// As `split`, for a path or a binary file of any size: it reads as it is iterated.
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
    let script = ScriptReader::with_options(&dialect.0, Source::open(file)?, options);
    Ok(Reader { script: Some(script), everything })
}
