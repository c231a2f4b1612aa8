//! `lexql check`

use lexql::guard::ReadOnly;

use crate::args::{CheckArgs, CheckFormat};
use crate::console::Console;
use crate::input::Input;
use crate::listing::Policy;
use crate::report::Checks;
use crate::run::{Job, each_input};
use crate::session::Setup;
use crate::text::counted;

#[derive(Default)]
struct Totals {
    /// Those that were read to their end.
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
        ..Checks::OF_STATEMENTS
    };
    let check_file = |job: Job<'_>, tell: &mut dyn FnMut(Totals)| {
        let outcome = job.each_piece(&setup, checks, |piece, report| report.tokens(piece));
        tell(Totals {
            files: u64::from(outcome.result.is_ok()),
            statements: outcome.statements,
            errors: outcome.diagnostics.errors,
            warnings: outcome.diagnostics.warnings,
        });
        outcome.result
    };
    let mut totals = Totals::default();
    let inputs = Input::all(console, &args.read);
    each_input(console, &inputs, check_file, |_, of_file| totals.add(&of_file));
    if !console.is_quiet {
        print_summary(console, &totals, args.format);
    }
    Ok(())
}

fn read_only_guard(args: &CheckArgs) -> Option<ReadOnly> {
    if !args.read_only {
        return None;
    }
    Some(args.allow_function.iter().fold(ReadOnly::new(), ReadOnly::with_allowed_function))
}

fn print_summary(console: &Console, totals: &Totals, format: CheckFormat) {
    let errors = counted(totals.errors, "error", "errors");
    let warnings = counted(totals.warnings, "warning", "warnings");
    let statements = counted(totals.statements, "statement", "statements");
    let files = counted(totals.files, "file", "files");
    let unread = if console.has_failed() { "; not all could be read" } else { "" };
    let summary = format!("{errors} and {warnings} in {statements} of {files}{unread}\n");
    match format {
        CheckFormat::Jsonl => console.out().diagnostic(&summary),
        _ => console.out().put(summary),
    }
}
