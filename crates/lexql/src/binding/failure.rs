//! Describes an error as the exception that the Python or npm package raises for it.

use std::fmt::Display;
use std::ops::Range;

use super::offsets::Offsets;
use crate::guard::{QuoteError, Refusal};
use crate::place::{PlaceCursor, Unit};
use crate::script::ScriptError;
use crate::{Dialect, Lexer, ParseNameError};

/// The fields of an exception. It holds none of the SQL, which may be secret.
#[derive(Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Failure {
    /// The name of its class.
    pub name: &'static str,
    /// A stable code for its cause, such as `unclosed-string`.
    pub code: String,
    /// The cause in words, preceded by its line and column if it has a position.
    pub message: String,
    /// The offset at which it starts, in the language's units.
    pub start: Option<usize>,
    /// The offset after it.
    pub end: Option<usize>,
    /// Its line, from 1.
    pub line: Option<u64>,
    /// Its column in characters, from 1.
    pub column: Option<u64>,
}

impl Failure {
    /// Creates a failure without a position. `name` is the class of the exception.
    pub fn new(name: &'static str, code: impl Display, message: impl Display) -> Self {
        Self { name, code: code.to_string(), message: message.to_string(), ..Self::default() }
    }

    /// Adds the position of `span`, which is bytes of `sql`. The offsets are converted to `unit`.
    fn located(self, span: Range<usize>, session: &impl Dialect, sql: &[u8], unit: Unit) -> Self {
        let mut cursor = PlaceCursor::default();
        cursor.advance(session, &sql[..span.start]);
        let line = cursor.place().line();
        let column = cursor.place().column();
        let mut offsets = Offsets::new(sql, unit);
        Self {
            message: format!("line {line}, column {column}: {}", self.message),
            start: Some(offsets.of(span.start)),
            end: Some(offsets.of(span.end)),
            line: Some(line),
            column: Some(column),
            ..self
        }
    }

    /// The failure for `sql` that has no digest or fingerprint. It points to the first lexical error.
    pub fn first_lexical_error(session: &impl Dialect, sql: &[u8], unit: Unit) -> Self {
        for token in Lexer::new(session, sql) {
            if let Some(error) = token.fault() {
                let failure = Self::new("FaultError", error.code(), error);
                return failure.located(token.span(), session, sql, unit);
            }
        }
        // MariaDB's digests are computed as MySQL's, which refuses some text that MariaDB accepts.
        let message = "MySQL finds a lexical error, so there is no digest; use fingerprint instead";
        Self::new("FaultError", "no-digest", message)
    }

    /// The failure for a digest in a dialect outside the MySQL family.
    pub fn no_digests(dialect: &str) -> Self {
        Self::new(
            "DialectError",
            "no-digest",
            format!("{dialect} has no statement digests; use fingerprint instead"),
        )
    }

    /// The failure for `sql` that the read-only check has refused.
    pub fn refused(refusal: &Refusal, session: &impl Dialect, sql: &[u8], unit: Unit) -> Self {
        let failure = Self::new("NotReadOnlyError", refusal.reason().code(), refusal.reason());
        failure.located(refusal.span(), session, sql, unit)
    }
}

impl From<ParseNameError> for Failure {
    fn from(error: ParseNameError) -> Self {
        Self::new("DialectError", "unknown-name", error)
    }
}

impl From<QuoteError> for Failure {
    fn from(error: QuoteError) -> Self {
        Self::new("QuoteError", error.code(), error)
    }
}

impl From<ScriptError> for Failure {
    fn from(error: ScriptError) -> Self {
        let (code, line) = match error {
            ScriptError::TooLong { line, .. } => ("too-long", Some(line)),
            ScriptError::TooManyCommands { line, .. } => ("too-many-commands", Some(line)),
            ScriptError::TooManyDataBlocks { line, .. } => ("too-many-commands", Some(line)),
            ScriptError::NotSql { .. } => ("not-sql", None),
            _ => ("malformed", None),
        };
        Self { line, ..Self::new("ScriptError", code, error) }
    }
}
