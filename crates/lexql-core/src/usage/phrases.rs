//! The kinds of phrase with which a dialect extends standard SQL.

/// What one of a dialect's own phrases means. List the phrases of each kind with
/// [`Usage::with_phrases`](crate::Usage::with_phrases).
///
/// In the examples, the phrase is the part in upper case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PhraseKind {
    /// Starts a query, as `SELECT`, `VALUES` and `TABLE` do in every dialect: `FROM t select a`.
    /// If it is the word `FROM`, a list of tables follows.
    Query,
    /// Starts `INSERT`, `REPLACE`, `UPDATE` or `DELETE` with modifiers: `INSERT OR IGNORE into t`.
    WriteWithModifiers,
    /// Starts a statement, and is followed by tables that it reads: `LOCK TABLES a read, b write`.
    ReadsTables,
    /// Starts a statement, and is followed by the table that it writes:
    /// `REFRESH MATERIALIZED VIEW v`.
    WritesTable,
    /// Starts a statement, and is followed by old and new names of tables: `RENAME TABLE a to b`.
    RenamesTables,
    /// Starts a statement, and is followed by a table that is written if `FROM` comes next, and read
    /// if `TO` does: `COPY t from stdin`.
    CopiesTable,
    /// Starts a statement, and is followed by identifiers that do not count as its tables:
    /// `USE shop`.
    NamesObjects,
    /// Starts a statement that holds another one further on: `PREPARE P as select 1`.
    WrapsStatement,
    /// Stands between `EXPLAIN` and its statement, and changes nothing:
    /// `explain QUERY PLAN select 1`.
    ExplainOption,
    /// Stands before the kind or the name of an object in `CREATE`, `ALTER` or `DROP`:
    /// `create UNLOGGED table t`.
    ObjectModifier,
    /// In `CREATE TABLE` or `ALTER TABLE`, is followed by a table that is read, or by a list of them
    /// in parentheses: `create table a PARTITION OF b`.
    ReferencesTable,
    /// In `ALTER TABLE`, is followed by another table whose definition changes:
    /// `alter table a ATTACH PARTITION b`.
    AltersTable,
    /// In `ALTER TABLE`, is followed by the definition of a column: `alter table t MODIFY n int`.
    DefinesColumn,
    /// Joins two tables, as `JOIN` does: `from a STRAIGHT_JOIN b`.
    Join,
    /// Stands where a table would, and is none: `from DUAL`. It counts only if its first word is
    /// reserved, or a `(` follows it.
    NoTable,
    /// A function that gives rows, in a dialect whose tables
    /// [take arguments](crate::OutlineRules::TABLES_TAKE_ARGUMENTS): `from JSON_EACH('[]')`.
    TableFunction,
    /// In `INSERT`, is followed by the assignments for a row that already exists:
    /// `insert into t values (1) ON DUPLICATE KEY UPDATE n = 2`.
    Upsert,
    /// Holds words such as `FROM` or `JOIN` that start no clause there:
    /// `from t USE INDEX FOR JOIN (i)`. A single word counts only before `(`.
    Inert,
    /// Shows that a statement may have a password. If the phrase ends in `?`, that token is the
    /// password, which is redacted however it is quoted: `create user a IDENTIFIED BY b`.
    Password,
    /// The same, but it counts only after a [`Password`](Self::Password) phrase of its statement:
    /// `alter role a PASSWORD b`. One that does not end in `?` is passed over: `PASSWORD NULL`.
    PasswordOption,
}

impl PhraseKind {
    /// How many kinds there are.
    pub(super) const COUNT: usize = Self::PasswordOption as usize + 1;
}
