//! Values and identifiers as tokens. Each spelling is read back by the lexer before it is given out.

use std::fmt;

pub(crate) use lexql_core::internal::hex_digits;
use lexql_core::internal::{write_blob, write_identifier, write_string};

use crate::Dialect;

/// Why something cannot be written as one token under a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuoteError {
    /// It holds a NUL, where the server takes none.
    Nul,
    /// It is not valid in the session's character set, and would change or swallow the closing quote.
    Encoding,
    /// The server would read something else for another reason, as with a name that it cuts short.
    NoSpelling,
}

impl QuoteError {
    /// The lasting name of this cause, such as `no-spelling`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Nul => "nul",
            Self::Encoding => "encoding",
            Self::NoSpelling => "no-spelling",
        }
    }
}

impl fmt::Display for QuoteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nul => "the server takes no NUL in this",
            Self::Encoding => "this is not valid in the session's character set",
            Self::NoSpelling => {
                "the server reads no quoted form of this as it is; it may be empty or too long"
            }
        })
    }
}

impl std::error::Error for QuoteError {}

/// A string whose value is `value`. Both are in the session's character set.
///
/// No text after it can get into it, but for another quote: keep two quoted tokens apart with a mark.
///
/// # Errors
/// If the session has no such string.
///
/// ```
/// use lexql::guard::{QuoteError, quote_string};
/// use lexql::{MySql, Sqlite};
///
/// // In GBK the second byte is half a character, and no backslash.
/// let gbk: MySql = "mysql,gbk".parse().unwrap();
/// assert_eq!(quote_string(&gbk, b"\xbf\\'")?, b"'\xbf\\'''");
/// assert_eq!(quote_string(&Sqlite::default(), "\0"), Err(QuoteError::Nul));
/// # Ok::<(), QuoteError>(())
/// ```
pub fn quote_string(
    dialect: &impl Dialect,
    value: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    let mut quoted = Vec::new();
    write_string(dialect, value.as_ref(), &mut quoted)
        .map_err(|_| why_not(dialect, value.as_ref()))?;
    Ok(quoted)
}

/// A quoted name whose value is `name`, as [`quote_string`] gives a string. A `.` in it is part of the name.
///
/// # Errors
/// If the session has no such name.
///
/// ```
/// use lexql::guard::quote_name;
///
/// assert_eq!(quote_name(&lexql::MySql::default(), "a`b").unwrap(), b"`a``b`");
/// ```
pub fn quote_name(
    dialect: &impl Dialect,
    name: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    let mut quoted = Vec::new();
    write_identifier(dialect, name.as_ref(), &mut quoted)
        .map_err(|_| why_not(dialect, name.as_ref()))?;
    Ok(quoted)
}

/// A literal for `bytes`: `x'00ff'`, or in PostgreSQL the string that a `bytea` takes.
///
/// # Errors
/// If the dialect has no literal for bytes. All built-in ones do.
pub fn quote_blob(
    dialect: &impl Dialect,
    bytes: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    let mut quoted = Vec::new();
    write_blob(dialect, bytes.as_ref(), &mut quoted).map_err(|_| QuoteError::NoSpelling)?;
    Ok(quoted)
}

fn why_not(dialect: &dyn Dialect, value: &[u8]) -> QuoteError {
    if value.contains(&0) {
        QuoteError::Nul
    } else if dialect.decode(value).is_none() {
        QuoteError::Encoding
    } else {
        QuoteError::NoSpelling
    }
}
