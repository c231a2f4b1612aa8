//! Words the library's advice in terms of the command's options, such as "pass --charset gbk".

use std::fmt::{self, Display};

use lexql::check::{Advice, Finding};
use lexql::mysql::Charset;

/// The option that chose a script's dialect, such as `-d`, and the name of that dialect.
#[derive(Clone, Copy)]
pub(crate) struct DialectFlag {
    pub(crate) flag: &'static str,
    pub(crate) value: &'static str,
}

/// Displays a finding's message, followed by its advice.
pub(crate) struct AdvisedMessage<'a> {
    pub(crate) finding: Finding<'a>,
    pub(crate) dialect: DialectFlag,
}

impl Display for AdvisedMessage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.finding.message.fmt(f)?;
        let Some(advice) = self.finding.advice else { return Ok(()) };
        match advice {
            // The message names the dialect that the script seems to be in, and this continues it.
            Advice::UseDialect { name, .. } => {
                let DialectFlag { flag, value } = self.dialect;
                write!(f, ", but is read as {value}; pass {flag} {name}")
            }
            Advice::UseEncoding { guess, current, is_set_by_script, .. } => {
                let charset = charset_to_try(guess, current);
                write!(f, "; if the file is in {charset}, ")?;
                if is_set_by_script {
                    f.write_str("change the script's own setting and ")?;
                }
                write!(f, "pass --charset {charset}")
            }
            Advice::ReadAsLog => f.write_str("; read it with `lexql log`"),
            Advice::KeepRoutinesWhole => {
                f.write_str("; pass --routines to keep it whole, or use DELIMITER")
            }
            Advice::AllowFunction => {
                f.write_str("; to allow this function, pass its name to --allow-function")
            }
            // No option goes with any other advice, so it keeps the library's wording.
            other => write!(f, "; {other}"),
        }
    }
}

/// Chooses the character set to suggest for a file whose encoding seems to be `guess`.
///
/// `--charset` takes MySQL's names for every dialect. If the guess has no such name, or is the
/// `current` one, latin1 is worth trying, because any bytes are valid in it.
fn charset_to_try(guess: &str, current: Option<&str>) -> Charset {
    match Charset::for_label(guess) {
        Some(charset) if Some(charset.name()) != current => charset,
        _ => Charset::LATIN1,
    }
}
