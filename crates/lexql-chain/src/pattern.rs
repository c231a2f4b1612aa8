//! The patterns that rules are made of. `ORDER BY a, b`, for example, is matched by
//! `seq([keyword("ORDER"), keyword("BY"), kind(Kind::Name).separated_by(mark(Mark::Comma))])`.

use std::fmt;
use std::sync::Arc;

use lexql_core::{Kind, Mark, Token};

type Predicate = dyn Fn(Token, &[u8]) -> bool + Send + Sync;

/// A test of one token. The public function of the same name describes each variant.
#[derive(Clone)]
pub(crate) enum Terminal {
    Keyword(String),
    Word(String),
    Mark(Mark),
    Kind(Kind),
    Predicate(String, Arc<Predicate>),
}

impl Terminal {
    /// Whether `token`, which was read from `input`, passes the test.
    #[inline]
    pub(crate) fn accepts(&self, token: Token, input: &[u8]) -> bool {
        match self {
            Self::Keyword(word) => token.kind() == Kind::Keyword && token.is_word(input, word),
            Self::Word(word) => token.is_word(input, word),
            Self::Mark(mark) => token.mark() == Some(*mark),
            Self::Kind(kind) => token.kind() == *kind,
            Self::Predicate(_, accepts) => accepts(token, token.text(input)),
        }
    }

    /// What an error message calls the tokens that pass the test.
    pub(crate) fn label(&self) -> String {
        match self {
            Self::Keyword(label) | Self::Word(label) | Self::Predicate(label, _) => label.clone(),
            Self::Mark(mark) => format!("`{mark}`"),
            Self::Kind(kind) => kind.name().replace('_', " "),
        }
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label())
    }
}

/// The forms that a [`Pattern`] can have.
#[derive(Clone, Debug)]
pub(crate) enum Part {
    Token(Terminal),
    Rule(String),
    Sequence(Vec<Pattern>),
    Alternatives(Vec<Pattern>),
    Repetition(Box<Pattern>),
    Capture(String, Box<Pattern>),
}

/// A part of a rule. Where there is a choice, earlier alternatives and longer repetitions are
/// tried first.
#[derive(Clone, Debug)]
#[must_use]
pub struct Pattern(pub(crate) Part);

impl Pattern {
    /// Matches this pattern, or nothing.
    pub fn optional(self) -> Self {
        alt([self, seq([])])
    }

    /// Matches this pattern any number of times.
    pub fn zero_or_more(self) -> Self {
        Self(Part::Repetition(Box::new(self)))
    }

    /// Matches this pattern at least once.
    pub fn one_or_more(self) -> Self {
        seq([self.clone(), self.zero_or_more()])
    }

    /// Matches this pattern at least once, with `separator` between the matches, as in `a, b, c`.
    pub fn separated_by(self, separator: Self) -> Self {
        seq([self.clone(), seq([separator, self]).zero_or_more()])
    }

    /// Records what this pattern matches as a [`Node`](crate::Node) with this name. Only captures
    /// appear in the tree, so a rule does not unless it is captured.
    pub fn capture(self, name: &str) -> Self {
        Self(Part::Capture(name.to_owned(), Box::new(self)))
    }
}

/// Matches a keyword token that spells `word`, ignoring ASCII case.
pub fn keyword(word: &str) -> Pattern {
    Pattern(Part::Token(Terminal::Keyword(word.to_ascii_uppercase())))
}

/// Matches a keyword or an unquoted identifier that spells `word`, ignoring ASCII case. Use it for
/// a word that is not a keyword in every dialect.
pub fn word(word: &str) -> Pattern {
    Pattern(Part::Token(Terminal::Word(word.to_ascii_uppercase())))
}

/// Matches an operator or punctuation.
#[doc(alias = "operator", alias = "punctuation")]
pub fn mark(mark: Mark) -> Pattern {
    Pattern(Part::Token(Terminal::Mark(mark)))
}

/// Matches any token of this kind.
pub fn kind(kind: Kind) -> Pattern {
    Pattern(Part::Token(Terminal::Kind(kind)))
}

/// Matches a token for which `accepts` returns true, given the token and its text. Error messages
/// call such a token `label`.
pub fn predicate(
    label: &str,
    accepts: impl Fn(Token, &[u8]) -> bool + Send + Sync + 'static,
) -> Pattern {
    Pattern(Part::Token(Terminal::Predicate(label.to_owned(), Arc::new(accepts))))
}

/// Matches the rule that has this name. That can be the current rule or one that is defined later,
/// because it is expanded only when the matcher reaches it.
pub fn rule(name: &str) -> Pattern {
    Pattern(Part::Rule(name.to_owned()))
}

/// Matches the parts one after another. With no parts, it matches without consuming a token.
pub fn seq(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern(Part::Sequence(parts.into_iter().collect()))
}

/// Matches one of the parts, and prefers earlier ones. With no parts, it never matches.
pub fn alt(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern(Part::Alternatives(parts.into_iter().collect()))
}
