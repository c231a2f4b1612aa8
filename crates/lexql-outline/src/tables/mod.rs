//! Turns the items of a statement into its tables.
//!
//! The role of a token is not always enough. `FROM recent` names a CTE if one of that name is in
//! scope, and `UPDATE a, b SET a.n = 1` tells only at its end which table it writes.

mod cte_scopes;
mod mention;
mod multi_table;

use lexql_core::{Kind, Mark, OutlineRules};

use crate::{Clause, Item, Name, Outline, Role, TableUse, Word};
use cte_scopes::CteScopes;
use mention::Candidate;
pub use mention::{Access, Mention};
use multi_table::MultiTableWrite;

/// The most tables and CTEs that one statement may name, counting repeats. It bounds the memory.
pub const MAX_MENTIONS: usize = 100_000;

/// Collects the tables of one statement after another.
#[derive(Debug, Default)]
pub struct TableCollector {
    candidates: Vec<Candidate>,
    /// `None` until the statement has a CTE, as most have not.
    ctes: Option<Box<CteScopes>>,
    multi_table_write: Option<MultiTableWrite>,
    /// The last candidate is the table of a `COPY`, whose direction is yet to come.
    awaits_copy_direction: bool,
    /// The statement is `CREATE RECURSIVE VIEW`, whose name is a CTE in its own query.
    is_recursive_view: bool,
    unsure_at: Option<usize>,
}

impl TableCollector {
    /// Takes the items of `outline` up to the end of its current statement.
    pub fn read_statement(&mut self, outline: &mut Outline<'_>) {
        while let Some(item) = outline.next_skipping_operands() {
            self.add(outline, item);
            if item.token.mark() == Some(Mark::Semicolon) {
                return;
            }
        }
    }

    /// Takes `item`, which `outline` has just given.
    #[inline]
    pub fn add(&mut self, outline: &Outline<'_>, item: Item) {
        // Most items cannot affect the tables. While a CTE, a multi-table write or a `COPY` is
        // tracked, any item may.
        let has_open_question =
            self.ctes.is_some() || self.multi_table_write.is_some() || self.awaits_copy_direction;
        let may_matter = matches!(item.role, Role::Table(_) | Role::Database)
            || matches!(item.clause, Clause::With | Clause::TooDeep)
            || item.word == Word::Recursive;
        if has_open_question || may_matter {
            // A copy field by field lets the caller keep `item` in registers.
            self.consider(outline, &Item { ..item });
        }
    }

    /// Ends the statement, and gives its tables in the order in which it names them.
    pub fn finish(&mut self, outline: &Outline<'_>) -> impl Iterator<Item = Mention> {
        if let Some(write) = self.multi_table_write.take() {
            write.finish(outline, &mut self.candidates);
        }
        self.ctes = None;
        self.awaits_copy_direction = false;
        self.is_recursive_view = false;
        let tables = self.candidates.drain(..).filter(|candidate| candidate.is_table);
        tables.map(|candidate| candidate.mention)
    }

    /// The offset from which tables may be missing or wrong, because a limit was passed there.
    pub fn unsure_at(&self) -> Option<usize> {
        self.unsure_at
    }

    /// Shows `item` to the trackers of CTEs and multi-table writes, and then acts on its role. A
    /// `COPY` is assumed to write its table until a `TO` shows that it reads it.
    fn consider(&mut self, outline: &Outline<'_>, item: &Item) {
        let cte_count = self.ctes.as_ref().map_or(0, |ctes| ctes.len());
        if self.candidates.len() + cte_count >= MAX_MENTIONS {
            self.unsure_at.get_or_insert(item.token.start());
            return;
        }
        if item.clause == Clause::TooDeep {
            return self.add_unknown(outline, item);
        }
        if item.clause == Clause::With || self.ctes.is_some() {
            self.ctes.get_or_insert_default().track(outline, item, &mut self.candidates);
        }
        if let Some(write) = &mut self.multi_table_write {
            write.track(outline, item, &mut self.candidates);
        }
        match (item.role, item.word) {
            (Role::Table(table_use), _) => self.add_table(outline, item, table_use),
            (Role::Database, _) => self.qualify_last(item),
            // Outside a `WITH`, the word belongs to `CREATE RECURSIVE VIEW v`.
            (Role::Keyword, Word::Recursive) if item.clause != Clause::With => {
                self.is_recursive_view = true;
            }
            (Role::Keyword, Word::From | Word::To) if self.awaits_copy_direction => {
                self.awaits_copy_direction = false;
                if let (Word::To, Some(copied)) = (item.word, self.candidates.last_mut()) {
                    copied.mention.access = Access::Read;
                }
            }
            _ => {}
        }
    }

    /// Adds the name that ends with `item` as a candidate. Only a name that is read and has no
    /// qualifier can be a CTE. A table of a multi-table write counts as read until that write is
    /// settled.
    fn add_table(&mut self, outline: &Outline<'_>, item: &Item, table_use: TableUse) {
        let name = outline.name_of(item);
        let index = self.candidates.len();
        let access = match table_use {
            TableUse::Read | TableUse::Call | TableUse::MaybeWrite => Access::Read,
            TableUse::Write | TableUse::Copy => Access::Write,
            TableUse::Schema => Access::Schema,
        };
        let may_be_cte = access == Access::Read && name.parts().len() == 1;
        let is_cte = may_be_cte
            && self.ctes.as_mut().is_some_and(|ctes| ctes.resolve(outline, item.token, index));
        if table_use == TableUse::MaybeWrite {
            let write = self
                .multi_table_write
                .get_or_insert_with(|| MultiTableWrite::new(&mut self.candidates));
            write.add_table(outline, index, item);
        }
        // The query of a recursive view refers to the view itself, and to no table of that name.
        if self.is_recursive_view && access == Access::Schema {
            self.ctes.get_or_insert_default().define_view(outline, item.token);
        }
        self.awaits_copy_direction = table_use == TableUse::Copy;
        self.candidates.push(Candidate { mention: Mention { name, access }, is_table: !is_cte });
    }

    /// `SHOW COLUMNS FROM t FROM shop` is about `shop.t`.
    fn qualify_last(&mut self, database: &Item) {
        if let Some(Candidate { mention, .. }) = self.candidates.last_mut() {
            mention.name = Name::qualified(database.token, mention.name.last());
        }
    }

    /// Where the outline knows nothing, whatever could name a table is listed as one.
    #[cold]
    fn add_unknown(&mut self, outline: &Outline<'_>, item: &Item) {
        self.unsure_at.get_or_insert(item.token.start());
        let could_name_table = match item.token.kind() {
            Kind::Name | Kind::QuotedName => true,
            Kind::Keyword => !item.token.is_reserved() || item.follows_dot,
            Kind::String => outline.has_rule(OutlineRules::STRINGS_AS_IDENTIFIERS),
            _ => false,
        };
        // A qualifier has its own role, and is listed with the last part of its name.
        if could_name_table && item.role == Role::Unknown {
            let mention = Mention { name: outline.name_of(item), access: Access::Read };
            self.candidates.push(Candidate { mention, is_table: true });
        }
    }
}
