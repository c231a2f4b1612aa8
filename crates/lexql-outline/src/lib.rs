//! Gives each significant token of a statement its clause and its role, in one forward pass.
//!
//! ```text
//! WITH recent AS (SELECT id FROM shop.orders) SELECT max(r.id) top FROM recent r WHERE n IN (1, 2)
//!      cte               identifier   table          call      alias    cte    alias        values
//! ```
//!
//! **It is not a parser.** It builds no tree, checks no grammar and never fails. It keeps one stack
//! entry for each open parenthesis, up to [`MAX_DEPTH`], and looks a fixed number of tokens ahead.
//! Where it cannot tell what a token is, it says so with [`Role::Unknown`], and each job decides
//! what is safe.
//!
//! The SQL that the databases share is known here. What differs comes from the dialect's `Usage`.
//!
//! This crate is an internal part of lexql and has no stable API: programs use what `lexql` builds
//! on it, such as `lexql::tables`.
//!
//! ```
//! use lexql_outline::{Outline, Role, TableUse};
//! use lexql_postgresql::PostgreSql;
//!
//! let session = PostgreSql::default();
//! let roles: Vec<Role> = Outline::new(&session, b"TABLE orders").map(|item| item.role).collect();
//! assert_eq!(roles, [Role::Operation, Role::Table(TableUse::Read)]);
//! ```
#![forbid(unsafe_code)]

mod item;
mod lazy;
mod name;
mod reader;
mod statement_type;
mod tables;
mod word;

pub use item::{Clause, Item, QuotedMeaning, Role, TableUse};
pub use lazy::LazyOutline;
pub use name::{MAX_PARTS, Name};
pub use reader::{MAX_DEPTH, Outline, Unfinished};
pub use statement_type::statement_type;
pub use tables::{Access, MAX_MENTIONS, Mention, TableCollector};
pub use word::Word;
