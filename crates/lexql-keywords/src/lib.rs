//! Perfect-hash keyword tables, the one source of every lexql keyword table.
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
mod search;
mod table;

pub use generate::{GenerateError, GeneratedTable, Generator};
pub use keyword::{Features, Keyword, KeywordFlags, KeywordId};
pub use table::{KeywordTable, TableStats};

/// What generated source refers to. It changes with the generator.
#[doc(hidden)]
pub mod raw {
    pub use crate::table::{Entry, Form, Parts, Slot, UNCONFIRMED};
}
