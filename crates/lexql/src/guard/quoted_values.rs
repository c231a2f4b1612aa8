//! Where `"a"` may be a string, in a dialect that takes it for one if no column has that name.

use lexql_core::DynTokens;

use crate::{Dialect, Mark, Token};

const COMPARING: [&str; 7] = ["LIKE", "GLOB", "MATCH", "REGEXP", "IS", "BETWEEN", "ESCAPE"];

/// What stands at a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expected {
    #[default]
    Name,
    /// In an `IN` list, or after a comparison.
    Either,
    /// In a `VALUES` row, or after `DEFAULT`.
    Value,
}

#[derive(Clone, Copy, Debug, Default)]
struct Level {
    everywhere: Expected,
    /// Each bracket that opens here is a row.
    has_rows: bool,
    awaits_and: bool,
}

/// Follows the significant tokens of a statement.
#[derive(Clone, Debug, Default)]
pub(crate) struct QuotedValues {
    level: Level,
    outer: Vec<Level>,
    next: Expected,
    /// What the last token stood for, if that was an operand.
    last: Expected,
    follows_in: bool,
    follows_dot: bool,
}

impl QuotedValues {
    /// What `token`, which comes next, stands for.
    pub(crate) fn expected(&self, dialect: &dyn Dialect, query: &[u8], token: Token) -> Expected {
        let expected = self.next.max(self.level.everywhere);
        let is_qualifier = || {
            DynTokens::after(dialect, query, token).next().and_then(Token::mark) == Some(Mark::Dot)
        };
        let is_name = expected == Expected::Name
            || !token.text(query).starts_with(b"\"")
            || self.follows_dot
            || is_qualifier();
        if is_name { Expected::Name } else { expected }
    }

    pub(crate) fn follow(&mut self, query: &[u8], token: Token) {
        use Mark::*;
        use std::mem::take;
        let (before, had_rows, follows_in) =
            (take(&mut self.next), take(&mut self.level.has_rows), take(&mut self.follows_in));
        let operand = std::mem::replace(&mut self.last, before.min(Expected::Either));
        self.follows_dot = token.mark() == Some(Dot);
        let is = |word| token.is_word(query, word);
        match token.mark() {
            Some(LeftParen) => {
                let list = if follows_in { Expected::Either } else { before };
                let everywhere =
                    if had_rows { Expected::Value } else { list.max(self.level.everywhere) };
                self.outer.push(Level { has_rows: had_rows, ..self.level });
                self.level = Level { everywhere, ..Level::default() };
            }
            Some(RightParen) => self.level = self.outer.pop().unwrap_or_default(),
            Some(Comma) => self.level.has_rows = had_rows,
            Some(Semicolon) => *self = Self::default(),
            Some(Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual) => {
                self.next = Expected::Either
            }
            Some(Concat) => self.next = operand,
            Some(Plus | Minus) => self.next = before,
            Some(_) => {}
            None if token.keyword().is_none() => {}
            None if is("SELECT") => self.level.everywhere = Expected::Name,
            None if is("VALUES") => self.level.has_rows = true,
            None if is("IN") => self.follows_in = true,
            None if is("DEFAULT") => self.next = Expected::Value,
            None if is("NOT") || is("DISTINCT") || is("FROM") => {
                self.next = before.min(Expected::Either)
            }
            None if is("AND") && take(&mut self.level.awaits_and) => self.next = Expected::Either,
            None if COMPARING.into_iter().any(is) => {
                self.level.awaits_and |= is("BETWEEN");
                self.next = Expected::Either;
            }
            None => {}
        }
    }
}
