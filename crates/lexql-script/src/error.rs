//! The errors that end the reading of a script. A problem that does not end it is a
//! [`Notice`](crate::Notice).

use std::{fmt, io};

/// Why a script cannot be read further. The pieces before it were delivered, and none follows.
#[derive(Debug)]
#[non_exhaustive]
pub enum ScriptError {
    /// The source failed. A truncated or damaged `.gz` is such an error.
    Io(io::Error),
    /// The input is not SQL text, but some other kind of file.
    #[non_exhaustive]
    NotSql {
        /// What the file is, such as `a zip archive`.
        format: &'static str,
        /// What to do about it.
        advice: &'static str,
    },
    /// The input stops being valid in the encoding that it is converted from.
    #[non_exhaustive]
    Malformed {
        /// The encoding, such as `UTF-16LE`.
        encoding: &'static str,
        /// The offset of the bad bytes in the input before conversion.
        offset: u64,
    },
    /// A statement, comment or command is over [the
    /// limit](super::ScriptOptions::with_max_statement).
    #[non_exhaustive]
    TooLong {
        /// The offset at which it starts.
        offset: u64,
        /// The line on which it starts.
        line: u64,
        /// The limit in bytes.
        limit: usize,
    },
    /// One statement has too many client commands embedded in it.
    #[non_exhaustive]
    TooManyCommands {
        /// The line on which the statement starts.
        line: u64,
        /// The most commands that a statement may have.
        limit: usize,
    },
    /// One line announces too many blocks of data, each with a `COPY t FROM stdin` or the like.
    #[non_exhaustive]
    TooManyDataBlocks {
        /// That line.
        line: u64,
        /// The most blocks that one line may announce.
        limit: usize,
    },
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotSql { format, advice } => write!(f, "this is {format}; {advice}"),
            Self::Malformed { encoding, offset } => {
                write!(
                    f,
                    "byte {offset} is not valid {encoding}; the file is damaged or has another encoding"
                )
            }
            Self::TooManyCommands { line, limit } => {
                write!(
                    f,
                    "the statement at line {line} has over {limit} client commands inside it; \
                 check for a missing terminator"
                )
            }
            Self::TooManyDataBlocks { line, limit } => write!(
                f,
                "line {line} announces over {limit} blocks of data; \
                 put each block directly after its statement"
            ),
            Self::TooLong { offset, line, limit } => write!(
                f,
                "the statement at line {line} (byte {offset}) is over the limit of {limit} bytes"
            ),
        }
    }
}

impl std::error::Error for ScriptError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) => Some(error),
            _ => None,
        }
    }
}

impl From<io::Error> for ScriptError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
