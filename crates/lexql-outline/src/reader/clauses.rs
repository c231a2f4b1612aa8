//! The keywords that start a clause, whatever was expected at their position.
//!
//! A word that some dialect does not reserve counts only in the statement or phrase that gives it
//! its meaning. So in `FROM a set, b window, c` the list of tables goes on to `c`.

use lexql_core::{Kind, Mark, OutlineRules, PhraseKind};

use super::level::{Expect, Statement};
use super::outline::{Current, Outline};
use crate::{Clause, Role, TableUse, Word};

impl Outline<'_> {
    /// Reads `current` if it starts a clause, or is another word that has one meaning everywhere.
    /// Returns `None` if the word has no such meaning here. A guard that calls `take_word` also
    /// consumes that next word, so the `BY` of `GROUP BY` is not read again.
    #[inline]
    pub(super) fn read_clause_keyword(&mut self, current: &Current<'_>) -> Option<Role> {
        // These phrases hold keywords that must not reach the arms below: the `JOIN` of the inert
        // phrase `USE INDEX FOR JOIN`, and the `ON` of `ON DUPLICATE KEY UPDATE`.
        if self.take_inert_phrase(current) || self.take_upsert(current) {
            return Some(Role::Keyword);
        }
        let is_reserved = current.is_reserved();
        match current.word {
            Word::Select => {
                self.start_select();
                return Some(Role::Operation);
            }
            Word::Insert | Word::Update | Word::Delete | Word::Merge | Word::Create
                if is_reserved =>
            {
                return self.read_statement_without_semicolon(current);
            }
            Word::And | Word::Or | Word::Is => return Some(self.read_logical_operator(current)),
            Word::From => self.read_from(),
            Word::Join => self.read_join(),
            Word::On => self.read_on(),
            Word::Using => self.read_using(),
            Word::In => return Some(self.read_in()),
            Word::As => self.read_as(),
            Word::Into => self.read_into(),
            Word::Set if self.is_before_assignments() => {
                self.level.enter(Clause::Set, Expect::Assigned);
            }
            Word::Returning => return self.read_returning(is_reserved),
            Word::Where | Word::Having => self.level.enter(Clause::Condition, Expect::Operand),
            Word::Group if self.take_word(Word::By) => {
                self.level.enter(Clause::GroupBy, Expect::Operand)
            }
            Word::Grouping if self.take_word(Word::Sets) => self.level.start_operand(),
            Word::Order if self.take_word(Word::By) => {
                self.level.enter(Clause::OrderBy, Expect::Operand);
            }
            // `OVER (PARTITION BY a, b)` lists expressions as `ORDER BY` does, so they share a
            // clause. A window is always in parentheses; outside them the words belong to other
            // syntax, such as the partitioning of a table.
            Word::Partition if self.depth() > 0 && self.take_word(Word::By) => {
                self.level.enter(Clause::OrderBy, Expect::Operand);
            }
            // `?` matches the name in `WINDOW w AS (…)`. Without that, `window` may be an alias.
            Word::Window if self.next_matches("? AS") => {
                self.level.enter(Clause::Window, Expect::Name)
            }
            Word::Limit | Word::Offset if is_reserved && self.may_limit_rows() => {
                self.level.enter(Clause::Limit, Expect::Operand);
            }
            Word::Fetch if self.take_fetch_words() => {
                self.level.enter(Clause::Limit, Expect::Operand);
            }
            Word::For if self.take_lock_strength() => {
                self.level.enter(Clause::Locking, Expect::Anything);
            }
            Word::Union | Word::Intersect | Word::Except if is_reserved => self.read_set_operator(),
            Word::Case | Word::When | Word::Then | Word::Else | Word::End => {
                return self.read_case_word(current);
            }
            _ => return None,
        }
        Some(Role::Keyword)
    }

    /// `ON DUPLICATE KEY UPDATE n = 1`, or the dialect's phrase of that meaning.
    #[inline]
    fn take_upsert(&mut self, current: &Current<'_>) -> bool {
        let is_upsert =
            self.level.is_insert && self.take_dialect_phrase(PhraseKind::Upsert, current);
        if is_upsert {
            self.level.enter(Clause::Set, Expect::Assigned);
        }
        is_upsert
    }

    /// `SELECT 1 UPDATE t SET n = 1`: some dialects need no `;` between two statements.
    fn read_statement_without_semicolon(&mut self, current: &Current<'_>) -> Option<Role> {
        let statement = self.level.statement;
        let is_function = self.next_is(Mark::LeftParen);
        // `INSERT('abc', 1, 1, 'x')` is a string function. In `MERGE … THEN UPDATE` and in a
        // statement such as `GRANT`, the word is a part of the current statement.
        if is_function || !statement.handles_rows() || statement == Statement::Merge {
            return None;
        }
        self.read_known_statement(current)
    }

    /// `AND`, `OR` and `IS`. The `FROM` of `IS [NOT] DISTINCT FROM` opens no list of tables.
    fn read_logical_operator(&mut self, current: &Current<'_>) -> Role {
        // Comparing two words first spares nearly every `IS` the slower match of a phrase.
        let is_distinct_near =
            self.next_word() == Word::Distinct || self.window.word_at(1) == Word::Distinct;
        if current.word == Word::Is && is_distinct_near {
            self.take_phrase("[NOT] DISTINCT FROM");
        }
        self.level.start_operand();
        Role::Operator
    }

    /// Reads `FROM`, which opens a list of tables only at the level of its own statement. In
    /// `EXTRACT(YEAR FROM d)` an operand follows it, and in `REVOKE … FROM r` a name does.
    fn read_from(&mut self) {
        let is_target_due = matches!(self.level.expect, Expect::Table(TableUse::Write));
        match self.level.statement {
            // `DELETE FROM t`
            Statement::Delete if is_target_due => {}
            // `DELETE a FROM a, b`
            Statement::Delete if self.level.clause == Clause::Target => self.start_delete_sources(),
            Statement::Select | Statement::Update | Statement::Delete => {
                self.level.enter_tables(Clause::From, TableUse::Read);
            }
            Statement::None => self.level.start_operand(),
            _ => self.level.expect = Expect::Name,
        }
    }

    /// The list of `DELETE a FROM a, b` or `DELETE FROM a USING a, b`.
    fn start_delete_sources(&mut self) {
        let may_be_written = self.has_rule(OutlineRules::MULTI_TABLE_WRITES);
        let table_use = if may_be_written { TableUse::MaybeWrite } else { TableUse::Read };
        self.level.enter_tables(Clause::From, table_use);
    }

    /// `JOIN b ON …`, or `SELECT DISTINCT ON (a) b`.
    fn read_on(&mut self) {
        match self.level.clause {
            Clause::From | Clause::JoinCondition => {
                self.level.enter(Clause::JoinCondition, Expect::Operand);
            }
            // The operand that `SELECT` expects is still due.
            Clause::Select if self.history.previous.word == Word::Distinct => {}
            // Any other `ON`, as in `COMMENT ON TABLE t`, starts syntax that is not tracked.
            _ => self.level.lose_track(),
        }
    }

    /// `DELETE FROM a USING b` and `MERGE INTO a USING b` have tables. `JOIN b USING (id)` has none.
    fn read_using(&mut self) {
        match (self.level.statement, self.level.clause) {
            (Statement::Delete, Clause::Target) => self.start_delete_sources(),
            (Statement::Merge, Clause::Target) => {
                self.level.enter_tables(Clause::From, TableUse::Read);
            }
            _ if self.next_is(Mark::LeftParen) => self.level.start_operand(),
            _ => self.level.lose_track(),
        }
    }

    /// `a IN (1, 2)`, `a IN t`, or `SHOW INDEX FROM t IN shop`.
    fn read_in(&mut self) -> Role {
        if self.level.clause == Clause::Tables && self.level.statement == Statement::Show {
            self.level.expect = Expect::Name;
            return Role::Keyword;
        }
        // In SQLite, `a IN t` reads the table `t`. In `LOCK t IN ROW SHARE MODE`, which is outside
        // expressions, the word is no operator.
        if self.has_rule(OutlineRules::TABLE_AFTER_IN) && !self.next_is(Mark::LeftParen) {
            self.level.expect = Expect::Table(TableUse::Read);
        } else if self.level.is_outside_expressions() {
            self.level.lose_track();
            return Role::Keyword;
        } else {
            self.level.start_operand();
        }
        Role::Operator
    }

    /// `CAST(a AS type)`, `WINDOW w AS (…)`, or `a AS alias`.
    fn read_as(&mut self) {
        self.level.expect = match self.level.clause {
            Clause::Cast => Expect::Type,
            Clause::Window | Clause::Set => Expect::Anything,
            // No alias follows in `PREPARE p AS SELECT 1` or `CREATE DOMAIN d AS int`.
            _ if self.level.awaits_statement || self.level.is_outside_expressions() => {
                Expect::Anything
            }
            _ => Expect::Alias,
        };
    }

    /// `INSERT INTO t`, or `SELECT a INTO @v`. In some dialects `SELECT a INTO t` creates a table.
    fn read_into(&mut self) {
        // `INSERT` or `MERGE` has already made its target due.
        if self.level.expect == Expect::Table(TableUse::Write) {
            return;
        }
        let creates_table = self.level.statement == Statement::Select
            && self.has_rule(OutlineRules::SELECT_INTO_CREATES_TABLE);
        let expect = if creates_table { Expect::Table(TableUse::Schema) } else { Expect::Name };
        self.level.enter(Clause::Into, expect);
    }

    /// Whether a `SET` here starts assignments. In `UPDATE a SET n = 1 FROM b set` the second is an alias.
    fn is_before_assignments(&self) -> bool {
        // In MySQL's `UPDATE a JOIN b SET n = 1`, the tables before `SET` are a `From` clause.
        let is_update_list =
            self.level.clause.joins_tables() && self.level.table_use == TableUse::MaybeWrite;
        self.level.clause == Clause::Target || is_update_list
    }

    /// `DELETE FROM t RETURNING a`, or `JSON_VALUE(j, '$' RETURNING type)`.
    fn read_returning(&mut self, is_reserved: bool) -> Option<Role> {
        if self.level.is_arguments && self.level.expect == Expect::Operator {
            self.level.expect = Expect::Type;
        } else if is_reserved {
            self.level.enter(Clause::Returning, Expect::Operand);
        } else {
            return None;
        }
        Some(Role::Keyword)
    }

    /// False for a statement in which `LIMIT` is an option: `CREATE ROLE r CONNECTION LIMIT 1`.
    fn may_limit_rows(&self) -> bool {
        !matches!(self.level.statement, Statement::Create(_) | Statement::Alter(_))
    }

    /// Takes the `FIRST` of `FETCH FIRST 3 ROWS ONLY`, and all its words if it has no count.
    fn take_fetch_words(&mut self) -> bool {
        self.take_phrase("FIRST|NEXT ROW|ROWS ONLY|WITH") || self.take_phrase("FIRST|NEXT")
    }

    /// Takes the `UPDATE` of `FOR UPDATE`, or another strength of a locking clause.
    fn take_lock_strength(&mut self) -> bool {
        self.take_phrase("[NO] [KEY] UPDATE|SHARE")
    }

    /// `UNION ALL`, after which another query starts.
    fn read_set_operator(&mut self) {
        let _ = self.take_word(Word::All) || self.take_word(Word::Distinct);
        self.start_query(Clause::Other, Expect::Statement);
    }

    /// The words of `CASE a WHEN b THEN c ELSE d END`. Outside that expression, `WHEN` and `THEN`
    /// belong to `MERGE` or to a routine's `IF` or `CASE`.
    fn read_case_word(&mut self, current: &Current<'_>) -> Option<Role> {
        let is_in_case = self.level.open_cases > 0;
        let is_merge = self.level.statement == Statement::Merge;
        match current.word {
            Word::Case => {
                self.level.open_cases = self.level.open_cases.saturating_add(1);
                self.level.start_operand();
            }
            // Where `END` is not reserved, it is a column at the position of an operand.
            Word::End if is_in_case && (current.is_reserved() || self.follows_operand()) => {
                self.level.open_cases -= 1;
                self.level.end_operand();
            }
            Word::End => return None,
            _ if is_in_case => self.level.start_operand(),
            // `WHEN NOT MATCHED THEN INSERT VALUES (1)`: the action is read like the rest of an
            // `INSERT` after its target.
            Word::When if is_merge => {
                self.take_phrase("[NOT] MATCHED");
                self.level.enter(Clause::Condition, Expect::Anything);
            }
            Word::Then if is_merge => self.level.enter(Clause::Target, Expect::InsertSource),
            // In a routine, a statement follows `IF a THEN`.
            Word::Then if self.level.statement == Statement::Other => {
                self.level.enter(Clause::Other, Expect::Statement);
            }
            _ => self.level.start_operand(),
        }
        Some(Role::Keyword)
    }

    /// Whether an operand may have ended just before the current token. A keyword that the outline
    /// does not know may be a whole operand, as in `ELSE CURRENT_ROLE END`.
    fn follows_operand(&self) -> bool {
        let previous = self.history.previous;
        let follows_keyword =
            previous.token.kind() == Kind::Keyword && previous.word == Word::Other;
        self.level.expect != Expect::Operand || follows_keyword
    }
}
