//! What a fix leaves as it is, and why.

use std::fmt;
use std::ops::Range;

use lexql_core::internal::Unspellable;

/// Why something was left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The `from` side refuses it too.
    Fault,
    /// The `to` side has no operator, variable, parameter or keyword that means the same.
    NoEqual,
    /// The `to` side has no spelling for this string or name.
    NoSpelling,
    /// It is a command or data for another client.
    Client,
    /// The `to` side refuses this setting.
    Setting,
}

impl Obstacle {
    /// The lasting name of this cause, such as `no-equal`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Fault => "fault",
            Self::NoEqual => "no-equal",
            Self::NoSpelling => "no-spelling",
            Self::Client => "client",
            Self::Setting => "setting",
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fault => "this is an error on its own server",
            Self::NoEqual => "the other side has nothing that means the same as this",
            Self::NoSpelling => {
                "the other side cannot hold this value, or not in its character set"
            }
            Self::Client => "this is for another client",
            Self::Setting => "the other side refuses this setting",
        })
    }
}

impl From<Unspellable> for Obstacle {
    fn from(_: Unspellable) -> Self {
        Self::NoSpelling
    }
}

/// Something that a [`Fixer`](super::Fixer) could not mend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfixed {
    pub(super) obstacle: Obstacle,
    pub(super) span: Range<usize>,
}

impl Unfixed {
    /// Why.
    pub const fn obstacle(&self) -> Obstacle {
        self.obstacle
    }

    /// Its bytes in the piece.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}
