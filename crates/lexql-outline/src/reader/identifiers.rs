//! Identifiers and their qualifiers: `shop.orders`, `"Order Details"`, SQLite's `'main'.'t'`.

use lexql_core::{Kind, Mark, OutlineRules, PhraseKind};

use super::level::Expect;
use super::outline::{Current, Outline};
use crate::Role;

impl Outline<'_> {
    /// Reads a word where an identifier is due, after any modifiers: `DROP INDEX IF EXISTS i`.
    pub(super) fn read_name_word(&mut self, current: &Current<'_>) -> Role {
        if self.take_if_exists(current) || self.is_column_keyword(current) {
            return Role::Keyword;
        }
        if !current.is_reserved() {
            return self.read_identifier(current);
        }
        let expect = self.level.expect;
        match expect {
            // The name is left out: `n INT KEY REFERENCES t`.
            Expect::Name if self.level.clause.defines() => {
                self.level.expect = Expect::Attribute;
                return self.read_attribute(current);
            }
            // `DROP INDEX CONCURRENTLY i`
            Expect::Object if self.take_dialect_phrase(PhraseKind::ObjectModifier, current) => {}
            // `ALTER ROLE ALL SET …`
            Expect::Object | Expect::Alias => self.level.lose_track(),
            _ => {}
        }
        Role::Keyword
    }

    /// Reads a token that is known to be an identifier, or a part of one.
    #[inline]
    pub(super) fn read_identifier(&mut self, current: &Current<'_>) -> Role {
        self.take_identifier_suffix(current);
        if self.is_qualifier() {
            self.history.qualifiers.push(current.token);
            return Role::Qualifier;
        }
        if self.level.expect == Expect::Operand {
            self.level.end_operand();
            return Role::Identifier;
        }
        self.read_last_part(current)
    }

    /// Reads the last part of a name that is no operand. What was expected decides its role, and
    /// what follows it: a defined column has a type next, and the target of a `SET` has its `=`.
    fn read_last_part(&mut self, current: &Current<'_>) -> Role {
        match self.level.expect {
            Expect::Table(table_use) => self.read_table(current, table_use),
            Expect::TableAlias | Expect::Alias => self.read_alias(),
            Expect::Object => self.read_object_name(),
            Expect::Definition | Expect::Parameter => {
                self.level.expect = Expect::Type;
                Role::Identifier
            }
            Expect::Type => {
                self.level.end_operand();
                Role::Type
            }
            Expect::Assigned => {
                self.level.expect = Expect::Operator;
                Role::Assigned
            }
            Expect::Name => self.read_plain_name(),
            Expect::Window => {
                self.level.end_operand();
                Role::Identifier
            }
            Expect::Operator | Expect::Anything => self.read_stray_identifier(),
            _ => Role::Identifier,
        }
    }

    /// Whether more parts of the name follow. The table of `DELETE t.* FROM t` ends before its dot.
    #[inline]
    fn is_qualifier(&self) -> bool {
        if !self.next_is(Mark::Dot) {
            return false;
        }
        !matches!(self.level.expect, Expect::Table(_)) || self.second_mark() != Some(Mark::Star)
    }

    /// Whether a string or a variable stands for an identifier, as in `FROM 't'` or `FROM :table`.
    pub(super) fn literal_is_identifier(&self, current: &Current<'_>) -> bool {
        let expect = self.level.expect;
        match current.token.kind() {
            // SQLite takes a string for an identifier where only that fits, as in `'main'.'t'`.
            Kind::String if self.has_rule(OutlineRules::STRINGS_AS_IDENTIFIERS) => {
                expect.is_identifier()
                    || expect == Expect::TableAlias
                    || current.follows_dot
                    || self.next_is(Mark::Dot)
            }
            Kind::Variable | Kind::Parameter => matches!(expect, Expect::Table(_)),
            _ => false,
        }
    }
}
