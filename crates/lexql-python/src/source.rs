//! Reads the bytes of a script from a path or from a Python file object.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::{PyAttributeError, PyNotImplementedError, PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::wrong_type;

pyo3::import_exception!(io, UnsupportedOperation);

/// Where a reader gets its bytes.
pub(crate) enum Source {
    /// A file that was opened by its path.
    File(File),
    Object(FileObject),
}

impl Source {
    /// Takes the argument `file`, which is a binary file object or a path.
    pub(crate) fn open(file: &Bound<'_, PyAny>) -> PyResult<Self> {
        // The class is asked for `read1`, because a wrapper that changes what `read` returns may
        // forward all other attributes to the file inside it.
        let has_read1 = file.get_type().hasattr("read1")?;
        if has_read1 || file.hasattr("read")? {
            let file = Arc::new(file.clone().unbind());
            return Ok(Self::Object(FileObject { file, has_read1 }));
        }
        let path: PathBuf =
            file.extract().map_err(|_| wrong_type("a path or a binary file", file))?;
        match file.py().detach(|| File::open(path)) {
            Ok(opened) => Ok(Self::File(opened)),
            Err(error) => Err(open_error(error, file)?),
        }
    }

    /// Shares its one reference to a Python object, so that the garbage collector can be shown it.
    pub(crate) fn python_object(&self) -> Option<Arc<Py<PyAny>>> {
        match self {
            Self::File(_) => None,
            Self::Object(object) => Some(Arc::clone(&object.file)),
        }
    }

    /// Whether it is a pipe, a socket or a terminal, whose next bytes may take any time to come.
    pub(crate) fn is_live(&self, py: Python<'_>) -> PyResult<bool> {
        match self {
            Self::File(file) => Ok(!file.metadata()?.is_file()),
            Self::Object(object) => {
                // An object without a descriptor, such as `io.BytesIO`, counts as not live. So does
                // one whose descriptor cannot be examined.
                let Ok(descriptor) = object.file.call_method0(py, "fileno") else {
                    return Ok(false);
                };
                let is_file = py.import("os.path")?.call_method1("isfile", (descriptor,));
                Ok(is_file.is_ok_and(|answer| matches!(answer.is_truthy(), Ok(false))))
            }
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
                Self::Object(object) => object.read(py, buffer),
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

/// A Python object with a method `read` or `read1`.
pub(crate) struct FileObject {
    file: Arc<Py<PyAny>>,
    /// `read1` is preferred, because it does not wait for a pipe to fill the buffer.
    has_read1: bool,
}

impl FileObject {
    /// Reads once, and copies the bytes to `buffer`.
    fn read(&mut self, py: Python<'_>, buffer: &mut [u8]) -> PyResult<usize> {
        let returned = self.call_read(py, buffer.len())?;
        let bytes: PyBackedBytes = returned
            .extract()
            .map_err(|_| wrong_type("bytes from a file opened with 'rb'", &returned))?;
        let Some(destination) = buffer.get_mut(..bytes.len()) else {
            return Err(PyValueError::new_err("the file returned more bytes than were asked for"));
        };
        destination.copy_from_slice(&bytes);
        Ok(bytes.len())
    }

    /// Calls `read1` if that works, and otherwise `read`.
    fn call_read<'py>(&mut self, py: Python<'py>, size: usize) -> PyResult<Bound<'py, PyAny>> {
        let file = self.file.bind(py);
        if self.has_read1 {
            match file.call_method1("read1", (size,)) {
                Err(error) if means_unsupported(py, &error) => self.has_read1 = false,
                result => return result,
            }
        }
        file.call_method1("read", (size,))
    }
}

/// Whether `error` says that a method is only a stub. A subclass of `io.BufferedIOBase` inherits
/// such a `read1`, and a wrapper may forward the call to a file that has none.
fn means_unsupported(py: Python<'_>, error: &PyErr) -> bool {
    error.is_instance_of::<UnsupportedOperation>(py)
        || error.is_instance_of::<PyNotImplementedError>(py)
        || error.is_instance_of::<PyAttributeError>(py)
}
