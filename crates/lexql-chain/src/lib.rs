//! Matches lexql's SQL tokens against a grammar that you write in Rust.
//!
//! Use it to recognize a few kinds of statement, to pick out their parts, or to complete them. It
//! comes with no grammar for any SQL dialect.
//!
//! The matcher backtracks fully: when a later part fails, it goes back into parts that had already
//! matched. It keeps its own stack and tries nothing twice, so deep nesting, ambiguity and left
//! recursion are all safe.
//!
//! ```
//! use lexql_chain::{Grammar, keyword, kind, mark, rule, seq};
//! use lexql_core::{Kind, Lexer, Mark};
//! use lexql_sqlite::Sqlite;
//!
//! let grammar = Grammar::builder()
//!     .rule("drop", seq([keyword("DROP"), keyword("TABLE"), rule("tables")]))
//!     .rule("tables", kind(Kind::Name).capture("table").separated_by(mark(Mark::Comma)))
//!     .build("drop")?;
//!
//! let sql = "drop table a, b";
//! let tokens: Vec<_> = Lexer::new(Sqlite::default(), sql).significant().collect();
//! let tree = grammar.parse(sql, &tokens)?;
//! let tables: Vec<_> = tree.captures("table").map(|node| &sql[node.span()]).collect();
//! assert_eq!(tables, ["a", "b"]);
//!
//! let error = grammar.parse(sql, &tokens[..1]).unwrap_err();
//! assert_eq!(error.to_string(), "at byte 4: expected TABLE");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod error;
mod failure;
mod grammar;
mod history;
mod matcher;
mod pattern;
mod tree;

pub use error::{GrammarError, MatchError, Mismatch};
pub use grammar::{Grammar, GrammarBuilder};
pub use matcher::{DEFAULT_STEP_BUDGET, Matcher};
pub use pattern::{Pattern, alt, keyword, kind, mark, predicate, rule, seq, word};
pub use tree::{Node, Tree};
