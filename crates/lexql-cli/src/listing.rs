//! Which diagnostics of a script are shown, and where.

use std::fmt::Display;
use std::ops::{Index, IndexMut};

use lexql::check::{Finding, Location, Sink};
use lexql::place::Place;

use crate::advice::{AdvisedMessage, DialectFlag};
use crate::args::CheckFormat;
use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Severity};
use crate::text::escaped;

/// This many diagnostics of each severity are shown in full for a file. The rest are counted.
const MAX_SHOWN: u64 = 20;
/// The one rule that is about a whole input. It has no position to show.
const NO_QUERY: &str = "read-only-no-query";

/// What a command does with diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Policy {
    /// They go to standard error, beside its results.
    Beside,
    /// Likewise, and none is an error.
    OnlyWarnings,
    /// Likewise, as positions and codes alone, because a snippet or a message may quote a secret.
    Discreet,
    /// They are its results.
    Check { format: CheckFormat, is_strict: bool },
}

/// A number for each severity.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) errors: u64,
    pub(crate) warnings: u64,
    notes: u64,
}

impl Index<Severity> for Counts {
    type Output = u64;

    fn index(&self, severity: Severity) -> &u64 {
        match severity {
            Severity::Error => &self.errors,
            Severity::Warning => &self.warnings,
            Severity::Note => &self.notes,
        }
    }
}

impl IndexMut<Severity> for Counts {
    fn index_mut(&mut self, severity: Severity) -> &mut u64 {
        match severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Note => &mut self.notes,
        }
    }
}

/// A warning or note that was shown, and how often its message came.
struct ShownMessage {
    severity: Severity,
    message: String,
    place: Place,
    count: u64,
}

/// Counts the diagnostics of one script, and prints those that the policy asks for.
pub(crate) struct Listing<'a> {
    console: &'a Console,
    file: &'a str,
    policy: Policy,
    dialect: DialectFlag,
    found: Counts,
    shown: Counts,
    shown_messages: Vec<ShownMessage>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(
        console: &'a Console,
        file: &'a str,
        policy: Policy,
        dialect: DialectFlag,
    ) -> Self {
        Self {
            console,
            file,
            policy,
            dialect,
            found: Counts::default(),
            shown: Counts::default(),
            shown_messages: Vec::new(),
        }
    }

    /// Counts a diagnostic. Only if it is also shown is `locate` called.
    pub(crate) fn add(
        &mut self,
        mut severity: Severity,
        code: &str,
        message: &dyn Display,
        locate: &mut dyn FnMut() -> Location,
    ) {
        if severity == Severity::Error && self.policy == Policy::OnlyWarnings {
            severity = Severity::Warning;
        }
        self.found[severity] += 1;
        if self.is_failure(severity) {
            self.console.raise(Status::Found);
        } else if self.console.is_quiet {
            return;
        }

        let message = match self.policy {
            Policy::Discreet => code.replace('-', " "),
            _ => message.to_string(),
        };
        if self.is_abridged() {
            let first = self.shown_messages.iter_mut().find(|shown| shown.message == message);
            if let Some(first) = first {
                first.count += 1;
                return;
            }
            if self.shown[severity] == MAX_SHOWN {
                return;
            }
        }

        let location = locate();
        let place = location.place;
        self.show(&Diagnostic { severity, code, message: &message, file: self.file, location });
        self.shown[severity] += 1;
        if self.is_abridged() && severity != Severity::Error {
            self.shown_messages.push(ShownMessage { severity, message, place, count: 1 });
        }
    }

    fn is_failure(&self, severity: Severity) -> bool {
        match severity {
            Severity::Error => true,
            Severity::Warning => matches!(self.policy, Policy::Check { is_strict: true, .. }),
            Severity::Note => false,
        }
    }

    /// A person wants to hear a thing once. A program wants every position.
    fn is_abridged(&self) -> bool {
        !matches!(
            self.policy,
            Policy::Check { format: CheckFormat::Concise | CheckFormat::Jsonl, .. }
        )
    }

    fn show(&self, diagnostic: &Diagnostic<'_>) {
        match self.policy {
            Policy::Check { format: CheckFormat::Jsonl, .. } => {
                diagnostic.put_json(&mut self.console.out());
            }
            Policy::Check { format: CheckFormat::Concise, .. } | Policy::Discreet => {
                self.print(&diagnostic.concise());
            }
            Policy::Check { .. } => self.print(&(diagnostic.in_full(true) + "\n")),
            Policy::Beside | Policy::OnlyWarnings => self.print(&diagnostic.in_full(false)),
        }
    }

    fn print(&self, coloured: &str) {
        match self.policy {
            Policy::Check { .. } => self.console.out().put_coloured(coloured),
            _ => self.console.out().diagnostic(coloured),
        }
    }

    /// Says what was not shown, and returns how many diagnostics there were.
    pub(crate) fn finish(self) -> Counts {
        let file = escaped(self.file);
        let mut accounted_for = self.shown;
        for &ShownMessage { severity, place, count, .. } in &self.shown_messages {
            if count > 1 {
                accounted_for[severity] += count - 1;
                let name = severity.name();
                self.print(&format!(
                    "{severity}: {file}: the {name} at {place} holds for {count} places in all\n"
                ));
            }
        }
        for severity in Severity::ALL {
            let count = self.found[severity];
            if self.shown[severity] > 0 && count > accounted_for[severity] {
                let name = severity.name();
                self.print(&format!(
                    "{severity}: {file}: {count} {name}s in all; the first {MAX_SHOWN} are shown\n"
                ));
            }
        }
        self.found
    }
}

impl Sink for Listing<'_> {
    fn report(&mut self, finding: Finding<'_>, locate: &mut dyn FnMut() -> Location) {
        if finding.code == NO_QUERY {
            self.found.errors += 1;
            self.console.raise(Status::Found);
            self.console.say(Severity::Error, format_args!("{}: {}", self.file, finding.message));
            return;
        }
        let message = AdvisedMessage { finding, dialect: self.dialect };
        self.add(finding.severity.into(), finding.code, &message, locate);
    }
}
