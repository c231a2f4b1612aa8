//! Reads the slow and general logs of MySQL, Percona Server and MariaDB.
//!
//! A [`LogReader`] gives the entries of a log. With the `rank-logs` feature, `rank` groups the
//! queries of logs and ranks the groups.
//!
//! ```
//! use lexql::log::{EntryKind, LogReader};
//!
//! let log = "# Query_time: 1.5  Lock_time: 0  Rows_sent: 1  Rows_examined: 9\nuse shop;\nSELECT 1;\n";
//! let mut reader = LogReader::new(log.as_bytes());
//! let entry = reader.next_entry()?.unwrap();
//! assert_eq!((entry.kind(), entry.text()), (EntryKind::Query, &b"SELECT 1"[..]));
//! assert_eq!(entry.query_time().map(|time| time.as_millis()), Some(1500));
//! assert_eq!(entry.database(), Some(&b"shop"[..]));
//! # Ok::<(), lexql::log::LogError>(())
//! ```

mod banner;
mod entry;
mod error;
mod fields;
mod general;
mod lines;
mod quotes;
#[cfg(feature = "rank-logs")]
mod rank;
mod reader;
mod slow;

pub use crate::dialects::nearest_dialect;
pub use entry::{Entry, EntryKind, LogKind};
pub use error::LogError;
#[cfg(feature = "rank-logs")]
pub use rank::{
    Group, GroupKind, Note, RankEvent, RankOptions, Ranking, SortBy, UnsupportedDialect, rank,
};
#[cfg(feature = "rank-logs")]
#[doc(hidden)]
pub use rank::{GroupLimit, foreign_digests};
pub use reader::LogReader;
