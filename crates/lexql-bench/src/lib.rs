//! What the benchmark, the tests and the fuzzers share: the real lexers of SQLite and PostgreSQL to
//! compare lexql with, and the check that lexql's time is linear in its input.

#[cfg(feature = "sqlite")]
mod database;
pub mod growth;
#[cfg(feature = "pg_query")]
pub mod postgresql;
#[cfg(feature = "sqlite")]
mod sqlite;

#[cfg(feature = "sqlite")]
pub use {database::Database, sqlite::*};
