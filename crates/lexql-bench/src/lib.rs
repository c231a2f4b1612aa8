//! The real lexers, as the references for the benchmark, tests and fuzzing.

#[cfg(feature = "sqlite")]
mod database;
#[cfg(feature = "pg_query")]
pub mod postgresql;
#[cfg(feature = "sqlite")]
mod sqlite;

#[cfg(feature = "sqlite")]
pub use {database::Database, sqlite::*};
