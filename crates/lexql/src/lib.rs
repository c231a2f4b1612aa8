//! Splits SQL into exactly the tokens that the database server would.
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
//! | tokenize one query | [`Lexer`], with [`MySql`], [`MariaDb`], [`PostgreSql`], [`Sqlite`] or [`AnyDialect`] |
//! | split a script or dump into statements | [`script`] |
//! | track a connection's `SET`s, or compute digests | [`mysql`] |
//! | find what is wrong or misleading in a script | [`check`] |
//! | see where two dialects read a file differently | [`diff`] |
//! | redact a query, quote a value, or check that a query only reads | [`guard`] |
//! | list the tables of a query, or summarize it | [`tables`] |
//! | read a server's slow or general log, and rank its queries | [`log`] |
//! | write a parser | [`Feed`], [`chain`], [`Interner`] |
//! | get lines and columns | [`place`] |
//! | add a dialect | [`dialect`], [`script::client`], [`DynDialect`] |
//!
//! # Cargo features
//!
//! Each dialect is a feature, and on by default. `digest` adds MySQL's statement digests, `gzip` reads
//! compressed scripts, and `serde` serializes tokens, positions and dialect strings. With
//! `guess-encoding`, [`check`] says which encoding invalid text seems to be in. `rank-logs` adds
//! `log::rank`.
#![forbid(unsafe_code)]

mod any;
#[doc(hidden)]
pub mod binding;
pub mod check;
mod decoding;
mod dialects;
pub mod diff;
pub mod guard;
mod intern;
pub mod log;
pub mod place;
pub mod tables;

#[allow(unused_imports, unreachable_pub)] // The module is empty if no dialect is compiled in.
pub use dialects::*;
pub use intern::{Interner, Symbol};
#[doc(inline)]
pub use lexql_chain as chain;
pub use lexql_core::{
    Batch, Checkpoint, Dialect, Fault, Feed, FeedError, FeedToken, InstructionSet, KeywordId, Kind,
    Lexer, MAX_INPUT_BYTES, Mark, ParseNameError, Significant, Token, Warning,
};
#[doc(inline)]
pub use lexql_script::{self as script, DynDialect};

/// The building blocks of a new [`Dialect`]: its byte classes, keywords, syntax switches and custom
/// lexer states.
pub mod dialect {
    pub use lexql_core::{
        ByteClasses, ByteClassesBuilder, ByteFlags, Cursor, CustomStep, DynTokens, FeedRules,
        FeedStep, NameOrigin, Neighbours, OutlineRules, Passwords, Pattern, PhraseKind, Sequence,
        State, Syntax, Usage, unquote,
    };
    pub use lexql_keywords::{
        Features, GenerateError, GeneratedTable, Generator, Keyword, KeywordFlags, KeywordTable,
        TableStats,
    };
}
