//! Cuts scripts and dumps into statements, as the `mysql` client and the `sqlite3` shell do.
//!
//! A script is a row of [`Piece`]s that tile it: statements, terminators, client commands, and the
//! blanks and comments between. Each statement is read under the session that those before it left.
//!
//! | The text comes from | Use |
//! | --- | --- |
//! | memory | [`Script`] |
//! | any [`Read`](std::io::Read) | [`ScriptReader`] |
//! | chunks that you push, as in async code | [`Splitter`] |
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

mod client;
mod error;
mod follower;
mod front;
mod notice;
mod options;
mod piece;
pub(crate) mod scanner;
mod sniff;
pub(crate) mod source;
pub(crate) mod text;

#[doc(hidden)]
pub use client::Client;
pub use client::ScriptDialect;
pub use error::ScriptError;
pub use front::{Script, ScriptReader, Splitter};
pub use notice::{Notice, NoticeKind};
pub use options::ScriptOptions;
pub(crate) use piece::tokens_of;
pub use piece::{Piece, PieceKind};
