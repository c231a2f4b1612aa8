//! What ends the reading of a log.

use std::fmt;

use crate::script::ScriptError;

/// Why a log cannot be read further.
#[derive(Debug)]
#[non_exhaustive]
pub enum LogError {
    /// The source failed, or is an archive or other data.
    Read(ScriptError),
    /// It has no banner and no entry.
    #[non_exhaustive]
    NotALog {
        /// What it seems to be, and what to do about that.
        hint: &'static str,
    },
    /// An entry is longer than a server would take.
    #[non_exhaustive]
    TooLong {
        /// The line on which it starts.
        line: u64,
    },
    /// A slow log and a general log were given to one ranking.
    MixedKinds,
}

impl LogError {
    pub(super) fn not_a_log(start: &[u8]) -> Self {
        let has = |signs: &[&str]| {
            signs.iter().any(|sign| memchr::memmem::find(start, sign.as_bytes()).is_some())
        };
        let has_word = |words: &[&str]| {
            start
                .split(|byte| !byte.is_ascii_alphabetic())
                .any(|found| words.iter().any(|word| found.eq_ignore_ascii_case(word.as_bytes())))
        };
        let starts_with_number = start.first().is_some_and(u8::is_ascii_digit);
        let hint = match start.trim_ascii_start() {
            [0xfe, b'b', b'i', b'n', ..] => {
                "it seems to be a binary log, which holds changes and no queries' times"
            }
            [b'{' | b'[', ..] => {
                "it seems to be JSON, as CloudWatch exports; write out each `message` with `jq -r`"
            }
            [b'<', ..] => "it seems to be XML, as an audit log is; turn on the slow or general log",
            _ if starts_with_number && has(&[",QUERY,", ",CONNECT,", ",DISCONNECT,"]) => {
                "it seems to be an audit log; turn on the slow or general log"
            }
            _ if has(&["start_time", "event_time", "] @ "]) && !has(&["CREATE TABLE"]) => {
                "it seems to be an export of a log table; set log_output to FILE"
            }
            _ if has(&["[Note]", "[System]", "[Warning]", "[ERROR]"]) => {
                "it seems to be a server's error log; slow_query_log_file names the slow log"
            }
            _ if has(&["LOG:  "]) => "it seems to be PostgreSQL's log, which lexql does not read",
            _ if has(&["-- ", "/*!"])
                || has_word(&["SELECT", "INSERT", "CREATE", "UPDATE", "DELETE"]) =>
            {
                "it seems to be SQL, which `lexql digest --summary` groups"
            }
            _ if start.contains(&0) => "it seems to be binary data",
            _ => "it seems to be other text",
        };
        Self::NotALog { hint }
    }
}

impl fmt::Display for LogError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => error.fmt(f),
            Self::NotALog { hint } => write!(f, "this is no slow or general log: {hint}"),
            Self::TooLong { line } => {
                write!(f, "the entry at line {line} is over the limit of 1 GiB")
            }
            Self::MixedKinds => f.write_str(
                "slow and general logs cannot be ranked as one; name only those of one kind",
            ),
        }
    }
}

impl std::error::Error for LogError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Read(error) => Some(error),
            Self::NotALog { .. } | Self::TooLong { .. } | Self::MixedKinds => None,
        }
    }
}
