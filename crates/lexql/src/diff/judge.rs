//! What changes in a token that both sides cut alike, where the words around it decide. A diff and
//! a fix both ask here, so they agree.

use lexql_core::{Syntax, Usage};
use lexql_keywords::KeywordFlags;
use lexql_outline::Role;

use super::class::Class;
use super::words::{Pair, Words, is_free_label, is_identifier};
use crate::{Dialect, Kind, Mark, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// It is used as a name, and `to` reserves it.
    Reserved,
    /// `NOT` binds differently.
    Precedence,
    /// A keyword at work that a later version does not have.
    Dropped,
    /// A function that `to` takes for a plain name, because its bracket stands apart.
    SpacedCall,
    /// An operator word that `to` lacks.
    LostOperator,
    /// A pattern of `LIKE` whose backslashes escape on one side alone.
    Pattern,
    /// The second of two strings that one side alone joins.
    Joined,
}

impl Change {
    pub(super) fn class(self) -> Class {
        match self {
            Self::Reserved => Class::Reserved,
            Self::Precedence => Class::Operator,
            Self::Dropped | Self::SpacedCall | Self::LostOperator => Class::Kind,
            Self::Pattern | Self::Joined => Class::Value,
        }
    }
}

fn is_function_keyword(dialect: &dyn Dialect, word: &[u8]) -> bool {
    dialect
        .keywords()
        .lookup(word)
        .is_some_and(|keyword| keyword.flags().contains(KeywordFlags::FUNCTION))
}

/// Whether a blank between a word and a bracket can matter. It is a quick test, and says yes too often.
#[inline]
pub(super) fn may_be_spaced_call(text: &[u8], word: Token) -> bool {
    matches!(
        text.get(word.end()..),
        Some(
            [b' ' | b'\t' | b'\r' | b'\n', b'(' | b' ' | b'\t' | b'\r' | b'\n', ..]
                | [b'/', b'*', ..]
        )
    )
}

/// Whether only `from` allows any word after a `.` or `AS`.
pub(super) fn loses_labels(from: &Usage, to: &Usage) -> bool {
    from.outline().has_free_labels() && !to.outline().has_free_labels()
}

fn may_be_label(pair: Pair<'_>, before: Option<Token>) -> bool {
    let follows_dot = before.and_then(Token::mark) == Some(Mark::Dot);
    (follows_dot || pair.is_word(before, "AS")) && loses_labels(pair.from.usage(), pair.to.usage())
}

pub(super) fn escapes_in_patterns(dialect: &dyn Dialect) -> bool {
    dialect.usage().diff().escapes_in_patterns(dialect.syntax())
}

impl Words {
    /// What changes in an unquoted word that one side reads as `from_token` and the other as
    /// `to_token`. `before` is the significant token before it.
    pub(super) fn judge_word(
        &mut self,
        pair: Pair<'_>,
        before: Option<Token>,
        from_token: Token,
        to_token: Token,
    ) -> Option<Change> {
        let Pair { from, to, text } = pair;
        let word = from_token.text(text);
        let has_other_precedence =
            (from.syntax() ^ to.syntax()).contains(Syntax::HIGH_NOT_PRECEDENCE);
        if has_other_precedence
            && to_token.kind() == Kind::Keyword
            && from_token.is_word(text, "NOT")
        {
            return is_not_operator(pair, before, from_token).then_some(Change::Precedence);
        }
        if to_token.is_reserved() && (!from_token.is_reserved() || may_be_label(pair, before)) {
            let item = self.item(pair, from_token)?;
            let needs_quotes = is_identifier(pair, &item) && !is_free_label(pair, &item, before);
            return needs_quotes.then_some(Change::Reserved);
        }
        if to_token.kind() != Kind::Name {
            return None;
        }
        if may_be_spaced_call(text, from_token) && is_function_keyword(to, word) {
            return self.judge_spaced_call(pair, from_token);
        }
        if from_token.kind() == Kind::Keyword && to.keywords().lookup(word).is_none() {
            return self.judge_lost_keyword(pair, from_token);
        }
        None
    }

    /// In MySQL, `count (a)` calls a stored function, and only `count(a)` the built-in one.
    fn judge_spaced_call(&mut self, pair: Pair<'_>, token: Token) -> Option<Change> {
        let Pair { from, to, text } = pair;
        if pair.after(token).next()?.mark() != Some(Mark::LeftParen) {
            return None;
        }
        let name = String::from_utf8_lossy(token.text(text)).to_ascii_lowercase();
        let was_built_in =
            token.kind() == Kind::Keyword || !is_function_keyword(from, token.text(text));
        if !was_built_in || to.usage().guards().is_harmless_call(&name, false, to.version_number())
        {
            return None;
        }
        let item = self.item(pair, token)?;
        (item.is_call() && !item.follows_dot).then_some(Change::SpacedCall)
    }

    /// For a keyword of `from` that `to` does not have at all.
    fn judge_lost_keyword(&mut self, pair: Pair<'_>, token: Token) -> Option<Change> {
        let Pair { from, to, text } = pair;
        if from.usage().outline().operator_word(token.text(text)).is_some() {
            return (self.item(pair, token)?.role == Role::Operator)
                .then_some(Change::LostOperator);
        }
        let is_upgrade = from.usage().diff().is_same_server(to.usage().diff())
            && from.version_number() < to.version_number();
        (is_upgrade && !is_identifier(pair, &self.item(pair, token)?)).then_some(Change::Dropped)
    }
}

/// Whether the `NOT` of `token` stands before an operand, unlike those of `IS NOT` and `NOT IN`.
fn is_not_operator(pair: Pair<'_>, before: Option<Token>, token: Token) -> bool {
    let next = pair.after(token).next().map_or(&[][..], |next| next.text(pair.text));
    let is_phrase = |side: &dyn Dialect| side.usage().diff().is_not_phrase(next);
    !pair.is_word(before, "IS") && !is_phrase(pair.from) && !is_phrase(pair.to)
}

/// What changes in the `string` of `from`. `before` is the significant token before it.
pub(super) fn judge_string(pair: Pair<'_>, before: Option<Token>, string: Token) -> Option<Change> {
    let Pair { from, to, text } = pair;
    if before.map(Token::kind) == Some(Kind::String)
        && from.usage().diff().joins_strings() != to.usage().diff().joins_strings()
    {
        return Some(Change::Joined);
    }
    let is_changed = pair.is_word(before, "LIKE")
        && escapes_in_patterns(from) != escapes_in_patterns(to)
        && string.value(from, text).is_some_and(|value| backslashes(from, &value).next().is_some())
        && !pair.is_word(pair.after(string).next(), "ESCAPE");
    is_changed.then_some(Change::Pattern)
}

/// The offset of each backslash in a value that is a character of its own.
pub(super) fn backslashes(dialect: &dyn Dialect, value: &[u8]) -> impl Iterator<Item = usize> {
    let is_utf8 = dialect.syntax().contains(Syntax::UTF8_VALUES);
    let next = move |&at: &usize| {
        Some(at + if is_utf8 { 1 } else { dialect.classes().char_len(value.get(at..)?) })
    };
    std::iter::successors(Some(0), next)
        .take_while(|&at| at < value.len())
        .filter(|&at| value[at] == b'\\')
}
