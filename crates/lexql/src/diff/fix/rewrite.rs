//! What the rules for each kind of token have in common.
//!
//! A rule looks at a token of the `from` side, and writes its replacement to an empty buffer called
//! `out`. To learn how the `to` side would read some text, it runs that side's lexer on it.

use super::obstacle::Obstacle;
use crate::{Dialect, Kind, Lexer, Token};

/// No word or operator depends on more bytes than these after its end.
const LOOKAHEAD_BYTES: usize = 80;

/// What a rule has done with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rewrite {
    /// The token stays as it is.
    Unchanged,
    /// What the rule wrote replaces the token.
    Replaced,
    /// What the rule wrote replaces the token, and those after it up to this offset.
    ReplacedUpTo(usize),
    /// The token and those after it up to this offset stay as they are, and are a comment in `to`.
    CommentUpTo(usize),
    /// What the rule wrote replaces the tokens up to `opener_end`, and opens a comment. The tokens
    /// from there to `comment_end` are now the text of that comment, and stay as they are.
    OpenedComment { opener_end: usize, comment_end: usize },
}

/// What a rule has done with a token, or why the token cannot be fixed.
pub(super) type RuleResult = Result<Rewrite, Obstacle>;

/// Replaces the token with `text`.
#[inline]
pub(super) fn replace_with(text: &[u8], out: &mut Vec<u8>) -> RuleResult {
    out.extend_from_slice(text);
    Ok(Rewrite::Replaced)
}

/// Keeps the token's `text`, and adds a space so that it does not merge with what follows.
pub(super) fn append_space(text: &[u8], out: &mut Vec<u8>) -> RuleResult {
    out.extend_from_slice(text);
    out.push(b' ');
    Ok(Rewrite::Replaced)
}

/// Returns the token that `dialect` reads at the start of `text`. It reads only a little further
/// than `expected_len`, which keeps the time linear.
pub(super) fn first_token(
    dialect: &dyn Dialect,
    text: &[u8],
    expected_len: usize,
) -> Option<Token> {
    Lexer::new(dialect, &text[..text.len().min(expected_len + LOOKAHEAD_BYTES)]).peek()
}

/// Returns the token that `dialect` reads in `text`, if that is all of the text and of this kind.
pub(super) fn whole_token(dialect: &dyn Dialect, text: &[u8], kind: Kind) -> Option<Token> {
    let token = Lexer::new(dialect, text).peek()?;
    (token.kind() == kind && token.end() == text.len()).then_some(token)
}
