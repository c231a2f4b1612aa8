//! One table, and what is done to it.

use std::borrow::Cow;

use lexql_outline::{MAX_PARTS, Mention, Name};

use crate::Dialect;

/// What a statement does to a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Access {
    /// It reads its rows or its definition: `SELECT`, `DESCRIBE`, `REFERENCES`.
    Read,
    /// It changes its rows: `INSERT`, `UPDATE`, `DELETE`, `TRUNCATE`.
    Write,
    /// It creates, changes or drops its definition: `CREATE TABLE`, `CREATE INDEX`, `RENAME TABLE`.
    Schema,
}

impl Access {
    const ALL: [Self; 3] = [Self::Read, Self::Write, Self::Schema];

    /// The stable name of this access: `read`, `write` or `schema`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Write => "write",
            Self::Schema => "schema",
        }
    }

    const fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// The decoded name of a table. `"a.b"` and `a.b` have the same text, and differ in their parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct TableName<'a> {
    /// The parts, joined by dots.
    text: Cow<'a, str>,
    /// The offsets of those dots in `text`.
    dots: [usize; MAX_PARTS - 1],
    dot_count: u8,
}

impl<'a> TableName<'a> {
    /// Decodes `name`, which was read from `query`.
    fn decode(dialect: &dyn Dialect, query: &'a [u8], name: &Name) -> Self {
        let mut parts = name.parts().iter().map(|&part| Name::decode_part(dialect, query, part));
        let text = parts.next().unwrap_or_default();
        let mut decoded = Self { text, dots: Default::default(), dot_count: 0 };
        for part in parts {
            decoded.dots[usize::from(decoded.dot_count)] = decoded.text.len();
            decoded.dot_count += 1;
            decoded.text = [&decoded.text, ".", &part].concat().into();
        }
        decoded
    }

    fn into_owned(self) -> TableName<'static> {
        TableName { text: self.text.into_owned().into(), ..self }
    }
}

/// A table that a query names. It may borrow its name from the query.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table<'a> {
    pub(super) name: TableName<'a>,
    /// One bit for each [`Access`].
    access_bits: u8,
}

impl<'a> Table<'a> {
    /// The table that `mention` names in `query`.
    pub(super) fn of_mention(dialect: &dyn Dialect, query: &'a [u8], mention: &Mention) -> Self {
        let access = match mention.access {
            lexql_outline::Access::Read => Access::Read,
            lexql_outline::Access::Write => Access::Write,
            lexql_outline::Access::Schema => Access::Schema,
        };
        Self { name: TableName::decode(dialect, query, &mention.name), access_bits: access.bit() }
    }

    /// Adds what is done to `other`, which has the same name.
    pub(super) const fn merge(&mut self, other: &Table<'_>) {
        self.access_bits |= other.access_bits;
    }

    /// The [parts](Self::parts) of its name, joined by dots: `shop.orders`.
    pub fn name(&self) -> &str {
        &self.name.text
    }

    /// The parts of its name, as the server takes them: without quotes, and in lower case if the
    /// server folds them. No default schema is added.
    ///
    /// An allow-list must compare these, because the table `"shop.orders"` is not `shop.orders`.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        let TableName { text, dots, dot_count } = &self.name;
        let dots = &dots[..usize::from(*dot_count)];
        let starts = std::iter::once(0).chain(dots.iter().map(|dot| dot + 1));
        let ends = dots.iter().copied().chain([text.len()]);
        starts.zip(ends).map(|(start, end)| &text[start..end])
    }

    /// Whether the query does this to the table.
    pub const fn has_access(&self, access: Access) -> bool {
        self.access_bits & access.bit() != 0
    }

    /// Everything that the query does to the table, in the order read, write, schema.
    pub fn accesses(&self) -> impl Iterator<Item = Access> {
        Access::ALL.into_iter().filter(|&access| self.has_access(access))
    }

    /// The same table, borrowing nothing.
    pub fn into_owned(self) -> Table<'static> {
        Table { name: self.name.into_owned(), access_bits: self.access_bits }
    }
}
