//! The `lexql` command.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    lexql_cli::run(std::env::args_os()).into()
}
