//! Questions about the tokens after the current one, and phrases that take them.

use lexql_core::internal::{PhraseMatch, match_phrase};
use lexql_core::{Kind, Mark, OutlineRules, PhraseKind, Token};

use super::level::Expect;
use super::outline::{Current, Outline};
use crate::Word;

impl Outline<'_> {
    /// The next token, without taking it.
    #[inline]
    pub fn peek(&self) -> Option<Token> {
        self.token_at(0)
    }

    /// Whether the next token is `mark`. What is left of the current phrase is passed over, so that
    /// `U&"f" UESCAPE '!' (` has a `(` after its name.
    #[inline]
    pub fn next_is(&self, mark: Mark) -> bool {
        self.next_mark() == Some(mark)
    }

    /// Whether the next tokens match `phrase`, in the notation of `Cursor::eat`.
    pub fn next_matches(&self, phrase: &str) -> bool {
        match_phrase(phrase, self.text(), self.window.tokens()).is_some()
    }

    /// The word that the next token spells.
    #[inline]
    pub fn next_word(&self) -> Word {
        self.window.word_at(0)
    }

    #[inline]
    pub(super) fn next_kind(&self) -> Option<Kind> {
        self.peek().map(Token::kind)
    }

    #[inline]
    pub(super) fn next_mark(&self) -> Option<Mark> {
        self.token_at(self.history.rest_of_phrase.token_count() as usize)?.mark()
    }

    /// The token `distance` tokens after the next one.
    #[inline]
    pub(super) fn token_at(&self, distance: usize) -> Option<Token> {
        self.window.token_at(distance)
    }

    /// The mark of the token after the next one.
    pub(super) fn second_mark(&self) -> Option<Mark> {
        self.token_at(1)?.mark()
    }

    /// Whether `token` can be an identifier.
    pub(super) fn is_identifier(&self, token: Token) -> bool {
        match token.kind() {
            Kind::Name | Kind::Keyword => {
                !token.is_reserved() && !Word::spelled_by(token, self.text()).is_always_reserved()
            }
            Kind::QuotedName => true,
            Kind::String => self.has_rule(OutlineRules::STRINGS_AS_IDENTIFIERS),
            _ => false,
        }
    }

    pub(super) fn next_is_identifier(&self) -> bool {
        self.peek().is_some_and(|token| self.is_identifier(token))
    }

    /// Whether the current item of a list is its last token.
    #[inline]
    pub(super) fn next_ends_item(&self) -> bool {
        self.peek().is_none_or(ends_item)
    }

    /// Takes the next token as a keyword if it is `word`.
    #[inline]
    pub(super) fn take_word(&mut self, word: Word) -> bool {
        let is_next = self.next_word() == word;
        if is_next {
            self.history.rest_of_phrase = PhraseMatch::of_len(1);
        }
        is_next
    }

    /// Takes the tokens after the current one as keywords, if they match `phrase`.
    pub(super) fn take_phrase(&mut self, phrase: &str) -> bool {
        let matched = match_phrase(phrase, self.text(), self.window.tokens());
        self.history.rest_of_phrase = matched.unwrap_or_default();
        matched.is_some()
    }

    /// As [`take_phrase`](Self::take_phrase), for a phrase of the dialect that starts at `current`.
    #[inline]
    pub(super) fn take_dialect_phrase(&mut self, kind: PhraseKind, current: &Current<'_>) -> bool {
        self.facts.phrases(kind).may_start_with(current.text())
            && self.search_dialect_phrases(kind, current.token)
    }

    /// Takes the phrase of this `kind` that starts with `first`, which is the current token. If
    /// there is none, this also clears any phrase that was taken before.
    #[inline(never)]
    fn search_dialect_phrases(&mut self, kind: PhraseKind, first: Token) -> bool {
        let tokens = std::iter::once(first).chain(self.window.tokens());
        let matched = self.facts.phrases(kind).find(self.text(), tokens);
        self.history.rest_of_phrase = matched.unwrap_or_default().without_first();
        matched.is_some()
    }

    /// Takes one of the dialect's phrases that start no clause, if one begins here. The `JOIN` of
    /// `USE INDEX FOR JOIN` must not start a list of tables, for example.
    ///
    /// Its words can also be identifiers, so the phrase counts only where it cannot be an alias or
    /// a call. That is judged by its length, and by whether a `(` is its second token.
    #[inline]
    pub(super) fn take_inert_phrase(&mut self, current: &Current<'_>) -> bool {
        if !self.take_dialect_phrase(PhraseKind::Inert, current) {
            return false;
        }
        let is_one_word = self.history.rest_of_phrase.token_count() == 0;
        let has_parenthesis_next = self.peek().and_then(Token::mark) == Some(Mark::LeftParen);
        let surely_follows_operand =
            self.level.expect == Expect::Operator && !self.level.is_in_doubt;
        match (is_one_word, has_parenthesis_next) {
            // `MATCH (a) AGAINST ('b')`, and `USE INDEX FOR JOIN`
            (true, true) | (false, false) => self.level.lose_track(),
            // `a OPERATOR(+) b`
            (false, true) if surely_follows_operand => self.level.start_operand(),
            // The alias in `UPDATE t against SET …`, and the call in `xmlexists(a PASSING operator(1))`
            _ => {
                self.drop_phrase();
                return false;
            }
        }
        true
    }

    /// Gives back the phrase that was just taken.
    pub(super) fn drop_phrase(&mut self) {
        self.history.rest_of_phrase = PhraseMatch::default();
    }

    /// `IF EXISTS` or `IF NOT EXISTS`
    #[inline]
    pub(super) fn take_if_exists(&mut self, current: &Current<'_>) -> bool {
        current.word == Word::If && self.take_phrase("[NOT] EXISTS")
    }

    /// Takes the tokens that the server's parser reads as a part of a quoted identifier with a
    /// prefix: the `UESCAPE '!'` of `U&"a" UESCAPE '!'`.
    #[inline]
    pub(super) fn take_identifier_suffix(&mut self, current: &Current<'_>) {
        if !current.has_prefixed_quotes() {
            return;
        }
        // The dialect says where the parser's token ends. The tokens up to there are taken like the
        // rest of a phrase, and there are none if it gives no end.
        let step = self.dialect().feed_step(current.token, self.text());
        let end = step.end().unwrap_or_default();
        let count = self.window.tokens().take_while(|token| token.end() <= end).count();
        self.history.rest_of_phrase = PhraseMatch::of_len(count as u32);
    }
}

/// Whether `token` ends an item of a list.
#[inline]
pub(super) fn ends_item(token: Token) -> bool {
    matches!(token.mark(), Some(Mark::Comma | Mark::RightParen | Mark::Semicolon))
}
