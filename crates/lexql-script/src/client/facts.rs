//! What a client tells the tools that are built on pieces.

use std::borrow::Cow;

/// The value of one of a session's [settings](super::Client::settings).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// One name.
    Name(&'static str),
    /// A list of names.
    Names(Vec<&'static str>),
}

/// A kind of file that a client [recognises](super::Client::recognise).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A script or dump.
    Script,
    /// A server's log of queries, which is no script.
    Log,
}

/// What is [written around](super::Client::frame) a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub(crate) before: Cow<'static, str>,
    pub(crate) after: Cow<'static, str>,
}

impl Frame {
    /// `after` starts with the terminator and ends with a line feed.
    pub fn new(before: impl Into<Cow<'static, str>>, after: impl Into<Cow<'static, str>>) -> Self {
        Self { before: before.into(), after: after.into() }
    }

    /// What goes before the statement.
    pub fn before(&self) -> &str {
        &self.before
    }

    /// What goes after it.
    pub fn after(&self) -> &str {
        &self.after
    }
}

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

/// How a statement of a dump starts, and what it then is to the table that is wanted.
///
/// A pattern is a list of words and marks, separated by spaces. `[WORD]` is optional, `A|B` is
/// either, `*` skips to what follows it, `?` is a name, which may be qualified or be a string, and
/// `?.` is such a name with a column's after it. Only the first 200 tokens are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form(pub(crate) &'static str, pub(crate) Role);

impl Form {
    /// It is kept if each name is the table's.
    pub const fn table(pattern: &'static str) -> Self {
        Self(pattern, Role::Table)
    }

    /// It is always kept.
    pub const fn session(pattern: &'static str) -> Self {
        Self(pattern, Role::Session)
    }

    /// It is always kept, and its name qualifies the bare names that follow.
    pub const fn scope(pattern: &'static str) -> Self {
        Self(pattern, Role::Scope)
    }

    /// It is kept if the last statement about a table was.
    pub const fn sequel(pattern: &'static str) -> Self {
        Self(pattern, Role::Sequel)
    }

    /// It is held back until a statement that is kept mentions its name, or with no `?` its last word.
    pub const fn definition(pattern: &'static str) -> Self {
        Self(pattern, Role::Definition)
    }

    /// It goes with the table or the definition that it names.
    pub const fn addition(pattern: &'static str) -> Self {
        Self(pattern, Role::Addition)
    }

    /// It is kept if its first name is the table's, and so are the additions to its last name.
    pub const fn owner(pattern: &'static str) -> Self {
        Self(pattern, Role::Owner)
    }

    /// It is left out.
    pub const fn other(pattern: &'static str) -> Self {
        Self(pattern, Role::Other)
    }
}
