//! Tables, their aliases, and the joins between them: `FROM a AS x LEFT JOIN b y USING (id), c`.

use lexql_core::{Mark, OutlineRules, PhraseKind};

use super::level::{Expect, Statement};
use super::outline::{Current, Outline};
use crate::{Clause, Role, TableUse, Word};

impl Outline<'_> {
    /// Reads an unquoted word at the position of a table. It is a table unless it surely is not.
    pub(super) fn read_table_word(&mut self, current: &Current<'_>) -> Role {
        if self.take_table_modifier(current) {
            return Role::Keyword;
        }
        if self.take_no_table(current) {
            self.end_table();
            return Role::Keyword;
        }
        // The table is missing. A word that only this dialect reserves is still listed as one.
        if current.word.is_always_reserved() {
            self.level.lose_track();
            return Role::Keyword;
        }
        self.read_identifier(current)
    }

    /// `FROM join(1)`: PostgreSQL reserves these words, but allows functions of their names.
    pub(super) fn is_function_named_like_syntax(&self, current: &Current<'_>) -> bool {
        matches!(current.word, Word::Join | Word::Is) && self.next_is(Mark::LeftParen)
    }

    /// Takes a word after which the table is still due: `LATERAL`, `ONLY`, `IF EXISTS`, or the
    /// `TEMP TABLE` of `SELECT 1 INTO TEMP TABLE t`.
    fn take_table_modifier(&mut self, current: &Current<'_>) -> bool {
        if current.is_reserved() && matches!(current.word, Word::Lateral | Word::Only) {
            return true;
        }
        // The modifiers below belong to other statements, as in `DROP TABLE IF EXISTS t`.
        if self.level.clause == Clause::From {
            return false;
        }
        if self.level.clause == Clause::Into {
            // In `SELECT 1 INTO temp FROM a`, the word is the table itself.
            let has_table_after = self.next_is_identifier() || self.next_word() == Word::Table;
            return has_table_after
                && (current.word == Word::Table || self.take_object_modifier(current));
        }
        self.take_if_exists(current)
            || current.is_reserved()
                && self.take_dialect_phrase(PhraseKind::ObjectModifier, current)
    }

    /// Takes what stands in place of a table, such as `DUAL` or the `ROWS FROM` before `(`.
    fn take_no_table(&mut self, current: &Current<'_>) -> bool {
        // MariaDB can create or write a table named `json_table`.
        let is_source = self.level.clause == Clause::From;
        if !is_source || !self.take_dialect_phrase(PhraseKind::NoTable, current) {
            return false;
        }
        // A word that is not reserved, and has no `(` after it, names a table after all.
        let is_syntax = current.is_reserved() || self.next_is(Mark::LeftParen);
        if !is_syntax {
            self.drop_phrase();
        }
        is_syntax
    }

    /// Reads the last part of the name at the position of a table. With a `(` after it, a source of
    /// rows is a function, as in `FROM unnest(a)`. In SQLite it can also be a virtual table with
    /// arguments.
    #[inline]
    pub(super) fn read_table(&mut self, current: &Current<'_>, table_use: TableUse) -> Role {
        // After the table of `INSERT INTO t (a)` or `REFERENCES t (a)`, parentheses hold columns.
        let is_source = matches!(table_use, TableUse::Read | TableUse::MaybeWrite)
            && !self.level.clause.defines();
        self.end_table();
        if !is_source || !self.next_is(Mark::LeftParen) {
            return Role::Table(table_use);
        }
        let is_table = self.has_rule(OutlineRules::TABLES_TAKE_ARGUMENTS)
            && !self.take_dialect_phrase(PhraseKind::TableFunction, current);
        if is_table { Role::Table(TableUse::Call) } else { Role::Function }
    }

    /// Moves on to what follows a table, a table function, or a table list in parentheses.
    #[inline]
    pub(super) fn end_table(&mut self) {
        self.level.expect = match (self.level.clause, self.level.statement) {
            (Clause::From, _) => Expect::TableAlias,
            (Clause::Target, Statement::Update | Statement::Delete | Statement::Merge) => {
                Expect::TableAlias
            }
            // `INSERT INTO t`
            (Clause::Target, _) => Expect::InsertSource,
            // `DROP TABLE t`, and `SELECT 1 INTO t`
            (Clause::Tables | Clause::Into, _) => Expect::Anything,
            // `ALTER TABLE t`, whose actions start here
            (Clause::Other, Statement::Alter(_)) => {
                self.level.clause = Clause::Actions;
                Expect::Action
            }
            // `CREATE TABLE t`, and `REFERENCES t`
            (clause, _) if clause.defines() => Expect::Attribute,
            // `a IN t`
            _ => Expect::Operator,
        };
    }

    /// Reads a word after a table: its alias, or a keyword that may come before the alias.
    pub(super) fn read_after_table(&mut self, current: &Current<'_>) -> Role {
        if let Some(role) = self.read_join_type(current) {
            return role;
        }
        match current.word {
            // `unnest(a) WITH ORDINALITY u` and `t PARTITION (p) u`
            Word::With if self.take_phrase("ORDINALITY") => Role::Keyword,
            Word::Partition if self.next_is(Mark::LeftParen) && current.is_reserved() => {
                Role::Keyword
            }
            // A word before `BY` is no alias: `t INDEXED BY i`.
            _ if current.is_reserved() || self.next_word() == Word::By => {
                self.level.expect = Expect::Operator;
                self.read_after_operand(current)
            }
            _ => self.read_identifier(current),
        }
    }

    /// Reads the alias of a table or a column.
    #[inline]
    pub(super) fn read_alias(&mut self) -> Role {
        // After `INSERT INTO t AS x`, the columns or rows are still due.
        let is_insert_target = self.level.is_insert && self.level.clause == Clause::Target;
        self.level.expect = if is_insert_target { Expect::InsertSource } else { Expect::Operator };
        Role::Alias
    }

    /// Reads `JOIN`. Outside a list of tables it starts one, as in `FROM a |> WHERE b |> JOIN c`,
    /// unless it can be the name of a function there.
    /// A dialect with free labels, such as PostgreSQL, allows reserved words as identifiers in more
    /// positions, and a function named `join`.
    pub(super) fn read_join(&mut self) {
        if self.level.clause.joins_tables() {
            self.level.enter_tables(Clause::From, self.level.table_use);
        } else if self.level.statement == Statement::Select && !self.facts.has_free_labels() {
            self.level.enter_tables(Clause::From, TableUse::Read);
        } else {
            self.level.lose_track();
        }
    }

    /// Reads the first word of `LEFT OUTER JOIN`, or of one of the dialect's own joins.
    #[inline]
    pub(super) fn read_join_type(&mut self, current: &Current<'_>) -> Option<Role> {
        use Word::{Cross, Full, Inner, Join, Left, Natural, Outer, Right};
        if !self.level.clause.joins_tables() {
            return None;
        }
        let is_join = match current.word {
            Left | Right | Full | Inner | Outer | Cross | Natural => {
                // The short form, as in `LEFT JOIN`, is tried first because it is faster to match.
                self.take_word(Join)
                    || self.take_phrase("[LEFT|RIGHT|FULL|INNER|CROSS] [OUTER] JOIN")
            }
            _ => false,
        };
        if !is_join && !self.take_dialect_phrase(PhraseKind::Join, current) {
            return None;
        }
        self.read_join();
        Some(Role::Keyword)
    }

    /// Reads a word after the target of `INSERT INTO t`, or after the `THEN` of `MERGE`.
    pub(super) fn read_insert_source(&mut self, current: &Current<'_>) -> Role {
        match current.word {
            Word::Values => self.level.enter(Clause::Values, Expect::Operand),
            // MySQL's `VALUE (1)` is `VALUES (1)`. The guard leaves out the `VALUE` of
            // `OVERRIDING SYSTEM VALUE TABLE u`. `OVERRIDING SYSTEM VALUE (SELECT 1)` does get
            // here, which does no harm: a query in parentheses is recognized in any clause.
            Word::Value if self.next_is(Mark::LeftParen) => {
                self.level.enter(Clause::Values, Expect::Operand);
            }
            // `INSERT INTO t TABLE u` and `INSERT INTO t WITH …` have a query as their source.
            Word::Table if self.level.is_insert => {
                self.start_query(Clause::Tables, Expect::Table(TableUse::Read));
                return Role::Operation;
            }
            Word::With if self.level.is_insert => return self.start_with(),
            // Any other word leaves the source still due, as the `DEFAULT` of `DEFAULT VALUES`
            // does.
            _ if !current.is_keyword() => return Role::Unknown,
            _ => {}
        }
        Role::Keyword
    }

    /// Reads an identifier that has no role of its own, such as a column in a list of columns. In
    /// `TRIGGER g AFTER UPDATE OF a ON t` the header goes on after it. After the table of
    /// `SHOW COLUMNS FROM t FROM shop`, it is the database.
    pub(super) fn read_plain_name(&mut self) -> Role {
        let follows_shown_table =
            self.level.statement == Statement::Show && self.level.clause == Clause::Tables;
        if self.level.awaits_table {
            self.level.expect = Expect::Header;
        } else {
            self.level.lose_track();
        }
        if follows_shown_table { Role::Database } else { Role::Identifier }
    }
}
