//! Which tables of its list a multi-table `UPDATE` or `DELETE` writes.
//!
//! ```sql
//! UPDATE a x JOIN b SET x.n = 1   -- writes `a`, which `x` stands for, and reads `b`
//! UPDATE a JOIN b SET n = 1       -- may write either, so both count as written
//! DELETE b FROM a JOIN b          -- writes `b`, and reads `a`
//! ```

use lexql_core::{Mark, Token};

use super::mention::{Access, Candidate};
use crate::{Item, Name, Outline, Role, Word};

/// MySQL joins at most 61 tables. In a longer list, all count as written.
const MAX_TABLES: usize = 64;

/// A table of the list.
#[derive(Debug)]
struct Listed {
    candidate: usize,
    /// The decoded parts of its alias, or else of its name.
    visible_name: Vec<String>,
}

#[derive(Debug)]
pub(super) struct MultiTableWrite {
    tables: Vec<Listed>,
    /// The names between `DELETE` and its list.
    delete_targets: Vec<Name>,
    /// The depth of the last table, while an alias may still follow it.
    alias_depth: Option<u16>,
    has_matched: bool,
    /// A column or target matches no table, so any of them may be meant.
    writes_all: bool,
}

impl MultiTableWrite {
    /// Starts at the first table of the list. The written tables just before it are the targets of
    /// a `DELETE`, which only point into the list.
    pub(super) fn new(candidates: &mut [Candidate]) -> Self {
        let is_target = |candidate: &&mut Candidate| candidate.mention.access == Access::Write;
        let mut delete_targets = Vec::new();
        for target in candidates.iter_mut().rev().take_while(is_target) {
            target.is_table = false;
            delete_targets.push(target.mention.name);
        }
        Self {
            tables: Vec::new(),
            delete_targets,
            alias_depth: None,
            has_matched: false,
            writes_all: false,
        }
    }

    /// Adds the table of `item`, which will be the candidate at `index`.
    pub(super) fn add_table(&mut self, outline: &Outline<'_>, index: usize, item: &Item) {
        let visible_name = decode_parts(outline, outline.name_of(item).parts());
        self.tables.push(Listed { candidate: index, visible_name });
        self.alias_depth = Some(item.depth);
    }

    /// Notes aliases and assigned columns as they go by.
    pub(super) fn track(
        &mut self,
        outline: &Outline<'_>,
        item: &Item,
        candidates: &mut [Candidate],
    ) {
        if item.role == Role::Assigned {
            let column = outline.name_of(item);
            self.mark_written(outline, column.qualifiers(), candidates);
        }
        // The rest looks for the last table's alias, which is not inside `PARTITION (p)`.
        if self.alias_depth.is_none_or(|depth| item.depth > depth) {
            return;
        }
        if let (Role::Alias, Some(table)) = (item.role, self.tables.last_mut()) {
            table.visible_name = decode_parts(outline, &[item.token]);
        }
        // `t PARTITION (p) AS x`
        let may_precede_alias = matches!(item.word, Word::As | Word::Partition)
            || matches!(item.token.mark(), Some(Mark::LeftParen | Mark::RightParen));
        if !may_precede_alias {
            self.alias_depth = None;
        }
    }

    /// Settles the access of each table at the end of the statement.
    pub(super) fn finish(mut self, outline: &Outline<'_>, candidates: &mut [Candidate]) {
        for target in std::mem::take(&mut self.delete_targets) {
            self.mark_written(outline, target.parts(), candidates);
        }
        // If it is not known which tables are written, reporting all of them is the safe answer.
        if self.writes_all || !self.has_matched {
            for table in &self.tables {
                candidates[table.candidate].mention.access = Access::Write;
            }
        }
    }

    /// Marks the tables that `reference` stands for. It is `alias`, `table` or `database.table`.
    fn mark_written(
        &mut self,
        outline: &Outline<'_>,
        reference: &[Token],
        candidates: &mut [Candidate],
    ) {
        // The reference is empty for an unqualified column, as in `SET n = 1`.
        self.writes_all |= reference.is_empty() || self.tables.len() > MAX_TABLES;
        if self.writes_all {
            return;
        }
        let reference = decode_parts(outline, reference);
        let mut is_matched = false;
        for table in &self.tables {
            // Either side may omit the database, so the parts are compared from the end.
            let mut pairs = table.visible_name.iter().rev().zip(reference.iter().rev());
            if pairs.all(|(listed, referenced)| listed == referenced) {
                candidates[table.candidate].mention.access = Access::Write;
                is_matched = true;
            }
        }
        self.has_matched |= is_matched;
        self.writes_all |= !is_matched;
    }
}

fn decode_parts(outline: &Outline<'_>, parts: &[Token]) -> Vec<String> {
    let decode = |&part| Name::decode_part(outline.dialect(), outline.text(), part).into_owned();
    parts.iter().map(decode).collect()
}
