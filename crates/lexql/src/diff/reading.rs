//! How one side reads one atom, in a form that outlives the text.

use std::fmt;
use std::ops::Range;

use super::atom::{Atom, Role};
use crate::script::PieceKind;
use crate::{Dialect, Kind};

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

    /// What it is, in a word or two.
    pub(super) fn noun(&self) -> &'static str {
        let token = match self.role {
            Role::Token(token) => token,
            Role::Piece(PieceKind::Command) => return "client command",
            Role::Piece(PieceKind::Data) => return "block of data",
            Role::Piece(PieceKind::Skipped) => return "text that is never sent",
            Role::Piece(kind) => return kind.name(),
        };
        match token.kind() {
            Kind::Keyword if token.is_reserved() => "reserved word",
            Kind::Name | Kind::QuotedName => "name",
            Kind::Integer | Kind::Real => "number",
            Kind::Blob => "binary string",
            Kind::Introducer => "character set introducer",
            Kind::AtName => "variable or host name",
            Kind::VersionOpen | Kind::VersionClose => "version marker",
            kind => kind.name(),
        }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.noun())
    }
}
