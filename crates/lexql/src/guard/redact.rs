//! Removes the literals and comments from a query, so that it can be logged.
//!
//! `SELECT a FROM t WHERE pin = 4111` becomes `SELECT a FROM t WHERE pin = ?`.

use std::ops::{ControlFlow, Range};

use lexql_core::Syntax;

use super::copy_rows;
use super::literals::{Classified, Shown, classify_tokens};
use super::quoting_errors::{
    ends_with_escape, has_foreign_backslash, holds_statement_start, is_data_after_string,
};
use crate::{Dialect, Kind, Lexer};

/// Writes `query` to `redacted` with a `?` for each literal, and a space for each comment and hint.
///
/// A token with a lexical error also becomes a `?`, and nothing is written after it. So a query that
/// a log has truncated inside a string leaks nothing. The same holds for an identifier that touches
/// the end of a string, as in `'O'Brien'`, and for the rows after `COPY t FROM stdin;`. Whatever
/// stands where a password does becomes a `?`, however it is quoted.
///
/// The buffer is cleared first. The result is in the session's character set, and keeps every other
/// identifier. `query` must be a query: the text of a log around it may turn its quoting inside out.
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

/// What the redaction of a query has found out about it.
#[cfg_attr(not(feature = "__any-dialect"), allow(dead_code))]
pub(super) struct Outcome {
    pub(super) inside_out: Option<InsideOut>,
    /// Where the rows start, if it has a `COPY … FROM stdin`.
    pub(super) rows_start: Option<usize>,
    has_lexical_error: bool,
}

/// The token from which on the quoting of a query may be inside out.
#[cfg_attr(not(feature = "__any-dialect"), allow(dead_code))]
pub(super) struct InsideOut {
    pub(super) span: Range<usize>,
    /// Whether the cause seems to be a `\'` that was written for another dialect.
    pub(super) is_by_backslash: bool,
}

/// Does what [`redact`] does, and says what it has found.
pub(super) fn write_redacted(
    dialect: &impl Dialect,
    query: &[u8],
    redacted: &mut Vec<u8>,
) -> Outcome {
    let mut outcome = write_up_to(dialect, query, query.len(), redacted);
    if outcome.has_lexical_error {
        // To SQLite, `\copy t from stdin` has an error before its `stdin`.
        outcome.rows_start = copy_rows::rows_start(dialect, query);
    }
    if outcome.has_lexical_error || outcome.inside_out.is_some() {
        // The sign can come long after the cause. In `SELECT 'cut; SELECT '% secret';` it is only
        // the last quote, which is never closed.
        let sign_start = outcome.inside_out.as_ref().map_or(query.len(), |sign| sign.span.start);
        if let Some(mut cause) = find_suspect_string(dialect, &query[..sign_start]) {
            // Replace the output with one that stops right after the suspect string.
            write_up_to(dialect, query, cause.span.end, redacted);
            // A dump that has only been truncated can have a `\',` too, if `\'` is an escape.
            cause.is_by_backslash &= outcome.inside_out.is_some()
                || !dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES);
            outcome.inside_out = Some(cause);
        }
    }
    outcome
}

/// Returns the first string that may have turned the quoting inside out.
#[cold]
fn find_suspect_string(dialect: &impl Dialect, query: &[u8]) -> Option<InsideOut> {
    let strings = Lexer::new(dialect, query).filter(|token| token.kind() == Kind::String);
    for string in strings {
        let text = string.text(query);
        let is_by_backslash = has_foreign_backslash(dialect, text);
        if ends_with_quote(text) && (is_by_backslash || holds_statement_start(text)) {
            return Some(InsideOut { span: string.span(), is_by_backslash });
        }
    }
    None
}

/// False for a number, and for a dollar-quoted string, which a stray quote cannot have ended.
#[inline]
fn ends_with_quote(literal: &[u8]) -> bool {
    matches!(literal, [.., b'\'' | b'"'])
}

/// Redacts `query`, and stops with a `?` at the first token that starts at or after `limit`. It
/// copies the text between the hidden tokens in whole runs, which keeps its whitespace as it is.
fn write_up_to(
    dialect: &impl Dialect,
    query: &[u8],
    limit: usize,
    redacted: &mut Vec<u8>,
) -> Outcome {
    redacted.clear();
    // The query up to this offset has been copied or replaced.
    let mut done_len = 0;
    // The text of the last token, if that is a quoted literal.
    let mut last_string: Option<&[u8]> = None;
    let mut inside_out = None;
    let mut has_lexical_error = false;
    let rows_start = classify_tokens(dialect, query, |Classified { token, span, mut shown }| {
        if let Some(string) = last_string.take() {
            // In `'5\' tall'`, whitespace follows the quote that was meant to be escaped.
            let is_adjacent = span.start == done_len || ends_with_escape(string);
            if is_adjacent && is_data_after_string(token, &query[span.clone()]) {
                inside_out = Some(InsideOut { span: span.clone(), is_by_backslash: false });
                shown = Shown::FinalPlaceholder;
            }
        }
        // The second test makes a `limit` of `query.len()` spare even an empty token at the end.
        if span.start >= limit && span.start < query.len() {
            shown = Shown::FinalPlaceholder;
        }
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
            Shown::Placeholder => {
                redacted.push(b'?');
                last_string = Some(&query[span]).filter(|literal| ends_with_quote(literal));
            }
            Shown::FinalPlaceholder => {
                redacted.push(b'?');
                has_lexical_error = token.fault().is_some();
                done_len = query.len();
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    });
    redacted.extend_from_slice(&query[done_len..]);
    Outcome { inside_out, rows_start, has_lexical_error }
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
