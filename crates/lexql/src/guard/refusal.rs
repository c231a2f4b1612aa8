//! Why a query is not known to be read-only.

use std::fmt;
use std::ops::Range;

/// The rule that a query breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// Something follows its `;`.
    SecondStatement,
    /// It has a fault or a warning.
    FlawedToken,
    /// It has a hint, a version comment, or other text that some version of the server reads as code.
    HiddenCode,
    /// It, or a part of its `WITH`, is no query. That includes empty text.
    NotAQuery,
    /// Its brackets do not pair, or its `WITH` cannot be followed.
    Malformed,
    /// It has `INTO`.
    Into,
    /// It has a locking clause.
    Locking,
    /// It has `:=`.
    Assignment,
    /// It takes a value from a sequence.
    Sequence,
    /// It calls a function that is not known to be harmless, or names something that acts as one.
    Function,
    /// It nests parentheses more than 1,000 deep, so it cannot be checked.
    TooDeep,
}

impl Reason {
    /// The lasting name of this cause, such as `second-statement`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::SecondStatement => "second-statement",
            Self::FlawedToken => "flawed-token",
            Self::HiddenCode => "hidden-code",
            Self::NotAQuery => "not-a-query",
            Self::Malformed => "malformed",
            Self::Into => "into",
            Self::Locking => "locking",
            Self::Assignment => "assignment",
            Self::Sequence => "sequence",
            Self::Function => "function",
            Self::TooDeep => "too-deep",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SecondStatement => "this starts a second statement",
            Self::FlawedToken => "the server refuses this, or reads it other than it looks",
            Self::HiddenCode => "this can hide code, or change how the query is run",
            Self::NotAQuery => "this is no query",
            Self::Malformed => "the statement cannot be followed from here on",
            Self::Into => "INTO stores the result",
            Self::Locking => "this takes locks",
            Self::Assignment => "this sets a variable",
            Self::Sequence => "this takes a value from a sequence",
            Self::Function => "this is no built-in function that is known to be harmless",
            Self::TooDeep => "this nests parentheses more than 1,000 deep, so it cannot be checked",
        })
    }
}

/// The first thing that keeps a query from [passing](super::ReadOnly). It holds none of its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(super) reason: Reason,
    pub(super) span: Range<usize>,
}

impl Refusal {
    /// The rule that is broken.
    pub const fn reason(&self) -> Reason {
        self.reason
    }

    /// The bytes that break it. Where something is missing, they are none at the query's end.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "not read-only at byte {}: {}", self.span.start, self.reason)
    }
}

impl std::error::Error for Refusal {}
