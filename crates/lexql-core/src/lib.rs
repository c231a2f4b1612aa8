//! The machine behind lexql: one `lex_one_token` loop, its tokens, and
//! the [`Dialect`] trait that steers it. It names no dialect.
//!
//! Programs depend on `lexql`, which re-exports all of this. A crate that only defines a dialect
//! needs no more than this one and `lexql-keywords`.

mod batch;
mod choice;
mod classes;
mod dialect;
mod fault;
mod feed;
mod kind;
mod lexer;
mod machine;
mod scan;
mod state;
mod states;
mod stream;
mod syntax;
mod token;
mod value;

pub use batch::Batch;
pub use choice::ParseNameError;
pub use classes::{ByteClasses, ByteClassesBuilder, ByteFlags, Sequence};
pub use dialect::{CustomStep, Dialect, Neighbours};
pub use fault::{Fault, Warning};
#[doc(hidden)]
pub use feed::FeedRules;
pub use feed::{Feed, FeedError, FeedToken};
pub use kind::{Kind, Mark};
pub use lexer::{Lexer, MAX_INPUT_BYTES, Significant};
pub use lexql_keywords::{KeywordId, KeywordTable};
pub use scan::InstructionSet;
pub use state::State;
pub use stream::Checkpoint;
pub use syntax::Syntax;
pub use token::Token;

/// Shared by the lexql crates, which are released together. It is no public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::batch::Until;
    pub use crate::lexer::FirstTokens;
    pub use crate::scan::{AsciiSet, Stop, Stops, count_lines, find_either};
    pub use crate::states::marks::dashes_start_comment;
    pub use crate::states::quotes::{DollarSearch, QuoteSearch, dollar_tag_end};
    pub use crate::stream::InputStream;
    pub use crate::token::NameOrigin;
}
