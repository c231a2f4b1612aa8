//! Finds the group of each query, within the limit on groups.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::batch::Query;
use super::group::{Group, GroupKey};
use super::limit::GroupLimit;
use super::options::RankOptions;
use crate::mysql::Digester;

/// The groups so far, in the order of their first queries.
pub(super) struct Grouping<'a> {
    options: &'a RankOptions,
    /// The other threads compute only hashes. This computes the text, once for each group.
    digester: Digester,
    groups: Vec<Group>,
    index_by_key: HashMap<GroupKey, usize>,
    /// It counts only the groups that have a hash.
    limit: GroupLimit,
}

impl<'a> Grouping<'a> {
    pub(super) fn new(options: &'a RankOptions, digester: Digester) -> Self {
        Self {
            options,
            digester,
            groups: Vec::new(),
            index_by_key: HashMap::new(),
            limit: GroupLimit::new(options.max_groups),
        }
    }

    /// Adds `query` to its group, which is started if this is its first query.
    pub(super) fn add(&mut self, query: &Query<'_>) {
        let key = match query.digest {
            Ok(hash) => GroupKey::Digest(*hash),
            Err(_) => GroupKey::LexicalErrors,
        };
        let index = self.find_or_start(key, query);
        let group = &mut self.groups[index];
        group.add(query, self.options.keeps_samples);
        // Only the first sample counts against the limit, since a later one replaces it.
        if group.count() == 1 {
            self.limit.add_text(group.sample().map_or(0, str::len));
        }
    }

    /// Returns the index of the group that takes a query with this key.
    fn find_or_start(&mut self, key: GroupKey, query: &Query<'_>) -> usize {
        if let Some(&index) = self.index_by_key.get(&key) {
            return index;
        }
        // The two groups without a digest have no text, and are started whatever the limit says.
        let mut text = None;
        if let GroupKey::Digest(_) = key {
            if !self.limit.has_room() {
                return self.find_or_start(GroupKey::Overflow, query);
            }
            self.limit.add_group();
            let digest = self.digester.digest(query.session, query.digested_text);
            text = digest.ok().map(|digest| digest.text().to_owned());
        }
        self.limit.add_text(text.as_ref().map_or(0, String::len) + query.database.len());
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
