//! The machine behind lexql: one `lex_one_token` loop, its tokens, and
//! the [`Dialect`] trait that steers it. It names no dialect.
//!
//! Programs depend on `lexql`, which re-exports all of this. A crate that only defines a dialect
//! needs no more than this one, `lexql-keywords` and `lexql-script`.
// What works on masks is unused on a processor that has no kernels for them.
#![cfg_attr(not(lanes), allow(dead_code))]

mod batch;
mod blob;
mod byte_flags;
mod choice;
mod classes;
mod cursor;
mod custom;
mod dialect;
mod encoding;
mod fault;
mod feed;
mod feed_rules;
mod kind;
mod lexer;
mod machine;
mod openers;
mod phrase;
mod plain_text;
mod scan;
mod search;
mod shortcut;
mod spelling;
mod state;
mod states;
mod stream;
mod syntax;
mod token;
mod token_value;
mod usage;
mod value;
mod word_set;

pub use batch::Batch;
pub use byte_flags::ByteFlags;
pub use choice::ParseNameError;
pub use classes::{ByteClasses, ByteClassesBuilder, Sequence};
pub use cursor::{Cursor, Pattern};
pub use custom::{CustomStep, Neighbours};
pub use dialect::Dialect;
pub use fault::{Fault, Warning};
pub use feed::{Feed, FeedError, FeedToken};
pub use feed_rules::{FeedRules, FeedStep};
pub use kind::{Kind, Mark};
pub use lexer::{DynTokens, Lexer, Significant};
pub use lexql_keywords::{KeywordId, KeywordTable};
pub use scan::InstructionSet;
pub use state::State;
pub use stream::{Checkpoint, MAX_INPUT_BYTES};
pub use syntax::Syntax;
pub use token::{NameOrigin, Token};
pub use usage::{OutlineRules, PhraseKind, Usage};
pub use value::unquote;

/// Shared by lexql's engines, which are released together. It is no public API, and no dialect
/// uses it.
#[doc(hidden)]
pub mod internal {
    pub use crate::blob::{digit_blob_bytes, hex_bytes, hex_digits};
    pub use crate::cursor::SuspendedCursor;
    pub use crate::phrase::{MAX_PHRASE_TOKENS, PhraseMatch, match_phrase};
    pub use crate::scan::{AsciiSet, Ends, Skipped, Stops, count_lines, with_chunk};
    pub use crate::search::{
        CommentSearch, DollarSearch, Found, GapSearch, QuoteSearch, line_comment_end,
    };
    pub use crate::spelling::{Unspellable, write_blob, write_identifier, write_string};
    pub use crate::states::marks::dashes_start_comment;
    pub use crate::stream::InputStream;
    pub use crate::token::{KindSet, TokenSet};
    pub use crate::usage::{DiffFacts, GuardFacts, OutlineFacts, QuotingFacts};
    pub use crate::word_set::WordSet;
}
