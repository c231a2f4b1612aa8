//! The start of a statement, and the blocks of a routine.

use lexql_core::{Kind, Mark, OutlineRules, PhraseKind, Token};

use super::level::{Expect, Level, Object, Statement};
use super::lookahead::ends_item;
use super::outline::{Current, Outline};
use crate::{Clause, Role, TableUse, Word};

impl Outline<'_> {
    /// Reads the token at the position where a statement or query starts. An option of `EXPLAIN`
    /// and a label leave the statement still to come. Any unknown token starts a statement whose
    /// grammar the outline does not track.
    pub(super) fn read_statement_start(&mut self, current: &Current<'_>) -> Role {
        let is_explained = self.level.clause == Clause::Explain;
        if is_explained && self.take_explain_option(current) {
            return Role::Keyword;
        }
        if let Some(role) = self.read_known_statement(current) {
            return role;
        }
        match current.token.mark() {
            // The colon of `done: BEGIN`
            Some(Mark::Colon) if self.history.previous.role == Role::Label => {
                return Role::Punctuation;
            }
            // `<<label>> BEGIN`, where the `?` matches the label. The statement is still due.
            Some(Mark::ShiftLeft) if self.take_phrase("? >>") => {}
            // This may be an option that the dialect does not list, so the statement is still due.
            _ if is_explained => {}
            _ => {
                self.start_statement(Statement::Other, Clause::Other, Expect::Anything);
                // The dialect lists the words that options follow. After SQLite's `PRAGMA`, the
                // words of `journal_mode = wal` are thus keywords and no identifiers.
                if self.facts.option_words.contains(current.text()) {
                    self.level.enter(Clause::Options, Expect::Attribute);
                }
            }
        }
        Role::Operation
    }

    /// Starts the statement that has been awaited, if it starts at `current`. It is the body in
    /// `CREATE TRIGGER g AFTER DELETE ON a FOR EACH ROW UPDATE b SET n = 1`. Some words that can
    /// start a statement also occur in the header before it, as in `CHARACTER SET`,
    /// `WITH TIME ZONE` and the function `REPLACE(`.
    #[inline]
    pub(super) fn read_awaited_statement(&mut self, current: &Current<'_>) -> Option<Role> {
        if !self.level.awaits_statement {
            return None;
        }
        let previous = self.history.previous.word;
        let is_part_of_header = match current.word {
            // `RETURNS TABLE (…)`, and a trigger's `REFERENCING NEW TABLE AS t`
            Word::Table => {
                previous == Word::Returns
                    || self.level.statement == Statement::Create(Object::Trigger)
            }
            Word::Set => matches!(previous, Word::Character | Word::Char),
            Word::With => !self.starts_cte_at(0),
            Word::Insert | Word::Replace | Word::Truncate => self.next_is(Mark::LeftParen),
            // The header has these in an event's `DO`, and a trigger's `FOR EACH ROW WHEN (…)`.
            Word::Do | Word::When | Word::For | Word::End => true,
            _ => false,
        };
        if is_part_of_header { None } else { self.read_known_statement(current) }
    }

    /// Starts a statement, if `current` is a word that the outline or the dialect knows one by.
    pub(super) fn read_known_statement(&mut self, current: &Current<'_>) -> Option<Role> {
        if !matches!(current.token.kind(), Kind::Name | Kind::Keyword) {
            return None;
        }
        match current.word {
            Word::Select => self.start_select(),
            Word::With => return Some(self.start_with()),
            // `done: BEGIN` has a label, after which the statement is still due.
            _ if self.next_is(Mark::Colon) && !current.is_reserved() => {
                self.level.enter(Clause::Other, Expect::Statement);
                return Some(Role::Label);
            }
            Word::Values => self.start_query(Clause::Values, Expect::Operand),
            Word::Table => self.start_query(Clause::Tables, Expect::Table(TableUse::Read)),
            Word::Insert | Word::Replace => self.start_insert(current),
            Word::Update => self.start_update(current),
            Word::Delete => self.start_write(current, Statement::Delete),
            Word::Merge => self.start_write(current, Statement::Merge),
            _ => {
                let is_known = self.start_dialect_statement(current)
                    || self.start_standard_statement(current)
                    || self.start_control_statement(current);
                if !is_known {
                    return None;
                }
            }
        }
        Some(Role::Operation)
    }

    /// `SELECT a, b`
    pub(super) fn start_select(&mut self) {
        self.start_query(Clause::Select, Expect::Operand);
        self.level.statement = Statement::Select;
    }

    /// A query keeps what is known of the `INSERT` whose source it is.
    pub(super) fn start_query(&mut self, clause: Clause, expect: Expect) {
        self.level.statement = Statement::OtherQuery;
        self.level.table_use = TableUse::Read;
        self.level.awaits_statement = false;
        self.level.is_arguments = false;
        self.level.enter(clause, expect);
    }

    /// Starts a statement that is no query.
    pub(super) fn start_statement(&mut self, statement: Statement, clause: Clause, expect: Expect) {
        self.level = Level { statement, quoted: self.level.quoted, ..Level::new(clause, expect) };
        if let Expect::Table(table_use) = expect {
            self.level.table_use = table_use;
        }
        // From here to the `;`, a word before `(` may be the syntax of a definition, such as
        // `KEY (n)`, and no call. `SHOW` defines nothing.
        self.history.is_beyond_queries |= statement != Statement::Show;
    }

    /// `;`
    pub(super) fn end_statement(&mut self) -> Role {
        self.level = Level::STATEMENT;
        self.history.is_beyond_queries = false;
        Role::Punctuation
    }

    /// `DELETE FROM t` or `MERGE INTO t`, with the dialect's modifiers after the first word.
    fn start_write(&mut self, current: &Current<'_>, statement: Statement) {
        // Most writes go straight on to their table.
        if !matches!(self.next_word(), Word::Into | Word::From) {
            self.take_dialect_phrase(PhraseKind::WriteWithModifiers, current);
        }
        self.start_statement(statement, Clause::Target, Expect::Table(TableUse::Write));
    }

    /// `INSERT INTO t`
    fn start_insert(&mut self, current: &Current<'_>) {
        self.start_write(current, Statement::Insert);
        self.level.is_insert = true;
    }

    /// `UPDATE t`, or `UPDATE a JOIN b` in a dialect that can write several tables at once.
    fn start_update(&mut self, current: &Current<'_>) {
        self.start_write(current, Statement::Update);
        if self.has_rule(OutlineRules::MULTI_TABLE_WRITES) {
            self.level.enter_tables(Clause::From, TableUse::MaybeWrite);
        }
    }

    /// Starts a statement that only some dialects have. [`PhraseKind`] has an example of each.
    /// Returns false if none of the dialect's phrases starts at `current`.
    fn start_dialect_statement(&mut self, current: &Current<'_>) -> bool {
        let table = Expect::Table;
        if self.take_dialect_phrase(PhraseKind::Query, current) {
            self.start_select();
            // In `FROM t SELECT a`, the first word also opens the list of tables.
            if current.word == Word::From {
                self.level.enter_tables(Clause::From, TableUse::Read);
            }
        } else if self.take_dialect_phrase(PhraseKind::NamesObjects, current) {
            self.start_statement(Statement::Other, Clause::Names, Expect::Name);
        } else if self.take_dialect_phrase(PhraseKind::ReadsTables, current) {
            let statement =
                if current.word == Word::Show { Statement::Show } else { Statement::Other };
            self.start_statement(statement, Clause::Tables, table(TableUse::Read));
        } else if self.take_dialect_phrase(PhraseKind::WritesTable, current) {
            self.start_statement(Statement::Other, Clause::Target, table(TableUse::Write));
        } else if self.take_dialect_phrase(PhraseKind::RenamesTables, current) {
            self.start_statement(Statement::Rename, Clause::Tables, table(TableUse::Schema));
        } else if self.take_dialect_phrase(PhraseKind::CopiesTable, current) {
            self.start_statement(Statement::Other, Clause::Target, table(TableUse::Copy));
        } else if self.take_dialect_phrase(PhraseKind::WrapsStatement, current) {
            self.start_statement(Statement::Other, Clause::Options, Expect::Attribute);
            self.level.awaits_statement = true;
        } else {
            return false;
        }
        true
    }

    /// Starts a statement that most dialects have, and that neither queries nor changes rows.
    fn start_standard_statement(&mut self, current: &Current<'_>) -> bool {
        let (statement, clause, expect) = match current.word {
            // `Object::Other` stands in until `read_object_kind` has read the kind.
            Word::Create => (Statement::Create(Object::Other), Clause::Other, Expect::ObjectKind),
            Word::Alter => (Statement::Alter(Object::Other), Clause::Other, Expect::ObjectKind),
            Word::Drop => (Statement::Drop(Object::Other), Clause::Other, Expect::ObjectKind),
            Word::Truncate => {
                self.take_word(Word::Table);
                (Statement::Other, Clause::Tables, Expect::Table(TableUse::Write))
            }
            Word::Grant | Word::Revoke => (Statement::Grant, Clause::Options, Expect::Attribute),
            Word::Set => (Statement::Set, Clause::Set, Expect::Assigned),
            Word::Declare => (Statement::Declare, Clause::Definitions, Expect::Definition),
            Word::Call => (Statement::Call, Clause::Other, Expect::Object),
            Word::Savepoint => (Statement::Other, Clause::Names, Expect::Name),
            Word::Show => (Statement::Show, Clause::Other, Expect::Anything),
            Word::Explain => return self.start_explain(),
            Word::Describe | Word::Desc if self.can_describe() => return self.start_explain(),
            _ => return false,
        };
        self.start_statement(statement, clause, expect);
        true
    }

    /// Starts a statement that steers a routine. `THEN`, `DO` or `LOOP` ends the condition in
    /// `IF a THEN … ELSE … END IF`, `WHILE a DO …` and `FOR i IN 1..9 LOOP …`.
    fn start_control_statement(&mut self, current: &Current<'_>) -> bool {
        use Word::*;
        // Nothing wraps such a statement, so the `IF` of `SET STATEMENT a = IF(…) FOR …` is none.
        let is_wrapped = self.level.clause == Clause::Explain
            || self.level.awaits_statement && self.level.statement == Statement::Other;
        match current.word {
            _ if is_wrapped => return false,
            Begin => {
                self.take_phrase("[NOT] ATOMIC");
                self.start_statement(Statement::Other, Clause::Other, Expect::Statement);
            }
            Else | Loop | Repeat => {
                self.start_statement(Statement::Other, Clause::Other, Expect::Statement);
            }
            If | Elseif | Elsif | Case | When | While | Until | For | Return | Do => {
                self.start_statement(Statement::Other, Clause::Condition, Expect::Operand);
            }
            End => {
                self.take_phrase("IF|CASE|LOOP|WHILE|REPEAT|FOR");
                self.start_statement(Statement::Other, Clause::Other, Expect::Anything);
            }
            _ => return false,
        }
        true
    }

    /// `EXPLAIN SELECT 1`, or `EXPLAIN t` in a dialect that can describe a table.
    fn start_explain(&mut self) -> bool {
        if self.can_describe() && self.only_table_follows() {
            self.start_statement(Statement::Show, Clause::Tables, Expect::Table(TableUse::Read));
        } else {
            self.level.enter(Clause::Explain, Expect::Statement);
        }
        true
    }

    /// Takes an option between `EXPLAIN` and its statement, such as `ANALYZE` or `QUERY PLAN`.
    fn take_explain_option(&mut self, current: &Current<'_>) -> bool {
        matches!(current.word, Word::Analyze | Word::Verbose)
            || self.take_dialect_phrase(PhraseKind::ExplainOption, current)
    }

    /// Whether the dialect has `DESCRIBE t`. Only there can `EXPLAIN` take a table.
    fn can_describe(&self) -> bool {
        self.dialect().keywords().lookup("DESCRIBE").is_some()
    }

    /// Whether the rest of the statement is `[database.]table [column]`.
    fn only_table_follows(&self) -> bool {
        // MariaDB allows `.table` for a table of the current database.
        let start = usize::from(self.next_is(Mark::Dot));
        if !self.token_at(start).is_some_and(|table| self.is_identifier(table)) {
            return false;
        }
        // `shop.t` has three tokens, `.t` has two, and `t` has one.
        let name_len = if self.second_mark() == Some(Mark::Dot) { 3 } else { start + 1 };
        // The column can be a pattern, as in `DESCRIBE t 'a%'`.
        let is_column = |token: Token| {
            self.is_identifier(token) || matches!(token.kind(), Kind::String | Kind::Blob)
        };
        let column_len = usize::from(self.token_at(name_len).is_some_and(is_column));
        self.token_at(name_len + column_len).is_none_or(ends_item)
    }
}
