//! The MySQL dialect of lexql: it tokenizes SQL as MySQL does, from 5.6 on.
//!
//! ```
//! use lexql_core::Lexer;
//! use lexql_mysql::{MySql, SqlMode};
//!
//! let session = MySql::default().with_sql_mode(SqlMode::ANSI_QUOTES);
//! let sql = r#"SELECT "a" /*!80000 + 1 */"#;
//! let tokens = Lexer::new(&session, sql).significant();
//! let names: Vec<_> = tokens.filter_map(|token| token.server_name(&session, sql)).collect();
//! assert_eq!(names, ["SELECT_SYM", "IDENT_QUOTED", "+", "NUM"]);
//! ```
#![forbid(unsafe_code)]

mod charset;
pub mod client;
mod dialect;
#[cfg(feature = "digest")]
mod digest;
mod family;
mod hint;
mod mode;
mod names;
mod release;
mod routines;
mod session;
mod usage;
mod version;

pub use charset::Charset;
pub use dialect::MySql;
#[cfg(feature = "digest")]
#[doc(hidden)]
pub use digest::respell_for_digest;
#[cfg(feature = "digest")]
pub use digest::{Digest, DigestError, Digester};
pub use family::{Family, Habits};
pub use hint::{HintKind, HintToken, HintTokens};
pub use mode::SqlMode;
#[doc(hidden)]
pub use release::release_numbers;
pub use routines::statements;
pub use session::{SessionTracker, SessionWarning, SessionWarningKind};
pub use usage::USAGE;
pub use version::Version;

/// The id of each keyword of any version, to compare with `Token::keyword`.
pub mod keyword {
    include!(concat!(env!("OUT_DIR"), "/keyword_ids.rs"));
}
