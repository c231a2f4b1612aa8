//! What changes in a token that both sides cut alike, where the words around it decide. A diff and
//! a fix both ask here, so they agree.

use lexql_core::{Syntax, Usage};
use lexql_keywords::KeywordFlags;

use super::class::Class;
use super::words::{Label, Pair, Words};
use crate::guard::quoted_values::Expected;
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
    let before = pair.word(before);
    (before.is("AS") || before.mark() == Some(Mark::Dot))
        && loses_labels(pair.from.usage(), pair.to.usage())
}

pub(super) fn escapes_in_patterns(dialect: &dyn Dialect) -> bool {
    dialect.usage().diff().escapes_in_patterns(dialect.syntax())
}

impl Words {
    /// For a bare word that `from` reads as `a` and `to` as `b`, after the significant token `before`.
    pub(super) fn judge_word(
        &mut self,
        pair: Pair<'_>,
        before: Option<Token>,
        a: Token,
        b: Token,
    ) -> Option<Change> {
        let Pair { from, to, text } = pair;
        let (word, next) = (a.text(text), || pair.word(pair.after(a).next()));
        let is_upgrade = from.usage().diff().is_same_server(to.usage().diff())
            && from.version_number() < to.version_number();
        if (from.syntax() ^ to.syntax()).contains(Syntax::HIGH_NOT_PRECEDENCE)
            && b.kind() == Kind::Keyword
            && a.is_word(text, "NOT")
        {
            let is_phrase = |usage: &Usage| usage.diff().is_not_phrase(next().text);
            let is_operator =
                !pair.word(before).is("IS") && !is_phrase(from.usage()) && !is_phrase(to.usage());
            is_operator.then_some(Change::Precedence)
        } else if b.is_reserved() && (!a.is_reserved() || may_be_label(pair, before)) {
            let part = self.part(pair, a);
            (part.is_name
                && !part.label.is_some_and(|label| match label {
                    Label::Marked => to.usage().outline().has_free_labels(),
                    Label::Bare => to.usage().outline().is_bare_label(word),
                }))
            .then_some(Change::Reserved)
        } else if b.kind() != Kind::Name {
            None
        } else if may_be_spaced_call(text, a)
            && is_function_keyword(to, word)
            && next().mark() == Some(Mark::LeftParen)
        {
            let name = String::from_utf8_lossy(word).to_ascii_lowercase();
            let was_call = a.kind() == Kind::Keyword || !is_function_keyword(from, word);
            let is_lost = was_call
                && !to.usage().guards().is_harmless_call(&name, false, to.version_number());
            let part = self.part(pair, a);
            (is_lost && part.starts_operand() && part.label.is_none()).then_some(Change::SpacedCall)
        } else if a.kind() != Kind::Keyword || to.keywords().lookup(word).is_some() {
            None
        } else if from.usage().outline().operator_word(word).is_some() {
            let part = self.part(pair, a);
            (part.follows_operand() && !part.is_name).then_some(Change::LostOperator)
        } else {
            (is_upgrade && !self.part(pair, a).is_name).then_some(Change::Dropped)
        }
    }

    /// Whether `from` takes the quoted name `a` for a string, or may.
    pub(super) fn expected(&mut self, pair: Pair<'_>, a: Token) -> Expected {
        let may_be_string = pair.from.usage().outline().names_fall_back_to_strings
            && a.text(pair.text).starts_with(b"\"");
        if may_be_string { self.part(pair, a).expected } else { Expected::Name }
    }
}

/// For a string of `from`, after the significant token `before`.
pub(super) fn judge_string(pair: Pair<'_>, before: Option<Token>, a: Token) -> Option<Change> {
    let Pair { from, to, text } = pair;
    let before = pair.word(before);
    if before.kind() == Some(Kind::String)
        && from.usage().diff().joins_strings() != to.usage().diff().joins_strings()
    {
        return Some(Change::Joined);
    }
    let is_changed = before.is("LIKE")
        && escapes_in_patterns(from) != escapes_in_patterns(to)
        && a.value(from, text).is_some_and(|value| backslashes(from, &value).next().is_some())
        && !pair.word(pair.after(a).next()).is("ESCAPE");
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
