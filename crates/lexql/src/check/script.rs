//! Checks a whole script from a reader.

use std::io::Read;

use super::checker::Checker;
use super::diagnostic::Diagnostic;
use super::options::CheckOptions;
use super::registry::Severity;
use crate::script::{ScriptDialect, ScriptError, ScriptReader};

/// The counts for a script that was checked to its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    statements: u64,
    errors: u64,
    warnings: u64,
}

impl Summary {
    /// How many statements the script has.
    pub const fn statements(&self) -> u64 {
        self.statements
    }

    /// How many errors were reported.
    pub const fn errors(&self) -> u64 {
        self.errors
    }

    /// How many warnings were reported.
    pub const fn warnings(&self) -> u64 {
        self.warnings
    }
}

/// Checks a script that starts in `session`, and calls `report` with each diagnostic as soon as it
/// is found. Memory holds one statement at a time, however many diagnostics there are.
///
/// Diagnostics come statement by statement, but are not sorted by position. An `encoding` warning
/// can come last, because it weighs the whole file.
///
/// # Errors
/// If `source` fails or is not SQL text, or a statement is too long. The text before that point
/// has been checked and reported.
pub fn check_script(
    session: &impl ScriptDialect,
    source: impl Read,
    options: &CheckOptions,
    mut report: impl FnMut(Diagnostic),
) -> Result<Summary, ScriptError> {
    let mut errors = 0;
    let mut warnings = 0;
    let mut count_and_report = |diagnostic: Diagnostic| {
        match diagnostic.severity() {
            Severity::Error => errors += 1,
            Severity::Warning => warnings += 1,
        }
        report(diagnostic);
    };

    let mut checker = Checker::new(session, options);
    let mut reader = ScriptReader::with_options(session, source, options.script.clone());
    let error = loop {
        match reader.next_piece() {
            Ok(Some(piece)) => checker.check_piece(&piece, &mut count_and_report),
            Ok(None) => break None,
            Err(error) => break Some(error),
        }
    };
    let statements = checker.statement_count();
    checker.end_script(error.as_ref(), &mut count_and_report);
    match error {
        Some(error) => Err(error),
        None => Ok(Summary { statements, errors, warnings }),
    }
}
