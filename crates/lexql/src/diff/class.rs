//! The classes of differences.

use std::fmt;
use std::str::FromStr;

use crate::ParseNameError;

/// How two readings of a region differ. A region has the first class that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Class {
    /// A hint on one side and a comment on the other.
    Hint,
    /// It starts with a comment on one side and code on the other: `--1`, `/*! x */`.
    Comment,
    /// A terminator or client command on one side alone.
    Statement,
    /// It holds a fault on one side only: `'a\'`.
    Error,
    /// It is cut into different tokens: `[a b]`, `a<=>b`.
    Boundary,
    /// A string on one side and a name on the other: `"a"`.
    Quote,
    /// A string or name whose value differs: `'a\n'`.
    Value,
    /// A different operator: `||`.
    Operator,
    /// A word that looks used as a name, and is reserved on the `to` side alone.
    Reserved,
    /// Any other word that the sides see differently.
    Keyword,
    /// Any other difference: `$a`, `0x41`.
    Kind,
    /// A whole `SET` in a version comment, as dumps begin and end, which the other side skips. It
    /// fits before [`Comment`](Self::Comment) does.
    Setting,
}

impl Class {
    const NAMED: [(Self, &str); 12] = [
        (Self::Hint, "hint"),
        (Self::Comment, "comment"),
        (Self::Statement, "statement"),
        (Self::Error, "error"),
        (Self::Boundary, "boundary"),
        (Self::Quote, "quote"),
        (Self::Value, "value"),
        (Self::Operator, "operator"),
        (Self::Reserved, "reserved"),
        (Self::Keyword, "keyword"),
        (Self::Kind, "kind"),
        (Self::Setting, "setting"),
    ];

    /// Its name in lower case, as the command line prints it.
    pub const fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }

    /// Whether the text means something else, or nothing, on the other side.
    pub const fn changes_meaning(self) -> bool {
        !matches!(self, Self::Hint | Self::Keyword | Self::Setting)
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Class {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let found = Self::NAMED.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        let unknown = || ParseNameError::new("class", text, Self::NAMED.map(|(_, name)| name));
        found.map(|&(class, _)| class).ok_or_else(unknown)
    }
}
