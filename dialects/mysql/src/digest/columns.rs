//! Which numbers stand for columns, as in `ORDER BY 2`. From 9 on a digest keeps those.

use lexql_core::{DynTokens, Kind, Mark, Token};

use crate::MySql;
use crate::names::{self, number::*};

const OPEN: u16 = b'(' as u16;
const CLOSE: u16 = b')' as u16;
const COMMA: u16 = b',' as u16;
const SEMICOLON: u16 = b';' as u16;

#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    /// Whether a list is open here, and at each level of brackets around.
    is_in_list: bool,
    outer: Vec<bool>,
    last: u16,
    starts_item: bool,
    /// The last token is a `ROLLUP` or `CUBE` that started an item.
    opens_list: bool,
}

fn ends_list(token: u16) -> bool {
    matches!(
        token,
        HAVING
            | WINDOW_SYM
            | QUALIFY_SYM
            | ORDER_SYM
            | LIMIT
            | INTO
            | FOR_SYM
            | LOCK_SYM
            | UNION_SYM
            | SEMICOLON
    ) || matches!(
        token,
        EXCEPT_SYM
            | INTERSECT_SYM
            | ON_SYM
            | WITH
            | ROWS_SYM
            | RANGE_SYM
            | GROUPS_SYM
            | SEPARATOR_SYM
    )
}

impl Columns {
    pub(super) fn follow(&mut self, token: u16) {
        match token {
            BY if matches!(self.last, ORDER_SYM | GROUP_SYM | PARTITION_SYM) => {
                self.is_in_list = true
            }
            OPEN => self.outer.push(std::mem::replace(&mut self.is_in_list, self.opens_list)),
            CLOSE => self.is_in_list = self.outer.pop().unwrap_or(false),
            _ => self.is_in_list &= !ends_list(token),
        }
        self.opens_list = self.starts_item && matches!(token, ROLLUP_SYM | CUBE_SYM);
        (self.starts_item, self.last) =
            (self.is_in_list && matches!(token, BY | COMMA | OPEN), token);
    }

    /// The column that `token`, which comes next, stands for.
    pub(super) fn number(&self, session: &MySql, query: &[u8], token: Token) -> Option<u32> {
        (self.starts_item && token.kind() == Kind::Integer).then_some(())?;
        let ends_item = |next: Token| {
            let number = names::number_of(session, next, next.text(query));
            matches!(next.mark(), Some(Mark::Comma | Mark::RightParen))
                || matches!(number, ASC | DESC)
                || ends_list(number)
        };
        DynTokens::after(session, query, token).next().is_none_or(ends_item).then_some(())?;
        str::from_utf8(token.text(query)).ok()?.parse().ok().filter(|&column| column > 0)
    }
}
