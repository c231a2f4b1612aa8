//! What the rules for each kind of token have in common.

use crate::{Dialect, Kind, Lexer, Token};

/// No word or operator depends on more bytes than these after its end.
const LOOKAHEAD_BYTES: usize = 80;

/// What a rule has done with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rewrite {
    /// The token stays as it is.
    Unchanged,
    /// What the rule wrote stands for the token.
    Replaced,
    /// What the rule wrote stands for the token, and for those after it up to this offset.
    ReplacedUpTo(usize),
}

/// The token that `dialect` reads at the start of `text`, where one of `len` bytes is expected.
pub(super) fn first_token(dialect: &dyn Dialect, text: &[u8], len: usize) -> Option<Token> {
    Lexer::new(dialect, &text[..text.len().min(len + LOOKAHEAD_BYTES)]).peek()
}

/// The token that `dialect` reads in `text`, if that is all of the text and of this kind.
pub(super) fn whole_token(dialect: &dyn Dialect, text: &[u8], kind: Kind) -> Option<Token> {
    let token = Lexer::new(dialect, text).peek()?;
    (token.kind() == kind && token.end() == text.len()).then_some(token)
}
