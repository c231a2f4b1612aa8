//! The events that are reported to the caller while logs are being ranked.

use std::fmt;

use crate::log::error::LogError;
use crate::mysql::Version;
use crate::{AnyDialect, Fault};

/// Something that the reader of a ranking should know. `log` is the index of a log among those that
/// were given, and `line` counts from 1.
#[derive(Debug)]
#[non_exhaustive]
pub enum RankEvent {
    /// A log could not be read to its end. Its queries up to that point are counted.
    #[non_exhaustive]
    Failed {
        /// Which log.
        log: usize,
        /// Why.
        error: LogError,
    },
    /// An entry is truncated, and is left out.
    #[doc(alias = "TruncatedEntry")]
    #[non_exhaustive]
    CutEntry {
        /// The log that has it.
        log: usize,
        /// The line on which it starts.
        line: u64,
    },
    /// A query has a lexical error, and is counted in [their group](crate::log::GroupKind::Faults).
    #[non_exhaustive]
    LexicalError {
        /// The log that has it.
        log: usize,
        /// The line on which its entry starts.
        line: u64,
        /// Its first error.
        fault: Fault,
    },
    /// A caveat about the figures. Each comes once, and there are at most ten.
    Note(Note),
}

/// A caveat about the figures of a ranking. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    code: &'static str,
    message: String,
}

impl Note {
    pub(super) fn sampled(one_in: u64) -> Self {
        let message = format!(
            "the server logged only one in {one_in} queries; the figures are not scaled up"
        );
        Self { code: "sampled", message }
    }

    pub(super) fn inside_routines() -> Self {
        let message =
            "some statements ran inside routines; their time counts twice if the CALL is logged";
        Self { code: "inside-routines", message: message.to_owned() }
    }

    /// Its stable code.
    ///
    /// | Code | Meaning |
    /// | --- | --- |
    /// | `foreign-digests` | The hashes do not match those that the server computes. |
    /// | `sampled` | The server logged only some of its queries. |
    /// | `inside-routines` | A statement inside a routine counts beside its `CALL`. |
    pub const fn code(&self) -> &'static str {
        self.code
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Returns a note if the hashes that lexql computes for `session` do not match its server's own.
pub fn foreign_digests(session: &AnyDialect) -> Option<Note> {
    if matches!(session, AnyDialect::MySql(mysql) if mysql.version() > Version::V5_7) {
        return None;
    }
    let dialect_string = session.to_string();
    let server = dialect_string.split(',').next().unwrap_or_default();
    let message = if session.nearest_mysql().is_some() {
        format!("these are the digests of MySQL 8.0; {server} has its own, which they do not match")
    } else {
        format!("these are lexql's own fingerprints, which match nothing in {server}")
    };
    Some(Note { code: "foreign-digests", message })
}
