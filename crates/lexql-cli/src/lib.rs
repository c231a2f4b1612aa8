//! The `lexql` command: arguments and printing. All lexing is the library's.
//!
//! This is a library only so that the Python package can hold the command too.
#![forbid(unsafe_code)]

mod advice;
mod args;
mod commands;
mod console;
mod diagnostic;
mod input;
mod json;
mod line;
mod listing;
mod output;
mod parallel;
mod progress;
mod report;
mod run;
mod session;
mod text;

use std::ffi::OsString;

use clap::CommandFactory;

use args::{Cli, Command};
use console::{Console, Status};

/// Runs the command with `args`, the first of which is its name, and returns its exit status.
/// On wrong usage, and after printing help, it ends the process.
#[doc(hidden)]
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::from_args(args);
    let console = &Console::new(cli.color, cli.quiet);
    let result = match &cli.command {
        Command::Tokens(args) => commands::tokens::run(console, args),
        Command::Split(args) => commands::split::run(console, args),
        Command::Check(args) => commands::check::run(console, args),
        Command::Diff(args) if args.fix => commands::fix::run(console, args),
        Command::Diff(args) => commands::diff::run(console, args),
        Command::Tables(args) => commands::tables::run(console, args),
        Command::Redact(args) => commands::redact::run(console, args),
        Command::Digest(args) => commands::digest::run(console, args),
        Command::Log(args) => commands::log::run(console, args),
        Command::Keywords(args) => commands::keywords::run(console, args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "lexql", &mut script);
            console.out().put(&script);
            Ok(())
        }
    };
    if let Err(usage) = result {
        console.fail(usage);
    }
    match console.finish() {
        Status::Clean => 0,
        Status::Found => 1,
        Status::Failed => 2,
    }
}
