//! The PostgreSQL dialect of lexql. It tokenizes SQL as PostgreSQL does from 13 on, and splits
//! scripts as `psql` does.
//!
//! ```
//! use lexql_core::Lexer;
//! use lexql_postgresql::PostgreSql;
//!
//! let session = PostgreSql::default();
//! let sql = r"SELECT Größe::text !=-1, E'a\'' /* a /* b */ */";
//! let tokens: Vec<_> = Lexer::new(&session, sql).significant().collect();
//! let names: Vec<_> = tokens.iter().filter_map(|token| token.server_name(&session, sql)).collect();
//! assert_eq!(names, ["SELECT", "IDENT", "TYPECAST", "TEXT_P", "Op", "ICONST", ",", "SCONST"]);
//! assert_eq!(tokens[1].value_str(&session, sql).unwrap(), "größe");
//! ```
#![forbid(unsafe_code)]

mod classes;
mod client;
mod dialect;
mod encoding;
mod escapes;
mod feed;
mod session;
mod settings;
mod states;
mod token_names;
mod usage;
mod value;
mod version;

pub use encoding::Encoding;
pub use settings::{BackslashQuote, PostgreSql};
pub use version::Version;

/// The id of each keyword of any version, to compare with `Token::keyword`.
pub mod keyword {
    include!(concat!(env!("OUT_DIR"), "/keyword_ids.rs"));
}
