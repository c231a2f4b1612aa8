//! An outline that is read only as far as it is asked about.

use lexql_core::{Dialect, Token};

use crate::reader::{Suspended, may_quote_strings};
use crate::{Item, Outline, QuotedMeaning};

/// The outline of one statement, for a job that has its own loop over the tokens and needs the roles
/// of only a few. A statement that raises no question costs nothing. It borrows nothing, so the
/// text may move between questions.
#[derive(Debug, Default)]
pub struct LazyOutline {
    /// `None` until the first question.
    outline: Option<Suspended>,
    last_item: Option<Item>,
}

impl LazyOutline {
    /// Starts on another statement.
    #[inline]
    pub fn clear(&mut self) {
        if self.outline.is_some() {
            *self = Self::default();
        }
    }

    /// The item of `token`, which is a significant token of `text`. Tokens must be asked about in
    /// their order, and each call must be given the same dialect and text.
    pub fn item_of(&mut self, dialect: &dyn Dialect, text: &[u8], token: Token) -> Option<Item> {
        let mut outline = match self.outline.take() {
            Some(suspended) => Outline::resume(dialect, text, suspended),
            None => Outline::new(dialect, text),
        };
        // It reads on to `token`, or not at all if that was also the last one asked about.
        while self.last_item.is_none_or(|item| item.token.end() < token.end()) {
            let Some(item) = outline.next() else { break };
            self.last_item = Some(item);
        }
        self.outline = Some(outline.suspend());
        self.last_item
    }

    /// What the quoted identifier `token` means. It is asked about as in [`item_of`](Self::item_of).
    pub fn quoted_meaning(
        &mut self,
        dialect: &dyn Dialect,
        text: &[u8],
        token: Token,
    ) -> QuotedMeaning {
        let may_be_string = may_quote_strings(dialect, token.text(text));
        if !may_be_string {
            return QuotedMeaning::Identifier;
        }
        // Without an item nothing is known, so it may be either.
        self.item_of(dialect, text, token).map_or(QuotedMeaning::Either, |item| item.quoted)
    }
}
