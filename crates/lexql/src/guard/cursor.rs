//! The significant tokens of a query, with a look at the next.

use lexql_core::DynTokens;

use super::{Reason, Refusal};
use crate::{Dialect, Kind, Mark, Token};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) dialect: &'a dyn Dialect,
    pub(super) query: &'a [u8],
    pub(super) ahead: Option<Token>,
    rest: DynTokens<'a, dyn Dialect + 'a>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(dialect: &'a dyn Dialect, query: &'a [u8]) -> Self {
        let mut rest = DynTokens::new(dialect, query);
        Self { dialect, query, ahead: rest.next(), rest }
    }

    pub(super) fn take(&mut self) -> Option<Token> {
        std::mem::replace(&mut self.ahead, self.rest.next())
    }

    /// This cursor, one token on.
    pub(super) fn later(&self) -> Self {
        let mut later = self.clone();
        later.take();
        later
    }

    /// Whether `token` is a bare word among `words`.
    pub(super) fn is(&self, token: Option<Token>, words: &[&str]) -> bool {
        token.is_some_and(|token| words.iter().any(|word| token.is_word(self.query, word)))
    }

    pub(super) fn sees(&self, words: &[&str]) -> bool {
        self.is(self.ahead, words)
    }

    pub(super) fn sees_mark(&self, mark: Mark) -> bool {
        self.ahead.and_then(Token::mark) == Some(mark)
    }

    pub(super) fn sees_end(&self) -> bool {
        self.ahead.is_none() || self.sees_mark(Mark::Semicolon)
    }

    pub(super) fn eat_if(&mut self, test: impl FnOnce(Token) -> bool) -> bool {
        self.ahead.is_some_and(test) && self.take().is_some()
    }

    pub(super) fn eat(&mut self, words: &[&str]) -> bool {
        self.sees(words) && self.take().is_some()
    }

    pub(super) fn eat_mark(&mut self, mark: Mark) -> bool {
        self.eat_if(|token| token.mark() == Some(mark))
    }

    pub(super) fn eat_name(&mut self) -> bool {
        self.eat_if(may_be_name)
    }

    /// A refusal of the next token.
    pub(super) fn refusal(&self, reason: Reason) -> Refusal {
        Refusal { reason, span: self.ahead.map_or(self.query.len()..self.query.len(), Token::span) }
    }
}

/// Whether some dialect allows it for a name.
pub(super) fn may_be_name(token: Token) -> bool {
    matches!(token.kind(), Kind::Name | Kind::QuotedName | Kind::Keyword | Kind::String)
}
