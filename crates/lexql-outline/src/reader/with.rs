//! `WITH [RECURSIVE] name [(columns)] AS [[NOT] MATERIALIZED] (body) [SEARCH …] [CYCLE …], …`
//!
//! Each word counts here, because a CTE or its columns can be named like a statement:
//! in `WITH a AS (…) SEARCH DEPTH FIRST BY n SET values DELETE FROM t`, `values` is a column.

use lexql_core::{Kind, Mark, Token};

use super::level::{CtePart, Expect};
use super::outline::{Current, Outline};
use crate::{Clause, Role, Word};

impl Outline<'_> {
    /// Reads the `WITH` itself.
    pub(super) fn start_with(&mut self) -> Role {
        // In `WITH recursive AS (…)` the word is the name of the CTE.
        if !self.next_matches("RECURSIVE AS|(") {
            self.take_word(Word::Recursive);
        }
        self.level.awaits_statement = false;
        self.level.enter(Clause::With, Expect::Cte(CtePart::Name));
        Role::Keyword
    }

    /// Whether a CTE starts `distance` tokens after the next one, where a `WITH` stands before it.
    /// `WITH ORDINALITY` and `WITH TIME ZONE` start none.
    pub(super) fn starts_cte_at(&self, distance: usize) -> bool {
        let has_name = self.token_at(distance).is_some_and(|name| self.is_identifier(name));
        let has_columns =
            self.token_at(distance + 1).and_then(Token::mark) == Some(Mark::LeftParen);
        self.window.word_at(distance) == Word::Recursive
            || has_name && (has_columns || self.window.word_at(distance + 1) == Word::As)
    }

    /// Reads any token of a `WITH` list but its parentheses. Each arm is one step through the
    /// grammar at the top of this file: from a part and a word, to the word's role and the next
    /// part.
    pub(super) fn read_in_with(&mut self, current: &Current<'_>, part: CtePart) -> Role {
        self.take_identifier_suffix(current);
        let is_comma = current.token.mark() == Some(Mark::Comma);
        let is_name = matches!(
            current.token.kind(),
            Kind::Name | Kind::Keyword | Kind::QuotedName | Kind::String
        );
        let (role, next_part) = match (part, current.word) {
            (CtePart::Name, _) if is_name => (Role::Cte, CtePart::AfterName),
            (CtePart::AfterName, Word::As) => {
                self.take_phrase("[NOT] MATERIALIZED");
                (Role::Keyword, CtePart::Body)
            }
            (CtePart::AfterBody, _) if is_comma => (Role::Punctuation, CtePart::Name),
            (CtePart::AfterBody, Word::Search) if self.take_phrase("DEPTH|BREADTH FIRST BY") => {
                (Role::Keyword, CtePart::Column)
            }
            (CtePart::AfterBody, Word::Cycle) => (Role::Keyword, CtePart::Column),
            // Any other token after a body starts the main statement.
            (CtePart::AfterBody, _) => {
                self.level.enter(Clause::Other, Expect::Statement);
                return self.read_statement_start(current);
            }
            (CtePart::Column, _) if is_name => (Role::Identifier, CtePart::AfterColumn),
            (CtePart::AfterColumn, _) if is_comma => (Role::Punctuation, CtePart::Column),
            // MariaDB's `CYCLE a, b RESTRICT` adds no column.
            (CtePart::AfterColumn, Word::Restrict) => (Role::Keyword, CtePart::AfterBody),
            (CtePart::AfterColumn, Word::Set) => (Role::Keyword, CtePart::AddedColumn),
            (CtePart::AddedColumn, _) if is_name => {
                (Role::Identifier, self.part_after_added_column())
            }
            // In `SET a TO 1 DEFAULT 0 USING b`, all is passed over up to the `USING`.
            (CtePart::MarkValues, Word::Using) => (Role::Keyword, CtePart::AddedColumn),
            (CtePart::MarkValues, _) => (Role::Keyword, CtePart::MarkValues),
            _ => {
                self.abandon_with();
                return Role::Unknown;
            }
        };
        self.level.expect = Expect::Cte(next_part);
        role
    }

    /// `SEARCH` adds one column. `CYCLE … SET a [TO 1 DEFAULT 0] USING b` adds two.
    fn part_after_added_column(&self) -> CtePart {
        match self.window.word_at(self.history.rest_of_phrase.token_count() as usize) {
            Word::To | Word::Using => CtePart::MarkValues,
            _ => CtePart::AfterBody,
        }
    }

    /// Gives up on a list that is malformed. Its main statement is still looked for.
    fn abandon_with(&mut self) {
        self.level.expect = Expect::Anything;
        self.level.awaits_statement = true;
    }
}
