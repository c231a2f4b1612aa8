//! Recognizes a `COPY` that reads its data from the script. Those lines are not SQL.
//!
//! ```sql
//! COPY t (a) FROM stdin;
//! it's data;
//! \.
//! ```

use lexql_core::{Cursor, Token};

use super::words::{TopLevelWords, Word};
use crate::PostgreSql;
use crate::keyword::{BINARY, COPY, FROM, STDIN, STDOUT};

/// The format of the data after a `COPY`, as far as it decides where the data ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CopyFormat {
    /// The `text` or the `csv` format.
    Text,
    Binary,
}

impl CopyFormat {
    /// Returns the line that ends the data. Binary data has none, and runs to the script's end.
    pub(super) fn end_marker(self) -> Option<&'static [u8]> {
        match self {
            Self::Text => Some(br"\."),
            Self::Binary => None,
        }
    }
}

/// Returns the format of the data if `statement` is `COPY ... FROM STDIN`.
pub(super) fn inline_data_format(session: &PostgreSql, statement: &[u8]) -> Option<CopyFormat> {
    let mut words = TopLevelWords::new(session, statement);
    if words.next()? != Word::Keyword(COPY) {
        return None;
    }
    words.find(|&word| word == Word::Keyword(FROM))?;
    // The server takes `FROM STDOUT` to mean `FROM STDIN`.
    if !matches!(words.next()?, Word::Keyword(STDIN | STDOUT)) {
        return None;
    }
    if has_binary_keyword(session, statement) || has_binary_option(session, statement) {
        Some(CopyFormat::Binary)
    } else {
        Some(CopyFormat::Text)
    }
}

/// Recognizes the older forms `COPY BINARY t FROM STDIN` and `COPY t FROM STDIN WITH BINARY`.
fn has_binary_keyword(session: &PostgreSql, statement: &[u8]) -> bool {
    TopLevelWords::new(session, statement).any(|word| word == Word::Keyword(BINARY))
}

/// Recognizes `COPY t FROM STDIN (FORMAT binary)`, in which either word may be quoted.
fn has_binary_option(session: &PostgreSql, statement: &[u8]) -> bool {
    let has_value = |token: Token, expected: &[u8]| {
        token.value(session, statement).is_some_and(|value| value.eq_ignore_ascii_case(expected))
    };
    let mut cursor = Cursor::new(session, statement);
    while let Some(option) = cursor.next() {
        if has_value(option, b"format")
            && cursor.peek().is_some_and(|argument| has_value(argument, b"binary"))
        {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_copy_from_stdin_reads_data() {
        let format = |sql: &str| inline_data_format(&PostgreSql::default(), sql.as_bytes());
        assert_eq!(format("COPY t (a, b) FROM stdin"), Some(CopyFormat::Text));
        assert_eq!(format("COPY t FROM stdin WITH BINARY"), Some(CopyFormat::Binary));
        assert_eq!(format("COPY t FROM stdin (FORMAT 'binary')"), Some(CopyFormat::Binary));
        assert_eq!(format("COPY t FROM 'stdin'"), None);
        assert_eq!(format("COPY (SELECT * FROM stdin) TO stdout"), None);
    }
}
