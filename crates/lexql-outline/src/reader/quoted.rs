//! Where `"a"` may be a string, in a dialect that reads it as one if no column has that name.
//!
//! Redaction rests on this, and logs hold queries that are truncated or invalid. So it goes by the
//! word or operator before `"a"`, whatever role that has.

use lexql_core::internal::TokenSet;
use lexql_core::{Kind, Mark};

use super::level::QuotedTracker;
use super::outline::{Current, Outline};
use crate::{Clause, QuotedMeaning, Role, Word};

static ROW_PUNCTUATION: TokenSet =
    TokenSet::of(&[], &[Mark::LeftParen, Mark::RightParen, Mark::Comma]);

impl Outline<'_> {
    /// Takes note of `current`, which has just been read, and returns what it means if it is `"a"`.
    ///
    /// The meanings are ordered: identifier, either, string. So `max` takes the stronger evidence
    /// of a string, from the token before or from the parentheses around, and `min` weakens it to
    /// "either".
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn track_quoted(
        &mut self,
        current: &Current<'_>,
        role: Role,
        clause: Clause,
    ) -> QuotedMeaning {
        let tracker = self.history.quoted.unwrap_or_default();
        // `here` is the meaning at the current token, and `next` that at the token after it.
        let here = match clause {
            Clause::TooDeep => QuotedMeaning::Either,
            _ => tracker.next.max(self.level.quoted.everywhere),
        };
        let next = match current.token.mark() {
            _ if clause == Clause::TooDeep => QuotedMeaning::Identifier,
            Some(Mark::Dot) => QuotedMeaning::Identifier,
            Some(mark) => self.meaning_after_mark(mark, tracker),
            None if current.token.kind() == Kind::Keyword => {
                self.meaning_after_word(current, tracker)
            }
            None => QuotedMeaning::Identifier,
        };
        // Only the commas between rows keep `VALUES` going.
        if !ROW_PUNCTUATION.contains(current.token) {
            self.level.quoted.expects_row = current.word == Word::Values;
        }
        let last = tracker.next.min(QuotedMeaning::Either);
        self.history.quoted = Some(QuotedTracker { next, last });

        let is_beside_dot = current.follows_dot || role == Role::Qualifier;
        let may_be_string = current.token.kind() == Kind::QuotedName
            && current.text().starts_with(b"\"")
            && !is_beside_dot;
        if may_be_string { here } else { QuotedMeaning::Identifier }
    }

    /// What `"a"` would mean after this operator or punctuation. In `b = "a"` it may be a string. A
    /// sign passes on the meaning at its own position, and `||` that of its left operand.
    fn meaning_after_mark(&mut self, mark: Mark, tracker: QuotedTracker) -> QuotedMeaning {
        use Mark::*;
        match mark {
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => QuotedMeaning::Either,
            Concat => tracker.last,
            Plus | Minus => tracker.next,
            LeftParen => {
                self.level.quoted.everywhere = self.meaning_in_parentheses(tracker);
                QuotedMeaning::Identifier
            }
            _ => QuotedMeaning::Identifier,
        }
    }

    /// What `"a"` means anywhere in the parentheses that have just opened.
    /// It is a string in a row of `VALUES ("a")`, and may be one in `IN ("a")`. Other parentheses
    /// inherit the meaning at their position, as in `b = ("a")`.
    fn meaning_in_parentheses(&self, tracker: QuotedTracker) -> QuotedMeaning {
        let Some(outer) = self.history.outer_levels.last() else { return tracker.next };
        if outer.quoted.expects_row {
            return QuotedMeaning::String;
        }
        let is_list = self.history.previous.word == Word::In;
        let before = if is_list { QuotedMeaning::Either } else { tracker.next };
        before.max(outer.quoted.everywhere)
    }

    /// What `"a"` would mean after this keyword. It is a string after `DEFAULT`, and may be one
    /// after a comparison such as `LIKE`. A subquery does not inherit the meaning of `IN (…)`.
    fn meaning_after_word(
        &mut self,
        current: &Current<'_>,
        tracker: QuotedTracker,
    ) -> QuotedMeaning {
        let is_comparison = !current.follows_dot && self.is_operator_word(current);
        let level = &mut self.level.quoted;
        match current.word {
            Word::Select => {
                level.everywhere = QuotedMeaning::Identifier;
                QuotedMeaning::Identifier
            }
            Word::Default => QuotedMeaning::String,
            // These continue `IS NOT DISTINCT FROM`.
            Word::Not | Word::Distinct | Word::From => tracker.next.min(QuotedMeaning::Either),
            Word::Between => {
                level.is_in_between = true;
                QuotedMeaning::Either
            }
            Word::And if level.is_in_between => {
                level.is_in_between = false;
                QuotedMeaning::Either
            }
            Word::Is => QuotedMeaning::Either,
            _ if is_comparison => QuotedMeaning::Either,
            _ => QuotedMeaning::Identifier,
        }
    }
}
