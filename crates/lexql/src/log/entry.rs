//! What a log holds.

use std::ops::Range;
use std::time::Duration;

/// One of the two logs of queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LogKind {
    /// Queries with their times, after they have run.
    Slow,
    /// Everything that clients send, without durations.
    General,
}

/// The kind of an [`Entry`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntryKind {
    /// One raw query, as the server got it.
    Query,
    /// Something else that a client did, such as `Connect` or `Ping`, or a note on queries that were left out.
    Command,
    /// An entry that is not whole. It belongs in no sum.
    Cut,
    /// The three lines that a server writes when it opens the file. The text is its version.
    Banner,
}

/// An entry without its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Found {
    pub(super) kind: EntryKind,
    pub(super) line: u64,
    pub(super) text: Range<u64>,
    pub(super) connection: Option<u64>,
    pub(super) query_time: Option<Duration>,
    pub(super) lock_time: Option<Duration>,
    pub(super) rows_sent: Option<u64>,
    pub(super) rows_examined: Option<u64>,
    pub(super) rate_limit: Option<u64>,
    pub(super) is_in_routine: bool,
}

impl Found {
    pub(super) fn new(kind: EntryKind, line: u64, text: Range<u64>) -> Self {
        let (connection, query_time, lock_time, rows_sent, rows_examined, rate_limit) =
            Default::default();
        Self {
            kind,
            line,
            text,
            connection,
            query_time,
            lock_time,
            rows_sent,
            rows_examined,
            rate_limit,
            is_in_routine: false,
        }
    }
}

/// One entry of a log. A general log has none of the figures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    pub(super) found: Found,
    pub(super) text: &'a [u8],
    pub(super) database: Option<&'a [u8]>,
}

impl<'a> Entry<'a> {
    /// What it is.
    pub const fn kind(&self) -> EntryKind {
        self.found.kind
    }

    /// The line on which it starts, counted from 1.
    pub const fn line(&self) -> u64 {
        self.found.line
    }

    /// The query or the command's text, without the log's own `;`. It can hold passwords.
    pub const fn text(&self) -> &'a [u8] {
        self.text
    }

    /// The default database, if the log has named one.
    pub const fn database(&self) -> Option<&'a [u8]> {
        self.database
    }

    /// How long it ran, in whole microseconds.
    pub const fn query_time(&self) -> Option<Duration> {
        self.found.query_time
    }

    /// How long it waited for locks.
    pub const fn lock_time(&self) -> Option<Duration> {
        self.found.lock_time
    }

    /// How many rows the client got.
    pub const fn rows_sent(&self) -> Option<u64> {
        self.found.rows_sent
    }

    /// How many rows the server read.
    pub const fn rows_examined(&self) -> Option<u64> {
        self.found.rows_examined
    }

    /// One in so many queries was logged, if the header says so.
    pub const fn rate_limit(&self) -> Option<u64> {
        self.found.rate_limit
    }

    /// Whether it ran inside a stored routine, whose `CALL` holds its time again.
    pub const fn is_in_routine(&self) -> bool {
        self.found.is_in_routine
    }
}
