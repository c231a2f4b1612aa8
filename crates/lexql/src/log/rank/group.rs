//! Adds up the times and rows of the queries that have the same digest.

use std::time::Duration;

use super::batch::{Costs, Query};
use super::options::SortBy;
use super::percentile::TimeDistribution;
use crate::Dialect;

/// A sample is truncated to this many bytes of the query.
const MAX_SAMPLE_BYTES: usize = 2000;

/// What the queries of a [`Group`] have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GroupKind {
    /// They have the same MySQL statement digest.
    Digest,
    /// Each has a lexical error, and therefore no hash.
    #[doc(alias = "LexicalErrors")]
    Faults,
    /// Each would have started a group after the [limit](crate::log::RankOptions::with_max_groups)
    /// was reached.
    Overflow,
}

/// What identifies a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum GroupKey {
    Digest([u8; 32]),
    LexicalErrors,
    Overflow,
}

/// The queries that differ only in their literals, whitespace and comments, with their sums.
///
/// Times and rows are `None` if the log does not record them, as a general log does not.
#[derive(Clone, Debug)]
pub struct Group {
    key: GroupKey,
    text: Option<String>,
    database: Option<Vec<u8>>,
    count: u64,
    sums: Option<Costs>,
    times: TimeDistribution,
    sample: Option<String>,
}

impl Group {
    /// An empty group, to which `first` is about to be added.
    pub(super) fn new(key: GroupKey, text: Option<String>, first: &Query<'_>) -> Self {
        let database = if first.database.is_empty() { None } else { Some(first.database.to_vec()) };
        let times = TimeDistribution::new();
        Self { key, text, database, count: 0, sums: None, times, sample: None }
    }

    /// Adds `query` to the sums. The group forgets its database once two queries differ in theirs.
    pub(super) fn add(&mut self, query: &Query<'_>, keeps_samples: bool) {
        let is_slowest = query.costs.is_some_and(|costs| costs.query_time > self.times.longest());
        if keeps_samples && (self.count == 0 || is_slowest) {
            self.sample = Some(sample_of(query));
        }
        if self.database.as_ref().is_some_and(|database| database != query.database) {
            self.database = None;
        }
        self.count += 1;
        if let Some(costs) = query.costs {
            self.sums.get_or_insert_default().add(costs);
            self.times.add(costs.query_time);
        }
    }

    /// The figure by which it is ranked.
    pub(super) fn figure(&self, sort_by: SortBy) -> u64 {
        // A general log has no times or rows, so its groups are ranked by count.
        let Some(sums) = self.sums else { return self.count };
        match sort_by {
            SortBy::TotalTime => sums.query_time,
            SortBy::Count => self.count,
            SortBy::MeanTime => sums.query_time / self.count,
            SortBy::P95Time => self.times.p95(),
            SortBy::MaxTime => self.times.longest(),
            SortBy::RowsExamined => sums.rows_examined,
        }
    }

    pub(super) fn sums(&self) -> Option<Costs> {
        self.sums
    }

    /// What its queries have in common.
    pub fn kind(&self) -> GroupKind {
        match self.key {
            GroupKey::Digest(_) => GroupKind::Digest,
            GroupKey::LexicalErrors => GroupKind::Faults,
            GroupKey::Overflow => GroupKind::Overflow,
        }
    }

    /// The hash that its queries share, if they share one. Its length depends on the
    /// [kind](Self::kind): a digest has 32 bytes.
    pub fn hash(&self) -> Option<&[u8]> {
        match &self.key {
            GroupKey::Digest(hash) => Some(hash),
            GroupKey::LexicalErrors | GroupKey::Overflow => None,
        }
    }

    /// The normalized text that goes with its [hash](Self::hash). It holds no literals.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The default database, if all its queries have the same one.
    pub fn database(&self) -> Option<&[u8]> {
        self.database.as_deref()
    }

    /// Its slowest query, or without times its first, if samples were
    /// [asked for](crate::log::RankOptions::with_samples). After 2,000 bytes it ends with `…`.
    pub fn sample(&self) -> Option<&str> {
        self.sample.as_deref()
    }

    /// How many queries it has.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The sum of their times.
    pub fn query_time(&self) -> Option<Duration> {
        self.time_figure(SortBy::TotalTime)
    }

    /// Their mean time, rounded down to a microsecond.
    pub fn mean_time(&self) -> Option<Duration> {
        self.time_figure(SortBy::MeanTime)
    }

    /// The time that 95 in 100 of them do not exceed, to within 1%.
    pub fn p95_time(&self) -> Option<Duration> {
        self.time_figure(SortBy::P95Time)
    }

    /// The longest of their times.
    pub fn max_time(&self) -> Option<Duration> {
        self.time_figure(SortBy::MaxTime)
    }

    fn time_figure(&self, figure: SortBy) -> Option<Duration> {
        self.sums.map(|_| Duration::from_micros(self.figure(figure)))
    }

    /// The sum of the times that they waited for locks.
    pub fn lock_time(&self) -> Option<Duration> {
        self.sums.map(|sums| Duration::from_micros(sums.lock_time))
    }

    /// The sum of the rows that their clients got.
    pub fn rows_sent(&self) -> Option<u64> {
        self.sums.map(|sums| sums.rows_sent)
    }

    /// The sum of the rows that the server read for them.
    pub fn rows_examined(&self) -> Option<u64> {
        self.sums.map(|sums| sums.rows_examined)
    }
}

/// Decodes the start of the query's text, and adds `…` if there is more.
fn sample_of(query: &Query<'_>) -> String {
    let kept = &query.text[..query.text.len().min(MAX_SAMPLE_BYTES)];
    let mut sample = query.session.decode_lossy(kept).into_owned();
    if kept.len() < query.text.len() {
        sample.push('…');
    }
    sample
}
