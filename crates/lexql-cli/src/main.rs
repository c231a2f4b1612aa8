//! The `lexql` command: arguments and printing. All lexing is the library's.
#![forbid(unsafe_code)]

mod args;
mod commands;
mod encoding;
mod input;
mod json;
mod line;
mod output;
mod report;
mod run;
mod text;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use run::{Run, Status};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let run = Run::new();
    let result = match &cli.command {
        Command::Tokens(args) => commands::tokens::run(&run, args),
        Command::Split(args) => commands::split::run(&run, args),
        Command::Diff(args) => commands::diff::run(&run, args),
        Command::Digest(args) => commands::digest::run(&run, args),
        Command::Keywords(args) => commands::keywords::run(&run, args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "lexql", &mut script);
            run.out().put(&script);
            Ok(())
        }
    };
    if let Err(usage) = result {
        run.fail(usage);
    }
    match run.finish() {
        Status::Clean => ExitCode::SUCCESS,
        Status::Found => ExitCode::from(1),
        Status::Failed => ExitCode::from(2),
    }
}
