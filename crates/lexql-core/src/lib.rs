//! The core of the lexql SQL lexer: its state machine, its tokens, and the [`Dialect`] trait
//! through which a database's rules steer the machine. This crate holds no dialect itself.
//!
//! A [`Lexer`] splits one query into [`Token`]s, exactly where the database server would:
//!
//! ```
//! use lexql::{Kind, Lexer, MySql, Sqlite};
//!
//! let sql = "5--1";
//! let mysql: Vec<Kind> = Lexer::new(MySql::default(), sql).map(|token| token.kind()).collect();
//! assert_eq!(mysql, [Kind::Integer, Kind::Mark, Kind::Mark, Kind::Integer]);
//! let sqlite: Vec<Kind> = Lexer::new(Sqlite::default(), sql).map(|token| token.kind()).collect();
//! assert_eq!(sqlite, [Kind::Integer, Kind::Comment]);
//! ```
//!
//! Programs depend on `lexql`, which re-exports all of this. A crate that only defines a dialect
//! needs no more than this one, `lexql-keywords` and `lexql-script`.
//!
//! # What the lexer does not do
//!
//! - It does not parse. `SELECT FROM FROM` is three valid tokens, and no syntax error is reported.
//! - It does not know how a word is used. In MySQL, a column called `status` is still a keyword.
//! - It does not split a script into statements, know client commands such as `DELIMITER`, or track
//!   `SET sql_mode`. `lexql-script` does all that.
//! - It does not need valid UTF-8, and does not convert the input. It reads any bytes.
//! - It does not stop at a lexical error, as a server would. The error is a token like any other.
//!
//! # Names in the API
//!
//! | Here | Elsewhere |
//! | --- | --- |
//! | [`Kind::Name`], [`Kind::QuotedName`] | identifier, quoted identifier |
//! | [`Kind::Blank`] | whitespace |
//! | [`Mark`] | operator or punctuation |
//! | [`Fault`] | lexical error |
//! | trivia | whitespace and comments, which a parser never sees. All other tokens are *significant* |
//! | session | a value of a [`Dialect`] type: one server version with its modes and character set |
// The code that works on bit masks is unused on a processor that has no vector kernels.
#![cfg_attr(not(lanes), allow(dead_code))]

mod batch;
mod blob;
mod byte_flags;
mod characters;
mod choice;
mod classes;
mod cursor;
mod custom;
mod dialect;
mod encoding;
mod fault;
mod feed;
mod feed_rules;
mod forward;
mod kind;
mod lexer;
mod machine;
mod mark;
mod openers;
mod passwords;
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
mod tag;
mod token;
mod token_set;
mod token_value;
mod usage;
mod value;
mod word_set;

pub use batch::Batch;
pub use byte_flags::ByteFlags;
pub use characters::Sequence;
pub use choice::ParseNameError;
pub use classes::{ByteClasses, ByteClassesBuilder};
pub use cursor::{Cursor, Pattern};
pub use custom::{CustomStep, Neighbours};
pub use dialect::Dialect;
pub use fault::{Fault, Warning};
pub use feed::{Feed, FeedError, FeedToken};
pub use feed_rules::{FeedRules, FeedStep};
pub use kind::{Kind, NameOrigin};
pub use lexer::{DynTokens, Lexer, Significant};
pub use lexql_keywords::{KeywordId, KeywordTable};
pub use mark::Mark;
pub use passwords::Passwords;
pub use scan::InstructionSet;
pub use state::State;
pub use stream::{Checkpoint, MAX_INPUT_BYTES};
pub use syntax::Syntax;
pub use token::Token;
pub use usage::{OutlineRules, PhraseKind, Usage};
pub use value::unquote;

/// Items that lexql's own crates share, which are released together. They are not public API, and
/// no dialect uses them.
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
    pub use crate::states::operators::dashes_start_comment;
    pub use crate::stream::InputStream;
    pub use crate::token_set::{KindSet, TokenSet};
    pub use crate::usage::{DiffFacts, GuardFacts, OutlineFacts, QuotingFacts};
    pub use crate::word_set::WordSet;
}
