//! The error of the read-only check: the rule that a query breaks, and where it does.

use std::fmt;
use std::ops::Range;

/// The rule that a query breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// A token follows the `;` that ends the query.
    SecondStatement,
    /// A token has a lexical error or a warning.
    FlawedToken,
    /// It has a hint, a version comment, or other text that some version of the server reads as code.
    HiddenCode,
    /// The statement, or one of its CTEs, is not a query. That includes empty text.
    NotAQuery,
    /// Its parentheses are unbalanced, or its `WITH` clause is malformed.
    Malformed,
    /// It has `INTO`.
    Into,
    /// It has a locking clause.
    Locking,
    /// It has `:=`.
    Assignment,
    /// It takes a value from a sequence.
    Sequence,
    /// It calls a function that is not known to be harmless, or has an identifier that acts as a
    /// call.
    Function,
    /// It nests parentheses more than 1,000 deep, so it cannot be checked.
    TooDeep,
}

impl Reason {
    /// The stable code of this reason, such as `second-statement`.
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
            Self::FlawedToken => {
                "the server would refuse this token, or drop a part of it; correct it"
            }
            Self::HiddenCode => "this can hide code or change how the query runs; remove it",
            Self::NotAQuery => "expected a query, such as SELECT",
            Self::Malformed => "the parentheses are unbalanced, or the WITH clause is malformed",
            Self::Into => "INTO stores the result; remove the clause",
            Self::Locking => "this clause locks rows; remove it",
            Self::Assignment => "this sets a variable",
            Self::Sequence => "this takes a value from a sequence",
            Self::Function => "this function is not a built-in that is known to be harmless",
            Self::TooDeep => "this nests parentheses more than 1,000 deep, so it cannot be checked",
        })
    }
}

/// The first reason why a query fails the [read-only check](super::ReadOnly). It holds none of the
/// query's text.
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

    /// The bytes of the query that break the rule. If the query ends too early, this is an empty
    /// span at its end.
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
