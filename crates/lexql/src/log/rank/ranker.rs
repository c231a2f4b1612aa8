//! Reads the logs, and passes their queries through hashing to their groups.

use std::io::{self, Read};
use std::thread;

use super::batch::Batch;
use super::event::{Note, RankEvent, foreign_digests};
use super::grouping::Grouping;
use super::hashing::HashPool;
use super::options::RankOptions;
use super::ranking::{LeftOut, Ranking};
use crate::dialects::nearest_dialect;
use crate::log::entry::{Entry, EntryKind, LogKind};
use crate::log::error::LogError;
use crate::log::reader::LogReader;
use crate::mysql::Digester;
use crate::{AnyDialect, MySql};

/// A log can name any number of versions and sampling rates, and each has its own note.
const MAX_NOTES: usize = 10;

/// Reads `logs` as one log, groups its queries, and ranks the groups. This needs the `rank-logs`
/// feature.
///
/// Each item of `logs` is the result of opening a log, and is asked for when the one before it has
/// been read. A log that fails does not stop the others. `report` is called for each such log, each
/// entry that is truncated or has a lexical error, and each caveat about the figures.
///
/// Queries are hashed on up to eight threads, but `logs` and `report` stay on the calling thread.
///
/// ```
/// use lexql::log::{RankOptions, rank};
///
/// let log = "# Query_time: 1\nSELECT 1;\n# Query_time: 2\nDO 1;\n# Query_time: 3\nselect 2;\n";
/// let ranking = rank([Ok(log.as_bytes())], &RankOptions::new(), |event| eprintln!("{event:?}"));
/// assert_eq!((ranking.queries(), ranking.failed_logs()), (3, 0));
///
/// let top = &ranking.groups()[0];
/// assert_eq!((top.text(), top.count()), (Some("SELECT ?"), 2));
/// assert_eq!(top.query_time(), Some(std::time::Duration::from_secs(4)));
/// ```
pub fn rank<R: Read>(
    logs: impl IntoIterator<Item = io::Result<R>>,
    options: &RankOptions,
    mut report: impl FnMut(RankEvent),
) -> Ranking {
    let digester = Digester::new().with_max_digest_length(options.max_digest_length);
    thread::scope(|scope| {
        let pool = HashPool::spawn(scope, &digester);
        let mut ranker = Ranker::new(options, pool, digester, &mut report);
        for (index, log) in logs.into_iter().enumerate() {
            if let Err(error) = ranker.read_log(index, log) {
                ranker.left_out.failed_logs += 1;
                (ranker.report)(RankEvent::Failed { log: index, error });
            }
        }
        ranker.finish()
    })
}

/// The state that lasts from one log to the next.
struct Ranker<'a> {
    options: &'a RankOptions,
    report: &'a mut dyn FnMut(RankEvent),
    /// The dialect of the next query.
    dialect: AnyDialect,
    /// The session in which the next query is hashed.
    session: MySql,
    /// The queries that are not yet submitted to `pool`.
    batch: Batch,
    pool: HashPool,
    grouping: Grouping<'a>,
    left_out: LeftOut,
    /// The kind of log that the first query came from.
    kind: Option<LogKind>,
    last_sampling_rate: Option<u64>,
    has_seen_routine: bool,
    notes: Vec<Note>,
}

impl<'a> Ranker<'a> {
    fn new(
        options: &'a RankOptions,
        pool: HashPool,
        digester: Digester,
        report: &'a mut dyn FnMut(RankEvent),
    ) -> Self {
        let mut ranker = Self {
            options,
            report,
            dialect: MySql::default().into(),
            session: MySql::default(),
            batch: Batch::default(),
            pool,
            grouping: Grouping::new(options, digester),
            left_out: LeftOut::default(),
            kind: None,
            last_sampling_rate: None,
            has_seen_routine: false,
            notes: Vec::new(),
        };
        if let Some(dialect) = &options.dialect {
            ranker.use_dialect(dialect);
        }
        ranker
    }

    /// Reads one log, and submits its last batch even if the reading fails.
    fn read_log(&mut self, index: usize, log: io::Result<impl Read>) -> Result<(), LogError> {
        let source = log.map_err(|error| LogError::Read(error.into()))?;
        let result = self.read_entries(index, LogReader::new(source));
        self.submit_batch(index);
        result
    }

    /// Puts the queries of a log into batches, and counts its other entries.
    fn read_entries(
        &mut self,
        log: usize,
        mut reader: LogReader<impl Read>,
    ) -> Result<(), LogError> {
        let mut follows_truncated = false;
        while let Some(entry) = reader.next_entry()? {
            // A truncated entry is a gap only if another entry follows it in the same log.
            self.left_out.has_gap |= follows_truncated;
            follows_truncated = entry.kind() == EntryKind::Cut;
            match entry.kind() {
                EntryKind::Query => self.add_query(&entry)?,
                EntryKind::Banner => self.apply_banner(entry.text()),
                EntryKind::Command => self.left_out.commands += 1,
                EntryKind::Cut => {
                    self.left_out.truncated_entries += 1;
                    (self.report)(RankEvent::CutEntry { log, line: entry.line() });
                }
            }
            if self.batch.is_full() {
                self.submit_batch(log);
            }
        }
        Ok(())
    }

    /// Adds `query` to the current batch, and reports any caveat that its header shows.
    fn add_query(&mut self, query: &Entry<'_>) -> Result<(), LogError> {
        // Only a slow log has times. The first query decides the kind for all logs.
        let kind = if query.query_time().is_some() { LogKind::Slow } else { LogKind::General };
        if *self.kind.get_or_insert(kind) != kind {
            return Err(LogError::MixedKinds);
        }
        if let Some(rate) = query.rate_limit()
            && rate > 1
            && Some(rate) != self.last_sampling_rate
        {
            self.last_sampling_rate = Some(rate);
            self.note(Note::sampled(rate));
        }
        if query.is_in_routine() && !self.has_seen_routine {
            self.has_seen_routine = true;
            self.note(Note::inside_routines());
        }
        self.batch.push(query, &self.dialect, self.session);
        Ok(())
    }

    /// A banner chooses the dialect of the queries after it, unless the caller has chosen one.
    fn apply_banner(&mut self, version: &[u8]) {
        if self.options.dialect.is_none()
            && let Some(dialect_string) = nearest_dialect(version)
            && let Ok(dialect) = dialect_string.parse()
        {
            self.use_dialect(&dialect);
        }
    }

    /// Hashes the queries from here on in the MySQL session that is nearest to `dialect`.
    fn use_dialect(&mut self, dialect: &AnyDialect) {
        let Some(session) = dialect.nearest_mysql() else { return };
        self.session = session;
        self.dialect = dialect.clone();
        if let Some(note) = foreign_digests(dialect) {
            self.note(note);
        }
    }

    /// Reports `note`, unless it is a repeat or there have been too many.
    fn note(&mut self, note: Note) {
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note.clone());
            (self.report)(RankEvent::Note(note));
        }
    }

    /// Hands the current batch to the pool, and waits until the pool has room for another.
    fn submit_batch(&mut self, log: usize) {
        self.batch.log = log;
        self.pool.submit(std::mem::take(&mut self.batch));
        while self.pool.is_overloaded()
            && let Some(mut hashed) = self.pool.take_oldest()
        {
            self.add_to_groups(&hashed);
            // The next batch reuses this one's memory.
            hashed.clear();
            self.batch = hashed;
        }
    }

    /// Adds the queries of a hashed batch to their groups, and reports their lexical errors.
    fn add_to_groups(&mut self, batch: &Batch) {
        for query in batch.hashed_queries() {
            self.grouping.add(&query);
            if let Err(error) = query.digest
                && let Some(fault) = error.token().fault()
            {
                (self.report)(RankEvent::LexicalError { log: batch.log, line: query.line, fault });
            }
        }
    }

    /// Waits for the batches that are still being hashed, and ranks the groups.
    fn finish(mut self) -> Ranking {
        while let Some(hashed) = self.pool.take_oldest() {
            self.add_to_groups(&hashed);
        }
        Ranking::new(self.grouping.into_ranked(), self.left_out)
    }
}
