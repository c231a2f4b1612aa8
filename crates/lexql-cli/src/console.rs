//! What one run of the command shares: its output and its exit status.

use std::cell::{Cell, RefCell, RefMut};
use std::fmt::Display;
use std::io::ErrorKind;
use std::sync::Arc;

use clap::ColorChoice;

use crate::diagnostic::Severity;
use crate::output::{Output, Part, write_stderr};
use crate::progress::Progress;
use crate::text::escaped;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Clean,
    /// An error in the SQL, or a difference in meaning.
    Found,
    /// Wrong usage, or input or output failed.
    Failed,
}

/// What the console of a thread takes over from the real one.
#[derive(Clone)]
pub(crate) struct Look {
    is_quiet: bool,
    progress: Option<Arc<Progress>>,
}

pub(crate) struct Console {
    output: RefCell<Output>,
    status: Cell<Status>,
    pub(crate) is_quiet: bool,
}

impl Console {
    pub(crate) fn new(colour: ColorChoice, is_quiet: bool) -> Self {
        match colour {
            ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
            ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
            ColorChoice::Auto => {}
        }
        Self { output: RefCell::new(Output::new(None)), status: Cell::new(Status::Clean), is_quiet }
    }

    /// A console that hands all that is written to `relay`.
    pub(crate) fn relaying(
        Look { is_quiet, progress }: Look,
        relay: impl Fn(Part) -> bool + 'static,
    ) -> Self {
        let mut output = Output::new(Some(Box::new(relay)));
        output.progress = progress;
        Self { output: RefCell::new(output), status: Cell::new(Status::Clean), is_quiet }
    }

    pub(crate) fn look(&self) -> Look {
        Look { is_quiet: self.is_quiet, progress: self.out().progress.clone() }
    }

    pub(crate) fn status(&self) -> Status {
        self.status.get()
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

    /// Writes a message that has no place to standard error.
    pub(crate) fn say(&self, severity: Severity, message: impl Display) {
        if severity == Severity::Error || !self.is_quiet {
            self.out().diagnostic(&format!("{severity}: {}\n", escaped(&message.to_string())));
        }
    }

    /// Reports wrong usage, or input that cannot be read.
    pub(crate) fn fail(&self, message: impl Display) {
        self.raise(Status::Failed);
        self.say(Severity::Error, message);
    }

    pub(crate) fn finish(&self) -> Status {
        let mut output = self.out();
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
