//! What a diff reports.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::judge::Change;
use super::region::{Atom, Region, Role};
use crate::place::{Excerpt, Place};
use crate::{Dialect, Kind, ParseNameError};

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

/// A token, terminator or client command, as one side reads it.
///
/// It displays as what it is, in a word or two: `string`, `reserved word`, `terminator`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub(super) role: Role,
    span: Range<u64>,
    server_name: Option<String>,
    /// The start of its text and of its value, for messages.
    pub(super) text: String,
    pub(super) value: Option<Shown>,
}

/// The start of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Shown {
    pub(super) text: String,
    pub(super) is_whole: bool,
    pub(super) is_valid: bool,
}

/// The most characters of a token or value that a message quotes.
const MAX_SHOWN: usize = 40;

fn shown(dialect: &impl Dialect, bytes: &[u8]) -> (String, bool) {
    shortened(&dialect.decode_lossy(&bytes[..bytes.len().min(4 * MAX_SHOWN + 4)]))
}

fn shortened(text: &str) -> (String, bool) {
    let mut short: String = text.chars().take(MAX_SHOWN).collect();
    let is_whole = short.len() == text.len();
    short.extend((!is_whole).then_some('…'));
    (short, is_whole)
}

impl Reading {
    pub(super) fn new(session: &impl Dialect, piece: &[u8], atom: Atom, text: &[u8]) -> Self {
        let token = atom.role.token();
        let quoted = token.filter(|token| token.kind() != Kind::Keyword);
        let value = quoted.and_then(|token| {
            Some((token.value(session, piece)?, token.value_str(session, piece)))
        });
        let value = value.map(|(bytes, text)| {
            let is_valid = text.is_some();
            let (text, is_whole) =
                text.map_or_else(|| shown(session, &bytes), |text| shortened(&text));
            Shown { text, is_whole, is_valid }
        });
        Self {
            role: atom.role,
            span: atom.start..atom.end,
            server_name: token
                .and_then(|token| token.server_name(session, piece))
                .map(String::from),
            text: shown(session, text).0,
            value,
        }
    }

    /// The kind of token. `None` for a terminator or a client command.
    pub fn kind(&self) -> Option<Kind> {
        self.role.kind()
    }

    /// The name of its [`kind`](Self::kind), or else `terminator`, `command`, `data` or `skipped`.
    pub fn kind_name(&self) -> &'static str {
        match self.role {
            Role::Token(token) => token.kind().name(),
            Role::Piece(kind) => kind.name(),
        }
    }

    /// Its offsets in the script.
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The server's name for it, if the server sees it.
    pub fn server_name(&self) -> Option<&str> {
        self.server_name.as_deref()
    }

    /// Its first 40 characters, with `…` if there are more.
    pub fn short_text(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(super::explain::noun(self))
    }
}

/// A region that two dialects read differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub(super) class: Class,
    pub(super) span: Range<u64>,
    pub(super) opening: Opening,
    pub(super) change: Option<Change>,
    /// What a fix writes for its first token.
    pub(super) spelling: Option<String>,
    pub(super) from: Region,
    pub(super) to: Region,
}

/// What is told of a region's start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Opening {
    pub(super) place: Place,
    pub(super) text: String,
    pub(super) excerpt: Excerpt,
    pub(super) excerpt_place: Place,
    /// A `\'` ends a string on one side only.
    pub(super) by_hidden_quote: bool,
}

impl Difference {
    /// How the readings differ.
    pub fn class(&self) -> Class {
        self.class
    }

    /// The region's offsets in the script.
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// Where it starts, with the column in characters.
    pub fn place(&self) -> Place {
        self.opening.place
    }

    /// Its text, decoded as the `from` side does. Of a longer region, the first MiB.
    pub fn text(&self) -> &str {
        &self.opening.text
    }

    /// The source line with the region marked, or only the `\'` that put the sides out of step.
    pub fn excerpt(&self) -> &Excerpt {
        &self.opening.excerpt
    }

    /// The place of what the excerpt marks.
    pub fn excerpt_place(&self) -> Place {
        self.opening.excerpt_place
    }

    /// The first 1,000 things that the `from` and the `to` side read in it, without blanks.
    pub fn readings(&self) -> [&[Reading]; 2] {
        [&self.from.listed, &self.to.listed]
    }

    /// How many things the `from` and the `to` side read in it, listed or not.
    pub fn counts(&self) -> [u64; 2] {
        [self.from.count, self.to.count]
    }
}
