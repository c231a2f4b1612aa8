//! `lexql check` prints the errors and warnings of each script, and then their totals.
//!
//! ```text
//! 1 error and 0 warnings in 7 statements of 1 file
//! ```

use lexql::guard::ReadOnly;
use lexql::script::ScriptError;

use crate::args::{CheckArgs, CheckFormat};
use crate::console::Console;
use crate::input::Input;
use crate::listing::Policy;
use crate::report::Checks;
use crate::run::{OpenScript, each_input_with_events};
use crate::session::Setup;
use crate::text::counted;

#[derive(Default)]
struct Totals {
    /// The number of files that were read to their end.
    files: u64,
    statements: u64,
    errors: u64,
    warnings: u64,
}

impl Totals {
    fn add(&mut self, other: &Self) {
        self.files += other.files;
        self.statements += other.statements;
        self.errors += other.errors;
        self.warnings += other.warnings;
    }
}

pub(crate) fn run(console: &Console, args: &CheckArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let guard = read_only_guard(args);
    let checks = Checks {
        policy: Policy::Check { format: args.format, is_strict: args.strict },
        read_only: guard.as_ref(),
        ..Checks::STATEMENTS
    };
    let mut totals = Totals::default();
    each_input_with_events(
        console,
        &Input::scripts(console, &args.read),
        |script, emit| check_script(script, &setup, checks, emit),
        |_input, script_totals| totals.add(&script_totals),
    );
    if !console.is_quiet {
        print_summary(console, &totals, args.format);
    }
    Ok(())
}

/// Runs all checks on one script, and emits its totals, even if it cannot be read to its end.
fn check_script(
    script: OpenScript<'_>,
    setup: &Setup,
    checks: Checks<'_>,
    emit: &mut dyn FnMut(Totals),
) -> Result<(), ScriptError> {
    let outcome = script.each_piece(setup, checks, |piece, report| report.check_tokens(piece));
    emit(Totals {
        files: u64::from(outcome.result.is_ok()),
        statements: outcome.statements,
        errors: outcome.diagnostics.errors,
        warnings: outcome.diagnostics.warnings,
    });
    outcome.result
}

/// Builds the guard that `--read-only` and `--allow-function` ask for.
fn read_only_guard(args: &CheckArgs) -> Option<ReadOnly> {
    if !args.read_only {
        return None;
    }
    Some(args.allow_function.iter().fold(ReadOnly::new(), ReadOnly::with_allowed_function))
}

/// Prints the totals. With `jsonl` they go to standard error, so that the output is only JSON.
fn print_summary(console: &Console, totals: &Totals, format: CheckFormat) {
    let errors = counted(totals.errors, "error", "errors");
    let warnings = counted(totals.warnings, "warning", "warnings");
    let statements = counted(totals.statements, "statement", "statements");
    let files = counted(totals.files, "file", "files");
    let unread = if console.has_failed() { "; some input could not be read" } else { "" };
    let summary = format!("{errors} and {warnings} in {statements} of {files}{unread}\n");
    match format {
        CheckFormat::Jsonl => console.out().put_stderr(&summary),
        _ => console.out().put(summary),
    }
}
