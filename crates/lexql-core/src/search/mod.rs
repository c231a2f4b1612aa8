//! The searches for the end of a quote or a comment, which the lexer and the splitter share.
//!
//! The lexer has the whole query, and runs a search in one call. The splitter may have only a part
//! of a script. It then passes `is_whole = false`, and the search pauses where the next bytes could
//! change its answer: `'it'` may yet become `'it''s'`. When more input has arrived, the splitter
//! calls `advance` again, and the search goes on from there.

mod comment;
mod dollar;
mod gap;
mod quote;

pub use comment::{CommentSearch, line_comment_end};
pub use dollar::DollarSearch;
pub(crate) use dollar::dollar_tag_end;
pub use gap::GapSearch;
pub use quote::QuoteSearch;

/// How a search ended. The search's field `at` says where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// The quote or comment is closed, and `at` is just after its closing delimiter.
    Closer,
    /// `at` is at a NUL byte, which the server takes for the end of the text.
    Nul,
    /// The input ran out first. With more input, the search can go on from `at`.
    Nothing,
}
