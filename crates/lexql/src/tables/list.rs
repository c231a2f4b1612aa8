//! Lists the distinct tables of one query or of many, with what is done to each.

use std::collections::HashMap;
use std::fmt;

use lexql_outline::{MAX_MENTIONS, Outline, TableCollector};

use super::table::{Table, TableName};
use crate::Dialect;

/// Up to this many tables, comparing a name with each is faster than hashing it.
const MAX_TABLES_WITHOUT_INDEX: usize = 16;

/// The distinct tables that `query` names, in the order of their first mention. Several statements
/// give their union, and invalid SQL gives what was found.
///
/// It never hides a table of a valid query: a name that may be a table is listed as one. CTEs,
/// aliases and table functions are not tables.
///
/// # Errors
/// If the query passes a limit, so that the list may be wrong. The error holds what was found.
///
/// ```
/// use lexql::MySql;
/// use lexql::tables::{self, Access};
///
/// let query = "UPDATE orders o JOIN `rates` r USING (currency) SET o.total = o.net * r.rate";
/// let found = tables::list(&MySql::default(), query)?;
/// let written = found.iter().filter(|table| table.has_access(Access::Write));
/// assert_eq!(written.map(|table| table.name()).collect::<Vec<_>>(), ["orders"]);
/// # Ok::<(), tables::Unsure>(())
/// ```
pub fn list<'a>(
    dialect: &impl Dialect,
    query: &'a (impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<Table<'a>>, Unsure> {
    list_tables(dialect, query.as_ref())
}

/// Collects the mentions of tables statement by statement, and merges those of the same table.
fn list_tables<'a>(dialect: &dyn Dialect, query: &'a [u8]) -> Result<Vec<Table<'a>>, Unsure> {
    let mut outline = Outline::new(dialect, query);
    let mut collector = TableCollector::default();
    let mut distinct = DistinctTables::default();
    let mut overflow_at = None;
    while outline.peek().is_some() {
        collector.read_statement(&mut outline);
        for mention in collector.finish(&outline) {
            let table = Table::of_mention(dialect, query, &mention);
            // The list is full. Reading goes on, because later mentions can still add an access to
            // a table that is listed.
            if distinct.add(table, std::convert::identity).is_err() {
                overflow_at.get_or_insert(mention.name.span().start);
            }
        }
    }
    // The collector has limits for one statement, and the list has one for all of them. The error
    // reports whichever was passed first.
    match collector.unsure_at().into_iter().chain(overflow_at).min() {
        None => Ok(distinct.tables),
        Some(offset) => Err(Unsure::new(offset, distinct.tables)),
    }
}

/// The distinct tables of many queries, such as the statements of a script.
///
/// ```
/// use lexql::MySql;
/// use lexql::tables::{Access, TableSet};
///
/// let mut set = TableSet::new();
/// for query in ["SELECT * FROM orders", "TRUNCATE `orders`"] {
///     set.add_query(&MySql::default(), query)?;
/// }
/// let [orders] = set.tables() else { panic!() };
/// assert!(orders.accesses().eq([Access::Read, Access::Write]));
/// # Ok::<(), lexql::tables::Unsure>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TableSet {
    distinct: DistinctTables<'static>,
}

impl TableSet {
    /// A set that holds no table.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the tables that [`list`] finds in `query`.
    ///
    /// # Errors
    /// As for [`list`], though what was found is added. If the set already holds 100,000 other
    /// tables, the error has the offset 0.
    pub fn add_query(
        &mut self,
        dialect: &impl Dialect,
        query: &(impl AsRef<[u8]> + ?Sized),
    ) -> Result<(), Unsure> {
        let (tables, mut unsure_at) = match list(dialect, query) {
            Ok(tables) => (tables, None),
            Err(unsure) => (unsure.tables, Some(unsure.offset)),
        };
        for table in &tables {
            if self.distinct.add(table.clone(), Table::into_owned).is_err() {
                unsure_at = Some(0);
            }
        }
        match unsure_at {
            None => Ok(()),
            Some(offset) => Err(Unsure::new(offset, tables)),
        }
    }

    /// Its tables, in the order of their first mention.
    pub fn tables(&self) -> &[Table<'static>] {
        &self.distinct.tables
    }
}

/// A table was not added, because the limit on tables is reached.
struct TooManyTables;

/// Tables in the order of their first mention, each with a different name.
#[derive(Clone, Debug, Default)]
struct DistinctTables<'a> {
    tables: Vec<Table<'a>>,
    /// The position of each table in `tables`. It is built once there are many.
    index: Option<HashMap<TableName<'a>, usize>>,
}

impl<'a> DistinctTables<'a> {
    /// Merges `table` into the one of its name, or else stores `to_stored(table)`. That lets a set
    /// that outlives the query copy the name of a table only if it is new.
    fn add<'t>(
        &mut self,
        table: Table<'t>,
        to_stored: fn(Table<'t>) -> Table<'a>,
    ) -> Result<(), TooManyTables> {
        match self.position_of(&table.name) {
            Some(position) => self.tables[position].merge(&table),
            None if self.tables.len() == MAX_MENTIONS => return Err(TooManyTables),
            None => self.tables.push(to_stored(table)),
        }
        Ok(())
    }

    /// Finds the table of this name. The index first catches up with the tables that it lacks.
    fn position_of(&mut self, name: &TableName<'_>) -> Option<usize> {
        if self.tables.len() <= MAX_TABLES_WITHOUT_INDEX {
            return self.tables.iter().position(|table| table.name == *name);
        }
        let index = self.index.get_or_insert_default();
        for position in index.len()..self.tables.len() {
            index.insert(self.tables[position].name.clone(), position);
        }
        // This shortens the lifetime of the keys to that of `name`.
        let index: &HashMap<TableName<'_>, usize> = index;
        index.get(name).copied()
    }
}

/// The tables of a query cannot be known, because it nests parentheses more than 1,000 deep or names
/// more than 100,000 tables. It holds no text of the query but the names that were found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsure {
    offset: usize,
    tables: Vec<Table<'static>>,
}

impl Unsure {
    fn new(offset: usize, tables: Vec<Table<'_>>) -> Self {
        Self { offset, tables: tables.into_iter().map(Table::into_owned).collect() }
    }

    /// The byte of the query at which the limit is passed.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// What was found. Where the nesting is too deep, every identifier is listed as read.
    pub fn tables(&self) -> &[Table<'static>] {
        &self.tables
    }
}

impl fmt::Display for Unsure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.offset;
        write!(f, "from byte {offset} on, the query nests too deeply or names too many tables")
    }
}

impl std::error::Error for Unsure {}
