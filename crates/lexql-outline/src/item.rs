//! What the outline says of one token.

use lexql_core::Token;

use crate::Word;

/// A significant token, and what it is to its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    /// The token itself.
    pub token: Token,
    /// The word that it spells. After a `.` it is always [`Word::Other`].
    pub word: Word,
    /// What it does in the statement.
    pub role: Role,
    /// The clause that it is in, or that it starts. A parenthesis is in the clause around it.
    pub clause: Clause,
    /// How many parentheses, brackets and braces are open around it.
    pub depth: u16,
    /// Whether a `.` stands before it, as in `shop.orders` or `(f(a)).b`.
    pub follows_dot: bool,
    /// For `"a"` in a dialect that may take it for a string, what it means here.
    pub quoted: QuotedMeaning,
}

impl Item {
    /// Whether it is, or may be, the name of something that is called with the `(` after it.
    pub fn is_call(&self) -> bool {
        matches!(self.role, Role::Function | Role::Table(TableUse::Call))
    }
}

/// What a token does in its statement. Of a qualified name, the last part has the role.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The token that stands where a statement or a query starts: `SELECT`, `INSERT`, `COMMIT`.
    /// A `WITH` is not one; the start of its main statement is.
    Operation,
    /// The kind of object in `CREATE TABLE` or `DROP INDEX`.
    ObjectKind,
    /// Any other word of the grammar.
    Keyword,
    /// An operator, be it a symbol or a word such as `LIKE`.
    Operator,
    /// A parenthesis, comma, dot or semicolon.
    #[default]
    Punctuation,
    /// A part of a name before a `.`: the `shop` of `shop.orders`.
    Qualifier,
    /// A name at the position of a table. It may turn out to be a CTE.
    Table(TableUse),
    /// The name that `WITH` gives to a CTE.
    Cte,
    /// The database in `SHOW COLUMNS FROM t FROM shop`, which qualifies the table before it.
    Database,
    /// The name of what is created, altered, dropped or called, unless that is a table or view.
    Object,
    /// The alias of a table or a column.
    Alias,
    /// A name before `(` that is not known to be syntax. In doubt, a word has this role.
    Function,
    /// The name of a type or a collation.
    Type,
    /// What a `SET` assigns to.
    Assigned,
    /// The label of a block in a routine: the `done` of `done: BEGIN`.
    Label,
    /// Any other identifier, such as a column.
    Identifier,
    /// A literal, a parameter, a variable, or a word such as `NULL`.
    Value,
    /// The outline cannot tell. It may be an identifier, or syntax that the outline does not know.
    Unknown,
}

/// What a statement does with a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableUse {
    /// `SELECT a FROM t`
    Read,
    /// `SELECT a FROM t('word')`: it is read with arguments, or else it is a function.
    Call,
    /// `INSERT INTO t`
    Write,
    /// `ALTER TABLE t`
    Schema,
    /// `UPDATE a, b SET a.n = 1`: it is written if the statement names it again, and else read.
    MaybeWrite,
    /// `COPY t`: it is written if `FROM` follows, and read if `TO` does.
    Copy,
}

/// The part of a statement that a token is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clause {
    /// The start of a statement, or a clause that the outline does not know.
    #[default]
    Other,
    /// `EXPLAIN` and its options.
    Explain,
    /// `WITH a AS (…), b AS (…)`
    With,
    /// The columns of a `SELECT`.
    Select,
    /// A list of tables and joins, after `FROM`, `USING` or MySQL's `UPDATE`.
    From,
    /// The `ON` of a join. A comma or `JOIN` after it goes on with the list of tables.
    JoinCondition,
    /// The table that `INSERT`, `UPDATE`, `DELETE` or `MERGE` writes, and the columns of an `INSERT`.
    Target,
    /// A plain list of tables, as in `DROP TABLE a, b`.
    Tables,
    /// `WHERE`, `HAVING`, and the conditions of `MERGE` and of a routine's `IF`.
    Condition,
    /// `GROUP BY`, and the parentheses of `GROUPING SETS`.
    GroupBy,
    /// `WINDOW w AS (…), v AS (…)`
    Window,
    /// `ORDER BY`, and the `PARTITION BY` of a window.
    OrderBy,
    /// `LIMIT`, `OFFSET` or `FETCH FIRST`.
    Limit,
    /// The `INTO` of a query.
    Into,
    /// `FOR UPDATE` or `FOR SHARE`.
    Locking,
    /// The rows of `VALUES`.
    Values,
    /// The assignments of `SET`.
    Set,
    /// The columns of `RETURNING`.
    Returning,
    /// A list of expressions in parentheses or brackets.
    Expressions,
    /// The parentheses of `CAST`.
    Cast,
    /// A list of identifiers, such as the columns of an `INSERT`.
    Names,
    /// Definitions of columns, constraints or variables.
    Definitions,
    /// The parameters of a routine.
    Parameters,
    /// The actions of `ALTER TABLE`.
    Actions,
    /// The options of a table, a routine or a statement.
    Options,
    /// Inside more than [`MAX_DEPTH`](crate::MAX_DEPTH) parentheses, where nothing is known.
    TooDeep,
}

impl Clause {
    /// Whether it is a list of result columns, each of which may have an alias.
    pub fn lists_columns(self) -> bool {
        matches!(self, Self::Select | Self::Returning)
    }

    /// Whether it is in a list of tables and joins.
    pub(crate) fn joins_tables(self) -> bool {
        matches!(self, Self::From | Self::JoinCondition)
    }

    /// Whether it is made of definitions and options, rather than of expressions.
    pub(crate) fn defines(self) -> bool {
        matches!(self, Self::Definitions | Self::Parameters | Self::Actions | Self::Options)
    }
}

/// What `"a"` means, in a dialect that reads it as a string where no column has that name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum QuotedMeaning {
    /// An identifier. Every token other than such a `"a"` has this too.
    #[default]
    Identifier,
    /// Either one, as in `b = "a"` or `b IN ("a")`.
    Either,
    /// A string, as in `VALUES ("a")` or `DEFAULT "a"`.
    String,
}
