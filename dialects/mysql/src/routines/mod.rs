//! Finds where the body of a routine, trigger or event ends.
//!
//! ```sql
//! CREATE PROCEDURE p() BEGIN IF a THEN DO 1; END IF; END; CALL p();
//! ```
//!
//! This query has four `;` but two statements. The text between one `;` and the next is called a
//! *segment*, and `blocks` counts the blocks that are open after each. `headers` and `conditions`
//! skip what stands before a nested statement, and `words` is the cursor that they all read from.
//! `single` is a shortcut for text that holds just one routine.

mod blocks;
mod conditions;
mod headers;
mod single;
mod words;

use std::ops::Range;

use lexql_core::{Kind, Lexer, Mark};

use crate::Family;
pub(crate) use blocks::{BlockTracker, Segment};
pub(crate) use single::is_one_routine;

/// Splits a query that holds several statements, and returns the span of each from its first token
/// to its last. The body of a routine stays whole. All are read under `session`.
///
/// ```
/// use lexql_mysql::{MySql, statements};
///
/// let query = "CREATE PROCEDURE p() BEGIN DO 1; END; CALL p();";
/// assert_eq!(statements(&MySql::default(), query).collect::<Vec<_>>(), [0..36, 38..46]);
/// ```
pub fn statements<'a>(
    session: &'a impl Family,
    query: &'a (impl AsRef<[u8]> + ?Sized),
) -> impl Iterator<Item = Range<usize>> + 'a {
    let query = query.as_ref();
    let mut position = 0;
    std::iter::from_fn(move || next_statement(session, query, &mut position))
}

/// Returns the span of the next statement that is not empty, and moves `position` past its `;`.
fn next_statement(
    session: &impl Family,
    query: &[u8],
    position: &mut usize,
) -> Option<Range<usize>> {
    while *position < query.len() {
        let start = *position;
        let rest = &query[start..];
        let terminator = first_statement(session, rest).terminator;
        *position += terminator.end;

        // The span leaves out whitespace and comments at both ends, but keeps the `/*!` and `*/` of
        // a version comment. A statement with nothing else, as in `;;`, is skipped.
        let tokens = Lexer::new(session, &rest[..terminator.start]);
        let mut code = tokens.filter(|token| !matches!(token.kind(), Kind::Blank | Kind::Comment));
        if let Some(first) = code.next() {
            let last = code.last().unwrap_or(first);
            return Some(start + first.start()..start + last.end());
        }
    }
    None
}

/// The first statement of a query.
pub(crate) struct FirstStatement {
    /// What its last segment is. Only a statement with a body has more than one.
    pub(crate) last_segment: Segment,
    /// The span of the `;` after it, or an empty span at the end of the query.
    pub(crate) terminator: Range<usize>,
}

/// Reads `query` up to the first `;` that is not inside a body.
pub(crate) fn first_statement(session: &impl Family, query: &[u8]) -> FirstStatement {
    let mut blocks = BlockTracker::default();
    let mut segment_start = 0;
    // Most queries have no `;`, and need not be tokenized.
    if memchr::memchr(b';', query).is_some() {
        let tokens = Lexer::new(session, query);
        for semicolon in tokens.filter(|token| token.mark() == Some(Mark::Semicolon)) {
            let segment = blocks.track(session, &query[segment_start..semicolon.start()]);
            if segment != Segment::Open {
                return FirstStatement { last_segment: segment, terminator: semicolon.span() };
            }
            segment_start = semicolon.end();
        }
    }
    let last_segment = blocks.track(session, &query[segment_start..]);
    FirstStatement { last_segment, terminator: query.len()..query.len() }
}
