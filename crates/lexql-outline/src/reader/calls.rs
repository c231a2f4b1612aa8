//! Whether the token before a `(` is called. In doubt it is.
//!
//! The read-only check rests on this. Many keywords are also legal names for a stored function, so
//! `a LIKE b ESCAPE (c)` is syntax, but `SELECT escape(c)` is a call.

use lexql_core::{Kind, Mark, PhraseKind};

use super::level::{Expect, Level};
use super::outline::{Current, Outline};
use crate::{Clause, Role, Word};

impl Outline<'_> {
    /// Whether a `(` follows `current`, or may follow the `UESCAPE '!'` that belongs to it.
    #[inline]
    pub(super) fn may_precede_parenthesis(&self, current: &Current<'_>) -> bool {
        self.next_is(Mark::LeftParen) || current.has_prefixed_quotes()
    }

    /// The final role of a token that a `(` follows. `role` is what its position suggested, and
    /// `before` is the level as it was before the token.
    pub(super) fn role_before_parenthesis(
        &mut self,
        current: &Current<'_>,
        role: Role,
        before: &Level,
    ) -> Role {
        let is_phrase = self.history.rest_of_phrase.token_count() > 0;
        let is_syntax = match role {
            Role::Operation | Role::ObjectKind | Role::Object | Role::Table(_) => true,
            Role::Cte => true,
            // A type can have a length, but a collation cannot.
            Role::Type => self.history.previous.word != Word::Collate,
            // The list after an alias starts with a column.
            Role::Alias => {
                before.expect == Expect::Alias
                    || self.token_at(1).is_some_and(|first| self.is_identifier(first))
            }
            Role::Keyword | Role::Operator => is_phrase || self.is_surely_syntax(current, before),
            Role::Identifier if self.is_grouping_keyword(current, before) => return Role::Keyword,
            _ => self.is_in_definition(before),
        };
        if is_syntax {
            return role;
        }
        if before.expect == Expect::Operand
            && self.level.expect != Expect::Table(self.level.table_use)
        {
            // A call ends its operand, unless it may be syntax such as `TOP (3)` or `OPERATOR(+)`.
            let may_be_syntax = current.is_keyword() && !current.is_reserved()
                || self.facts.prefix_words.contains(current.text());
            self.level.is_in_doubt = may_be_syntax && (before.is_in_doubt || role == Role::Keyword);
            self.level.end_operand();
        }
        Role::Function
    }

    /// Whether the keyword `current`, which a `(` follows, cannot be the name of a function at its
    /// position. `before` is the level as it was before the keyword.
    fn is_surely_syntax(&self, current: &Current<'_>, before: &Level) -> bool {
        if current.is_reserved() && is_never_a_function(current.word) {
            return true;
        }
        match before.expect {
            // `EXPLAIN ANALYZE (`, `FROM LATERAL (`, `WITH a AS (`
            Expect::Statement | Expect::Table(_) | Expect::Cte(_) => true,
            Expect::TableAlias => current.is_keyword(),
            Expect::Operator if !before.is_in_doubt && self.is_infix_keyword(current) => true,
            // No function takes a query without parentheses of its own.
            _ if current.word == Word::Join => self.next_matches("( SELECT"),
            // `JSON_TABLE(j, '$' COLUMNS (…))`
            _ if current.word == Word::Columns => {
                self.history.previous.token.kind() == Kind::String
            }
            _ => self.is_in_definition(before),
        }
    }

    /// Whether `current` is a keyword that stands after an operand and before parentheses.
    fn is_infix_keyword(&self, current: &Current<'_>) -> bool {
        use Word::*;
        current.is_keyword()
            && (matches!(current.word, Join | Is | Offset | Over | Filter | Repeatable | Columns)
                || self.is_operator_word(current)
                || self.facts.phrases(PhraseKind::Inert).contains(current.text()))
    }

    /// Whether `current` starts an item of `GROUP BY a, ROLLUP (b)`, where the server reads it as
    /// syntax and calls no function of that name.
    fn is_grouping_keyword(&self, current: &Current<'_>, before: &Level) -> bool {
        let previous = self.history.previous;
        let starts_item = matches!(previous.word, Word::By | Word::Distinct | Word::All)
            || matches!(previous.mark(), Some(Mark::Comma | Mark::LeftParen));
        before.clause == Clause::GroupBy
            && starts_item
            && current.token.kind() != Kind::QuotedName
            && self.facts.grouping_words.contains(current.text())
    }

    /// Whether the token is outside the expressions of a statement that is no query, as `KEY` and
    /// `CHECK` are in `CREATE TABLE t (n INT, KEY (n), CHECK (n > 0))`.
    fn is_in_definition(&self, before: &Level) -> bool {
        self.history.is_beyond_queries && before.expect != Expect::Operand
    }
}

/// Whether no function can be named `word` in a dialect that reserves it. PostgreSQL reserves
/// `JOIN`, `IS`, `LIKE` and `LEFT` too, but allows functions of those names.
fn is_never_a_function(word: Word) -> bool {
    use Word::*;
    matches!(
        word,
        All | And
            | As
            | Between
            | By
            | Case
            | Distinct
            | Else
            | Except
            | Exists
            | For
            | From
            | Group
            | Having
            | In
            | Intersect
            | Lateral
            | Limit
            | Not
            | Offset
            | On
            | Or
            | Select
            | Then
            | To
            | Union
            | Using
            | Values
            | When
            | Where
    )
}
