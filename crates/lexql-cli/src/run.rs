//! The two loops that most commands share: over the inputs, and over the pieces of one input.

use std::io::{self, ErrorKind, IsTerminal};
use std::sync::Arc;

use lexql::AnyDialect;
use lexql::script::{Piece, ScriptError, ScriptReader};

use crate::console::Console;
use crate::input::{Input, InputReader};
use crate::listing::Counts;
use crate::parallel;
use crate::progress::Progress;
use crate::report::{Checks, Report};
use crate::session::Setup;

/// An input that has been opened, with the console of the thread that reads it.
pub(crate) struct OpenScript<'a> {
    pub(crate) console: &'a Console,
    pub(crate) input: &'a Input<'a>,
    pub(crate) reader: InputReader<'a>,
}

/// How the reading of one script went.
pub(crate) struct Outcome {
    pub(crate) statements: u64,
    pub(crate) diagnostics: Counts,
    /// This is an error if reading stopped early.
    pub(crate) result: Result<(), ScriptError>,
}

impl OpenScript<'_> {
    /// Splits the script into pieces, and calls `visit` on each, with the checks running around it.
    pub(crate) fn each_piece(
        self,
        Setup { session, options }: &Setup,
        checks: Checks<'_>,
        mut visit: impl FnMut(&Piece<'_, AnyDialect>, &mut Report<'_>),
    ) -> Outcome {
        let mut report = Report::new(self.console, &self.input.name, session, options, checks);
        let mut pieces = ScriptReader::with_options(session, self.reader, options.clone());
        let result = loop {
            // This reads the next piece. With `false` it may skip a plain `;` and its line ends.
            match pieces.next_notable(checks.sees_every_piece) {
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

/// Opens each input and calls `read` on it, maybe on several threads. The output is in the order of
/// the inputs. An input that fails is reported, and does not stop the others.
pub(crate) fn each_input(
    console: &Console,
    inputs: &[Input<'_>],
    read: impl Fn(OpenScript<'_>) -> Result<(), ScriptError> + Sync,
) {
    each_input_with_events(console, inputs, |script, _emit| read(script), |_input, ()| {});
}

/// Does what [`each_input`] does, for a command that keeps state across its inputs, such as totals.
///
/// `read` may run on any thread, so it cannot change that state. It emits events through its second
/// argument instead, and `merge` receives them on this thread, in the order of the inputs.
pub(crate) fn each_input_with_events<Event: Send + 'static>(
    console: &Console,
    inputs: &[Input<'_>],
    read: impl Fn(OpenScript<'_>, &mut dyn FnMut(Event)) -> Result<(), ScriptError> + Sync,
    mut merge: impl FnMut(&Input<'_>, Event),
) {
    let open_and_read = |console: &Console, input: &Input<'_>, emit: &mut dyn FnMut(Event)| {
        let result = match input.open(console) {
            Ok(reader) => read(OpenScript { console, input, reader }, emit),
            Err(error) => Err(error.into()),
        };
        if let Err(error) = result {
            report_read_error(console, input, &error);
        }
    };
    start_progress(console, inputs);
    let thread_count = parallel::thread_count(inputs);
    if thread_count > 1 {
        parallel::each_input(console, inputs, thread_count, open_and_read, merge);
    } else {
        for input in inputs {
            if console.out().has_stopped() {
                break;
            }
            open_and_read(console, input, &mut |event| merge(input, event));
        }
    }
    end_progress(console);
}

/// Reports why an input could not be read to its end, and what to do about it.
fn report_read_error(console: &Console, input: &Input<'_>, error: &ScriptError) {
    // Reading is aborted on purpose once the output has stopped.
    if console.out().has_stopped() {
        return;
    }
    let advice = match error {
        ScriptError::TooLong { .. } => "; raise the limit with --max-statement",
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

/// Sets up the progress bar, if it is wanted and the size of every input is known.
pub(crate) fn start_progress(console: &Console, inputs: &[Input<'_>]) {
    if console.is_quiet || !io::stderr().is_terminal() {
        return;
    }
    let total_bytes: Option<u64> = inputs.iter().map(|input| input.len).sum();
    if let Some(total_bytes) = total_bytes {
        console.out().progress = Some(Arc::new(Progress::new(total_bytes)));
    }
}

/// Takes the progress bar off the terminal.
pub(crate) fn end_progress(console: &Console) {
    console.out().progress = None;
}
