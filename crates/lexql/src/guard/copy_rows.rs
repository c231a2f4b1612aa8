//! Finds `COPY t FROM stdin`, after which come rows of data that have no quotes.

use lexql_core::Cursor;

use crate::{Dialect, Kind, Mark};

/// Returns the offset at which the rows start, if `query` has a `COPY … FROM stdin`. That is its
/// end if no rows follow.
///
/// The word `COPY` is not required, because `mysql` takes the `\c` of `\copy` for a command of its
/// own. But a `FROM stdin` that belongs to `SELECT` or `DELETE` names a table.
#[cold]
pub(super) fn rows_start(dialect: &dyn Dialect, query: &[u8]) -> Option<usize> {
    let mut cursor = Cursor::new(dialect, query);
    // Whether a `FROM` at this point would belong to a `SELECT`, `DELETE` or `UPDATE`.
    let mut is_query = false;
    loop {
        let token = cursor.next()?;
        let is = |word| token.is_word(query, word);
        if is("SELECT") || is("DELETE") || is("UPDATE") {
            is_query = true;
        } else if token.mark() == Some(Mark::Semicolon) || is("COPY") && !cursor.at("FROM") {
            // A new statement starts. Before `FROM`, `copy` is only a column:
            // `SELECT copy FROM stdin`.
            is_query = false;
        } else if is("FROM") && !is_query && cursor.eat("STDIN|PSTDIN") {
            // The `STDIN` or psql's `PSTDIN` has been consumed too.
            break;
        }
    }
    // Skip any options and the `;`, as in `FROM stdin WITH (FORMAT csv);`. The rows come next.
    let has_options = cursor.at(Kind::Keyword) || cursor.at(Mark::LeftParen);
    if has_options || cursor.at(Mark::Semicolon) {
        // Without a `;`, the options are taken to end with the line on which they close.
        let mut depth = 0_usize;
        let mut end = cursor.peek()?.start();
        while let Some(token) = cursor.peek() {
            let starts_line = query[end..token.start()].contains(&b'\n');
            // A keyword or punctuation may continue the options on a new line. All else is a row.
            if starts_line && depth == 0 && !matches!(token.kind(), Kind::Keyword | Kind::Mark) {
                break;
            }
            end = token.end();
            cursor.next();
            match token.mark() {
                Some(Mark::LeftParen) => depth += 1,
                Some(Mark::RightParen) => depth = depth.saturating_sub(1),
                Some(Mark::Semicolon) => break,
                _ => {}
            }
        }
    }
    Some(cursor.peek().map_or(query.len(), |token| token.start()))
}

/// Whether `word` is the `stdin` of `COPY`, or the `pstdin` of psql's `\copy`.
#[inline]
pub(super) fn is_stdin(word: &[u8]) -> bool {
    word.eq_ignore_ascii_case(b"stdin") || word.eq_ignore_ascii_case(b"pstdin")
}
