//! The loops over the inputs, and over the pieces of each.

use std::io::{self, ErrorKind, IsTerminal};
use std::sync::Arc;

use lexql::AnyDialect;
use lexql::script::{Piece, ScriptError, ScriptReader};

use crate::console::Console;
use crate::input::{Input, Watched};
use crate::listing::Counts;
use crate::parallel;
use crate::progress::Progress;
use crate::report::{Checks, Report};
use crate::session::Setup;

/// One input that is open, and the console for what is written of it.
pub(crate) struct Job<'a> {
    pub(crate) console: &'a Console,
    pub(crate) input: &'a Input<'a>,
    pub(crate) source: Watched<'a>,
}

/// Calls `read` on each input, maybe on several at once. One that fails does not stop the others.
/// What must be known across inputs, `read` tells to `merge`, which hears it in their order.
pub(crate) fn each_input<T: Send + 'static>(
    console: &Console,
    inputs: &[Input<'_>],
    read: impl Fn(Job<'_>, &mut dyn FnMut(T)) -> Result<(), ScriptError> + Sync,
    mut merge: impl FnMut(&Input<'_>, T),
) {
    let read = |console: &Console, input: &Input<'_>, tell: &mut dyn FnMut(T)| {
        let source = input.open(console).map_err(ScriptError::from);
        let result = source.and_then(|source| read(Job { console, input, source }, tell));
        if let Some(error) = result.err().filter(|_| console.out().error().is_none()) {
            console.fail(format_args!("{}: {error}{}", input.name, advice(input, &error)));
        }
    };
    show_progress(console, inputs);
    match parallel::threads_for(inputs) {
        1 => {
            for input in inputs.iter().take_while(|_| console.out().error().is_none()) {
                read(console, input, &mut |news| merge(input, news));
            }
        }
        threads => parallel::each_input(console, (inputs, threads), read, merge),
    }
    console.out().progress = None;
}

pub(crate) fn show_progress(console: &Console, inputs: &[Input<'_>]) {
    let total: Option<u64> = inputs.iter().map(|input| input.len).sum();
    let total = total.filter(|_| !console.is_quiet && io::stderr().is_terminal());
    console.out().progress = total.map(|total| Arc::new(Progress::new(total)));
}

fn advice(input: &Input<'_>, error: &ScriptError) -> &'static str {
    match error {
        ScriptError::TooLong { .. } => "; --max-statement changes that",
        ScriptError::Io(error)
            if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
                && input.looks_like_sql() =>
        {
            "; to read this text as SQL, put -e before it"
        }
        _ => "",
    }
}

/// How the reading of one script went.
pub(crate) struct Outcome {
    pub(crate) statements: u64,
    pub(crate) diagnostics: Counts,
    /// An error if reading stopped early.
    pub(crate) result: Result<(), ScriptError>,
}

impl Job<'_> {
    /// Calls `visit` on each piece, and runs the rules around it.
    pub(crate) fn each_piece(
        self,
        Setup { session, options }: &Setup,
        checks: Checks<'_>,
        mut visit: impl FnMut(&Piece<'_, AnyDialect>, &mut Report<'_>),
    ) -> Outcome {
        let mut report = Report::new(self.console, &self.input.name, session, options, checks);
        let mut reader = ScriptReader::with_options(session, self.source, options.clone());
        let result = loop {
            match reader.next_notable(checks.sees_every_piece) {
                Ok(Some(ref piece)) => {
                    report.start_piece(piece);
                    visit(piece, &mut report);
                    report.end_piece(piece);
                }
                Ok(None) => break Ok(()),
                Err(error) => break Err(error),
            }
        };
        let statements = report.statement_count();
        let diagnostics = report.finish(result.as_ref().err());
        Outcome { statements, diagnostics, result }
    }
}
