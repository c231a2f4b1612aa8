//! The `lexql` command. It parses arguments and prints results, and leaves all lexing to the
//! library.
//!
//! To follow a command from start to end, read these modules in order:
//!
//! 1. `args` parses the command line, and `session` turns the options into a dialect.
//! 2. `input` finds the files, and `run` reads each of them, with `parallel` if there are several.
//! 3. The library splits a file into *pieces*: statements, terminators, client commands, and the
//!    whitespace and comments between them. A module of `commands` handles each piece.
//! 4. Meanwhile `report` runs the library's checks on the piece, and `listing` shows what they
//!    find.
//! 5. `console` and `output` buffer what is printed, and `json`, `line` and `text` format it.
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
use console::Console;

/// Runs the command with `args`, the first of which is its name, and returns its exit status.
/// On wrong usage, and after printing help, it ends the process.
#[doc(hidden)]
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::from_args(args);
    let console = &Console::new(cli.color, cli.quiet);
    session::note_stand_ins(console, &cli.command);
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
            print_completions(console, *shell);
            Ok(())
        }
    };
    if let Err(usage_error) = result {
        console.fail(usage_error);
    }
    console.finish().exit_code()
}

fn print_completions(console: &Console, shell: clap_complete::Shell) {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lexql", &mut script);
    console.out().put(&script);
}
