//! Skips the rows of an `INSERT` that cannot change its digest any more.
//!
//! `VALUES (1, 'a'), (2, 'b')` has the same digest with any number of further rows, and most of a
//! dump is such rows.

use lexql_core::{Kind, Mark, Significant, Token};

use crate::{MySql, keyword};

/// What comes next in `, (1, 'a', NULL)`.
#[derive(Clone, Copy)]
enum Expected {
    CommaBeforeRow,
    LeftParen,
    FirstValue,
    /// A row of one value folds into another token, so it must not be skipped.
    CommaAfterFirstValue,
    LaterValue,
    CommaOrRightParen,
}

/// Skips each complete row of two or more literals, such as `, (1, 'a', NULL)`, and returns the
/// tokens after the last.
#[inline(never)]
pub(super) fn skip_rows<'a, 'd>(
    mut tokens: Significant<'a, &'d MySql>,
    query: &[u8],
) -> Significant<'a, &'d MySql> {
    use Expected::*;
    let mut last_row_end = tokens.lexer_mut().checkpoint();
    let mut expected = CommaBeforeRow;
    while let Some(token) = tokens.next() {
        expected = match (token.mark(), expected) {
            (None, LaterValue) if is_literal(token, query) => CommaOrRightParen,
            (None, FirstValue) if is_literal(token, query) => CommaAfterFirstValue,
            (Some(Mark::Comma), CommaAfterFirstValue | CommaOrRightParen) => LaterValue,
            (Some(Mark::Comma), CommaBeforeRow) => LeftParen,
            (Some(Mark::LeftParen), LeftParen) => FirstValue,
            (Some(Mark::RightParen), CommaOrRightParen) => {
                last_row_end = tokens.lexer_mut().checkpoint();
                CommaBeforeRow
            }
            _ => break,
        };
    }
    // What was read after the last complete row, such as the `, (1,` of `, (1, a)`, must be read
    // again by the caller.
    tokens.lexer_mut().rewind(last_row_end);
    tokens
}

/// Whether a digest shows `token` as `?` inside a row. A dollar-quoted string is not shown so.
#[inline(always)]
fn is_literal(token: Token, query: &[u8]) -> bool {
    match token.kind() {
        Kind::String => query[token.start()] != b'$',
        Kind::Integer | Kind::Real | Kind::Blob => true,
        _ => token.keyword() == Some(keyword::NULL),
    }
}
