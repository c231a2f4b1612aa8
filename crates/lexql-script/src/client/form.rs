//! The patterns with which a client describes the statements of a dump to a
//! [`TableFilter`](crate::TableFilter).

/// What a statement is to the table that is wanted. Each is described at the function of [`Form`]
/// that has its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Table,
    Session,
    Scope,
    Sequel,
    Definition,
    Addition,
    Owner,
    Other,
}

/// A pattern for the start of a statement in a dump, with the rule by which a
/// [`TableFilter`](crate::TableFilter) keeps or drops such a statement.
///
/// The elements of a pattern are separated by single spaces:
///
/// | Element | Matches |
/// | --- | --- |
/// | `TABLE`, `(` | that word or punctuation, in any case |
/// | `TABLE\|TABLES` | either of them |
/// | `[IF]` | that word, or nothing |
/// | `*` | all tokens up to the first that matches the next element |
/// | `?` | a name, which is captured: `t`, `shop.t`, or the string `'shop.t'` |
/// | `?.` | a qualified column, as in `shop.t.id`. The name before the column is captured |
///
/// For example, `CREATE [UNIQUE] INDEX * ON ?` matches `CREATE INDEX i ON shop.t (id)`, and
/// captures `shop.t`. Only the first 200 tokens of a statement are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub(crate) pattern: &'static str,
    pub(crate) role: Role,
}

impl Form {
    /// A statement about a table, such as `LOCK TABLES ?`. It is kept if every name that is
    /// captured is the wanted table's.
    pub const fn table(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Table }
    }

    /// A statement that sets up the session, such as `PRAGMA`. It is always kept.
    pub const fn session(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Session }
    }

    /// A statement that selects a schema, such as `USE ?`. It is always kept, and its name
    /// qualifies the unqualified names in later statements.
    pub const fn scope(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Scope }
    }

    /// A statement that belongs to the last one about a table, such as `UNLOCK TABLES`. It is kept
    /// if that one was.
    pub const fn sequel(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Sequel }
    }

    /// A definition that a table may need, such as `CREATE TYPE ?`. It is held back until a
    /// statement that is kept mentions its name. Without a `?`, the pattern's last word counts as
    /// the name.
    pub const fn definition(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Definition }
    }

    /// A statement that adds to a table or a definition, such as `ALTER SEQUENCE ?`. It is kept,
    /// held back or dropped with the one that it names.
    pub const fn addition(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Addition }
    }

    /// A statement that gives a table an object of its own, such as
    /// `ALTER TABLE ? ALTER * SEQUENCE NAME ?`. It is kept if its first name is the wanted table's,
    /// and then so are the [additions](Self::addition) to its last name.
    pub const fn owner(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Owner }
    }

    /// A statement that is always dropped, such as `SET GLOBAL`. Put it before a more general form
    /// that would keep it.
    pub const fn other(pattern: &'static str) -> Self {
        Self { pattern, role: Role::Other }
    }
}
