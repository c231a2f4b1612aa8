//! The errors that stop the reading of a log, and a guess at what a file is if it is not a log.

use std::fmt;

use crate::script::ScriptError;

/// Why a log cannot be read further.
#[derive(Debug)]
#[non_exhaustive]
pub enum LogError {
    /// The source failed, or is an archive or other data.
    Read(ScriptError),
    /// The file has no banner and no entry.
    #[non_exhaustive]
    NotALog {
        /// What it seems to be, and what to do about that.
        hint: &'static str,
    },
    /// An entry is longer than 1 GiB, which is more than any server accepts.
    #[non_exhaustive]
    TooLong {
        /// The line on which it starts.
        line: u64,
    },
    /// A slow log and a general log were given to one ranking.
    MixedKinds,
    /// A program has put text before the log's lines or entries, such as a time or the name of a
    /// container.
    #[non_exhaustive]
    Prefixed {
        /// A line that has such text.
        line: u64,
    },
}

impl LogError {
    /// The error for a file without entries. `sample` is the start of the file.
    pub(super) fn not_a_log(sample: &[u8]) -> Self {
        Self::NotALog { hint: guess_file_type(sample) }
    }

    /// The error for a log whose lines end with CR alone.
    pub(super) fn carriage_returns() -> Self {
        Self::NotALog {
            hint: "it seems to be a log whose lines end with CR alone; \
                convert them with `tr '\\r' '\\n'`",
        }
    }
}

/// Text that PostgreSQL writes in the formats `stderr`, `csvlog` and `jsonlog`.
const POSTGRESQL_SIGNS: &[&str] = &[
    "LOG:  ",
    "ERROR:  ",
    "FATAL:  ",
    "STATEMENT:  ",
    ",LOG,00000,",
    ",\"client backend\"",
    "\"error_severity\":",
];

/// Text of a slow or general log that is left when its lines are changed. Syslog writes a tab as
/// `#011`.
const REWRITTEN_LOG_SIGNS: &[&str] =
    &["# Query_time: ", "# User@Host: ", " Query#011", ". started with:"];

/// Says what a file that starts with `sample` seems to be, and what to do about it. The more specific
/// signs come first, because most of these files also contain SQL.
fn guess_file_type(sample: &[u8]) -> &'static str {
    let start = sample.trim_ascii_start();
    let starts_with_digit = sample.first().is_some_and(u8::is_ascii_digit);
    let contains_any = |signs: &[&str]| {
        signs.iter().any(|sign| memchr::memmem::find(sample, sign.as_bytes()).is_some())
    };
    if start.starts_with(b"\xfebin") {
        "it seems to be a binary log, which has no query times; turn on the slow log"
    } else if contains_any(POSTGRESQL_SIGNS) {
        "it seems to be PostgreSQL's log, which lexql does not read"
    } else if !start.starts_with(b"{")
        && !start.starts_with(b"[\n")
        && !start.starts_with(b"[{")
        && contains_any(REWRITTEN_LOG_SIGNS)
    {
        // JSON that quotes a log has these signs too, and is left to the next branch. A `[` that
        // starts no JSON array may be a prefix, such as a time.
        "it seems to be a log that another program has rewritten, or has put text before each \
         line of; read the file that the server wrote"
    } else if start.starts_with(b"{") || start.starts_with(b"[") {
        "it seems to be JSON, as CloudWatch exports; write out each `message` with `jq -r`"
    } else if start.starts_with(b"<") {
        "it seems to be XML, such as an audit log; turn on the slow or general log"
    } else if starts_with_digit && contains_any(&[",QUERY,", ",CONNECT,", ",DISCONNECT,"]) {
        "it seems to be an audit log; turn on the slow or general log"
    } else if contains_any(&["start_time", "event_time", "] @ "])
        && !contains_any(&["CREATE TABLE"])
    {
        // The signs are columns of `mysql.slow_log` and `mysql.general_log`, and a value of their
        // `user_host`. A dump that defines those tables counts as SQL.
        "it seems to be an export of a log table; set log_output to FILE"
    } else if contains_any(&["[Note]", "[System]", "[Warning]", "[ERROR]"]) {
        "it seems to be a server's error log; slow_query_log_file names the slow log"
    } else if contains_any(&["-- ", "/*!"]) || has_statement_keyword(sample) {
        "it seems to be SQL; to group its statements, use `lexql digest --summary`"
    } else if sample.contains(&0) {
        "it seems to be binary data"
    } else {
        "it seems to be other text"
    }
}

/// Whether `text` contains, as a whole word, one of the keywords that most often start a statement.
fn has_statement_keyword(text: &[u8]) -> bool {
    const KEYWORDS: [&str; 5] = ["SELECT", "INSERT", "CREATE", "UPDATE", "DELETE"];
    let mut words = text.split(|byte| !byte.is_ascii_alphabetic());
    words.any(|word| KEYWORDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes())))
}

impl fmt::Display for LogError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => error.fmt(f),
            Self::NotALog { hint } => write!(f, "this is not a slow or general log: {hint}"),
            Self::TooLong { line } => {
                write!(f, "the entry at line {line} is over the limit of 1 GiB")
            }
            Self::Prefixed { line } => write!(
                f,
                "line {line} has other text before the log's own, such as a time or a container's \
                 name; remove that from every line, or read the file that the server wrote"
            ),
            Self::MixedKinds => f.write_str(
                "slow and general logs cannot be ranked together; rank each kind separately",
            ),
        }
    }
}

impl std::error::Error for LogError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Read(error) => Some(error),
            _ => None,
        }
    }
}
