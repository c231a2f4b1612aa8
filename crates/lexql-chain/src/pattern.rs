//! The parts that rules are made of.

use std::fmt;
use std::sync::Arc;

use lexql_core::{Kind, Mark, Token};

type Predicate = dyn Fn(Token, &[u8]) -> bool + Send + Sync;

/// A test of one token.
#[derive(Clone)]
pub(crate) enum Terminal {
    Keyword(String),
    Word(String),
    Mark(Mark),
    Kind(Kind),
    Predicate(String, Arc<Predicate>),
}

impl Terminal {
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

    /// How an error names it.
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

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Token(Terminal),
    Rule(String),
    Sequence(Vec<Pattern>),
    Alternatives(Vec<Pattern>),
    Many(Box<Pattern>),
    Capture(String, Box<Pattern>),
}

/// A part of a rule. Where there is a choice, earlier alternatives and longer repetitions are
/// tried first.
#[derive(Clone, Debug)]
#[must_use]
pub struct Pattern(pub(crate) Part);

impl Pattern {
    /// This, or nothing.
    pub fn optional(self) -> Self {
        alt([self, seq([])])
    }

    /// This, any number of times.
    pub fn zero_or_more(self) -> Self {
        Self(Part::Many(Box::new(self)))
    }

    /// This, at least once.
    pub fn one_or_more(self) -> Self {
        seq([self.clone(), self.zero_or_more()])
    }

    /// This, at least once, with `separator` between.
    pub fn separated_by(self, separator: Self) -> Self {
        seq([self.clone(), seq([separator, self]).zero_or_more()])
    }

    /// Makes a [`Node`](crate::Node) of what this matches. Nothing else does.
    pub fn capture(self, name: &str) -> Self {
        Self(Part::Capture(name.to_owned(), Box::new(self)))
    }
}

/// A keyword token that spells `word`, in any case.
pub fn keyword(word: &str) -> Pattern {
    Pattern(Part::Token(Terminal::Keyword(word.to_ascii_uppercase())))
}

/// A keyword or bare name that spells `word`: for words that not every dialect has as keywords.
pub fn word(word: &str) -> Pattern {
    Pattern(Part::Token(Terminal::Word(word.to_ascii_uppercase())))
}

/// An operator or punctuation mark.
pub fn mark(mark: Mark) -> Pattern {
    Pattern(Part::Token(Terminal::Mark(mark)))
}

/// Any token of this kind.
pub fn kind(kind: Kind) -> Pattern {
    Pattern(Part::Token(Terminal::Kind(kind)))
}

/// A token that `accepts` takes, given the token and its text. Errors call it `label`.
pub fn predicate(
    label: &str,
    accepts: impl Fn(Token, &[u8]) -> bool + Send + Sync + 'static,
) -> Pattern {
    Pattern(Part::Token(Terminal::Predicate(label.to_owned(), Arc::new(accepts))))
}

/// The rule of this name, which may be the current one or be defined later. It is expanded only
/// when the matcher reaches it.
pub fn rule(name: &str) -> Pattern {
    Pattern(Part::Rule(name.to_owned()))
}

/// The parts one after another. With no parts, it matches without taking a token.
pub fn seq(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern(Part::Sequence(parts.into_iter().collect()))
}

/// One of the parts. With no parts, it never matches.
pub fn alt(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern(Part::Alternatives(parts.into_iter().collect()))
}
