//! The loops over the inputs, and over the pieces of each.

use std::io::ErrorKind;

use lexql::AnyDialect;
use lexql::script::{Piece, ScriptError, ScriptReader};

use crate::args::ReadArgs;
use crate::console::Console;
use crate::input::{Input, Watched};
use crate::lint::Lints;
use crate::report::{Policy, Report};
use crate::session::Setup;

/// Calls `read` on each input. One that fails does not stop the others.
pub(crate) fn each_input(
    console: &Console,
    args: &ReadArgs,
    mut read: impl FnMut(&Input<'_>, Watched<'_>) -> Result<(), ScriptError>,
) {
    for input in Input::all(console, args) {
        let result =
            input.open(console).map_err(ScriptError::from).and_then(|source| read(&input, source));
        console.out().progress = None;
        if console.out().error().is_some() {
            return;
        }
        if let Err(error) = result {
            let advice = match &error {
                ScriptError::TooLong { .. } => "; --max-statement changes that",
                ScriptError::Io(error)
                    if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
                        && input.looks_like_sql() =>
                {
                    "; to read this text as SQL, put -e before it"
                }
                _ => "",
            };
            console.fail(format_args!("{}: {error}{advice}", input.name));
        }
    }
}

/// Calls `visit` on each piece of one script, and then reports its notices. Returns the count of
/// each severity, and why reading stopped early.
pub(crate) fn each_piece(
    source: Watched<'_>,
    Setup { session, options }: &Setup,
    (mut report, mut lints): (Report<'_>, Option<Lints>),
    mut visit: impl FnMut(&Piece<'_, AnyDialect>, &mut Report<'_>),
) -> ([u64; 3], Result<(), ScriptError>) {
    let mut reader = ScriptReader::with_options(session, source, options.clone());
    let result = loop {
        match reader.next_piece() {
            Ok(Some(piece)) => {
                // A file of the wrong kind is said first, because it explains what follows.
                if let Some(lints) = &mut lints {
                    lints.check(&piece, &mut report);
                }
                visit(&piece, &mut report);
                report.notices(&piece);
                report.end_piece(&piece);
            }
            end => break end.map(drop),
        }
    };
    if let Some(lints) = lints {
        lints.finish(&mut report);
    }
    (report.finish(), result)
}

/// As [`each_piece`], for a command whose diagnostics stand beside its results.
pub(crate) fn read_script(
    console: &Console,
    (input, source): (&Input<'_>, Watched<'_>),
    setup: &Setup,
    visit: impl FnMut(&Piece<'_, AnyDialect>, &mut Report<'_>),
) -> Result<(), ScriptError> {
    let report = Report::new(console, &input.name, Policy::Beside);
    each_piece(source, setup, (report, Some(Lints::new(&setup.session, "-d"))), visit).1
}
