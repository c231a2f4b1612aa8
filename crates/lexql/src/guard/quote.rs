//! Quotes strings, identifiers and blobs for a session: `it's` becomes `'it''s'`.
//!
//! The lexer reads each result back, and it is returned only if it is one token with the right value.

use std::fmt;

use lexql_core::internal::{write_blob, write_identifier, write_string};

use crate::Dialect;

/// Why a value or identifier cannot be written as one token in a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuoteError {
    /// It contains a NUL byte, which the server does not accept in such a token.
    Nul,
    /// It is not valid in the session's character set, and would change or swallow the closing quote.
    Encoding,
    /// The server would read something else for another reason, such as an identifier that it
    /// truncates.
    NoSpelling,
}

impl QuoteError {
    /// The stable code of this error, such as `no-spelling`.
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
            Self::Nul => "this contains a NUL byte, which the server does not accept; remove it",
            Self::Encoding => "this is not valid in the session's character set; convert it first",
            Self::NoSpelling => {
                "the server would not read this back unchanged; \
                it may be empty or too long, or have a character that the server cannot hold"
            }
        })
    }
}

impl std::error::Error for QuoteError {}

/// Quotes `value` as a string literal. Both are in the session's character set.
///
/// Text that follows the result cannot become part of the string, with one exception. Never
/// concatenate two quoted values directly: `'a''b'` is one string. Separate them with a comma or an
/// operator.
///
/// # Errors
/// If no string literal has this value in the session.
///
/// ```
/// use lexql::guard::{QuoteError, quote_string};
/// use lexql::{MySql, Sqlite};
///
/// // In GBK the byte `\` is here the second half of a character, so it must not be escaped.
/// let gbk: MySql = "mysql,gbk".parse().unwrap();
/// assert_eq!(quote_string(&gbk, b"\xbf\\'")?, b"'\xbf\\'''");
/// assert_eq!(quote_string(&Sqlite::default(), "\0"), Err(QuoteError::Nul));
/// # Ok::<(), QuoteError>(())
/// ```
pub fn quote_string(
    dialect: &impl Dialect,
    value: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    // In a mode such as MariaDB's `EMPTY_STRING_IS_NULL`, `''` would be read as `NULL`.
    if value.as_ref().is_empty() && dialect.usage().quoting().empty_string_is_null() {
        return Err(QuoteError::NoSpelling);
    }
    let mut quoted = Vec::new();
    write_string(dialect, value.as_ref(), &mut quoted)
        .map_err(|_| cause_of_failure(dialect, value.as_ref()))?;
    Ok(quoted)
}

/// Quotes `name` as one identifier, in the way that [`quote_string`] quotes a string. A `.` becomes
/// part of the identifier, so quote a schema and a table separately.
///
/// # Errors
/// If no quoted identifier has this value in the session.
///
/// ```
/// use lexql::guard::quote_name;
///
/// assert_eq!(quote_name(&lexql::MySql::default(), "a`b").unwrap(), b"`a``b`");
/// ```
#[doc(alias = "quote_identifier")]
pub fn quote_name(
    dialect: &impl Dialect,
    name: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    let mut quoted = Vec::new();
    write_identifier(dialect, name.as_ref(), &mut quoted)
        .map_err(|_| cause_of_failure(dialect, name.as_ref()))?;
    // The server may lose a character that the lexer accepts: MySQL reads an emoji in an identifier
    // as `?`.
    if let Some(last) = dialect.usage().quoting().last_name_character() {
        let decoded = dialect.decode(name.as_ref()).ok_or(QuoteError::Encoding)?;
        if decoded.chars().any(|character| character > last) {
            return Err(QuoteError::NoSpelling);
        }
    }
    Ok(quoted)
}

/// Writes `bytes` as a literal: `x'00ff'`, or in PostgreSQL the string that a `bytea` takes.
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

/// Picks the likeliest reason why `value` could not be quoted.
fn cause_of_failure(dialect: &dyn Dialect, value: &[u8]) -> QuoteError {
    if value.contains(&0) {
        QuoteError::Nul
    } else if dialect.decode(value).is_none() {
        QuoteError::Encoding
    } else {
        QuoteError::NoSpelling
    }
}
