//! Removes the literals and comments from a query, so that it can be logged.
//!
//! `SELECT a FROM t WHERE pin = 4111` becomes `SELECT a FROM t WHERE pin = ?`.

use std::ops::ControlFlow;

use super::literals::{Classified, Shown, classify_tokens};
use crate::Dialect;

/// Writes `query` to `redacted` with a `?` for each literal, and a space for each comment and hint.
///
/// A token with a lexical error also becomes a `?`, and nothing is written after it. So a query that
/// a log has truncated inside a string leaks nothing.
///
/// The buffer is cleared first. The result is in the session's character set, and keeps every
/// identifier.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::redact;
///
/// let mut redacted = Vec::new();
/// redact(&Sqlite::default(), r#"SELECT "a" FROM t WHERE b = "Ann" OR c = 'trunca"#, &mut redacted);
/// assert_eq!(redacted, br#"SELECT "a" FROM t WHERE b = ? OR c = ?"#);
/// ```
#[doc(alias = "sanitize", alias = "obfuscate")]
pub fn redact(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized), redacted: &mut Vec<u8>) {
    write_redacted(dialect, query.as_ref(), redacted);
}

/// Copies the text between the hidden tokens in whole runs, which keeps its whitespace as it is.
fn write_redacted(dialect: &impl Dialect, query: &[u8], redacted: &mut Vec<u8>) {
    redacted.clear();
    // The query up to this offset has been copied or replaced.
    let mut done_len = 0;
    let flow = classify_tokens(dialect, query, |Classified { span, shown, .. }| {
        if shown == Shown::Itself {
            return ControlFlow::Continue(());
        }
        redacted.extend_from_slice(&query[done_len..span.start]);
        done_len = span.end;
        match shown {
            Shown::Itself | Shown::Nothing => {}
            // With a space after them, two minus signs would start a comment.
            Shown::Space if redacted.ends_with(b"--") => redacted.extend_from_slice(b"/**/"),
            Shown::Space => redacted.push(b' '),
            Shown::Placeholder => redacted.push(b'?'),
            Shown::FinalPlaceholder => {
                redacted.push(b'?');
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    });
    if flow.is_continue() {
        redacted.extend_from_slice(&query[done_len..]);
    }
}

#[cfg(all(test, feature = "mysql"))]
mod tests {
    use super::*;
    use crate::MySql;

    fn redacted(query: &str) -> String {
        let mut buffer = Vec::new();
        redact(&MySql::default(), query, &mut buffer);
        String::from_utf8(buffer).unwrap()
    }

    #[test]
    fn removing_a_comment_never_starts_another() {
        assert_eq!(redacted("SELECT a/* b */+1"), "SELECT a +?");
        assert_eq!(redacted("SELECT a--/* b */1"), "SELECT a--/**/?");
    }

    #[test]
    fn a_truncated_literal_ends_the_output() {
        assert_eq!(redacted("SELECT 1, 'An"), "SELECT ?, ?");
        assert_eq!(redacted("SELECT 4111e+"), "SELECT ?");
    }
}
