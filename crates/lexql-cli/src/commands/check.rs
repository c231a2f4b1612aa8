//! `lexql check`

use lexql::Batch;

use crate::args::{CheckArgs, CheckFormat};
use crate::console::Console;
use crate::input::Input;
use crate::lint;
use crate::report::Policy;
use crate::run::{Checks, each_input};
use crate::session::Setup;

pub(crate) fn run(console: &Console, args: &CheckArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let policy = Policy::Check { format: args.format, is_strict: args.strict };
    let mut sums = [0; 4];
    each_input(
        console,
        &Input::all(console, &args.read),
        |job, tell| {
            let (mut batch, mut statements) = (Batch::new(), 0);
            let checks = Checks { policy, ..Checks::OF_STATEMENTS };
            let ([errors, warnings, _], result) =
                job.each_piece(&setup, checks, |piece, report| {
                    statements += u64::from(piece.is_statement());
                    lint::check_tokens(piece, report, &mut batch);
                });
            tell([result.is_ok().into(), statements, errors, warnings]);
            result
        },
        |_, counts: [u64; 4]| sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count),
    );
    let [files, statements, errors, warnings] = sums;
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
