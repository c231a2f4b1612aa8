//! Finds where two dialects read the same script differently.
//!
//! A [`Diff`] tokenizes one script twice: in the dialect that it was written for, which is the
//! `from` side, and in the dialect that it is moving to, which is the `to` side. The tokens of each
//! side cover every byte, so the two line up by offset in one pass. A *region* runs from an offset
//! where both sides start a token to the next such offset:
//!
//! ```text
//! SQLite   SELECT   [a b]       FROM   t
//! MySQL    SELECT   [ a   b ]   FROM   t
//!                   ^^^^^^^^^ one region
//! ```
//!
//! Each region that the sides read differently is a [`Difference`]. Only tokens are compared, so
//! differences in grammar, types and functions are not found. A [`Fixer`] rewrites the script for
//! the `to` side, as far as it can.
//!
//! ```
//! use lexql::diff::{Class, Diff};
//! use lexql::{MySql, Sqlite};
//!
//! let sql = r#"SELECT "a" FROM t"#;
//! let mut diff = Diff::new(&MySql::default(), &Sqlite::default(), sql.as_bytes());
//! let difference = diff.next().unwrap()?;
//! assert_eq!((difference.class(), difference.span()), (Class::Quote, 7..10));
//! let sentence = difference.explain("mysql", "sqlite");
//! assert!(sentence.contains("a string in mysql but an identifier in sqlite"));
//! # Ok::<(), lexql::script::ScriptError>(())
//! ```

// Start at `compare`, which drives two `side`s through the script. It skips what is plainly alike
// with `lockstep`, and gives every other region to `classify`. `explain` and `help` put a
// `difference` into words.
mod aliases;
mod atom;
mod blobs;
mod change;
mod chunks;
mod class;
mod classify;
mod compare;
mod context;
mod difference;
mod explain;
mod fix;
mod help;
mod identifiers;
mod integers;
mod lockstep;
mod operands;
mod pair;
mod patterns;
mod piece;
mod position;
mod reading;
mod region;
mod setting;
mod side;
#[cfg(test)]
mod testing;
mod text;
mod values;

pub use class::Class;
pub use compare::Diff;
pub use difference::Difference;
pub use fix::{Fixer, Obstacle, Unfixed};
pub use reading::Reading;
#[doc(hidden)]
pub use {difference::Gist, fix::has_decoder, text::name_controls};
