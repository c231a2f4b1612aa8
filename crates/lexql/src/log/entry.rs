//! The entries that a log reader returns.

use std::ops::Range;
use std::time::Duration;

/// The two kinds of log in which a server records queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LogKind {
    /// The slow query log, which records each query with its duration after it has run.
    Slow,
    /// The general query log, which records everything that clients send, without durations.
    General,
}

/// The kind of an [`Entry`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntryKind {
    /// One raw query, as the server got it.
    Query,
    /// Something else that a client did, such as `Connect` or `Ping`, or a note on queries that
    /// were not logged.
    Command,
    /// A truncated entry. Leave it out of any totals.
    #[doc(alias = "Truncated")]
    Cut,
    /// The three lines that a server writes when it opens the file. The text is its version.
    Banner,
}

/// What a parser has found out about an entry. Unlike an [`Entry`], it does not borrow the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct EntryInfo {
    pub(super) kind: EntryKind,
    pub(super) line: u64,
    /// The offsets of its text in the stream.
    pub(super) text: Range<u64>,
    /// The id of its connection. Only a general log sets this, and only a slow log the rest.
    pub(super) connection: Option<u64>,
    pub(super) query_time: Option<Duration>,
    pub(super) lock_time: Option<Duration>,
    pub(super) rows_sent: Option<u64>,
    pub(super) rows_examined: Option<u64>,
    pub(super) rate_limit: Option<u64>,
    pub(super) is_in_routine: bool,
}

impl EntryInfo {
    pub(super) fn new(kind: EntryKind, line: u64, text: Range<u64>) -> Self {
        Self {
            kind,
            line,
            text,
            connection: None,
            query_time: None,
            lock_time: None,
            rows_sent: None,
            rows_examined: None,
            rate_limit: None,
            is_in_routine: false,
        }
    }

    /// A truncated entry with empty text at `offset`. A parser starts from this, and sets the kind
    /// and the text once it has seen the end of the entry.
    pub(super) fn truncated(line: u64, offset: u64) -> Self {
        Self::new(EntryKind::Cut, line, offset..offset)
    }
}

/// One entry of a log. In a general log it has no times and no counts of rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    pub(super) info: EntryInfo,
    pub(super) text: &'a [u8],
    pub(super) database: Option<&'a [u8]>,
}

impl<'a> Entry<'a> {
    /// Whether it is a query, a command, a banner, or truncated.
    pub const fn kind(&self) -> EntryKind {
        self.info.kind
    }

    /// The line on which it starts, counted from 1.
    pub const fn line(&self) -> u64 {
        self.info.line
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
        self.info.query_time
    }

    /// How long it waited for locks.
    pub const fn lock_time(&self) -> Option<Duration> {
        self.info.lock_time
    }

    /// How many rows the client got.
    pub const fn rows_sent(&self) -> Option<u64> {
        self.info.rows_sent
    }

    /// How many rows the server read.
    pub const fn rows_examined(&self) -> Option<u64> {
        self.info.rows_examined
    }

    /// The header's `Log_slow_rate_limit`: the server logged only one in this many queries.
    pub const fn rate_limit(&self) -> Option<u64> {
        self.info.rate_limit
    }

    /// Whether it ran inside a stored routine, so that its time is also part of the `CALL`'s.
    pub const fn is_in_routine(&self) -> bool {
        self.info.is_in_routine
    }
}
