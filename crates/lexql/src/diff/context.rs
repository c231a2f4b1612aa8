//! Answers the questions about a token that its neighbours alone cannot. Each answer takes a pass
//! over the statement, which is made only if the question comes up, and only as far as it must.

use lexql_outline::{Clause, Item, LazyOutline, QuotedMeaning};

use super::aliases::{IdentifierStrings, is_lost_identifier};
use super::operands::{Use, UseFinder};
use super::pair::Pair;
use super::patterns::{Pattern, PatternFinder};
use crate::Token;

/// What is known of the current statement, as the `from` side reads it. Tokens must be asked about
/// in their order.
#[derive(Debug, Default)]
pub(super) struct StatementOutline {
    outline: LazyOutline,
    patterns: PatternFinder,
    uses: UseFinder,
    identifier_strings: Option<IdentifierStrings>,
    /// The last string that the outline was asked about, and the answer. A diff asks twice, and
    /// the outline cannot go back to the token before it.
    last_string: Option<(Token, bool)>,
}

impl StatementOutline {
    /// Forgets the statement, to start on another.
    pub(super) fn clear(&mut self) {
        self.outline.clear();
        self.patterns = PatternFinder::default();
        self.uses = UseFinder::default();
        self.identifier_strings = None;
        self.last_string = None;
    }

    /// Returns the role and the clause of the significant token `token`.
    pub(super) fn item(&mut self, pair: Pair<'_>, token: Token) -> Option<Item> {
        self.outline.item_of(pair.from, pair.text, token)
    }

    /// Whether the quoted identifier `token` is a string on the `from` side and would not be one on
    /// the `to` side. SQLite reads `"a"` as a string where it is no column, as in `VALUES ("a")`.
    #[inline]
    pub(super) fn is_string_only_in_from(&mut self, pair: Pair<'_>, token: Token) -> bool {
        !pair.to.usage().outline().names_fall_back_to_strings
            && self.outline.quoted_meaning(pair.from, pair.text, token) == QuotedMeaning::String
    }

    /// Whether `string` stands for an identifier, and only the `from` side accepts that.
    pub(super) fn is_identifier_only_in_from(
        &mut self,
        pair: Pair<'_>,
        previous: Option<Token>,
        string: Token,
    ) -> bool {
        let candidates =
            *self.identifier_strings.get_or_insert_with(|| IdentifierStrings::of(pair));
        if !candidates.may_include(previous, string) {
            return false;
        }
        if let Some((last, answer)) = self.last_string
            && last == string
        {
            return answer;
        }
        let previous = previous.and_then(|previous| self.item(pair, previous));
        let item = self.item(pair, string);
        let before_list = || self.uses.before_list_of(pair, string);
        let answer = item
            .is_some_and(|item| is_lost_identifier(pair, candidates, previous, &item, before_list));
        self.last_string = Some((string, answer));
        answer
    }

    /// Returns the `LIKE` pattern that `token` is a part of.
    pub(super) fn pattern_around(&mut self, pair: Pair<'_>, token: Token) -> Option<Pattern> {
        self.patterns.pattern_around(pair, token)
    }

    /// Finds the use of the literal that starts with the token `first` and ends at `end`. It never
    /// returns [`Use::AfterEquals`].
    pub(super) fn use_of(&mut self, pair: Pair<'_>, first: Token, end: usize) -> Use {
        match self.uses.use_of(pair, first, end) {
            Use::AfterEquals => match self.item(pair, first).map(|item| item.clause) {
                Some(Clause::Set) => Use::Bytes,
                _ => Use::Compared,
            },
            found => found,
        }
    }
}
