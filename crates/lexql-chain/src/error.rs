//! Why a grammar or a match failed.

use std::fmt;
use std::ops::Range;

/// Why rules make no grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GrammarError {
    /// This rule is named but not defined.
    UnknownRule(String),
    /// This rule is defined twice.
    DuplicateRule(String),
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownRule(name) => write!(f, "no rule is named `{name}`"),
            Self::DuplicateRule(name) => write!(f, "the rule `{name}` is defined twice"),
        }
    }
}

impl std::error::Error for GrammarError {}

/// Why tokens were not matched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchError {
    /// They are not in the grammar's language.
    Mismatch(Mismatch),
    /// The matcher gave up.
    #[non_exhaustive]
    OutOfSteps {
        /// The steps that it was allowed.
        budget: u32,
    },
}

impl fmt::Display for MatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(mismatch) => write!(f, "at byte {}: {mismatch}", mismatch.span.start),
            Self::OutOfSteps { budget } => {
                write!(f, "the match needs more than its budget of {budget} steps")
            }
        }
    }
}

impl std::error::Error for MatchError {}

/// The furthest place that the matcher reached, and what it expected there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub(crate) token_index: usize,
    pub(crate) span: Range<usize>,
    pub(crate) expected: Vec<String>,
    pub(crate) could_end: bool,
}

impl Mismatch {
    /// The index of the token that did not fit, or the count of tokens if they ended too early.
    pub fn token_index(&self) -> usize {
        self.token_index
    }

    /// That token's bytes, or the empty span after the last token.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The tokens that would have fitted, sorted: words in upper case, marks in backticks, kinds
    /// by name and predicates by label.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// Whether the end of the input would have fitted too.
    pub fn could_end(&self) -> bool {
        self.could_end
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = self.could_end.then_some("the end");
        let choices: Vec<&str> = self.expected.iter().map(String::as_str).chain(end).collect();
        match &choices[..] {
            [] => f.write_str("nothing can match here"),
            [only] => write!(f, "expected {only}"),
            [others @ .., last] => write!(f, "expected {} or {last}", others.join(", ")),
        }
    }
}
