//! Describes what a fix has to leave as it is, and why. SQLite has no equivalent of MySQL's
//! `a DIV b`.

use std::fmt;
use std::ops::Range;

use lexql_core::internal::Unspellable;

/// Why a [`Fixer`](super::Fixer) left something as it is. It displays as a message that also says
/// what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// It is a lexical error even on the `from` side.
    #[doc(alias = "LexicalError")]
    Fault,
    /// The `to` side has no operator, variable, parameter or keyword that means the same.
    #[doc(alias = "NoEquivalent")]
    NoEqual,
    /// The `to` side has no way to write this literal or identifier.
    NoSpelling,
    /// It is a command or data for another client.
    Client,
    /// The `to` side rejects the value that this statement sets.
    Setting,
    /// It has more than 2 MiB, and cannot be rewritten a part at a time as a string or a blob is.
    TooLong,
    /// It is a keyword that the later version of the server has removed. It shares the code of
    /// [`NoEqual`](Self::NoEqual).
    Removed,
    /// It is text that cannot be converted from the character set of the `from` side.
    Undecodable,
    /// What to write for this literal depends on a type or a value that the tokens do not show.
    Ambiguous,
}

impl Obstacle {
    /// The stable name of this cause, such as `no-equal`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Fault => "fault",
            Self::NoEqual | Self::Removed => "no-equal",
            Self::NoSpelling => "no-spelling",
            Self::Client => "client",
            Self::Setting => "setting",
            Self::TooLong => "too-long",
            Self::Undecodable => "undecodable",
            Self::Ambiguous => "ambiguous",
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fault => "this is a lexical error in the source dialect; correct it first",
            Self::NoEqual => "the target dialect has no equivalent for this; rewrite it by hand",
            Self::NoSpelling => {
                "the target dialect or its character set cannot represent this value; \
                 change the value or the character set"
            }
            Self::Client => {
                "this is a command or data for another client; remove it or rewrite it by hand"
            }
            Self::Setting => {
                "the target dialect rejects this setting; remove it or change its value"
            }
            Self::TooLong => {
                "this is over 2 MiB long, and cannot be rewritten in parts; \
                 shorten it or rewrite it by hand"
            }
            Self::Removed => {
                "the target version has removed this keyword; \
                 write what has replaced it, or leave it out"
            }
            Self::Undecodable => {
                "this text cannot be converted from the source's character set; \
                 check that character set, or change the text"
            }
            Self::Ambiguous => {
                "the target dialect may take this literal for something else here; write it by \
                 hand as a number, a string, a cast, or a pattern with an ESCAPE clause"
            }
        })
    }
}

impl From<Unspellable> for Obstacle {
    fn from(_: Unspellable) -> Self {
        Self::NoSpelling
    }
}

/// Something that a [`Fixer`](super::Fixer) could not fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfixed {
    pub(super) obstacle: Obstacle,
    pub(super) span: Range<usize>,
}

impl Unfixed {
    /// Why it could not be fixed.
    pub const fn obstacle(&self) -> Obstacle {
        self.obstacle
    }

    /// Its offsets in the piece.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}
