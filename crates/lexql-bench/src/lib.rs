//! The real lexers, as the references for the benchmark, tests and fuzzing; and the check that
//! time is linear.

#[cfg(feature = "sqlite")]
mod database;
pub mod growth;
#[cfg(feature = "pg_query")]
pub mod postgresql;
#[cfg(feature = "sqlite")]
mod sqlite;

#[cfg(feature = "sqlite")]
pub use {database::Database, sqlite::*};
