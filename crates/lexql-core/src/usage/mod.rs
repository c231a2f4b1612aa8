//! What lexql must know about a dialect beyond its tokens, such as that `STRAIGHT_JOIN` joins two
//! tables. There is a file for each job that reads a part of it.

mod diff;
mod guards;
mod outline;
mod phrases;
mod quoting;

pub use diff::DiffFacts;
pub use guards::GuardFacts;
pub use outline::{OutlineFacts, OutlineRules};
pub use phrases::PhraseKind;
pub use quoting::QuotingFacts;

/// How a dialect's statements differ from standard SQL.
///
/// The lexer does not need this. The jobs on top of it do: to find a statement's tables, to check
/// that a query is read-only, to quote a value, and to compare two dialects. Each `with_` method
/// states one fact, such as that `TOP` stands before an operand, or that `[a]` quotes an
/// identifier.
///
/// Build it once, in a `static`, and return it from [`Dialect::usage`](crate::Dialect::usage). A
/// dialect that says nothing gets standard SQL.
///
/// In a list of words, the words are separated by whitespace and their case is ignored.
///
/// ```
/// use lexql::dialect::{OutlineRules, PhraseKind, Usage};
///
/// static USAGE: Usage = Usage::new()
///     .with_name_quotes("[]")
///     .with_prefix_words("TOP")
///     .with_phrases(PhraseKind::Join, &["CROSS|OUTER APPLY"])
///     .with_outline_rules(OutlineRules::SELECT_INTO_CREATES_TABLE);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Usage {
    outline: OutlineFacts,
    quoting: QuotingFacts,
    guards: GuardFacts,
    diff: DiffFacts,
}

impl Usage {
    /// Starts from standard SQL: identifiers are quoted with `"`, and no function is known to be
    /// harmless.
    pub const fn new() -> Self {
        Self {
            outline: OutlineFacts::STANDARD,
            quoting: QuotingFacts::STANDARD,
            guards: GuardFacts::STANDARD,
            diff: DiffFacts::STANDARD,
        }
    }

    /// What the outline reads.
    #[doc(hidden)]
    #[inline]
    pub const fn outline(&self) -> &OutlineFacts {
        &self.outline
    }

    /// What quoting and fixes read.
    #[doc(hidden)]
    #[inline]
    pub const fn quoting(&self) -> &QuotingFacts {
        &self.quoting
    }

    /// What the read-only check reads.
    #[doc(hidden)]
    #[inline]
    pub const fn guards(&self) -> &GuardFacts {
        &self.guards
    }

    /// What diffs read.
    #[doc(hidden)]
    #[inline]
    pub const fn diff(&self) -> &DiffFacts {
        &self.diff
    }

    /// Whether both dialects have the [same client](Self::with_client).
    #[doc(hidden)]
    pub fn is_same_client(&self, other: &Self) -> bool {
        // A client that has no name is shared only by dialects that are alike in everything.
        self.diff.client == other.diff.client && (!self.diff.client.is_empty() || self == other)
    }
}

impl Default for Usage {
    fn default() -> Self {
        Self::new()
    }
}
