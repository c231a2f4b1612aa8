//! The digests of queries on all cores, with the results in the log's order.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::mpsc::channel;
use std::thread;

use lexql::MySql;
use lexql::log::Entry;
use lexql::mysql::{DigestError, Digester};

const BATCH_BYTES: usize = 64 << 10;
const BATCH_QUERIES: usize = 1024;
/// The thread that reads keeps no more of them busy.
const MAX_THREADS: usize = 8;

pub(super) struct Query {
    pub(super) line: u64,
    pub(super) session: MySql,
    text: Range<usize>,
    database: Range<usize>,
    /// In microseconds: the whole, and the wait for locks.
    pub(super) times: Option<[u64; 2]>,
    pub(super) rows_sent: u64,
    pub(super) rows_examined: u64,
    pub(super) hash: Result<[u8; 32], DigestError>,
}

/// Queries of one input.
pub(super) struct Batch {
    pub(super) input: usize,
    bytes: Vec<u8>,
    pub(super) queries: Vec<Query>,
}

impl Batch {
    pub(super) fn new(input: usize) -> Self {
        Self { input, bytes: Vec::new(), queries: Vec::new() }
    }

    pub(super) fn emptied(mut self, input: usize) -> Self {
        self.bytes.clear();
        self.bytes.shrink_to(2 * BATCH_BYTES);
        self.queries.clear();
        Self { input, ..self }
    }

    pub(super) fn add(&mut self, entry: &Entry<'_>, session: MySql) {
        let [text, database] = [entry.text(), entry.database().unwrap_or_default()].map(|bytes| {
            self.bytes.extend_from_slice(bytes);
            self.bytes.len() - bytes.len()..self.bytes.len()
        });
        let times = entry.query_time().map(|time| {
            [time, entry.lock_time().unwrap_or_default()].map(|time| time.as_micros() as u64)
        });
        let [rows_sent, rows_examined] =
            [entry.rows_sent(), entry.rows_examined()].map(Option::unwrap_or_default);
        self.queries.push(Query {
            line: entry.line(),
            session,
            text,
            database,
            times,
            rows_sent,
            rows_examined,
            hash: Ok([0; 32]),
        });
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes.len() >= BATCH_BYTES || self.queries.len() == BATCH_QUERIES
    }

    pub(super) fn text(&self, query: &Query) -> &[u8] {
        &self.bytes[query.text.clone()]
    }

    pub(super) fn database(&self, query: &Query) -> &[u8] {
        &self.bytes[query.database.clone()]
    }

    fn hashed(mut self, digester: &mut Digester) -> Self {
        for query in &mut self.queries {
            query.hash = digester.hash(&query.session, &self.bytes[query.text.clone()]);
        }
        self
    }
}

/// Each batch that `read` sends reaches `add` with its hashes. `read` gets back a batch to reuse.
pub(super) fn hash_in_order(
    max_digest_length: usize,
    mut add: impl FnMut(&Batch),
    read: impl FnOnce(&mut dyn FnMut(Batch) -> Batch),
) {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    thread::scope(|scope| {
        let start = |_| {
            let ((work, inbox), (outbox, results)) = (channel::<Batch>(), channel());
            let mut digester = Digester::new().with_max_digest_length(max_digest_length);
            scope.spawn(move || {
                inbox.iter().try_for_each(|batch| outbox.send(batch.hashed(&mut digester)))
            });
            (work, results)
        };
        let workers: Vec<_> = (0..threads).map(start).collect();
        // The worker and the size of each batch that is under way.
        let (mut pending, mut turns) = (VecDeque::new(), (0..threads).cycle());
        let mut finish =
            |(worker, _): (usize, usize)| workers[worker].1.recv().ok().inspect(&mut add);
        read(&mut |batch| {
            let (worker, mut spare) = (turns.next().unwrap_or(0), None);
            pending.push_back((worker, batch.bytes.len().max(BATCH_BYTES)));
            let _ = workers[worker].0.send(batch);
            while pending.iter().map(|(_, len)| len).sum::<usize>() > 4 * threads * BATCH_BYTES {
                spare = pending.pop_front().and_then(&mut finish);
            }
            spare.unwrap_or(Batch::new(0))
        });
        pending.into_iter().for_each(|batch| _ = finish(batch));
    });
}
