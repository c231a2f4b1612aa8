//! A query with its data taken out.

use std::ops::ControlFlow;

use super::shown::{Classified, Shown, classify_tokens};
use crate::Dialect;

/// Puts `query` in `redacted` with `?` for each literal, and a blank for each comment and hint. A
/// fault is a `?` after which nothing is written, because logs cut queries short.
///
/// The buffer is cleared first. The result is in the session's character set, and keeps all names.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::redact;
///
/// let mut redacted = Vec::new();
/// redact(&Sqlite::default(), r#"SELECT "a" FROM t WHERE b = "Ann" OR c = 'cut sh"#, &mut redacted);
/// assert_eq!(redacted, br#"SELECT "a" FROM t WHERE b = ? OR c = ?"#);
/// ```
pub fn redact(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized), redacted: &mut Vec<u8>) {
    write(dialect, query.as_ref(), redacted);
}

fn write(dialect: &impl Dialect, query: &[u8], redacted: &mut Vec<u8>) {
    redacted.clear();
    // The text before this offset has been dealt with.
    let mut written = 0;
    let flow = classify_tokens(dialect, query, |Classified { span, shown, .. }| {
        if shown == Shown::Itself {
            return ControlFlow::Continue(());
        }
        redacted.extend_from_slice(&query[written..span.start]);
        written = span.end;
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
        redacted.extend_from_slice(&query[written..]);
    }
}
