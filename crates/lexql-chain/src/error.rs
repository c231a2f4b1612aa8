//! The errors from building a grammar and from matching tokens against one.

use std::fmt;
use std::ops::Range;

/// The reason why a set of rules cannot be compiled into a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GrammarError {
    /// This rule is referred to, but not defined.
    UnknownRule(String),
    /// This rule is defined twice.
    DuplicateRule(String),
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownRule(name) => {
                write!(f, "no rule is named `{name}`; define it, or correct the name")
            }
            Self::DuplicateRule(name) => {
                write!(f, "the rule `{name}` is defined twice; combine the two with `alt`")
            }
        }
    }
}

impl std::error::Error for GrammarError {}

/// The reason why tokens were not matched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchError {
    /// The tokens do not fit the grammar.
    #[doc(alias = "syntax error")]
    Mismatch(Mismatch),
    /// The matcher gave up, because its [budget](crate::Matcher::with_step_budget) ran out.
    #[non_exhaustive]
    OutOfSteps {
        /// The number of steps that it was allowed.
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

/// A syntax error: the furthest position that the matcher reached, and what it expected there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub(crate) token_index: usize,
    pub(crate) span: Range<usize>,
    pub(crate) expected: Vec<String>,
    pub(crate) could_end: bool,
}

impl Mismatch {
    /// Returns the index of the token that did not fit, or the number of tokens if they ended too
    /// early.
    pub fn token_index(&self) -> usize {
        self.token_index
    }

    /// Returns the range of bytes of that token, or else the empty range after the last token.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Returns a sorted list of the tokens that would have fitted. Words are in upper case,
    /// operators and punctuation are in backticks, kinds have their names, and predicates have
    /// their labels.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// Returns whether the end of the input would have fitted too.
    pub fn could_end(&self) -> bool {
        self.could_end
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut choices: Vec<&str> = self.expected.iter().map(String::as_str).collect();
        if self.could_end {
            choices.push("the end");
        }
        match &choices[..] {
            [] => f.write_str("nothing can match here"),
            [only] => write!(f, "expected {only}"),
            [others @ .., last] => write!(f, "expected {} or {last}", others.join(", ")),
        }
    }
}
