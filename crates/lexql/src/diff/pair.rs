//! A `Pair` is the context in which a token is compared or fixed: its statement and both sessions.

use lexql_core::DynTokens;

use crate::{Dialect, Token};

/// A statement, and the session of each side.
///
/// The tokens that go with a pair are those that `from` reads in `text`. Beside such a token, an
/// argument called `previous` is the significant token before it: no whitespace and no comment.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) from: &'a dyn Dialect,
    pub(super) to: &'a dyn Dialect,
    pub(super) text: &'a [u8],
}

impl<'a> Pair<'a> {
    /// Returns the significant tokens after `token`.
    pub(super) fn tokens_after(self, token: Token) -> impl Iterator<Item = Token> + 'a {
        DynTokens::after(self.from, self.text, token)
    }

    /// Whether there is a `token`, and it is the unquoted `word`.
    pub(super) fn is_word(self, token: Option<Token>, word: &str) -> bool {
        token.is_some_and(|token| token.is_word(self.text, word))
    }

    /// Whether both sides have the same client, as MySQL and MariaDB do.
    #[inline]
    pub(super) fn has_same_client(self) -> bool {
        self.from.usage().is_same_client(self.to.usage())
    }

    /// Whether the sides are versions of one server.
    #[inline]
    pub(super) fn has_same_server(self) -> bool {
        self.from.usage().diff().is_same_server(self.to.usage().diff())
    }
}
