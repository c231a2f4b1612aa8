//! How logs are ranked.

use std::fmt;

use super::limit::DEFAULT_MAX_GROUPS;
use crate::AnyDialect;

/// The figure by which groups are ranked, largest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SortBy {
    /// The sum of the query times.
    #[default]
    TotalTime,
    /// The number of queries.
    Count,
    /// The mean query time.
    MeanTime,
    /// The 95th percentile of the query times.
    P95Time,
    /// The longest query time.
    MaxTime,
    /// The sum of the rows examined.
    RowsExamined,
}

/// Options for [`rank`](crate::log::rank).
#[derive(Clone, Debug)]
#[must_use]
pub struct RankOptions {
    pub(super) dialect: Option<AnyDialect>,
    pub(super) sort_by: SortBy,
    pub(super) keeps_samples: bool,
    pub(super) max_groups: usize,
    pub(super) max_digest_length: usize,
}

impl RankOptions {
    /// Ranks by total time, keeps no samples and up to 50,000 groups, and lets each of the logs'
    /// banners choose the dialect.
    pub fn new() -> Self {
        Self {
            dialect: None,
            sort_by: SortBy::default(),
            keeps_samples: false,
            max_groups: DEFAULT_MAX_GROUPS,
            max_digest_length: 1024,
        }
    }

    /// Reads every query in this session, whatever the banners say. A log names no modes and no
    /// character set, so this is the only way to give them.
    ///
    /// # Errors
    /// If lexql does not read the logs of this dialect.
    pub fn with_dialect(self, session: impl Into<AnyDialect>) -> Result<Self, UnsupportedDialect> {
        let session = session.into();
        if session.nearest_mysql().is_none() {
            return Err(UnsupportedDialect { name: session.name() });
        }
        Ok(Self { dialect: Some(session), ..self })
    }

    /// Ranks by this figure. A log without times is always ranked by count.
    pub fn with_sort_by(self, sort_by: SortBy) -> Self {
        Self { sort_by, ..self }
    }

    /// Keeps a [sample](crate::log::Group::sample) of each group, with its literals and any password
    /// in it.
    pub fn with_samples(self, keeps_samples: bool) -> Self {
        Self { keeps_samples, ..self }
    }

    /// Bounds the memory: once there are this many groups, queries that would start a new one are
    /// summed in one [overflow group](crate::log::GroupKind::Overflow). That also happens once the
    /// groups have 32 MB of text, or 640 bytes for each that is allowed if that is more.
    pub fn with_max_groups(self, max_groups: usize) -> Self {
        Self { max_groups, ..self }
    }

    /// Matches a MySQL server whose `max_digest_length` is not the default of 1,024 bytes.
    pub fn with_max_digest_length(self, bytes: usize) -> Self {
        Self { max_digest_length: bytes, ..self }
    }
}

impl Default for RankOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// lexql does not read the logs of the dialect that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnsupportedDialect {
    name: &'static str,
}

impl fmt::Display for UnsupportedDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the logs of {} cannot be ranked", self.name)
    }
}

impl std::error::Error for UnsupportedDialect {}
