//! The sums of the queries that share a digest.

use std::cmp::Reverse;
use std::collections::HashMap;

use lexql::log::LogKind;
use lexql::mysql::Digester;
use lexql::{Dialect, Fault};
use sketches_ddsketch::{Config, DDSketch};

use super::hashing::{Batch, Query};
use crate::args::{LogArgs, LogSort};

/// So many bytes of a sample are kept.
const MAX_SAMPLE: usize = 2000;
/// A sketch of even a few times takes kilobytes, and most groups are small.
const MAX_WAITING: usize = 128;

/// What is counted beside the queries.
#[derive(Default)]
pub(super) struct Totals {
    pub(super) kind: Option<LogKind>,
    pub(super) commands: u64,
    pub(super) cut: u64,
    pub(super) rate_limit: u64,
    pub(super) has_routines: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Digest([u8; 32]),
    Faults,
    /// All that came after the limit was reached.
    Rest,
}

/// Times are in microseconds.
pub(super) struct Group {
    pub(super) key: Key,
    pub(super) text: String,
    /// `None` unless all its queries have the same one.
    pub(super) database: Option<Vec<u8>>,
    pub(super) count: u64,
    pub(super) time: u64,
    pub(super) lock_time: u64,
    pub(super) longest: u64,
    pub(super) rows_sent: u64,
    pub(super) rows_examined: u64,
    /// The slowest query, or else the first.
    pub(super) sample: Option<String>,
    times: DDSketch,
    /// Times that are yet to go into the sketch.
    waiting: Vec<u64>,
}

impl Group {
    fn new(key: Key, text: String, database: &[u8]) -> Self {
        let database = (!database.is_empty()).then(|| database.into());
        let (count, time, lock_time, longest, rows_sent, rows_examined, sample) =
            Default::default();
        Self {
            key,
            text,
            database,
            count,
            time,
            lock_time,
            longest,
            rows_sent,
            rows_examined,
            sample,
            times: DDSketch::new(Config::defaults()),
            waiting: Vec::new(),
        }
    }

    pub(super) fn has_times(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub(super) fn mean(&self) -> u64 {
        self.time / self.count.max(1)
    }

    /// The time that 95 in 100 queries do not exceed, to within 1%.
    pub(super) fn p95(&self) -> u64 {
        // The sketch rounds a rank down, which for two queries would give the quicker.
        let (rank, last) =
            ((self.count as f64 * 0.95).ceil() - 1.0, self.count.saturating_sub(1).max(1) as f64);
        let mut times = self.times.clone();
        self.waiting.iter().for_each(|&time| times.add(time as f64));
        let time = times.quantile(((rank + 0.5) / last).min(1.0)).ok().flatten();
        if self.count < 20 {
            self.longest
        } else {
            (time.unwrap_or_default().round() as u64).min(self.longest)
        }
    }

    fn add(&mut self, batch: &Batch, query: &Query, keeps_samples: bool) {
        let [time, lock_time] = query.times.unwrap_or_default();
        if keeps_samples && (self.count == 0 || time > self.longest) {
            let text = batch.text(query);
            let more = if text.len() > MAX_SAMPLE { "…" } else { "" };
            self.sample = Some(
                query.session.decode_lossy(&text[..text.len().min(MAX_SAMPLE)]).into_owned() + more,
            );
        }
        self.database.take_if(|name| name != batch.database(query));
        (self.count, self.longest) = (self.count + 1, self.longest.max(time));
        let sums =
            [&mut self.time, &mut self.lock_time, &mut self.rows_sent, &mut self.rows_examined];
        for (sum, more) in
            sums.into_iter().zip([time, lock_time, query.rows_sent, query.rows_examined])
        {
            *sum = sum.saturating_add(more);
        }
        if self.waiting.len() == MAX_WAITING {
            self.waiting.drain(..).for_each(|time| self.times.add(time as f64));
        }
        self.waiting.extend(query.times.map(|_| time));
    }
}

pub(super) struct Groups<'a> {
    args: &'a LogArgs,
    digester: Digester,
    /// In the order in which they came.
    groups: Vec<Group>,
    index_of: HashMap<Key, usize>,
}

impl<'a> Groups<'a> {
    pub(super) fn new(args: &'a LogArgs) -> Self {
        let digester = Digester::new().with_max_digest_length(args.max_digest_length);
        Self { args, digester, groups: Vec::new(), index_of: HashMap::new() }
    }

    /// Calls `report` on each query with a fault: which such it is, its line, and the fault.
    pub(super) fn add(&mut self, batch: &Batch, mut report: impl FnMut(u64, u64, Fault)) {
        for query in &batch.queries {
            let key = query.hash.map_or(Key::Faults, Key::Digest);
            let index =
                self.index_of.get(&key).copied().unwrap_or_else(|| self.start(key, batch, query));
            self.groups[index].add(batch, query, self.args.samples);
            if let Some(fault) = query.hash.err().and_then(|error| error.token().fault()) {
                report(self.groups[index].count, query.line, fault);
            }
        }
    }

    fn start(&mut self, key: Key, batch: &Batch, query: &Query) -> usize {
        let digests = self.groups.len() - usize::from(self.index_of.contains_key(&Key::Faults));
        let key =
            if key != Key::Faults && digests >= self.args.max_groups { Key::Rest } else { key };
        *self.index_of.entry(key).or_insert_with(|| {
            let digest = matches!(key, Key::Digest(_))
                .then(|| self.digester.digest(&query.session, batch.text(query)).ok());
            let text = digest.flatten().map(|digest| digest.text().to_owned()).unwrap_or_default();
            self.groups.push(Group::new(key, text, batch.database(query)));
            self.groups.len() - 1
        })
    }

    pub(super) fn fault_count(&self) -> u64 {
        self.index_of.get(&Key::Faults).map_or(0, |&index| self.groups[index].count)
    }

    pub(super) fn has_rest(&self) -> bool {
        self.index_of.contains_key(&Key::Rest)
    }

    /// A general log has only counts.
    pub(super) fn ranked(mut self, sort: LogSort, kind: Option<LogKind>) -> Vec<Group> {
        let sort = if kind == Some(LogKind::Slow) { sort } else { LogSort::Count };
        self.groups.sort_by_cached_key(|group| {
            Reverse(match sort {
                LogSort::Time => group.time,
                LogSort::Count => group.count,
                LogSort::Mean => group.mean(),
                LogSort::P95 => group.p95(),
                LogSort::Max => group.longest,
                LogSort::Rows => group.rows_examined,
            })
        });
        self.groups
    }
}
