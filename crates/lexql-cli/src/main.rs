//! The `lexql` binary. All of its work is in this crate's library, which the Python package shares.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    lexql_cli::run(std::env::args_os()).into()
}
