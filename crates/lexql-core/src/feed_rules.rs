//! What a dialect says about the [feed](crate::Feed) of tokens from its server's lexer to the
//! parser.

use crate::Fault;

/// How a server limits and ends the [`Feed`](crate::Feed) of tokens to its parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct FeedRules {
    pub(crate) max_len: usize,
    pub(crate) final_semicolon: Option<&'static str>,
}

const GIBIBYTE: usize = 1 << 30;

impl FeedRules {
    /// The default rules: up to 1 GiB of input is read, and only `END_OF_INPUT` is added.
    pub const fn new() -> Self {
        Self { max_len: GIBIBYTE, final_semicolon: None }
    }

    /// Refuses input that is longer than `bytes`.
    pub const fn with_max_len(self, bytes: usize) -> Self {
        Self { max_len: bytes, ..self }
    }

    /// Adds a `;`, as the terminal `name`, to input that does not end with one. SQLite does that.
    pub const fn with_final_semicolon(self, name: &'static str) -> Self {
        Self { final_semicolon: Some(name), ..self }
    }
}

impl Default for FeedRules {
    fn default() -> Self {
        Self::new()
    }
}

/// What a server does with a token on its way from the lexer to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FeedStep(pub(crate) Filtered);

/// The cases of a [`FeedStep`], which its constructors describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filtered {
    Unchanged,
    Terminal { name: &'static str, end: usize },
    Refused(Fault),
}

impl FeedStep {
    /// The parser gets the token as it is.
    pub const fn unchanged() -> Self {
        Self(Filtered::Unchanged)
    }

    /// The parser gets the one terminal `name` for all tokens up to the offset `end`, as MySQL's
    /// does for `WITH ROLLUP`.
    pub const fn terminal(name: &'static str, end: usize) -> Self {
        Self(Filtered::Terminal { name, end })
    }

    /// The server refuses the token with this lexical error, though its lexer has accepted it.
    pub const fn fault(fault: Fault) -> Self {
        Self(Filtered::Refused(fault))
    }

    /// The offset at which a [terminal](Self::terminal) ends. Other steps have none.
    #[doc(hidden)]
    pub const fn end(self) -> Option<usize> {
        match self.0 {
            Filtered::Terminal { end, .. } => Some(end),
            _ => None,
        }
    }
}
