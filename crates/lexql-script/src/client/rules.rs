//! The part of a client's rules that is data.

use lexql_core::internal::AsciiSet;

/// Where the scanner stops for a [`Client`](super::Client). Quotes and comments need no rule:
/// they come from the dialect's class map and syntax.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ClientRules {
    pub(crate) stops: AsciiSet,
    pub(crate) prefixes: Option<AsciiSet>,
    pub(crate) asks_lexer: bool,
    pub(crate) enters_version_comments: bool,
    pub(crate) counts_parentheses: bool,
}

impl ClientRules {
    /// Each `;` token ends a statement.
    #[inline]
    pub const fn new() -> Self {
        Self {
            stops: AsciiSet::of(b""),
            prefixes: None,
            asks_lexer: true,
            enters_version_comments: false,
            counts_parentheses: false,
        }
    }

    /// The client is asked at these ASCII bytes too.
    #[inline]
    pub const fn with_stops(self, bytes: &[u8]) -> Self {
        Self { stops: self.stops.union(AsciiSet::of(bytes)), ..self }
    }

    /// The client is asked at a `'` that directly follows one of these ASCII bytes.
    pub const fn with_string_prefixes(self, bytes: &[u8]) -> Self {
        Self { prefixes: Some(AsciiSet::of(bytes)), ..self }
    }

    /// The client itself answers for dollar quotes, parameters and the dialect's own states, where
    /// they can hide a terminator. Otherwise the scanner lexes up to each, which is slower.
    pub const fn without_lexer(self) -> Self {
        Self { asks_lexer: false, ..self }
    }

    /// The inside of a version comment is code, whatever its version.
    pub const fn with_version_comments_as_code(self) -> Self {
        Self { enters_version_comments: true, ..self }
    }

    /// No terminator counts inside parentheses.
    pub const fn with_parentheses(self) -> Self {
        Self { counts_parentheses: true, ..self }
    }
}

impl Default for ClientRules {
    fn default() -> Self {
        Self::new()
    }
}
