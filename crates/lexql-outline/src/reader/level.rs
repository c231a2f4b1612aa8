//! The state of one parenthesis level.

use crate::{Clause, QuotedMeaning, TableUse};

/// What is known inside one pair of parentheses. It is restored at the closing parenthesis of a
/// pair inside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    /// The statement that started at this level, if any did.
    pub(super) statement: Statement,
    pub(super) clause: Clause,
    pub(super) expect: Expect,
    /// What is done with each table of the clause's list.
    pub(super) table_use: TableUse,
    /// The `CASE` expressions that have no `END` yet.
    pub(super) open_cases: u16,
    /// The level holds an `INSERT`, even if its `SELECT` is the `statement` by now.
    pub(super) is_insert: bool,
    /// The level holds the arguments of a call, where keywords such as `FROM` can be separators.
    pub(super) is_arguments: bool,
    /// Since the last operator, a word was read that may be unknown syntax. So what looks like the
    /// end of an operand may be the start of one, as `VERSION` is in `xmlroot(a, VERSION f(1))`.
    pub(super) is_in_doubt: bool,
    /// The next word that can start a statement does so, as after `CREATE PROCEDURE p()`.
    pub(super) awaits_statement: bool,
    /// The table of an index, trigger, policy or rule is yet to come.
    pub(super) awaits_table: bool,
    pub(super) quoted: QuotedLevel,
}

impl Level {
    /// A level in which a statement or query starts.
    pub(super) const STATEMENT: Self = Self::new(Clause::Other, Expect::Statement);

    /// A level that holds a list.
    pub(super) const fn new(clause: Clause, expect: Expect) -> Self {
        Self {
            statement: Statement::None,
            clause,
            expect,
            table_use: TableUse::Read,
            open_cases: 0,
            is_insert: false,
            is_arguments: false,
            is_in_doubt: false,
            awaits_statement: false,
            awaits_table: false,
            quoted: QuotedLevel::NONE,
        }
    }

    /// Whether the position is in the bare syntax of a statement that is no query. There `IN`, `AS`
    /// and `=` are followed by more syntax, as in `LOCK t IN ROW SHARE MODE`.
    #[inline]
    pub(super) fn is_outside_expressions(&self) -> bool {
        matches!(self.clause, Clause::Other | Clause::Tables | Clause::Names)
            && self.statement != Statement::None
            && !self.statement.handles_rows()
    }

    /// Starts a clause, or the next item of one.
    #[inline]
    pub(super) fn enter(&mut self, clause: Clause, expect: Expect) {
        self.clause = clause;
        self.expect = expect;
        self.open_cases = 0;
        self.is_in_doubt = false;
    }

    /// Starts a list of tables.
    #[inline]
    pub(super) fn enter_tables(&mut self, clause: Clause, table_use: TableUse) {
        self.enter(clause, Expect::Table(table_use));
        self.table_use = table_use;
    }

    /// Notes an operator or a keyword after which an operand surely starts.
    #[inline]
    pub(super) fn start_operand(&mut self) {
        self.expect = Expect::Operand;
        self.is_in_doubt = false;
    }

    /// Notes the end of an operand. In `n INT DEFAULT 1 NOT NULL` more attributes follow it.
    #[inline]
    pub(super) fn end_operand(&mut self) {
        self.expect = if self.clause.defines() { Expect::Attribute } else { Expect::Operator };
    }

    /// Notes a word of syntax after which anything may come.
    #[inline]
    pub(super) fn lose_track(&mut self) {
        self.expect = if self.clause.defines() { Expect::Attribute } else { Expect::Anything };
        self.is_in_doubt = true;
    }
}

/// What may come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expect {
    /// A statement or a query, or the label of a block.
    Statement,
    /// A part of a `WITH` list.
    Cte(CtePart),
    /// A table.
    Table(TableUse),
    /// The alias of the table that has just ended, or whatever follows a table.
    TableAlias,
    /// The alias after `AS`.
    Alias,
    /// What follows the target of an `INSERT`: its columns, its rows or its query.
    InsertSource,
    /// What a `SET` assigns to.
    Assigned,
    /// An expression.
    Operand,
    /// What follows an operand: an operator, an alias or the next clause.
    Operator,
    /// The first word of a window's definition.
    Window,
    /// An identifier that has no role of its own.
    Name,
    /// The kind of object after `CREATE`, `ALTER` or `DROP`.
    ObjectKind,
    /// The name of an object that is no table.
    Object,
    /// The words between the name of an index or trigger and its table.
    Header,
    /// An action of `ALTER TABLE`.
    Action,
    /// The name of a column or variable that is being defined, or a constraint.
    Definition,
    /// A routine's parameter, which may be only a type.
    Parameter,
    /// A type or a collation.
    Type,
    /// A keyword of a definition, such as `NOT NULL`.
    Attribute,
    /// Something that the outline does not know the grammar of.
    Anything,
}

impl Expect {
    /// Whether a word here is an identifier unless it is reserved.
    #[inline]
    pub(super) fn is_identifier(self) -> bool {
        matches!(
            self,
            Self::Table(_)
                | Self::Alias
                | Self::Name
                | Self::Object
                | Self::Definition
                | Self::Cte(CtePart::Name | CtePart::Column)
        )
    }
}

/// A position in `WITH name (columns) AS (body) CYCLE column SET …`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CtePart {
    Name,
    /// The columns, or `AS`.
    AfterName,
    /// `MATERIALIZED`, or the body.
    Body,
    /// `SEARCH`, `CYCLE`, a comma, or the main statement.
    AfterBody,
    /// A column of `SEARCH` or `CYCLE`.
    Column,
    AfterColumn,
    /// A column that `SEARCH` or `CYCLE` adds.
    AddedColumn,
    /// The constants of `CYCLE`, up to its `USING`.
    MarkValues,
}

/// The kind of statement at a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    /// The level holds no statement, but for example a list of expressions.
    None,
    Select,
    /// A query that has no `FROM` of its own: `VALUES`, `TABLE t`, or a query in parentheses.
    OtherQuery,
    Insert,
    Update,
    Delete,
    Merge,
    Create(Object),
    Alter(Object),
    Drop(Object),
    Rename,
    Call,
    Declare,
    Grant,
    Set,
    Show,
    Other,
}

impl Statement {
    /// Whether it is a query, or changes rows.
    pub(super) fn handles_rows(self) -> bool {
        use Statement::*;
        matches!(self, Select | OtherQuery | Insert | Update | Delete | Merge)
    }
}

/// What is created, altered or dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Object {
    Table,
    View,
    Index,
    Trigger,
    Policy,
    Rule,
    Routine,
    Event,
    Type,
    Other,
}

/// What decides the meaning of `"a"` at one level.
#[derive(Clone, Copy, Debug)]
pub(super) struct QuotedLevel {
    /// What it means anywhere at this level, as in the parentheses of `IN (…)`.
    pub(super) everywhere: QuotedMeaning,
    /// A parenthesis that opens next is a row of `VALUES`.
    pub(super) expects_row: bool,
    /// The next `AND` belongs to a `BETWEEN`.
    pub(super) is_in_between: bool,
}

impl QuotedLevel {
    pub(super) const NONE: Self =
        Self { everywhere: QuotedMeaning::Identifier, expects_row: false, is_in_between: false };
}

/// What the last tokens say of a `"a"` that comes next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct QuotedTracker {
    /// What `"a"` would mean as the next token.
    pub(super) next: QuotedMeaning,
    /// What it would have meant in place of the last token. `b = "c" || "a"` passes that on.
    pub(super) last: QuotedMeaning,
}
