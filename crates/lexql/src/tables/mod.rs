//! The tables of a query, and its summary.
//!
//! ```
//! use lexql::PostgreSql;
//! use lexql::tables::{self, Access};
//!
//! let session = PostgreSql::default();
//! let query = "WITH old AS (SELECT id FROM shop.Orders) DELETE FROM items USING old";
//!
//! let found = tables::list(&session, query)?;
//! assert_eq!((found[0].name(), found[0].has_access(Access::Read)), ("shop.orders", true));
//! assert_eq!((found[1].name(), found[1].has_access(Access::Write)), ("items", true));
//! assert_eq!(found.len(), 2);
//!
//! assert_eq!(tables::summary(&session, query), "SELECT shop.Orders DELETE items");
//! # Ok::<(), tables::Unsure>(())
//! ```
//!
//! A view counts as a table. No lexer sees the tables behind a view or a function, or a table whose
//! name is passed as a string.

mod list;
mod summary;
mod table;

pub use list::{TableSet, Unsure, list};
pub use summary::summary;
pub use table::{Access, Table};
