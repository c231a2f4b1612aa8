//! Sessions, as a string or as an object.

use lexql::binding::Failure;
use lexql::script::ScriptDialect;
use lexql::script::client::Setting;
use lexql::{AnyDialect, MySql};
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyString, PyType};

use crate::errors::{raise, wrong_type};

/// The argument `dialect`.
pub(crate) struct Session(pub(crate) AnyDialect);

impl Session {
    pub(crate) fn mysql() -> Self {
        Self(MySql::default().into())
    }
}

fn parse(py: Python<'_>, text: &str) -> PyResult<AnyDialect> {
    text.parse::<AnyDialect>().map_err(|error| raise(py, error))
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

fn settings(session: &AnyDialect) -> Vec<(&'static str, Setting)> {
    session.clone().client().settings()
}

fn modes(session: &AnyDialect) -> Vec<&'static str> {
    let on = |(name, setting)| match setting {
        Setting::Names(modes) => modes,
        Setting::Name("on") => vec![name],
        _ => Vec::new(),
    };
    settings(session).into_iter().flat_map(on).collect()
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

    /// The character set of `bytes`, as the server names it. None for SQLite, which reads UTF-8.
    #[getter]
    fn charset(&self) -> Option<&'static str> {
        settings(&self.0).into_iter().find_map(|setting| match setting {
            ("charset", Setting::Name(name)) => Some(name),
            _ => None,
        })
    }

    /// Turns a mode on or off: `ANSI_QUOTES`, or `standard_conforming_strings`.
    ///
    /// A mode that goes off takes along those that imply it, such as `ANSI`.
    #[pyo3(signature = (mode, on = true))]
    fn set_mode(&mut self, py: Python<'_>, mode: &str, on: bool) -> PyResult<()> {
        let text = self.0.to_string();
        if self.0.nearest_mysql().is_none() {
            self.0 = parse(py, &format!("{text},{mode}={}", if on { "on" } else { "off" }))?;
            return Ok(());
        }
        let (server, options) = text.split_once(',').unwrap_or((&text, ""));
        let has_mode = |option: &str| -> PyResult<bool> {
            let implied = modes(&parse(py, &format!("{server},{option}"))?);
            Ok(implied.iter().any(|implied| implied.eq_ignore_ascii_case(mode)))
        };
        if !has_mode(mode)? {
            let message = format!("`{mode}` is no mode");
            return Err(raise(py, Failure::new("DialectError", "unknown-name", message)));
        }
        let mut kept = vec![server];
        for option in options.split(',') {
            kept.extend((on || !has_mode(option)?).then_some(option));
        }
        kept.extend(on.then_some(mode));
        self.0 = parse(py, &kept.join(","))?;
        Ok(())
    }

    fn __repr__(&self) -> String {
        format!("Dialect('{}')", self.0)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.0.to_string(),))
    }
}
