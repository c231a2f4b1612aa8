//! The token, and what it can tell without its dialect.

use std::fmt;
use std::ops::Range;

use lexql_keywords::{KeywordFlags, KeywordId};

use crate::tag::Tag;
use crate::{Fault, Kind, Mark, NameOrigin, Warning};

/// One token of the input, such as a keyword, an identifier, a literal, an operator or a comment.
///
/// A token is 12 bytes, and borrows nothing. It stores only its [kind](Self::kind) and its
/// [position](Self::span). To get its [text](Self::text), its [value](Self::value) or its
/// [name in the server's grammar](Self::server_name), pass the input and the dialect that it was
/// read with.
///
/// ```
/// use lexql::{Kind, Lexer, MySql};
///
/// let session = MySql::default();
/// let sql = r"'it\'s'";
/// let token = Lexer::new(&session, sql).next().unwrap();
/// assert_eq!((token.kind(), token.span()), (Kind::String, 0..7));
/// assert_eq!(token.server_name(&session, sql), Some("TEXT_STRING"));
/// assert_eq!(token.value_str(&session, sql).unwrap(), "it's");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[doc(alias = "lexeme")]
#[repr(C)]
pub struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) tag: Tag,
}

const _: () = assert!(size_of::<Token>() == 12);

impl Token {
    /// A placeholder for the slots of a buffer that have not been filled yet.
    #[doc(hidden)]
    pub const UNSET: Self = Self { start: 0, end: 0, tag: Tag(0) };

    /// Returns what kind of token this is. The kinds are the same in every dialect.
    #[inline]
    pub const fn kind(self) -> Kind {
        self.tag.kind()
    }

    /// Returns the offset of the token's first byte in the input.
    #[inline]
    pub const fn start(self) -> usize {
        self.start as usize
    }

    /// Returns the offset just after the token's last byte.
    #[inline]
    pub const fn end(self) -> usize {
        self.end as usize
    }

    /// Returns the token's range of bytes. Each token starts where the previous one ends, so
    /// together they cover the whole input.
    #[doc(alias = "position", alias = "location", alias = "range")]
    #[inline]
    pub const fn span(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Returns which keyword this is, if it is one. The id is valid only in its dialect's
    /// [table](crate::Dialect::keywords). To test for a word in any dialect, use
    /// [`is_word`](Self::is_word).
    #[inline]
    pub const fn keyword(self) -> Option<KeywordId> {
        if self.is(Kind::Keyword) { Some(self.tag.keyword_id()) } else { None }
    }

    /// Returns which operator or punctuation this is, if it is either.
    ///
    /// ```
    /// use lexql::{Lexer, Mark, MySql};
    ///
    /// let token = Lexer::new(MySql::default(), "!=").next().unwrap();
    /// assert_eq!(token.mark(), Some(Mark::NotEqual));
    /// ```
    #[doc(alias = "operator", alias = "punctuation")]
    #[inline]
    pub const fn mark(self) -> Option<Mark> {
        self.tag.mark()
    }

    /// Returns the lexical error, if the server refuses this token.
    ///
    /// ```
    /// use lexql::{Fault, Lexer, MySql};
    ///
    /// let token = Lexer::new(MySql::default(), "'no end").next().unwrap();
    /// assert_eq!(token.fault(), Some(Fault::UnclosedString));
    /// ```
    #[doc(alias = "error")]
    #[inline]
    pub const fn fault(self) -> Option<Fault> {
        if self.is(Kind::Fault) { Fault::from_code(self.tag.detail()) } else { None }
    }

    /// Returns a warning if the server accepts this token, but not as a person would read it.
    /// Comments can have warnings too.
    #[inline]
    pub const fn warning(self) -> Option<Warning> {
        let code = self.tag.warning_number().wrapping_sub(1);
        if self.is(Kind::Keyword) { None } else { Warning::from_code(code) }
    }

    /// Returns whether a parser never sees this token. That is so for whitespace, for comments, and
    /// for the `/*!` and `*/` around the body of a version comment.
    #[inline]
    pub const fn is_trivia(self) -> bool {
        self.tag.is_trivia()
    }

    /// Returns whether this is a reserved keyword, such as `SELECT`, which must be quoted to be
    /// used as an identifier.
    #[inline]
    pub const fn is_reserved(self) -> bool {
        self.tag.keyword_flags().contains(KeywordFlags::RESERVED)
    }

    /// Returns whether this is a string or a quoted identifier that holds a backslash escape or a
    /// doubled quote, as `'it\'s'` and `'it''s'` do.
    #[inline]
    pub const fn has_escapes(self) -> bool {
        self.tag.0 & Tag::HAS_ESCAPES != 0
    }

    /// Returns whether the token starts inside a version comment, as `INVISIBLE` does in
    /// `/*!80000 INVISIBLE */`.
    #[inline]
    pub const fn in_version_comment(self) -> bool {
        self.tag.0 & Tag::IN_VERSION_COMMENT != 0
    }

    /// Returns whether the ASCII whitespace just before the token holds a line feed.
    pub fn has_newline_before(self, input: &(impl AsRef<[u8]> + ?Sized)) -> bool {
        let before = input.as_ref().get(..self.start()).unwrap_or_default();
        let mut whitespace = before.iter().rev().take_while(|byte| byte.is_ascii_whitespace());
        whitespace.any(|&byte| byte == b'\n')
    }

    /// Returns the token as it is written, with any quotes. `input` must be the input that the
    /// token was read from.
    #[inline]
    pub fn text(self, input: &(impl AsRef<[u8]> + ?Sized)) -> &[u8] {
        input.as_ref().get(self.span()).unwrap_or_default()
    }

    /// Returns whether this is a keyword or an unquoted identifier that spells `word`, ignoring
    /// ASCII case. Unlike a comparison of [`KeywordId`]s, this works in every dialect.
    ///
    /// ```
    /// use lexql::{Lexer, Sqlite};
    ///
    /// let sql = "select";
    /// let token = Lexer::new(Sqlite::default(), sql).next().unwrap();
    /// assert!(token.is_word(sql, "SELECT"));
    /// ```
    #[inline]
    pub fn is_word(self, input: &(impl AsRef<[u8]> + ?Sized), word: &str) -> bool {
        (self.is(Kind::Keyword) || self.is(Kind::Name))
            && self.text(input).eq_ignore_ascii_case(word.as_bytes())
    }

    /// Returns how an unquoted identifier was read. Only the author of a dialect needs this.
    pub const fn name_origin(self) -> NameOrigin {
        match self.tag.detail() {
            code if code == NameOrigin::Number as u8 => NameOrigin::Number,
            code if code == NameOrigin::Bytes as u8 => NameOrigin::Bytes,
            _ => NameOrigin::Word,
        }
    }

    /// Whether the token is a lexical error or has a warning. It does not branch.
    #[doc(hidden)]
    #[inline]
    pub const fn is_flawed(self) -> bool {
        let has_warning = (self.tag.warning_number() != 0) & !self.is(Kind::Keyword);
        self.is(Kind::Fault) | has_warning
    }

    /// Whether both tokens have the same kind, are the same operator if they are one, and have no
    /// escapes. It does not branch.
    #[doc(hidden)]
    #[inline]
    pub const fn is_unescaped_like(self, other: Self) -> bool {
        let code_difference = (self.tag.0 ^ other.tag.0) & Tag::CODE_BITS;
        let escapes = (self.tag.0 | other.tag.0) & Tag::HAS_ESCAPES;
        (code_difference | escapes) == 0
    }

    /// A cheaper test than comparing [`kind`](Self::kind). It does not work for [`Kind::Mark`].
    #[inline]
    const fn is(self, kind: Kind) -> bool {
        self.tag.code() == kind as u8
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(id) = self.keyword() {
            write!(f, "Keyword({})", id.index())?;
        } else if let Some(mark) = self.mark() {
            write!(f, "Mark({mark:?})")?;
        } else if let Some(fault) = self.fault() {
            write!(f, "Fault({fault:?})")?;
        } else {
            write!(f, "{:?}", self.kind())?;
        }
        write!(f, "@{:?}", self.span())
    }
}

/// A token is serialized as a struct with the fields `kind`, `start` and `end`.
#[cfg(feature = "serde")]
impl serde::Serialize for Token {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Token", 3)?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("start", &self.start)?;
        fields.serialize_field("end", &self.end)?;
        fields.end()
    }
}
