//! Whether a word is used as a name, by where it stands and what follows it.
//!
//! Only a parser could be sure. This follows the clauses of standard SQL just far enough to know
//! where a name or an operand can start, and only in a statement where a word is in question.

mod clauses;
mod naming;

use lexql_core::{DynTokens, Usage};

use crate::guard::quoted_values::{Expected, QuotedValues};
use crate::{Checkpoint, Dialect, Kind, Lexer, Mark, Token};
use clauses::{Clauses, Slot};

/// A statement as the `from` side reads it, and the session of each side.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) from: &'a dyn Dialect,
    pub(super) to: &'a dyn Dialect,
    pub(super) text: &'a [u8],
}

impl<'a> Pair<'a> {
    /// The significant tokens after `token`.
    pub(super) fn after(self, token: Token) -> impl Iterator<Item = Token> + 'a {
        DynTokens::after(self.from, self.text, token)
    }

    pub(super) fn word(self, token: Option<Token>) -> Word<'a> {
        let is_bare = |token: &Token| matches!(token.kind(), Kind::Name | Kind::Keyword);
        Word { token, text: token.filter(is_bare).map_or(&[], |token| token.text(self.text)) }
    }

    fn either(self, is_listed: fn(&Usage, &[u8]) -> bool, word: Word<'_>) -> bool {
        is_listed(self.from.usage(), word.text) || is_listed(self.to.usage(), word.text)
    }
}

/// Any token, or the end. Only a bare word has text.
#[derive(Clone, Copy, Default)]
pub(super) struct Word<'a> {
    token: Option<Token>,
    pub(super) text: &'a [u8],
}

impl Word<'_> {
    /// Whether it is one of `words`, which have spaces between them.
    pub(super) fn is(self, words: &str) -> bool {
        !self.text.is_empty()
            && words
                .as_bytes()
                .split(|&byte| byte == b' ')
                .any(|word| word.eq_ignore_ascii_case(self.text))
    }

    pub(super) fn mark(self) -> Option<Mark> {
        self.token?.mark()
    }

    pub(super) fn kind(self) -> Option<Kind> {
        self.token.map(Token::kind)
    }

    fn is_reserved(self) -> bool {
        self.token.is_some_and(Token::is_reserved)
    }

    fn ends_item(self) -> bool {
        self.token.is_none()
            || matches!(self.mark(), Some(Mark::Comma | Mark::RightParen | Mark::Semicolon))
    }

    fn may_be_name(self) -> bool {
        !self.is_reserved()
            && matches!(self.kind(), Some(Kind::Name | Kind::Keyword | Kind::QuotedName))
    }
}

/// A name at a place where no keyword could stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    /// After a `.`, or a column's name after `AS`.
    Marked,
    /// A column's name without `AS`.
    Bare,
}

/// What a token is to its statement.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Part {
    slot: Slot,
    pub(super) is_name: bool,
    pub(super) label: Option<Label>,
    /// For `"a"`, in a dialect that may take it for a string.
    pub(super) expected: Expected,
}

impl Part {
    pub(super) fn starts_operand(self) -> bool {
        self.slot == Slot::Operand
    }

    pub(super) fn follows_operand(self) -> bool {
        self.slot == Slot::After
    }
}

/// Follows one statement up to the last token that it was asked about.
#[derive(Debug, Default)]
pub(super) struct Words {
    checkpoint: Checkpoint,
    last: Option<(Token, Part)>,
    clauses: Clauses,
    quoted: QuotedValues,
}

impl Words {
    /// Starts on another statement.
    pub(super) fn clear(&mut self) {
        if self.last.is_some() {
            *self = Self::default();
        }
    }

    /// `wanted` is significant, and not before any token that was asked about.
    pub(super) fn part(&mut self, pair: Pair<'_>, wanted: Token) -> Part {
        let mut lexer = Lexer::resume(pair.from, pair.text, self.checkpoint);
        let has_quoted_values = pair.from.usage().outline().names_fall_back_to_strings;
        while self.last.is_none_or(|(last, _)| last.end() < wanted.end())
            && let Some(token) = lexer.find(|token| !token.is_trivia())
        {
            let before = self.last.map(|(last, part)| (pair.word(Some(last)), part.is_name));
            // A name is no syntax, whatever it spells.
            let before = before.map_or(Word::default(), |(word, is_name)| Word {
                text: if is_name { &[] } else { word.text },
                ..word
            });
            let mut part = self.clauses.follow(pair, before, token);
            if has_quoted_values {
                part.expected = self.quoted.expected(pair.from, pair.text, token);
                self.quoted.follow(pair.text, token);
            }
            self.last = Some((token, part));
        }
        self.checkpoint = lexer.checkpoint();
        self.last.map(|(_, part)| part).unwrap_or_default()
    }
}
