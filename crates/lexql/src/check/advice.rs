//! How to read a script differently, so that a diagnostic goes away.

use std::fmt;

/// A change to how the script is read that may resolve a diagnostic.
///
/// It is kept apart from the message, so that each front end can name its own flag or argument.
/// It displays as a phrase that names none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Read the script in another dialect.
    #[non_exhaustive]
    UseDialect {
        /// The name of a built-in dialect.
        name: &'static str,
    },
    /// Read the script in another encoding. This needs the `guess-encoding` feature.
    #[non_exhaustive]
    UseEncoding {
        /// The likeliest encoding, named as in the WHATWG Encoding Standard: `windows-1251`.
        guess: &'static str,
        /// The dialect's name for the character set in which the text is invalid. `None` if the
        /// dialect reads only UTF-8.
        current: Option<&'static str>,
        /// Whether the script itself chose that character set, as with `SET NAMES`.
        is_set_by_script: bool,
    },
    /// Read the file as a [log](crate::log).
    ReadAsLog,
    /// [Keep the bodies of routines whole](crate::script::ScriptOptions::with_routines).
    KeepRoutinesWhole,
    /// [Allow the function](crate::guard::ReadOnly::with_allowed_function), if it only reads.
    AllowFunction,
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UseDialect { name } => write!(f, "read it as {name}"),
            Self::UseEncoding { guess, is_set_by_script: false, .. } => {
                write!(f, "if the file is in {guess}, read it in that encoding")
            }
            Self::UseEncoding { guess, is_set_by_script: true, .. } => {
                write!(f, "if the file is in {guess}, change the script's own setting to that")
            }
            Self::ReadAsLog => f.write_str("read it as a log"),
            Self::KeepRoutinesWhole => {
                f.write_str("keep routines whole when splitting, or change the terminator")
            }
            Self::AllowFunction => f.write_str("allow the function if it only reads"),
        }
    }
}
