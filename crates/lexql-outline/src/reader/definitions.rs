//! `CREATE`, `ALTER` and `DROP`, and the definitions and options in them.

use lexql_core::{Kind, Mark, PhraseKind};

use super::level::{Expect, Object, Statement};
use super::outline::{Current, Outline};
use crate::{Clause, Role, TableUse, Word};

impl Outline<'_> {
    /// Reads a word between the first word and the name of `CREATE OR REPLACE TEMP VIEW v`. The
    /// word that tells the kind of object starts the statement anew, and decides whether a table or
    /// another name comes next.
    pub(super) fn read_object_kind(&mut self, current: &Current<'_>) -> Role {
        if self.take_object_modifier(current) {
            return Role::Keyword;
        }
        let Some(object) = object_of(current.word) else {
            // The kind is unknown, as in `CREATE SERVER s`, so the rest is not tracked.
            self.level.enter(Clause::Other, Expect::Anything);
            return Role::Keyword;
        };
        let is_table = matches!(object, Object::Table | Object::View);
        // The clause decides what follows the name and a comma: options in `CREATE TABLE`, and more
        // tables or names in `DROP TABLE a, b` and `DROP INDEX i, j`.
        let (statement, clause) = match self.level.statement {
            Statement::Create(_) if is_table => (Statement::Create(object), Clause::Options),
            Statement::Create(_) => (Statement::Create(object), Clause::Other),
            Statement::Alter(_) => (Statement::Alter(object), Clause::Other),
            _ if is_table => (Statement::Drop(object), Clause::Tables),
            _ => (Statement::Drop(object), Clause::Names),
        };
        let expect = if is_table { Expect::Table(TableUse::Schema) } else { Expect::Object };
        self.start_statement(statement, clause, expect);
        self.level.awaits_table =
            matches!(object, Object::Index | Object::Trigger | Object::Policy | Object::Rule);
        // An index may have no name: `CREATE INDEX CONCURRENTLY ON t`.
        if self.level.awaits_table && (self.next_word() == Word::On || self.next_matches("? ON")) {
            self.level.expect = Expect::Header;
        }
        Role::ObjectKind
    }

    /// Takes a word such as `TEMPORARY`, or one of the dialect's own modifiers.
    pub(super) fn take_object_modifier(&mut self, current: &Current<'_>) -> bool {
        use Word::*;
        match current.word {
            Or => self.take_phrase("REPLACE|ALTER"),
            Temp | Temporary | Global | Local | Unique | Recursive | Materialized => true,
            Constraint | Foreign => true,
            _ => self.take_dialect_phrase(PhraseKind::ObjectModifier, current),
        }
    }

    /// Reads the last part of the name of an object that is no table. An index or a trigger goes on
    /// with its header, and a routine or an event with options until its body starts.
    pub(super) fn read_object_name(&mut self) -> Role {
        self.level.expect = Expect::Anything;
        match self.level.statement {
            _ if self.level.awaits_table => self.level.expect = Expect::Header,
            Statement::Create(Object::Routine | Object::Event)
            | Statement::Alter(Object::Event) => {
                self.level.enter(Clause::Options, Expect::Attribute);
                self.level.awaits_statement = true;
            }
            _ => {}
        }
        Role::Object
    }

    /// Reads a word before the table of `CREATE TRIGGER g AFTER UPDATE OF a, b ON t`. The table of
    /// `CREATE RULE r AS ON INSERT TO t` follows `TO`.
    pub(super) fn read_header(&mut self, current: &Current<'_>) -> Role {
        let statement = self.level.statement;
        let previous = self.history.previous.role;
        let is_table_next = match statement {
            Statement::Create(Object::Rule) => current.word == Word::To,
            // Not the `ON` of `ALTER INDEX i DEPENDS ON EXTENSION e`.
            Statement::Alter(_) => current.word == Word::On && previous == Role::Object,
            _ => current.word == Word::On,
        };
        if is_table_next {
            self.level.awaits_table = false;
            // A trigger or a rule has a body after its table, and an index or a policy has none.
            self.level.awaits_statement =
                matches!(statement, Statement::Create(Object::Trigger | Object::Rule));
            self.level.enter(Clause::Options, Expect::Table(TableUse::Schema));
        } else if previous == Role::ObjectKind && !current.is_reserved() {
            // The `i` of `CREATE INDEX i ON t`
            return Role::Object;
        } else if current.word == Word::To
            || current.word == Word::Of && self.history.previous.word == Word::Update
        {
            // `ALTER INDEX i RENAME TO j`, and the columns of `UPDATE OF a, b`
            self.level.enter(Clause::Names, Expect::Name);
        }
        Role::Keyword
    }

    /// Reads the first word of an action of `ALTER TABLE t ADD a INT, DROP b`.
    pub(super) fn read_action(&mut self, current: &Current<'_>) -> Role {
        self.level.expect = match current.word {
            Word::Add => Expect::Definition,
            Word::Drop | Word::Alter => Expect::Name,
            // `RENAME TO u` and MySQL's bare `RENAME u` give the table a new name.
            Word::Rename if self.take_phrase("TO|AS|=") => Expect::Table(TableUse::Schema),
            Word::Rename if self.take_renamed_column() => Expect::Attribute,
            Word::Rename => Expect::Table(TableUse::Schema),
            // MySQL's `MODIFY n INT`
            _ if self.take_dialect_phrase(PhraseKind::DefinesColumn, current) => Expect::Definition,
            _ => {
                self.level.expect = Expect::Attribute;
                return self.read_attribute(current);
            }
        };
        Role::Keyword
    }

    /// Takes the rest of `RENAME COLUMN a TO b` or `RENAME a TO b`, which rename no table.
    fn take_renamed_column(&mut self) -> bool {
        self.take_phrase("? TO ?")
            || self.take_phrase("COLUMN|CONSTRAINT|INDEX|KEY ? TO ?")
            || self.take_phrase("COLUMN|INDEX|KEY IF EXISTS ? TO ?")
    }

    /// Reads the first word of `n INT`, of `PRIMARY KEY (n)` or of `LIKE t`.
    pub(super) fn read_definition(&mut self, current: &Current<'_>) -> Role {
        if self.take_if_exists(current) || self.is_column_keyword(current) {
            return Role::Keyword;
        }
        if current.word == Word::Like && current.is_reserved() {
            self.level.expect = Expect::Table(TableUse::Read);
            return Role::Keyword;
        }
        // `EXCLUDE USING gist (…)` and `EXCLUDE (…)` are constraints. The word is not reserved, so
        // before anything else it names a column.
        let is_exclusion = current.word == Word::Exclude && self.next_matches("USING|(");
        // A phrase that the dialect lists as plain syntax names no column either.
        if self.take_inert_phrase(current) {
            return Role::Keyword;
        }
        // A constraint such as `PRIMARY KEY (n)` is read like the attributes of a column.
        if current.is_reserved() || is_exclusion {
            self.level.expect = Expect::Attribute;
            return self.read_attribute(current);
        }
        self.read_identifier(current)
    }

    /// Whether `current` is the `COLUMN` of `ADD COLUMN a`. In SQLite, a column can have that name too.
    pub(super) fn is_column_keyword(&self, current: &Current<'_>) -> bool {
        let follows_verb =
            matches!(self.history.previous.word, Word::Add | Word::Alter | Word::Drop);
        current.word == Word::Column
            && (current.is_reserved() || follows_verb && self.next_is_identifier())
    }

    /// Reads the first word of a routine's parameter: `OUT n INT`, or only a type, as in `f(integer)`.
    pub(super) fn read_parameter(&mut self, current: &Current<'_>) -> Role {
        let is_mode = matches!(current.word, Word::Out | Word::Inout) && current.is_keyword();
        if is_mode || current.is_reserved() {
            return Role::Keyword;
        }
        // A second word makes this one the name, unless the two are one type, as in
        // `double precision` or `time WITH TIME ZONE`.
        let has_type_after = matches!(self.next_kind(), Some(Kind::Name | Kind::Keyword))
            && !self.next_matches("WITH|WITHOUT|PRECISION|VARYING");
        let role = self.read_identifier(current);
        if has_type_after || role == Role::Qualifier { role } else { Role::Type }
    }

    /// Reads the first word of a type. A column of SQLite may have none: `n NOT NULL`.
    pub(super) fn read_type(&mut self, current: &Current<'_>) -> Role {
        // `a::SETOF type`
        if self.facts.prefix_words.contains(current.text()) && self.next_kind() != Some(Kind::Mark)
        {
            return Role::Keyword;
        }
        self.level.end_operand();
        // The type is left out. The word is read again as what follows a type, which is now expected.
        if current.word.is_always_reserved() && self.level.clause.defines() {
            return self.read_attribute(current);
        }
        // Likewise in the malformed `SELECT a:: FROM t`, so that its table is not hidden. But
        // PostgreSQL allows types named `IS` and `JOIN`, although it reserves those words.
        if current.word.is_always_reserved() && !matches!(current.word, Word::Is | Word::Join) {
            return self.read_word(current);
        }
        Role::Type
    }

    /// Reads a word among the attributes of a column, or the options of a table or routine. Every
    /// such word is a keyword. Only those that are followed by a table, a type, a name, an
    /// expression or a statement change what is expected.
    pub(super) fn read_attribute(&mut self, current: &Current<'_>) -> Role {
        if self.level.statement == Statement::Grant {
            return self.read_privilege(current);
        }
        if let Some(role) = self.read_awaited_statement(current) {
            return role;
        }
        if let Some(role) = self.read_query_of_definition(current) {
            return role;
        }
        if self.take_other_table(current) {
            return Role::Keyword;
        }
        let previous = self.history.previous;
        let is_column_level = matches!(self.level.clause, Clause::Definitions | Clause::Actions);
        match current.word {
            Word::References if is_column_level => {
                self.level.expect = Expect::Table(TableUse::Read)
            }
            // `CREATE TABLE a LIKE b`
            Word::Like if previous.role == Role::Table(TableUse::Schema) => {
                self.level.expect = Expect::Table(TableUse::Read);
            }
            // `CREATE TABLE a OF type (…)`
            Word::Of if previous.role == Role::Table(TableUse::Schema) => {
                self.level.expect = Expect::Type
            }
            // `CREATE SCHEMA s CREATE TABLE a (…) CREATE TABLE b (…)`
            Word::Create if !is_column_level => {
                return self.read_known_statement(current).unwrap_or(Role::Keyword);
            }
            // `ALTER TABLE a NOWAIT RENAME TO b`
            Word::Rename if self.level.clause == Clause::Actions => {
                return self.read_action(current);
            }
            // No value follows in `GENERATED BY DEFAULT` or `ON DELETE SET DEFAULT`.
            Word::Default if is_column_level && !matches!(previous.word, Word::By | Word::Set) => {
                self.level.start_operand();
            }
            // A partial index or a rule has a `WHERE`, and a trigger a `WHEN`.
            Word::Where | Word::When if !is_column_level => {
                self.level.enter(Clause::Condition, Expect::Operand);
            }
            // After a trigger's `FOR EACH ROW`, its options or its body are still due.
            Word::For if self.take_phrase("EACH ROW|STATEMENT") => {}
            // `DECLARE c CURSOR FOR SELECT 1`
            Word::For if self.level.statement == Statement::Declare => {
                self.level.clause = Clause::Options;
                self.level.awaits_statement = true;
            }
            // `KEY k (n)` names its index, and `PRIMARY KEY` does not.
            Word::Key | Word::Index if is_column_level && previous.word != Word::Primary => {
                self.level.expect = Expect::Name;
            }
            // `CONSTRAINT c CHECK (…)`, and `ADD n INT AFTER m`
            Word::Constraint | Word::After if is_column_level => self.level.expect = Expect::Name,
            // A trigger's `EXECUTE FUNCTION f()`
            Word::Function | Word::Procedure => self.level.expect = Expect::Name,
            Word::Collate | Word::Returns => self.level.expect = Expect::Type,
            _ => {}
        }
        Role::Keyword
    }

    /// Reads the start of the query in `CREATE VIEW v AS SELECT 1` or `CREATE TABLE t SELECT 1`.
    fn read_query_of_definition(&mut self, current: &Current<'_>) -> Option<Role> {
        use Statement::{Alter, Create};
        if !matches!(
            self.level.statement,
            Create(Object::Table | Object::View) | Alter(Object::View)
        ) {
            return None;
        }
        match current.word {
            Word::As => {
                self.level.enter(Clause::Other, Expect::Statement);
                Some(Role::Keyword)
            }
            Word::Select | Word::Table => self.read_known_statement(current),
            Word::With if self.starts_cte_at(0) => Some(self.start_with()),
            _ => None,
        }
    }

    /// Takes a phrase of the dialect that another table follows: `INHERITS (a, b)`. Without a table
    /// after it, as in `CHECK (a) NO INHERIT`, the phrase means something else.
    fn take_other_table(&mut self, current: &Current<'_>) -> bool {
        use Statement::{Alter, Create};
        if !matches!(self.level.statement, Create(Object::Table) | Alter(Object::Table)) {
            return false;
        }
        let table_use = if self.take_dialect_phrase(PhraseKind::ReferencesTable, current) {
            TableUse::Read
        } else if self.take_dialect_phrase(PhraseKind::AltersTable, current) {
            TableUse::Schema
        } else {
            return false;
        };
        // This is the first token after the phrase.
        let after = self.token_at(self.history.rest_of_phrase.token_count() as usize);
        if after
            .is_some_and(|after| self.is_identifier(after) || after.mark() == Some(Mark::LeftParen))
        {
            self.level.expect = Expect::Table(table_use);
        }
        true
    }

    /// Reads a word of `GRANT SELECT, UPDATE ON TABLE t TO r`. Its verbs start no statement.
    fn read_privilege(&mut self, current: &Current<'_>) -> Role {
        if matches!(current.word, Word::On | Word::To | Word::From) {
            // `ON TABLE t TO r` has a kind and then a name, which the two `?` match. In
            // `ON event TO r`, the word that looks like a kind is itself the name.
            let has_object_kind =
                object_of(self.next_word()).is_some() && self.next_matches("? ? TO|FROM|.|,|(");
            if has_object_kind {
                self.take_word(self.next_word());
            }
            let expect = if has_object_kind { Expect::Object } else { Expect::Name };
            self.level.enter(Clause::Names, expect);
        }
        Role::Keyword
    }

    /// Reads a word of a statement that the outline knows little of, such as `COMMENT ON TABLE t`,
    /// `ALTER DEFAULT PRIVILEGES GRANT …` or `CREATE PACKAGE p AS BEGIN …`. It recognizes only the
    /// words that start a nested statement or precede a name, and returns `None` for the rest.
    pub(super) fn read_word_of_definition(&mut self, current: &Current<'_>) -> Option<Role> {
        let statement = self.level.statement;
        match current.word {
            // In `LOCK TABLES t begin WRITE` the word is an alias.
            _ if statement == Statement::Show || self.level.clause == Clause::Tables => {
                return None;
            }
            Word::Grant | Word::Revoke | Word::Begin if statement != Statement::Grant => {
                return self.read_known_statement(current);
            }
            // `CREATE SCHEMA s CREATE TABLE t (…)`
            Word::Create if matches!(statement, Statement::Create(_)) => {
                return self.read_known_statement(current);
            }
            // `WITH GRANT OPTION`
            Word::With if statement == Statement::Grant => {
                self.level.enter(Clause::Options, Expect::Attribute);
            }
            Word::Type => self.level.expect = Expect::Type,
            Word::Function | Word::Procedure => self.level.expect = Expect::Object,
            // `COMMENT ON TABLE t` has a plain name, which does not count as a table.
            word if object_of(word).is_some() && current.is_keyword() => {
                self.level.expect = Expect::Name;
            }
            // `ALTER SCHEMA s OWNER TO r`
            Word::To if matches!(statement, Statement::Alter(_) | Statement::Grant) => {
                self.level.expect = Expect::Name;
            }
            // The dialect lists the words that options follow, such as that of `LANGUAGE sql`.
            _ if self.facts.option_words.contains(current.text()) => {
                self.level.enter(Clause::Options, Expect::Attribute);
            }
            _ => return None,
        }
        Some(Role::Keyword)
    }
}

/// The kind of object that `word` names in `CREATE`, `ALTER` or `DROP`.
fn object_of(word: Word) -> Option<Object> {
    Some(match word {
        Word::Table | Word::Tables => Object::Table,
        Word::View => Object::View,
        Word::Index => Object::Index,
        Word::Trigger => Object::Trigger,
        Word::Policy => Object::Policy,
        Word::Rule => Object::Rule,
        Word::Function | Word::Procedure => Object::Routine,
        Word::Event => Object::Event,
        Word::Type => Object::Type,
        Word::Database | Word::Schema | Word::Sequence | Word::Domain | Word::Extension => {
            Object::Other
        }
        Word::User | Word::Role => Object::Other,
        _ => return None,
    })
}
