//! Whether the token before a `(` is called. In doubt it is.
//!
//! The read-only check rests on this. Many keywords are also legal names for a stored function, so
//! `a LIKE b ESCAPE (c)` is syntax, but `SELECT escape(c)` is a call.

use lexql_core::internal::WordSet;
use lexql_core::{Kind, Mark, PhraseKind, Token};

use super::level::{Expect, Level};
use super::outline::{Current, Outline};
use crate::{Clause, Role, Word};

/// The words that can end a key of `ORDER BY`.
const SORT_WORDS: WordSet = WordSet::of_words("ASC DESC FIRST LAST");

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
        // A word that has taken the tokens after it, as `GROUP` takes `BY`, is known syntax.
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
            Role::Identifier if self.is_select_option(current, before) => {
                self.level.expect = Expect::Operand;
                return Role::Keyword;
            }
            _ => self.is_in_definition(before),
        };
        if is_syntax {
            return role;
        }
        // The word is a call. Where it starts an operand, the state must say so too, unless the
        // word has just made a table due.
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
            _ if matches!(current.word, Word::Join | Word::Value) => self.next_opens_select(),
            _ if matches!(current.word, Word::Rows | Word::Range | Word::Groups) => {
                self.starts_frame(before)
            }
            // `JSON_TABLE(j, '$' COLUMNS (…))`, or `NESTED PATH '$' AS p COLUMNS (…)`
            _ if current.word == Word::Columns => {
                let previous = self.history.previous;
                previous.token.kind() == Kind::String || previous.role == Role::Alias
            }
            _ => self.is_in_definition(before),
        }
    }

    /// Whether `(SELECT` comes next. In MySQL, the `select` of `f(select.a)` is no keyword.
    fn next_opens_select(&self) -> bool {
        self.next_matches("( SELECT") && self.token_at(1).is_some_and(Token::is_reserved)
    }

    /// Whether a `ROWS`, `RANGE` or `GROUPS` starts the frame of a window: `OVER (ROWS (1) PRECEDING)`
    /// or `OVER (ORDER BY a DESC ROWS (1) PRECEDING)`.
    fn starts_frame(&self, before: &Level) -> bool {
        let previous = self.history.previous;
        let ends_sort_key = before.clause == Clause::OrderBy
            && previous.role == Role::Keyword
            && SORT_WORDS.contains(previous.token.text(self.text()));
        // `Expect::Window` holds only for the first word inside the parentheses.
        before.expect == Expect::Window || ends_sort_key
    }

    /// `SELECT SQL_NO_CACHE (1 + 2)`. Later in the list of columns, that word names a function.
    fn is_select_option(&self, current: &Current<'_>, before: &Level) -> bool {
        let previous = self.history.previous;
        before.clause == Clause::Select
            && matches!(previous.role, Role::Operation | Role::Keyword)
            && matches!(previous.word, Word::Select | Word::Distinct | Word::All)
            && current.is_keyword()
            && self.facts.prefix_words.contains(current.text())
    }

    /// Whether `current` is a keyword that stands after an operand and before parentheses.
    /// Examples are the `FILTER` of `count(*) FILTER (WHERE a)`, and the first word of a dialect's
    /// inert phrase, such as the `AGAINST` of `MATCH (a) AGAINST ('b')`.
    fn is_infix_keyword(&self, current: &Current<'_>) -> bool {
        use Word::*;
        current.is_keyword()
            && (matches!(current.word, Join | Is | Offset | Over | Filter | Repeatable | Columns)
                || matches!(current.word, Value | Rows | Range | Groups)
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
