//! Splits scripts and dumps into statements, as a dialect's own client does.
//!
//! A script is a sequence of [`Piece`]s that cover all its bytes: statements, terminators, client
//! commands, and the whitespace and comments between them. Each statement is read under the session
//! that the statements before it have left, so a `SET NAMES` takes effect.
//!
//! | The text comes from | Use |
//! | --- | --- |
//! | memory | [`Script`] |
//! | any [`Read`](std::io::Read) | [`ScriptReader`] |
//! | chunks that you push, as in async code | [`Splitter`] |
//! | one stream that several dialects read | [`shared`] |
//!
//! ```
//! use lexql::MySql;
//! use lexql::script::Script;
//!
//! let sql = "DELIMITER $$\nCREATE PROCEDURE p() BEGIN SELECT 1; END$$\nCALL p()$$";
//! let statements: Vec<_> = Script::new(&MySql::default(), sql).statements().collect::<Result<_, _>>()?;
//! assert_eq!(statements[0].bytes(), b"CREATE PROCEDURE p() BEGIN SELECT 1; END");
//! assert_eq!(statements[1].line(), 3);
//! # Ok::<(), lexql::script::ScriptError>(())
//! ```
//!
//! This crate knows no dialect. Each dialect supplies the rules of its [`client`].
#![forbid(unsafe_code)]

mod buffer;
pub mod client;
mod decoding;
mod dialect;
mod error;
#[cfg(feature = "gzip")]
mod gzip;
mod notice;
mod options;
mod piece;
mod scanner;
pub mod shared;
mod sniff;
mod source;
mod splitters;
mod table;
mod writer;

pub use dialect::{DynDialect, ScriptDialect};
pub use error::ScriptError;
pub use notice::{Notice, NoticeKind};
pub use options::ScriptOptions;
pub use piece::{Aside, OwnedPiece, Piece, PieceKind};
pub use splitters::{Script, ScriptReader, Splitter};
pub use table::TableFilter;
pub use writer::ScriptWriter;

/// Shared by lexql's engines, which are released together. It is no public API, and no dialect
/// uses it.
#[doc(hidden)]
pub mod internal {
    pub use crate::buffer::TextBuffer;
    pub use crate::piece::BYTE_ORDER_MARK;
    pub use crate::sniff::expect_plain;
    pub use crate::source::Source;
}
