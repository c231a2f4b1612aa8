//! Takes SQL as `str` or `bytes`, and returns results of the same type.

use lexql::AnyDialect;
use lexql::binding::{Offsets, in_utf8};
use lexql::place::Unit;
use lexql::script::ScriptOptions;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};

use crate::dialect::Session;
use crate::errors::wrong_type;

/// Shorter text is processed in less time than it can take to get the GIL back.
const MIN_BYTES_TO_RELEASE_GIL: usize = 16 << 10;

/// An argument of type `str` or `bytes`. It cannot change, and can be read without the GIL.
pub(crate) enum Text {
    Str(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        // The garbage collector cannot see a token's reference to its query. An instance of a
        // subclass could refer back to the token and form a cycle, so it is copied.
        let py = given.py();
        if given.is_exact_instance_of::<PyString>() {
            return given.extract().map(Self::Str);
        }
        if let Ok(text) = given.cast::<PyString>() {
            return PyString::new(py, text.to_str()?).extract().map(Self::Str);
        }
        let bytes: PyBackedBytes =
            given.extract().map_err(|_| wrong_type("str or bytes", &given))?;
        let is_subclass =
            given.is_instance_of::<PyBytes>() && !given.is_exact_instance_of::<PyBytes>();
        Ok(Self::Bytes(if is_subclass { PyBytes::new(py, &bytes).into() } else { bytes }))
    }
}

impl Text {
    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Str(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    fn is_str(&self) -> bool {
        matches!(self, Self::Str(_))
    }

    /// The session in which to read this text. A `str` is already decoded, so it is read as UTF-8
    /// whatever the dialect's character set is.
    pub(crate) fn session(&self, Session(session): Session) -> AnyDialect {
        if self.is_str() { in_utf8(session) } else { session }
    }

    /// The options for splitting this text. `routines` is the Python argument of that name.
    pub(crate) fn script_options(&self, routines: bool) -> ScriptOptions {
        ScriptOptions::new().with_routines(routines).with_utf8(self.is_str())
    }

    /// What Python's indexes into this text count.
    pub(crate) fn unit(&self) -> Unit {
        if self.is_str() { Unit::Chars } else { Unit::Bytes }
    }

    /// A converter from byte offsets to Python's indexes into this text.
    pub(crate) fn offsets(&self) -> Offsets<'_> {
        Offsets::new(self.bytes(), self.unit())
    }

    /// Runs `work`, without the GIL if the text is long.
    pub(crate) fn detach_if_long<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> T + Send,
    ) -> T {
        if self.bytes().len() < MIN_BYTES_TO_RELEASE_GIL { work() } else { py.detach(work) }
    }

    /// The bytes of `span`. In a `str`, a character belongs to the span that has its first byte.
    #[inline]
    pub(crate) fn slice(&self, span: std::ops::Range<usize>) -> &[u8] {
        match self {
            Self::Str(text) => {
                let start = text.ceil_char_boundary(span.start);
                let end = text.ceil_char_boundary(span.end);
                &text.as_bytes()[start..end]
            }
            Self::Bytes(bytes) => &bytes[span],
        }
    }

    /// Converts `bytes` to a Python object of the same type as this text.
    pub(crate) fn to_same_type<'py>(&self, py: Python<'py>, bytes: &[u8]) -> Bound<'py, PyAny> {
        to_str_or_bytes(py, self.unit(), bytes)
    }
}

/// Creates Python `bytes` if `unit` is bytes, and otherwise a `str` with U+FFFD for invalid UTF-8.
pub(crate) fn to_str_or_bytes<'py>(py: Python<'py>, unit: Unit, bytes: &[u8]) -> Bound<'py, PyAny> {
    match unit {
        Unit::Bytes => PyBytes::new(py, bytes).into_any(),
        _ => PyString::from_bytes(py, bytes)
            .unwrap_or_else(|_| PyString::new(py, &String::from_utf8_lossy(bytes)))
            .into_any(),
    }
}

/// The `repr` of a `str` or `bytes`, truncated if it is long.
pub(crate) fn short_repr(text: &Bound<'_, PyAny>) -> PyResult<String> {
    const MAX_SHOWN: usize = 60;
    let start = text.get_item(pyo3::types::PySlice::new(text.py(), 0, MAX_SHOWN as isize, 1))?;
    let ellipsis = if text.len()? > MAX_SHOWN { "..." } else { "" };
    Ok(format!("{}{ellipsis}", start.repr()?))
}
