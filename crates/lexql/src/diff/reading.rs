//! A `Reading` records how one side reads one atom. It owns its data, so it outlives the script's
//! text.

use std::fmt;
use std::ops::Range;

use super::atom::{Atom, Content};
use super::chunks::start_of_value;
use super::text::truncated;
use crate::script::PieceKind;
use crate::{Dialect, Kind, Mark, Token};

/// The most characters of a token or a value that a message quotes.
const MAX_SHOWN_CHARS: usize = 40;
/// Enough bytes for those characters and one more, which shows that the text goes on.
const MAX_SHOWN_BYTES: usize = (MAX_SHOWN_CHARS + 1) * char::MAX_LEN_UTF8;

/// A token, terminator or client command, as one side reads it.
///
/// It displays as what it is, in a word or two: `string`, `reserved word`, `terminator`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    content: Content,
    span: Range<u64>,
    server_name: Option<String>,
    short_text: String,
    /// The start of its value, if it has one and that is valid text.
    pub(super) short_value: Option<String>,
}

impl Reading {
    /// Records `atom`, whose bytes are `atom_text`. The offsets of its token count from the start
    /// of `piece_text`.
    pub(super) fn new(
        session: &impl Dialect,
        piece_text: &[u8],
        atom: Atom,
        atom_text: &[u8],
    ) -> Self {
        let token = atom.content.token();
        let server_name = token.and_then(|token| token.server_name(session, piece_text));
        let value = token
            .filter(|token| token.kind() != Kind::Keyword)
            .and_then(|token| start_of_value(session, piece_text, token));
        Self {
            content: atom.content,
            span: atom.start..atom.end,
            server_name: server_name.map(String::from),
            short_text: short_text(session, atom_text),
            short_value: value.map(|value| truncated(&value, MAX_SHOWN_CHARS)),
        }
    }

    /// If it is text that was passed over, and ends at `offset`, adds the `text` that follows it.
    pub(super) fn extend_unread(&mut self, session: &impl Dialect, offset: u64, text: &[u8]) {
        if self.content == Content::UNREAD && self.span.end == offset {
            if self.span.is_empty() {
                self.short_text = short_text(session, text);
            }
            self.span.end += text.len() as u64;
        }
    }

    /// The kind of token. `None` for a terminator or a client command.
    pub fn kind(&self) -> Option<Kind> {
        self.content.token_kind()
    }

    /// The name of its [`kind`](Self::kind), or else `terminator`, `command`, `data` or `skipped`.
    /// It is `statement` for text that the `to` side was not given, such as the rows of a `COPY`.
    pub fn kind_name(&self) -> &'static str {
        match self.content {
            Content::Token(token) => token.kind().name(),
            Content::Client(kind) => kind.name(),
        }
    }

    /// Its offsets in the script.
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The server's name for this kind of token, if the server sees it.
    pub fn server_name(&self) -> Option<&str> {
        self.server_name.as_deref()
    }

    /// Its first 40 characters, with `…` if there are more.
    pub fn short_text(&self) -> &str {
        &self.short_text
    }

    /// Says what it is, in a word or two.
    pub(super) fn noun(&self) -> &'static str {
        match self.content {
            Content::Token(token) => token_noun(token),
            Content::Client(PieceKind::Command) => "client command",
            Content::Client(PieceKind::Data) => "block of data",
            Content::Client(PieceKind::Skipped) => "text that is never sent",
            Content::UNREAD => "text that is not compared",
            Content::Client(kind) => kind.name(),
        }
    }
}

fn short_text(session: &impl Dialect, text: &[u8]) -> String {
    truncated(&session.decode_lossy(&text[..text.len().min(MAX_SHOWN_BYTES)]), MAX_SHOWN_CHARS)
}

fn token_noun(token: Token) -> &'static str {
    match token.kind() {
        Kind::Keyword if token.is_reserved() => "reserved word",
        Kind::Name | Kind::QuotedName => "identifier",
        Kind::Integer | Kind::Real => "number",
        Kind::Blob => "binary string",
        Kind::Introducer => "character set introducer",
        Kind::AtName => "variable or host name",
        Kind::VersionOpen | Kind::VersionClose => "version comment delimiter",
        Kind::Fault => "lexical error",
        Kind::Mark if token.mark().is_some_and(is_punctuation) => "punctuation",
        Kind::Mark => "operator",
        kind => kind.name(),
    }
}

fn is_punctuation(mark: Mark) -> bool {
    use Mark::*;
    matches!(mark, LeftParen | RightParen | LeftBrace | RightBrace | LeftBracket | RightBracket)
        || matches!(mark, Comma | Semicolon | Dot | Colon | At | Question | Other)
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.noun())
    }
}
