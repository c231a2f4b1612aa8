//! Counts the statements of each hash for `lexql digest --summary`, in bounded memory.

use std::cmp::Reverse;
use std::collections::HashMap;

use lexql::log::GroupLimit;

use super::entry::{Entry, Hash};
use crate::args::DigestArgs;
use crate::commands::log::overflow_warning;
use crate::console::Console;
use crate::diagnostic::Severity;

/// One entry for each hash, in the order in which the hashes first came.
#[derive(Default)]
pub(super) struct Groups {
    entries: Vec<Entry<'static>>,
    index_of: HashMap<Hash, usize>,
    bytes: usize,
}

impl Groups {
    /// Adds the entry's count to the group of its hash, or keeps the entry if its hash is new.
    pub(super) fn add(&mut self, entry: Entry<'_>) {
        let index = *self.index_of.entry(entry.hash).or_insert(self.entries.len());
        match self.entries.get_mut(index) {
            Some(group) => group.count += entry.count,
            None => {
                self.bytes += size_of::<Entry<'_>>() + entry.text_bytes();
                self.entries.push(entry.into_owned());
            }
        }
    }

    pub(super) fn contains(&self, hash: Hash) -> bool {
        self.index_of.contains_key(&hash)
    }

    /// Roughly the memory that the entries take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}

/// The groups of all scripts. Each group that is kept has its exact count.
pub(super) struct Summary {
    groups: Groups,
    limit: GroupLimit,
    /// The first statement past the limit, with the count of all of them.
    overflow: Option<Entry<'static>>,
}

impl Summary {
    pub(super) fn new(max_groups: usize) -> Self {
        Self { groups: Groups::default(), limit: GroupLimit::new(max_groups), overflow: None }
    }

    /// Adds the groups of the next statements.
    pub(super) fn merge(&mut self, groups: Groups) {
        for entry in groups.entries {
            // A known group takes no more memory, so it is counted even past the limit.
            if self.groups.contains(entry.hash) {
                self.groups.add(entry);
            } else if self.limit.has_room() {
                self.limit.add_group();
                self.limit.add_text(entry.text_bytes());
                self.groups.add(entry);
            } else if let Some(overflow) = &mut self.overflow {
                overflow.count += entry.count;
            } else {
                self.overflow = Some(entry);
            }
        }
    }

    /// Prints the groups, most frequent first, and then the sum of those past the limit.
    pub(super) fn print(self, console: &Console, args: &DigestArgs) {
        let mut entries = self.groups.entries;
        if let Some(overflow) = &self.overflow {
            console.message(Severity::Warning, overflow_warning(entries.len(), overflow.count));
        }
        entries.sort_by_cached_key(|entry| Reverse(entry.count));
        let out = &mut console.out();
        for entry in &entries {
            entry.print(out, args);
        }
        if let Some(overflow) = &self.overflow {
            overflow.print_as_overflow(out, args.format);
        }
    }
}
