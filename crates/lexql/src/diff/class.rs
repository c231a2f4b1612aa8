//! Each difference has a class, which says how the two sides disagree.

use std::fmt;
use std::str::FromStr;

use crate::ParseNameError;

/// How two readings of a region differ. A region has the first class that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Class {
    /// It is an optimizer hint on one side and a comment on the other: `/*+ BKA(t) */`.
    Hint,
    /// It starts with a comment on one side and code on the other: `--1`, `/*! x */`.
    Comment,
    /// It is a terminator or a client command on one side alone: `DELIMITER $$`.
    Statement,
    /// It holds a lexical error on one side only: `'a\'`.
    Error,
    /// The sides split it into different tokens: `[a b]`, `a<=>b`.
    Boundary,
    /// It is a string on one side and an identifier on the other: `"a"`.
    Quote,
    /// It is a string or an identifier whose value differs: `'a\n'`.
    Value,
    /// It is a different operator: `||`.
    Operator,
    /// It is a word that is used as an identifier, and that the `to` side reserves: `rank`.
    Reserved,
    /// It is any other word that is a keyword, or reserved, on one side alone: `INT`.
    Keyword,
    /// It differs in any other way: `$a`, `0x41`.
    Kind,
    /// It is a whole `SET` in a version comment, which one side skips:
    /// `/*!40101 SET NAMES utf8 */`. Dumps begin and end with these. This class is tried before
    /// [`Comment`](Self::Comment).
    Setting,
}

impl Class {
    /// Each class with its name, in the order of the variants.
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

    /// Whether the `to` side would reject the text, or take it to mean something else.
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
