//! The result of ranking logs.

use std::time::Duration;

use super::batch::Costs;
use super::group::Group;

/// What is counted beside the queries.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LeftOut {
    pub(super) commands: u64,
    pub(super) truncated_entries: u64,
    pub(super) failed_logs: u64,
    pub(super) has_gap: bool,
}

/// The groups of queries in some logs, and the totals for all of them.
///
/// It covers every query only if [`failed_logs`](Self::failed_logs) and
/// [`cut_entries`](Self::cut_entries) are both 0.
#[derive(Clone, Debug)]
pub struct Ranking {
    groups: Vec<Group>,
    queries: u64,
    sums: Option<Costs>,
    left_out: LeftOut,
}

impl Ranking {
    pub(super) fn new(groups: Vec<Group>, left_out: LeftOut) -> Self {
        let queries = groups.iter().map(Group::count).sum();
        let mut sums: Option<Costs> = None;
        for sums_of_group in groups.iter().filter_map(Group::sums) {
            sums.get_or_insert_default().add(sums_of_group);
        }
        Self { groups, queries, sums, left_out }
    }

    /// The groups from the largest down. Those that tie are in the order of their first queries.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// How many queries all groups have together.
    pub fn queries(&self) -> u64 {
        self.queries
    }

    /// The sum of their times. `None` if the logs record none, or have no queries.
    pub fn query_time(&self) -> Option<Duration> {
        self.sums.map(|sums| Duration::from_micros(sums.query_time))
    }

    /// The sum of the rows that they examined. `None` if the logs record none, or have no queries.
    pub fn rows_examined(&self) -> Option<u64> {
        self.sums.map(|sums| sums.rows_examined)
    }

    /// How many entries were left out because they are [commands](crate::log::EntryKind::Command).
    pub fn commands(&self) -> u64 {
        self.left_out.commands
    }

    /// How many entries were left out because they are [truncated](crate::log::EntryKind::Cut).
    #[doc(alias = "truncated_entries")]
    pub fn cut_entries(&self) -> u64 {
        self.left_out.truncated_entries
    }

    /// Whether a log goes on after a truncated entry. The last entry of a log is often truncated
    /// only because the server is still writing it.
    #[doc(hidden)]
    pub fn has_gap(&self) -> bool {
        self.left_out.has_gap
    }

    /// How many logs [could not be read](crate::log::RankEvent::Failed) to their end.
    pub fn failed_logs(&self) -> u64 {
        self.left_out.failed_logs
    }
}
