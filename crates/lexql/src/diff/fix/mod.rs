//! Rewrites a script of one dialect, so that another dialect reads the same tokens. From MySQL to
//! SQLite, `SELECT "it\'s" # a note` becomes `SELECT 'it''s' -- a note`.
//!
//! `fixer` handles whole pieces and terminators. Within a statement it passes over most tokens with
//! `shortcuts`, and gives the rest to `speller`, which has a module of rules for each kind of
//! token.

mod blobs;
mod comments;
mod encoding;
mod fixer;
mod literals;
mod long;
mod numbers;
mod obstacle;
mod operators;
mod patterns;
mod quoted;
mod rewrite;
mod shortcuts;
mod spacing;
mod speller;
mod words;

pub use encoding::has_decoder;
pub use fixer::Fixer;
pub(super) use long::LongToken;
pub use obstacle::{Obstacle, Unfixed};
pub(super) use speller::{Speller, Spelling};
