//! The `lexql` command: arguments and printing. All lexing is the library's.
#![forbid(unsafe_code)]

mod args;
mod commands;
mod console;
mod diagnostic;
mod input;
mod json;
mod line;
mod lint;
mod output;
mod parallel;
mod progress;
mod report;
mod run;
mod session;
mod text;

use std::process::ExitCode;

use clap::CommandFactory;

use args::{Cli, Command};
use console::{Console, Status};

fn main() -> ExitCode {
    let cli = Cli::from_env();
    let console = &Console::new(cli.color, cli.quiet);
    let result = match &cli.command {
        Command::Tokens(args) => commands::tokens::run(console, args),
        Command::Split(args) => commands::split::run(console, args),
        Command::Check(args) => commands::check::run(console, args),
        Command::Diff(args) if args.fix => commands::fix::run(console, args),
        Command::Diff(args) => commands::diff::run(console, args),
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
        Status::Clean => ExitCode::SUCCESS,
        Status::Found => ExitCode::from(1),
        Status::Failed => ExitCode::from(2),
    }
}
