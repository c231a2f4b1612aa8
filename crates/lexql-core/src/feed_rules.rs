//! What a dialect says about the [feed](crate::Feed) of its server's parser.

use crate::Fault;

/// How a server starts and ends the feed of its parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct FeedRules {
    pub(crate) max_len: usize,
    pub(crate) final_semicolon: Option<&'static str>,
}

impl FeedRules {
    /// Up to 1 GiB is read, and nothing is added but the end.
    pub const fn new() -> Self {
        Self { max_len: 1 << 30, final_semicolon: None }
    }

    /// Longer input is refused.
    pub const fn with_max_len(self, bytes: usize) -> Self {
        Self { max_len: bytes, ..self }
    }

    /// A `;` of this name is added if the input does not end with one.
    pub const fn with_final_semicolon(self, name: &'static str) -> Self {
        Self { final_semicolon: Some(name), ..self }
    }
}

impl Default for FeedRules {
    fn default() -> Self {
        Self::new()
    }
}

/// What a server's filter between lexer and parser makes of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FeedStep(pub(crate) Result<Option<(&'static str, usize)>, Fault>);

impl FeedStep {
    /// The parser gets the token as it is.
    pub const fn unchanged() -> Self {
        Self(Ok(None))
    }

    /// The parser gets one terminal of this name for the tokens up to the offset `end`.
    pub const fn terminal(name: &'static str, end: usize) -> Self {
        Self(Ok(Some((name, end))))
    }

    /// The filter refuses the token.
    pub const fn fault(fault: Fault) -> Self {
        Self(Err(fault))
    }

    /// The offset at which a [terminal](Self::terminal) ends. Other steps have none.
    #[doc(hidden)]
    pub const fn end(self) -> Option<usize> {
        match self.0 {
            Ok(Some((_, end))) => Some(end),
            _ => None,
        }
    }
}
