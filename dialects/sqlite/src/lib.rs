//! The SQLite dialect of lexql: tokens as SQLite 3.55 cuts them.
//!
//! ```
//! use lexql_core::Lexer;
//! use lexql_sqlite::Sqlite;
//!
//! let (sqlite, sql) = (Sqlite::default(), "SELECT [a b] --1");
//! let tokens = Lexer::new(&sqlite, sql).significant();
//! let names: Vec<_> = tokens.filter_map(|token| token.server_name(&sqlite, sql)).collect();
//! assert_eq!(names, ["TK_SELECT", "TK_ID"]);
//! ```
#![forbid(unsafe_code)]

mod client;
mod context;
mod dialect;
mod names;
mod omit;
mod triggers;
mod usage;

pub use dialect::Sqlite;
pub use omit::Omit;

/// The id of each keyword, to compare with `Token::keyword`.
pub mod keyword {
    include!(concat!(env!("OUT_DIR"), "/keyword_ids.rs"));
}
