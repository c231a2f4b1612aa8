//! What one run of the command shares: its output, its exit status, and the loop over the inputs.

use std::cell::{Cell, RefCell, RefMut};
use std::fmt::Display;
use std::io::ErrorKind;

use lexql::AnyDialect;
use lexql::script::{Piece, ScriptError, ScriptOptions, ScriptReader};

use crate::args::ReadArgs;
use crate::input::{Input, Watched};
use crate::output::{Output, write_stderr};
use crate::report::{Report, Severity};
use crate::text::escaped;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Clean,
    /// An error in the SQL, or a difference in meaning.
    Found,
    /// Wrong usage, or input or output failed.
    Failed,
}

pub(crate) struct Run {
    output: RefCell<Output>,
    status: Cell<Status>,
}

impl Run {
    pub(crate) fn new() -> Self {
        Self { output: RefCell::new(Output::new()), status: Cell::new(Status::Clean) }
    }

    pub(crate) fn out(&self) -> RefMut<'_, Output> {
        self.output.borrow_mut()
    }

    pub(crate) fn raise(&self, status: Status) {
        self.status.set(self.status.get().max(status));
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.status.get() == Status::Failed
    }

    /// Reports wrong usage, or input that cannot be read.
    pub(crate) fn fail(&self, message: impl Display) {
        self.raise(Status::Failed);
        self.out().diagnostic(&format!("{}: {}\n", Severity::Error, escaped(&message.to_string())));
    }

    /// Calls `read` on each input. One that fails does not stop the others.
    pub(crate) fn each_input(
        &self,
        args: &ReadArgs,
        mut read: impl FnMut(&Input<'_>, Watched<'_>) -> Result<(), ScriptError>,
    ) {
        for input in Input::all(args) {
            let result =
                input.open(self).map_err(ScriptError::from).and_then(|source| read(&input, source));
            self.out().progress = None;
            if self.out().error().is_some() {
                return;
            }
            if let Err(error) = result {
                let is_limit = matches!(error, ScriptError::TooLong { .. });
                let advice = if is_limit { "; --max-statement changes that" } else { "" };
                self.fail(format_args!("{}: {error}{advice}", input.name));
            }
        }
    }

    /// Calls `visit` on each piece of one script, with a report that knows where the piece starts.
    pub(crate) fn each_piece(
        &self,
        (input, source): (&Input<'_>, Watched<'_>),
        (session, options): &(AnyDialect, ScriptOptions),
        mut visit: impl FnMut(&Piece<'_, AnyDialect>, &mut Report<'_>),
    ) -> Result<(), ScriptError> {
        let mut reader = ScriptReader::with_options(session, source, options.clone());
        let mut report = Report::new(self, input, session);
        let result = loop {
            match reader.next_piece() {
                Ok(Some(piece)) => {
                    visit(&piece, &mut report);
                    report.end_piece(&piece);
                }
                end => break end.map(drop),
            }
        };
        report.finish();
        result
    }

    pub(crate) fn finish(self) -> Status {
        let mut output = self.output.into_inner();
        output.flush();
        match output.error() {
            Some(error) if error.kind() != ErrorKind::BrokenPipe => {
                write_stderr(&format!("{}: cannot write the output: {error}\n", Severity::Error));
                Status::Failed
            }
            _ => self.status.get(),
        }
    }
}
