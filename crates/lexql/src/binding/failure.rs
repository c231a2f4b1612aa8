//! Errors as the packages for other languages raise them.

use std::fmt::Display;
use std::ops::Range;

use super::offsets::Offsets;
use crate::guard::{QuoteError, Refusal};
use crate::place::{PlaceCursor, Unit};
use crate::script::ScriptError;
use crate::{Dialect, Lexer, ParseNameError};

/// An exception. It holds none of the SQL, which may be secret.
#[derive(Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Failure {
    /// The name of its class.
    pub name: &'static str,
    /// A lasting name for its cause.
    pub code: String,
    /// The cause in words, after its place.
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
    /// One without a place.
    pub fn new(name: &'static str, code: impl Display, message: impl Display) -> Self {
        Self { name, code: code.to_string(), message: message.to_string(), ..Self::default() }
    }

    fn at(self, span: Range<usize>, session: &impl Dialect, sql: &[u8], unit: Unit) -> Self {
        let (mut cursor, mut offsets) = (PlaceCursor::default(), Offsets::new(sql, unit));
        cursor.advance(session, &sql[..span.start]);
        let (line, column) = (cursor.place().line(), cursor.place().column());
        Self {
            message: format!("line {line}, column {column}: {}", self.message),
            start: Some(offsets.of(span.start)),
            end: Some(offsets.of(span.end)),
            line: Some(line),
            column: Some(column),
            ..self
        }
    }

    /// Why `sql` has no digest or fingerprint.
    pub fn first_fault(session: &impl Dialect, sql: &[u8], unit: Unit) -> Self {
        match Lexer::new(session, sql).find_map(|token| Some((token.fault()?, token.span()))) {
            Some((fault, span)) => {
                Self::new("FaultError", fault.code(), fault).at(span, session, sql, unit)
            }
            None => Self::new("FaultError", "no-digest", "the server that digests finds a fault"),
        }
    }

    /// The dialect of this name has no digests.
    pub fn no_digests(dialect: &str) -> Self {
        Self::new("DialectError", "no-digest", format!("{dialect} has no digests; use fingerprint"))
    }

    /// Why `sql` is not read-only.
    pub fn refused(refusal: &Refusal, session: &impl Dialect, sql: &[u8], unit: Unit) -> Self {
        let failure = Self::new("NotReadOnlyError", refusal.reason().code(), refusal.reason());
        failure.at(refusal.span(), session, sql, unit)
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
            ScriptError::NotSql { .. } => ("not-sql", None),
            _ => ("malformed", None),
        };
        Self { line, ..Self::new("ScriptError", code, error) }
    }
}
