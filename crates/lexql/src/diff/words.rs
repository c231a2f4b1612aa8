//! Guesses at a word's part in its statement. Only a parser could be sure of these.

use lexql_core::{FirstTokens, Usage};

use crate::{Dialect, Kind, Token};

/// After these a name must follow.
const BEFORE_A_NAME: &str = "TABLE INTO EXISTS REFERENCES COLUMN";
/// After these an expression or a column can follow.
const BEFORE_AN_OPERAND: &str = "( , SELECT FROM JOIN WHERE AND AS";

/// A word as the `from` side reads it.
pub(super) struct Word<'a, D> {
    pub(super) session: &'a D,
    pub(super) piece: &'a [u8],
    pub(super) token: Token,
    pub(super) previous: Option<Token>,
    pub(super) usages: [&'a Usage; 2],
}

fn is_in(list: &str, text: &[u8]) -> bool {
    list.split(' ').any(|word| word.as_bytes().eq_ignore_ascii_case(text))
}

impl<D: Dialect> Word<'_, D> {
    /// Whether either side lists it.
    fn is(&self, is_listed: fn(&Usage, &[u8]) -> bool) -> bool {
        self.usages.iter().any(|usage| is_listed(usage, self.token.text(self.piece)))
    }

    fn follows(&self, list: &str) -> bool {
        self.previous.is_some_and(|token| is_in(list, token.text(self.piece)))
    }

    fn next(&self) -> &[u8] {
        FirstTokens::after(self.session, self.piece, self.token)
            .next()
            .map_or(&[], |token| token.text(self.piece))
    }

    /// Whether it is `NOT` as the operator.
    pub(super) fn is_not_operator(&self) -> bool {
        self.token.kind() == Kind::Keyword
            && self.token.is_word(self.piece, "NOT")
            && !self.follows("IS")
            && !self.usages.iter().any(|usage| usage.is_not_phrase(self.next()))
    }

    pub(super) fn looks_like_a_name(&self) -> bool {
        if self.is(Usage::is_syntax_word) || self.is(Usage::is_attribute_word) && self.follows(")")
        {
            false
        } else if self.follows(BEFORE_A_NAME) || self.next() == b"=" {
            true
        } else if self.is(Usage::is_type_word) || self.next() == b"(" {
            false
        } else {
            self.token.kind() == Kind::Name || self.follows(BEFORE_AN_OPERAND)
        }
    }
}
