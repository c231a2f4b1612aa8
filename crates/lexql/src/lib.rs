//! Cuts SQL into exactly the tokens that the database server would.
//!
//! ```
//! use lexql::{Lexer, MySql, SqlMode};
//!
//! let mut session = MySql::default();
//! session.set_sql_mode(SqlMode::ANSI_QUOTES);
//! let sql = r#"SELECT "a" --1"#;
//! for token in Lexer::new(&session, sql).significant() {
//!     println!("{} {:?}", token.kind(), &sql[token.span()]);
//! }
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | lex one query | [`Lexer`], with [`MySql`], [`Sqlite`] or [`AnyDialect`] |
//! | cut a script or dump into statements | [`script`] |
//! | follow a connection's `SET`s, or compute digests | [`mysql`] |
//! | see where two dialects read a file differently | [`diff`] |
//! | write a parser | [`Feed`], [`chain`], [`Interner`] |
//! | get lines and columns | [`place`] |
//! | add a dialect | [`dialect`] |
//!
//! # Cargo features
//!
//! `mysql` and `sqlite` are on by default. `digest` adds MySQL's statement digests, `gzip` reads
//! compressed scripts, and `serde` serializes tokens, places and dialect strings.
#![forbid(unsafe_code)]

#[cfg(any(feature = "mysql", feature = "sqlite"))]
mod any;
pub mod diff;
mod intern;
pub mod place;
pub mod script;

#[cfg(any(feature = "mysql", feature = "sqlite"))]
pub use any::AnyDialect;
pub use intern::{Interner, Symbol};
#[doc(inline)]
pub use lexql_chain as chain;
pub use lexql_core::{
    Batch, Checkpoint, Dialect, Fault, Feed, FeedError, FeedToken, InstructionSet, KeywordId, Kind,
    Lexer, MAX_INPUT_BYTES, Mark, ParseNameError, Significant, Token, Warning,
};
#[cfg(feature = "mysql")]
#[doc(inline)]
pub use lexql_mysql::{self as mysql, MySql, SqlMode};
#[cfg(feature = "sqlite")]
#[doc(inline)]
pub use lexql_sqlite::{self as sqlite, Sqlite};

/// What a new [`Dialect`] is made of: a class map, keywords and switches.
pub mod dialect {
    pub use lexql_core::{
        ByteClasses, ByteClassesBuilder, ByteFlags, CustomStep, Neighbours, Sequence, State, Syntax,
    };
    pub use lexql_keywords::{
        Features, GenerateError, GeneratedTable, Generator, Keyword, KeywordFlags, KeywordTable,
        TableStats,
    };
}
