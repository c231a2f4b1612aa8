//! `str` or `bytes` in, and the same out.

use lexql::AnyDialect;
use lexql::binding::{Offsets, in_utf8};
use lexql::place::Unit;
use lexql::script::ScriptOptions;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};

use crate::dialect::Session;
use crate::errors::wrong_type;

/// Shorter text takes less time than getting the GIL back can.
const LONG: usize = 16 << 10;

/// Text that cannot change, and can be read without the GIL.
pub(crate) enum Text {
    Str(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        // Tokens keep their text out of the collector's sight, so a subclass, which could refer
        // back to them, is copied.
        let py = given.py();
        if given.is_exact_instance_of::<PyString>() {
            return given.extract().map(Self::Str);
        } else if let Ok(text) = given.cast::<PyString>() {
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

    /// A `str` holds characters, so no character set applies to it.
    pub(crate) fn session(&self, Session(session): Session) -> AnyDialect {
        if self.is_str() { in_utf8(session) } else { session }
    }

    pub(crate) fn options(&self, routines: bool) -> ScriptOptions {
        ScriptOptions::new().with_routines(routines).with_utf8(self.is_str())
    }

    pub(crate) fn unit(&self) -> Unit {
        if self.is_str() { Unit::Chars } else { Unit::Bytes }
    }

    pub(crate) fn offsets(&self) -> Offsets<'_> {
        Offsets::new(self.bytes(), self.unit())
    }

    /// Runs `work`, without the GIL if the text is long.
    pub(crate) fn work<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
        if self.bytes().len() < LONG { work() } else { py.detach(work) }
    }

    /// The bytes of `span`. In a `str` a character goes with its first byte.
    #[inline]
    pub(crate) fn part(&self, span: std::ops::Range<usize>) -> &[u8] {
        match self {
            Self::Str(text) => &text.as_bytes()
                [text.ceil_char_boundary(span.start)..text.ceil_char_boundary(span.end)],
            Self::Bytes(bytes) => &bytes[span],
        }
    }

    /// `bytes` in the type of this text.
    pub(crate) fn like<'py>(&self, py: Python<'py>, bytes: &[u8]) -> Bound<'py, PyAny> {
        in_unit(py, self.unit(), bytes)
    }
}

/// `bytes` in the type that counts in `unit`.
pub(crate) fn in_unit<'py>(py: Python<'py>, unit: Unit, bytes: &[u8]) -> Bound<'py, PyAny> {
    match unit {
        Unit::Bytes => PyBytes::new(py, bytes).into_any(),
        _ => PyString::from_bytes(py, bytes)
            .unwrap_or_else(|_| PyString::new(py, &String::from_utf8_lossy(bytes)))
            .into_any(),
    }
}

/// The `repr` of a `str` or `bytes`, cut short if it is long.
pub(crate) fn short_repr(text: &Bound<'_, PyAny>) -> PyResult<String> {
    const SHOWN: usize = 60;
    let start = text.get_item(pyo3::types::PySlice::new(text.py(), 0, SHOWN as isize, 1))?;
    Ok(format!("{}{}", start.repr()?, if text.len()? > SHOWN { "..." } else { "" }))
}
