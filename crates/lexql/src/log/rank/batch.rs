//! Queries that are copied out of a log, so that another thread can hash them.

use std::borrow::Cow;
use std::ops::Range;
use std::time::Duration;

use crate::log::entry::Entry;
use crate::mysql::{DigestError, Digester};
use crate::{AnyDialect, MySql};

/// A batch is full at this many bytes of text, or at this many queries.
pub(super) const BATCH_BYTES: usize = 64 << 10;
const BATCH_QUERIES: usize = 1024;

/// What a slow log says of a query, or the sum of that for many. Times are in microseconds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Costs {
    pub(super) query_time: u64,
    pub(super) lock_time: u64,
    pub(super) rows_sent: u64,
    pub(super) rows_examined: u64,
}

impl Costs {
    /// `None` for an entry of a general log.
    fn of(entry: &Entry<'_>) -> Option<Self> {
        let microseconds = |time: Duration| time.as_micros() as u64;
        Some(Self {
            query_time: microseconds(entry.query_time()?),
            lock_time: entry.lock_time().map_or(0, microseconds),
            rows_sent: entry.rows_sent().unwrap_or(0),
            rows_examined: entry.rows_examined().unwrap_or(0),
        })
    }

    pub(super) fn add(&mut self, other: Self) {
        self.query_time = self.query_time.saturating_add(other.query_time);
        self.lock_time = self.lock_time.saturating_add(other.lock_time);
        self.rows_sent = self.rows_sent.saturating_add(other.rows_sent);
        self.rows_examined = self.rows_examined.saturating_add(other.rows_examined);
    }
}

/// A query whose text and database are ranges of its batch's bytes.
struct StoredQuery {
    line: u64,
    session: MySql,
    text: Range<usize>,
    digested_text: Range<usize>,
    database: Range<usize>,
    costs: Option<Costs>,
}

/// One query of a batch that has been hashed.
pub(super) struct Query<'a> {
    pub(super) line: u64,
    pub(super) session: &'a MySql,
    pub(super) text: &'a [u8],
    /// The text as it is spelled for `session`.
    pub(super) digested_text: &'a [u8],
    /// Empty if the log names none.
    pub(super) database: &'a [u8],
    pub(super) costs: Option<Costs>,
    pub(super) digest: &'a Result<[u8; 32], DigestError>,
}

/// Consecutive queries of one log.
#[derive(Default)]
pub(super) struct Batch {
    /// The index of the log.
    pub(super) log: usize,
    bytes: Vec<u8>,
    queries: Vec<StoredQuery>,
    /// One for each query, once the batch has been hashed.
    digests: Vec<Result<[u8; 32], DigestError>>,
}

impl Batch {
    /// Empties it for reuse. The memory that one huge query took is given back.
    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.bytes.shrink_to(2 * BATCH_BYTES);
        self.queries.clear();
        self.digests.clear();
    }

    /// Copies the query out of the reader's buffer, which the next entry overwrites.
    pub(super) fn push(&mut self, entry: &Entry<'_>, dialect: &AnyDialect, session: MySql) {
        let text = self.store(entry.text());
        let digested_text = match dialect.text_to_digest(entry.text()) {
            Cow::Borrowed(_) => text.clone(),
            Cow::Owned(respelled) => self.store(&respelled),
        };
        let database = self.store(entry.database().unwrap_or_default());
        let costs = Costs::of(entry);
        let line = entry.line();
        self.queries.push(StoredQuery { line, session, text, digested_text, database, costs });
    }

    /// Appends `bytes` to the batch, and returns their range in it.
    fn store(&mut self, bytes: &[u8]) -> Range<usize> {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(bytes);
        start..self.bytes.len()
    }

    pub(super) fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.bytes.len() >= BATCH_BYTES || self.queries.len() >= BATCH_QUERIES
    }

    /// Computes the digest of each query.
    pub(super) fn hash(&mut self, digester: &mut Digester) {
        for query in &self.queries {
            let text = &self.bytes[query.digested_text.clone()];
            self.digests.push(digester.hash(&query.session, text));
        }
    }

    /// Its queries, after [`hash`](Self::hash).
    #[inline]
    pub(super) fn hashed_queries(&self) -> impl Iterator<Item = Query<'_>> {
        self.queries.iter().zip(&self.digests).map(|(query, digest)| Query {
            line: query.line,
            session: &query.session,
            text: &self.bytes[query.text.clone()],
            digested_text: &self.bytes[query.digested_text.clone()],
            database: &self.bytes[query.database.clone()],
            costs: query.costs,
            digest,
        })
    }
}
