//! The class `Dialect`, and the argument that takes either one of those or a dialect string.

use lexql::binding::Failure;
use lexql::script::ScriptDialect;
use lexql::script::client::Setting;
use lexql::{AnyDialect, MySql};
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyString, PyType};

use crate::errors::{exception, wrong_type};

/// The argument `dialect`, which is a string such as `"mysql:8.0"` or a [`Dialect`].
pub(crate) struct Session(pub(crate) AnyDialect);

impl Session {
    /// The argument's default.
    pub(crate) fn mysql() -> Self {
        Self(MySql::default().into())
    }
}

/// Parses a dialect string, or raises `DialectError`.
fn parse(py: Python<'_>, text: &str) -> PyResult<AnyDialect> {
    text.parse::<AnyDialect>().map_err(|error| exception(py, error))
}

impl FromPyObject<'_, '_> for Session {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = given.cast::<PyString>() {
            return parse(given.py(), text.to_str()?).map(Self);
        }
        let dialect =
            given.cast::<Dialect>().map_err(|_| wrong_type("a str or a Dialect", &given))?;
        Ok(Self(dialect.try_borrow()?.0.clone()))
    }
}

/// The name and value of each setting that affects how the session reads SQL.
fn settings(session: &AnyDialect) -> Vec<(&'static str, Setting)> {
    session.clone().client().settings()
}

/// The modes in the session's `sql_mode`, or the names of its boolean settings that are on.
fn modes(session: &AnyDialect) -> Vec<&'static str> {
    let mut modes = Vec::new();
    for (name, setting) in settings(session) {
        match setting {
            Setting::Names(names) => modes.extend(names),
            Setting::Name("on") => modes.push(name),
            _ => {}
        }
    }
    modes
}

/// Returns a MySQL or MariaDB session with one mode of `sql_mode` turned on or off. It edits the
/// options of the dialect string, such as `mysql:8.0,ANSI,gbk`, and parses that again.
fn with_sql_mode(
    py: Python<'_>,
    session: &AnyDialect,
    mode: &str,
    on: bool,
) -> PyResult<AnyDialect> {
    let dialect_string = session.to_string();
    let (server, options) = dialect_string.split_once(',').unwrap_or((&dialect_string, ""));
    let turns_mode_on = |option: &str| -> PyResult<bool> {
        let implied = modes(&parse(py, &format!("{server},{option}"))?);
        Ok(implied.iter().any(|implied| implied.eq_ignore_ascii_case(mode)))
    };
    // This refuses an option that is valid but is not a mode, such as a character set.
    if !turns_mode_on(mode)? {
        let message = format!("`{mode}` is not a mode of sql_mode; put it in the dialect string");
        return Err(exception(py, Failure::new("DialectError", "unknown-name", message)));
    }
    let mut parts = vec![server];
    // Turning a mode off drops each option that implies it: `ANSI_QUOTES` takes `ANSI` with it.
    for option in options.split(',') {
        if on || !turns_mode_on(option)? {
            parts.push(option);
        }
    }
    if on {
        parts.push(mode);
    }
    parse(py, &parts.join(","))
}

/// A session: a server, its version, its modes and its character set.
///
/// >>> session = Dialect("mysql:8.0")
/// >>> session.set_mode("ANSI_QUOTES")
/// >>> session
/// Dialect('mysql:8.0,ANSI_QUOTES')
#[pyclass(module = "lexql", eq, str = "{0}")]
#[derive(PartialEq)]
pub(crate) struct Dialect(pub(crate) AnyDialect);

#[pymethods]
impl Dialect {
    #[new]
    #[pyo3(signature = (dialect = Session::mysql()), text_signature = "(dialect='mysql')")]
    fn new(dialect: Session) -> Self {
        Self(dialect.0)
    }

    /// `mysql`, `mariadb`, `postgresql` or `sqlite`.
    #[getter]
    fn name(&self) -> &'static str {
        self.0.name()
    }

    /// The modes that are on: those of `sql_mode`, or PostgreSQL's settings.
    #[getter]
    fn modes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyFrozenSet>> {
        PyFrozenSet::new(py, modes(&self.0))
    }

    /// The character set in which SQL of type `bytes` is read, as the server names it. It is None
    /// for SQLite, which reads UTF-8.
    #[getter]
    fn charset(&self) -> Option<&'static str> {
        settings(&self.0).into_iter().find_map(|setting| match setting {
            ("charset", Setting::Name(name)) => Some(name),
            _ => None,
        })
    }

    /// Turns a mode on or off: `ANSI_QUOTES`, or `standard_conforming_strings`.
    ///
    /// Turning a mode off also turns off the combination modes that include it, such as `ANSI`.
    #[pyo3(signature = (mode, on = true))]
    fn set_mode(&mut self, py: Python<'_>, mode: &str, on: bool) -> PyResult<()> {
        // MySQL and MariaDB have `sql_mode`. For the others the mode is appended to the dialect
        // string as `name=on` or `name=off`, and the parser refuses a name that it does not know.
        self.0 = if self.0.nearest_mysql().is_some() {
            with_sql_mode(py, &self.0, mode, on)?
        } else {
            let value = if on { "on" } else { "off" };
            parse(py, &format!("{},{mode}={value}", self.0))?
        };
        Ok(())
    }

    fn __repr__(&self) -> String {
        format!("Dialect('{}')", self.0)
    }

    /// Pickles it as its dialect string.
    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.0.to_string(),))
    }
}
