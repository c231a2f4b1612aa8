//! The MariaDB dialect of lexql. It tokenizes SQL as MariaDB does, from 10.5 on. It builds on the
//! MySQL dialect, and states only what differs.
//!
//! ```
//! use lexql_core::Lexer;
//! use lexql_mariadb::{MariaDb, SqlMode};
//!
//! let session = MariaDb::default().with_sql_mode(SqlMode::ORACLE);
//! let sql = "SELECT a || b /*M! MINUS */ /*!80000 skipped */";
//! let tokens = Lexer::new(&session, sql).significant();
//! let names: Vec<_> = tokens.filter_map(|token| token.server_name(&session, sql)).collect();
//! assert_eq!(names, ["SELECT_SYM", "IDENT_QUOTED", "ORACLE_CONCAT_SYM", "IDENT_QUOTED", "EXCEPT_SYM"]);
//! ```
#![forbid(unsafe_code)]

mod classes;
mod client;
mod dialect;
mod mode;
mod token_names;
mod usage;
mod version;

pub use dialect::MariaDb;
pub use lexql_mysql::Charset;
pub use mode::SqlMode;
pub use version::Version;

/// The id of each keyword of any version and mode, to compare with `Token::keyword`.
pub mod keyword {
    include!(concat!(env!("OUT_DIR"), "/keyword_ids.rs"));
}
