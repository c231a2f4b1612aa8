//! Generates and looks up keyword tables that use a perfect hash. Every dialect of lexql uses it.
//!
//! A [`Generator`] turns a list of words into a [`GeneratedTable`]. Use that at run time, or
//! write it out from a build script with [`GeneratedTable::to_rust`].
//!
//! ```
//! use lexql_keywords::{Generator, KeywordFlags};
//!
//! let generated = Generator::new()
//!     .add("SELECT", "TK_SELECT", KeywordFlags::RESERVED)
//!     .add("FIRST", "TK_FIRST", KeywordFlags::empty())
//!     .build()?;
//! let table = generated.table();
//! assert_eq!(table.lookup("select").unwrap().server_name(), "TK_SELECT");
//! assert!(table.lookup("second").is_none());
//! # Ok::<(), lexql_keywords::GenerateError>(())
//! ```
#![forbid(unsafe_code)]

mod emit;
mod generate;
mod hash;
mod keyword;
mod pack;
mod parts;
mod search;
mod table;

pub use generate::{GenerateError, GeneratedTable, Generator};
pub use keyword::{Features, Keyword, KeywordFlags, KeywordId};
pub use table::{KeywordTable, TableStats};

/// The types that generated source refers to. They are not stable, and change with the generator.
#[doc(hidden)]
pub mod raw {
    pub use crate::parts::{Entry, Form, Parts, Slot, UNCONFIRMED};
}
