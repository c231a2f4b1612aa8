//! `lexql._native`: the Rust half of the Python package. The comments on what it exports are
//! Python's docstrings.

mod arrow;
mod dialect;
mod diff;
mod errors;
mod guards;
mod reader;
mod source;
mod statements;
mod text;
mod tokens;

use pyo3::prelude::*;

/// Runs the `lexql` command, and returns its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, args: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| lexql_cli::run(args))
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        arrow::{Column, map_column},
        dialect::Dialect,
        diff::{diff, fix},
        guards::{
            check_read_only, digest, fingerprint, is_read_only, quote_blob, quote_name,
            quote_string, redact,
        },
        reader::{Reader, read},
        run_command,
        statements::{Statement, split},
        tokens::tokens,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("Token", super::tokens::token_type(module.py())?)
    }
}
