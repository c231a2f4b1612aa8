//! The console holds what one run of the command shares: its output and its exit status.

use std::cell::{Cell, RefCell, RefMut};
use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::sync::Arc;

use clap::ColorChoice;

use crate::diagnostic::Severity;
use crate::output::{Output, Relay, write_stderr};
use crate::progress::Progress;
use crate::text::escaped;

/// How the run has gone, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    /// The SQL has an error, or a diff has a difference in meaning.
    ProblemInSql,
    /// The arguments are wrong, or reading or writing failed.
    Failed,
}

impl Status {
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::ProblemInSql => 1,
            Self::Failed => 2,
        }
    }
}

/// What the console of a worker thread inherits from the main console.
#[derive(Clone)]
pub(crate) struct WorkerSettings {
    is_quiet: bool,
    progress: Option<Arc<Progress>>,
}

/// The output and the exit status. Each thread has a console of its own.
///
/// The command, its report and its input all write to it, so it is shared by `&` reference.
pub(crate) struct Console {
    output: RefCell<Output>,
    status: Cell<Status>,
    pub(crate) is_quiet: bool,
}

impl Console {
    /// Creates the main console, and sets the choice of colour for the whole process.
    pub(crate) fn new(colour: ColorChoice, is_quiet: bool) -> Self {
        match colour {
            ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
            ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
            ColorChoice::Auto => {}
        }
        Self::with_output(Output::new(None), is_quiet)
    }

    /// Creates the console of a worker thread, which hands all that is written to `relay`.
    pub(crate) fn for_worker(settings: WorkerSettings, relay: Relay) -> Self {
        let mut output = Output::new(Some(relay));
        output.progress = settings.progress;
        Self::with_output(output, settings.is_quiet)
    }

    fn with_output(output: Output, is_quiet: bool) -> Self {
        Self { output: RefCell::new(output), status: Cell::new(Status::Success), is_quiet }
    }

    pub(crate) fn worker_settings(&self) -> WorkerSettings {
        WorkerSettings { is_quiet: self.is_quiet, progress: self.out().progress.clone() }
    }

    /// Borrows the output. Drop the borrow before reporting a diagnostic, which needs it too.
    pub(crate) fn out(&self) -> RefMut<'_, Output> {
        self.output.borrow_mut()
    }

    pub(crate) fn status(&self) -> Status {
        self.status.get()
    }

    /// Sets the exit status, unless it is already worse.
    pub(crate) fn raise_status(&self, status: Status) {
        self.status.set(self.status.get().max(status));
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.status.get() == Status::Failed
    }

    /// Writes a message that has no position to standard error. `--quiet` keeps only errors.
    pub(crate) fn message(&self, severity: Severity, message: impl Display) {
        if severity == Severity::Error || !self.is_quiet {
            self.out().put_stderr(&format!("{severity}: {}\n", escaped(&message.to_string())));
        }
    }

    /// Reports wrong arguments or an input that cannot be read, and makes the run fail.
    pub(crate) fn fail(&self, message: impl Display) {
        self.raise_status(Status::Failed);
        self.message(Severity::Error, message);
    }

    /// Flushes the output, and returns the final status.
    pub(crate) fn finish(&self) -> Status {
        let mut output = self.out();
        output.flush();
        if output.error().is_some_and(report_write_error) {
            Status::Failed
        } else {
            self.status.get()
        }
    }
}

/// Reports why standard output could not be written, and returns whether that makes the run fail. A
/// reader that has closed the pipe, as `head` does, is no failure.
pub(crate) fn report_write_error(error: &io::Error) -> bool {
    if error.kind() == ErrorKind::BrokenPipe {
        return false;
    }
    write_stderr(&format!("{}: cannot write the output: {error}\n", Severity::Error));
    true
}
