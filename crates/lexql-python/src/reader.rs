//! The function `read`, which streams the statements of a file one at a time.

use std::convert::identity;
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

/// Where a [`Reader`] gets its bytes.
enum Source {
    /// A file that was opened by its path.
    File(File),
    /// The `read1` or `read` method of a Python file object.
    Method(Py<PyAny>),
}

impl Source {
    /// Takes the argument `file`, which is a binary file object or a path.
    fn open(file: &Bound<'_, PyAny>) -> PyResult<Self> {
        // `read1` does not wait for a pipe to fill the buffer.
        if let Ok(method) = file.getattr("read1").or_else(|_| file.getattr("read")) {
            return Ok(Self::Method(method.unbind()));
        }
        let path: PathBuf =
            file.extract().map_err(|_| wrong_type("a path or a binary file", file))?;
        match file.py().detach(|| File::open(path)) {
            Ok(opened) => Ok(Self::File(opened)),
            Err(error) => Err(open_error(error, file)?),
        }
    }
}

/// The `OSError` that Python's own `open` would raise, with its `errno`, `strerror` and `filename`.
fn open_error(error: io::Error, path: &Bound<'_, PyAny>) -> PyResult<PyErr> {
    let Some(errno) = error.raw_os_error() else { return Ok(error.into()) };
    let os = path.py().import("os")?;
    let reason = os.call_method1("strerror", (errno,))?.unbind();
    let filename = os.call_method1("fspath", (path,))?.unbind();
    Ok(PyOSError::new_err((errno, reason, filename)))
}

impl Read for Source {
    /// Lets other threads and signal handlers run, which thus happens at least every 128 kB.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let result = Python::attach(|py| {
            py.check_signals()?;
            match self {
                Self::File(file) => read_file(py, file, buffer),
                Self::Method(method) => call_read_method(method.bind(py), buffer),
            }
        });
        // The exception is wrapped, so that it is not taken for an error that means "try again".
        result.map_err(io::Error::other)
    }
}

/// Reads without the GIL. If a signal interrupts that, it runs Python's handlers and tries again.
fn read_file(py: Python<'_>, file: &mut File, buffer: &mut [u8]) -> PyResult<usize> {
    loop {
        match py.detach(|| file.read(buffer)) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => py.check_signals()?,
            result => return Ok(result?),
        }
    }
}

/// Calls a file object's `read` method, and copies the bytes that it returns to `buffer`.
fn call_read_method(method: &Bound<'_, PyAny>, buffer: &mut [u8]) -> PyResult<usize> {
    let returned = method.call1((buffer.len(),))?;
    let bytes: PyBackedBytes = returned
        .extract()
        .map_err(|_| wrong_type("bytes from a file opened with 'rb'", &returned))?;
    let Some(destination) = buffer.get_mut(..bytes.len()) else {
        return Err(PyValueError::new_err("the file returned more bytes than were asked for"));
    };
    destination.copy_from_slice(&bytes);
    Ok(bytes.len())
}

/// An iterator over the statements of a file, from `read`.
#[pyclass(module = "lexql")]
pub(crate) struct Reader {
    /// This is `None` after the end, an error, or `close`.
    script: Option<ScriptReader<AnyDialect, Source>>,
    /// Whether it also yields what stands between statements.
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
        let result = match piece {
            Ok(Some(piece)) => {
                let statement = Statement::new(&piece, piece.bytes(), Unit::Bytes, identity);
                return Ok(Some(statement));
            }
            Ok(None) => Ok(None),
            Err(error) => Err(script_error(py, error)),
        };
        self.close();
        result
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
    let script = ScriptReader::with_options(&dialect.0, Source::open(file)?, options);
    Ok(Reader { script: Some(script), everything })
}
