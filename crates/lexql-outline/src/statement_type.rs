//! The type of a statement: its first keyword.

use lexql_core::{Dialect, Lexer, Mark, Token};

use crate::{Clause, Item, Outline, Role};

/// The first token of a statement after any `(`. For `WITH a AS (SELECT 1) DELETE FROM t` it is that
/// of the main statement, `DELETE`; if that cannot be found, it is the `WITH`.
#[inline]
pub fn statement_type(dialect: &impl Dialect, text: &[u8]) -> Option<Token> {
    let first = Lexer::new(dialect, text).significant().next()?;
    // Nearly every statement starts with its type, and the rest of it may be very long.
    if first.mark() != Some(Mark::LeftParen) && !first.is_word(text, "WITH") {
        return Some(first);
    }
    find_main_statement(dialect, text)
}

/// Returns the first token that is neither a `(` nor a part of a `WITH` list. If the list is
/// malformed or nothing follows it, returns the `WITH`.
fn find_main_statement(dialect: &dyn Dialect, text: &[u8]) -> Option<Token> {
    let mut open_with: Option<Item> = None;
    let mut outline = Outline::new(dialect, text);
    while let Some(item) = outline.next_skipping_operands() {
        if let Some(with) = open_with {
            // The outline gives `Unknown` to the token at which it abandons a malformed list.
            if item.depth == with.depth && item.role == Role::Unknown {
                break;
            }
            if item.depth > with.depth || matches!(item.clause, Clause::With | Clause::TooDeep) {
                continue;
            }
        }
        // The item is outside any earlier list. It may open one, as in `(WITH a AS (…) …)`.
        open_with = Some(item).filter(|item| item.clause == Clause::With);
        if open_with.is_none() && item.token.mark() != Some(Mark::LeftParen) {
            return Some(item.token);
        }
    }
    open_with.map(|with| with.token)
}
