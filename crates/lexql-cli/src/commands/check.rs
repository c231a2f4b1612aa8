//! `lexql check`

use lexql::Batch;

use crate::args::{CheckArgs, CheckFormat};
use crate::console::Console;
use crate::lint::{self, Lints};
use crate::report::{Policy, Report};
use crate::run::{each_input, each_piece};
use crate::session::Setup;

pub(crate) fn run(console: &Console, args: &CheckArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let policy = Policy::Check { format: args.format, is_strict: args.strict };
    let (mut batch, [mut files, mut statements, mut errors, mut warnings]) = (Batch::new(), [0; 4]);
    each_input(console, &args.read, |input, source| {
        let checkers =
            (Report::new(console, &input.name, policy), Some(Lints::new(&setup.session, "-d")));
        let (counts, result) = each_piece(source, &setup, checkers, |piece, report| {
            statements += u64::from(piece.is_statement());
            lint::check_tokens(piece, report, &mut batch);
        });
        (files, errors, warnings) =
            (files + u64::from(result.is_ok()), errors + counts[0], warnings + counts[1]);
        result
    });
    let [files, statements, errors, warnings] =
        [(files, "file"), (statements, "statement"), (errors, "error"), (warnings, "warning")]
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
    let unread = if console.has_failed() { "; not all could be read" } else { "" };
    let summary = format!("{errors} and {warnings} in {statements} of {files}{unread}\n");
    match args.format {
        _ if console.is_quiet => {}
        CheckFormat::Jsonl => console.out().diagnostic(&summary),
        _ => console.out().put(summary),
    }
    Ok(())
}
