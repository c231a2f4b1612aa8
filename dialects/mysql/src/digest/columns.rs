//! Finds the integers that are column positions, as in `ORDER BY 2`.
//!
//! From MySQL 9 on a digest keeps those, while other numbers become `?`. An integer is a position
//! if it is a whole item in the list of an `ORDER BY`, `GROUP BY` or `PARTITION BY`.

use lexql_core::{DynTokens, Kind, Mark, Token};

use super::entry::{COMMA, LEFT_PAREN, RIGHT_PAREN, SEMICOLON};
use crate::MySql;
use crate::names::{self, number::*};

/// Tracks whether the next token starts an item of a `BY` list.
#[derive(Clone, Debug, Default)]
pub(super) struct ByListTracker {
    /// Whether a list is open at the current level of parentheses.
    is_in_list: bool,
    /// The same for each enclosing level.
    outer_levels: Vec<bool>,
    /// The number of the previous token.
    previous: u16,
    next_starts_item: bool,
    /// Whether the previous token is the `ROLLUP` or `CUBE` of `GROUP BY ROLLUP (1, 2)`, whose
    /// parentheses hold a list too.
    after_rollup_or_cube: bool,
}

impl ByListTracker {
    /// Moves past the token with this number.
    pub(super) fn track(&mut self, token: u16) {
        match token {
            BY if matches!(self.previous, ORDER_SYM | GROUP_SYM | PARTITION_SYM) => {
                self.is_in_list = true;
            }
            LEFT_PAREN => {
                // The commas of `ORDER BY f(1, 2)` separate no items, so the list pauses until `)`.
                self.outer_levels.push(self.is_in_list);
                self.is_in_list = self.after_rollup_or_cube;
            }
            RIGHT_PAREN => self.is_in_list = self.outer_levels.pop().unwrap_or(false),
            _ => self.is_in_list &= !ends_list(token),
        }
        self.after_rollup_or_cube = self.next_starts_item && matches!(token, ROLLUP_SYM | CUBE_SYM);
        self.next_starts_item = self.is_in_list && matches!(token, BY | COMMA | LEFT_PAREN);
        self.previous = token;
    }

    /// Returns the column position that `token`, which comes next, stands for. The 2 of
    /// `ORDER BY 2 DESC` is one, but not that of `ORDER BY 2 + a`.
    pub(super) fn column_position(
        &self,
        session: &MySql,
        query: &[u8],
        token: Token,
    ) -> Option<u32> {
        if !self.next_starts_item || token.kind() != Kind::Integer {
            return None;
        }
        // The integer must be the whole item. The end of the query ends an item too.
        if let Some(next) = DynTokens::after(session, query, token).next()
            && !ends_item(session, query, next)
        {
            return None;
        }
        let digits = str::from_utf8(token.text(query)).ok()?;
        // Zero, or a number too large for 32 bits, is no position and becomes `?` as usual.
        digits.parse().ok().filter(|&position| position > 0)
    }
}

/// Whether `token` ends the expression of a list item.
#[inline]
fn ends_item(session: &MySql, query: &[u8], token: Token) -> bool {
    let number = names::number_of(session, token, token.text(query));
    matches!(token.mark(), Some(Mark::Comma | Mark::RightParen))
        || matches!(number, ASC | DESC)
        || ends_list(number)
}

/// Whether the token with this number starts something that can follow a `BY` list.
fn ends_list(token: u16) -> bool {
    match token {
        // A later clause of the query
        HAVING | WINDOW_SYM | QUALIFY_SYM | ORDER_SYM | LIMIT | INTO | FOR_SYM | LOCK_SYM => true,
        // Another query
        UNION_SYM | EXCEPT_SYM | INTERSECT_SYM | SEMICOLON => true,
        // The frame of a window
        ROWS_SYM | RANGE_SYM | GROUPS_SYM => true,
        // `ON DUPLICATE KEY`, `WITH ROLLUP` and `GROUP_CONCAT`'s `SEPARATOR`
        ON_SYM | WITH | SEPARATOR_SYM => true,
        _ => false,
    }
}
