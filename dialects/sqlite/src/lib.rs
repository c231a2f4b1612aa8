//! The SQLite dialect of lexql. It tokenizes SQL as SQLite does from 3.35 on, and splits scripts
//! as the `sqlite3` shell does.
//!
//! ```
//! use lexql_core::Lexer;
//! use lexql_sqlite::Sqlite;
//!
//! let sqlite = Sqlite::default();
//! let sql = "SELECT [a b] --1";
//! let tokens = Lexer::new(&sqlite, sql).significant();
//! let names: Vec<_> = tokens.filter_map(|token| token.server_name(&sqlite, sql)).collect();
//! assert_eq!(names, ["TK_SELECT", "TK_ID"]);
//! ```
#![forbid(unsafe_code)]

mod client;
mod dialect;
mod omit;
mod token_names;
mod triggers;
mod usage;
mod version;
mod window_keywords;

pub use dialect::Sqlite;
pub use omit::Omit;

/// The id of each keyword, to compare with `Token::keyword`.
pub mod keyword {
    include!(concat!(env!("OUT_DIR"), "/keyword_ids.rs"));
}
