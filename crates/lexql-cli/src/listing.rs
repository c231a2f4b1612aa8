//! Decides which diagnostics of a script are shown, in which form, and on which stream.
//!
//! A broken dump can have millions of errors. Output for people is therefore abridged: a repeated
//! warning is shown once, and past a limit the diagnostics are only counted.

use std::fmt::{Display, Write};
use std::ops::{Index, IndexMut};

use lexql::check::{Advice, Finding, Location, Rule, Sink};
use lexql::place::Place;

use crate::advice::{AdvisedMessage, DialectFlag};
use crate::args::CheckFormat;
use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Severity};
use crate::text::escaped;

/// Abridged output shows this many diagnostics of each severity for a file.
const MAX_SHOWN: u64 = 20;
/// The code of the one rule that is about a whole input. It has no position to show.
const NO_QUERY: &str = "read-only-no-query";

/// What a command does with diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Policy {
    /// They go to standard error, while the command's results go to standard output.
    Stderr,
    /// They go to standard error, and errors are lowered to warnings.
    StderrAsWarnings,
    /// Only their positions and codes go to standard error, because a snippet or a message may
    /// quote a secret.
    StderrRedacted,
    /// They go to standard error without a snippet, and with the description of their rule in place
    /// of a message that may quote a literal.
    StderrDescribed,
    /// They are the results of `lexql check`, and go to standard output.
    Check { format: CheckFormat, is_strict: bool },
}

impl Policy {
    /// Whether a diagnostic of this severity makes the exit status 1.
    fn is_failure(self, severity: Severity) -> bool {
        match severity {
            Severity::Error => true,
            Severity::Warning => matches!(self, Self::Check { is_strict: true, .. }),
            Severity::Note => false,
        }
    }

    /// Whether repeats are left out. The formats for programs have every diagnostic.
    fn is_abridged(self) -> bool {
        !matches!(self, Self::Check { format: CheckFormat::Concise | CheckFormat::Jsonl, .. })
    }
}

/// A number of diagnostics for each severity.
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

/// A warning or note that has been shown.
struct ShownMessage {
    severity: Severity,
    message: String,
    position: Place,
    /// How often the same message came again, and was not shown.
    repeats: u64,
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
    /// The message of the current diagnostic. Its memory is reused for the next.
    message: String,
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
            message: String::new(),
        }
    }

    /// Counts a diagnostic, and shows it unless `--quiet` or abridging leaves it out. Finding its
    /// line and column takes time, so `locate` is called only if it is shown.
    pub(crate) fn add(
        &mut self,
        mut severity: Severity,
        code: &str,
        message: &dyn Display,
        locate: &mut dyn FnMut() -> Location,
    ) {
        if severity == Severity::Error && self.policy == Policy::StderrAsWarnings {
            severity = Severity::Warning;
        }
        self.found[severity] += 1;
        // `--quiet` hides only the diagnostics that do not affect the exit status.
        if self.policy.is_failure(severity) {
            self.console.raise_status(Status::ProblemInSql);
        } else if self.console.is_quiet {
            return;
        }

        // An error is never counted as a repeat, so past the limit its message is not needed.
        if self.policy.is_abridged()
            && severity == Severity::Error
            && self.shown.errors == MAX_SHOWN
        {
            return;
        }

        self.message.clear();
        // Writing to a `String` cannot fail.
        let _ = match self.policy {
            Policy::StderrRedacted => self.message.write_str(&code.replace('-', " ")),
            _ => write!(self.message, "{message}"),
        };
        let message = &self.message;
        if self.policy.is_abridged() {
            let first = self.shown_messages.iter_mut().find(|shown| shown.message == *message);
            if let Some(first) = first {
                first.repeats += 1;
                return;
            }
            if self.shown[severity] == MAX_SHOWN {
                return;
            }
        }

        let location = locate();
        let position = location.place;
        self.show(&Diagnostic { severity, code, message, file: self.file, location });
        self.shown[severity] += 1;
        // An error is shown again when it repeats, so its message is not remembered.
        if self.policy.is_abridged() && severity != Severity::Error {
            let message = message.clone();
            self.shown_messages.push(ShownMessage { severity, message, position, repeats: 0 });
        }
    }

    /// Prints a diagnostic in the form that the policy asks for.
    fn show(&self, diagnostic: &Diagnostic<'_>) {
        match self.policy {
            Policy::Stderr | Policy::StderrAsWarnings => self.print(&diagnostic.in_full()),
            Policy::StderrRedacted | Policy::StderrDescribed => self.print(&diagnostic.concise()),
            Policy::Check { format, .. } => match format {
                CheckFormat::Text => self.print(&(diagnostic.in_full_with_code() + "\n")),
                CheckFormat::Concise => diagnostic.put_concise(&mut self.console.out()),
                CheckFormat::Jsonl => diagnostic.put_json(&mut self.console.out()),
            },
        }
    }

    /// Prints text to the stream that the policy asks for.
    fn print(&self, coloured: &str) {
        match self.policy {
            Policy::Check { .. } => self.console.out().put_coloured(coloured),
            _ => self.console.out().put_stderr(coloured),
        }
    }

    /// Says how many diagnostics were left out, and returns how many there were in all.
    pub(crate) fn finish(self) -> Counts {
        let file = escaped(self.file);
        let mut accounted_for = self.shown;
        for &ShownMessage { severity, position, repeats, .. } in &self.shown_messages {
            if repeats > 0 {
                accounted_for[severity] += repeats;
                let name = severity.name();
                let total = repeats + 1;
                self.print(&format!(
                    "{severity}: {file}: the {name} at {position} occurs {total} times in total\n"
                ));
            }
        }
        for severity in Severity::ALL {
            let total = self.found[severity];
            // If none was shown, `--quiet` has hidden this severity, and hides its total too.
            if self.shown[severity] > 0 && total > accounted_for[severity] {
                let name = severity.name();
                self.print(&format!(
                    "{severity}: {file}: {total} {name}s in total; only the first {MAX_SHOWN} are shown\n"
                ));
            }
        }
        self.found
    }
}

impl Sink for Listing<'_> {
    /// Takes a finding of the library's checks, and adds the advice on which option to pass.
    fn report(&mut self, finding: Finding<'_>, locate: &mut dyn FnMut() -> Location) {
        let is_jsonl = matches!(self.policy, Policy::Check { format: CheckFormat::Jsonl, .. });
        // `check --read-only` found no query at all, so there is no line to point at, and a plain
        // message is printed. JSON gets a record like any other, for programs to read.
        if finding.code == NO_QUERY && !is_jsonl {
            self.found.errors += 1;
            self.console.raise_status(Status::ProblemInSql);
            self.console.message(Severity::Error, format!("{}: {}", self.file, finding.message));
            return;
        }
        let description;
        let mut finding = finding;
        // The message about another dialect quotes nothing, and its advice continues it.
        if self.policy == Policy::StderrDescribed
            && !matches!(finding.advice, Some(Advice::UseDialect { .. }))
        {
            description = describe(finding.code);
            finding.message = &description;
        }
        let message = AdvisedMessage { finding, dialect: self.dialect };
        self.add(finding.severity.into(), finding.code, &message, locate);
    }

    fn needs_excerpts(&self) -> bool {
        self.policy.is_abridged()
    }
}

/// Words the description of a rule as a message: `a string has no closing quote`.
fn describe(code: &'static str) -> String {
    let sentence = Rule::from_code(code).map_or(code, Rule::description);
    let mut message = sentence.trim_end_matches('.').to_owned();
    if let Some(first_letter) = message.get_mut(..1) {
        first_letter.make_ascii_lowercase();
    }
    message
}
