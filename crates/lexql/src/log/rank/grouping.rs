//! Finds the group of each query, within the limit on groups.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::batch::Query;
use super::group::{Group, GroupKey};
use super::options::RankOptions;
use crate::mysql::Digester;

/// The groups so far, in the order of their first queries.
pub(super) struct Grouping<'a> {
    options: &'a RankOptions,
    /// The other threads compute only hashes. This computes the text, once for each group.
    digester: Digester,
    groups: Vec<Group>,
    index_by_key: HashMap<GroupKey, usize>,
    /// The number of groups that have a hash, which is what the limit is about.
    hashed_groups: usize,
}

impl<'a> Grouping<'a> {
    pub(super) fn new(options: &'a RankOptions, digester: Digester) -> Self {
        Self {
            options,
            digester,
            groups: Vec::new(),
            index_by_key: HashMap::new(),
            hashed_groups: 0,
        }
    }

    /// Adds `query` to its group, which is started if this is its first query.
    pub(super) fn add(&mut self, query: &Query<'_>) {
        let key = match query.digest {
            Ok(hash) => GroupKey::Digest(*hash),
            Err(_) => GroupKey::LexicalErrors,
        };
        let index = self.find_or_start(key, query);
        self.groups[index].add(query, self.options.keeps_samples);
    }

    /// Returns the index of the group that takes a query with this key.
    fn find_or_start(&mut self, key: GroupKey, query: &Query<'_>) -> usize {
        if let Some(&index) = self.index_by_key.get(&key) {
            return index;
        }
        let mut text = None;
        if let GroupKey::Digest(_) = key {
            if self.hashed_groups >= self.options.max_groups {
                return self.find_or_start(GroupKey::Overflow, query);
            }
            self.hashed_groups += 1;
            let digest = self.digester.digest(query.session, query.digested_text);
            text = digest.ok().map(|digest| digest.text().to_owned());
        }
        let index = self.groups.len();
        self.groups.push(Group::new(key, text, query));
        self.index_by_key.insert(key, index);
        index
    }

    /// The groups from the largest down. Those that tie keep their order.
    pub(super) fn into_ranked(mut self) -> Vec<Group> {
        self.groups.sort_by_cached_key(|group| Reverse(group.figure(self.options.sort_by)));
        self.groups
    }
}
