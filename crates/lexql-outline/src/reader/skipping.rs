//! The quick way through a statement, for a consumer that wants only its tables and operations.

use lexql_core::{Kind, Mark, Token};

use super::level::Expect;
use super::outline::{Outline, Previous};
use super::rows::has_only_values;
use super::window::Window;
use crate::{Clause, Item, Role, TableUse, Word};

impl Outline<'_> {
    /// As `next`, but it passes over the columns, values and operators before a keyword or a
    /// parenthesis, and over rows that end the text. They name no table.
    /// The roles within such an expression are then unreliable.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn next_skipping_operands(&mut self) -> Option<Item> {
        if self.history.previous.word == Word::Values && self.skip_rows() {
            return None;
        }
        self.skip_operands();
        self.next()
    }

    /// Drops the identifiers, values and operators that come next in an expression, and sets the
    /// state as the last of them would have. In a `JOIN` condition and in `SET`, a comma starts
    /// another table or target, so it is not dropped there.
    #[inline]
    fn skip_operands(&mut self) {
        use Clause::{
            Condition, Expressions, GroupBy, JoinCondition, OrderBy, Select, Set, Values,
        };
        let includes_commas = match self.level.clause {
            Select | Condition | GroupBy | OrderBy | Values | Expressions => true,
            JoinCondition | Set => false,
            Clause::From => return self.skip_alias(),
            _ => return,
        };
        let is_in_expression = matches!(self.level.expect, Expect::Operand | Expect::Operator)
            && self.history.rest_of_phrase.token_count() == 0
            && self.history.excess_depth == 0;
        if is_in_expression && let Some(token) = self.window.skip_plain_tokens(includes_commas) {
            self.level.expect = match token.mark() {
                // An identifier or a value has no mark. It ends an operand, as `SELECT *` does.
                None | Some(Mark::Star) => Expect::Operator,
                Some(Mark::DoubleColon) => Expect::Type,
                Some(_) => Expect::Operand,
            };
            self.history.previous = Previous { token, word: Word::Other, role: Role::Unknown };
        }
    }

    /// Passes over the `AS x` of `FROM t AS x`. In `UPDATE t AS x, u` the alias is needed.
    #[inline]
    fn skip_alias(&mut self) {
        let is_at_alias = self.level.expect == Expect::TableAlias
            && self.level.table_use == TableUse::Read
            && self.next_word() == Word::As
            && self.history.rest_of_phrase.token_count() == 0
            && self.history.excess_depth == 0;
        if is_at_alias
            && let Some(token) = self.token_at(1).filter(|&alias| is_plain_identifier(alias))
        {
            self.window.skip(2);
            self.level.expect = Expect::Operator;
            self.history.previous = Previous { token, word: Word::Other, role: Role::Alias };
        }
    }

    /// Ends the outline if only the values of an `INSERT` follow its `VALUES`.
    #[inline(never)]
    fn skip_rows(&mut self) -> bool {
        let is_at_rows =
            self.level.is_insert && self.level.clause == Clause::Values && self.depth() == 0;
        // If the window already holds the rest of the text, there is nothing to save.
        if !is_at_rows || self.cursor.peek().is_none() {
            return false;
        }
        if !has_only_values(self.dialect(), &self.text()[self.history.previous.token.end()..]) {
            return false;
        }
        self.cursor.finish();
        self.window = Window::EMPTY;
        true
    }
}

fn is_plain_identifier(token: Token) -> bool {
    matches!(token.kind(), Kind::Name | Kind::QuotedName)
}
