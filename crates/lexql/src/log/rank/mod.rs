//! Groups the queries of logs and ranks the groups.
//!
//! The calling thread reads the logs and fills batches of queries. Other threads hash them. The
//! batches come back in the logs' order, and the calling thread adds each query to its group.

mod batch;
mod event;
mod group;
mod grouping;
mod hashing;
mod limit;
mod options;
mod percentile;
mod ranker;
mod ranking;

pub use event::{Note, RankEvent, foreign_digests};
pub use group::{Group, GroupKind};
pub use limit::GroupLimit;
pub use options::{RankOptions, SortBy, UnsupportedDialect};
pub use ranker::rank;
pub use ranking::Ranking;
