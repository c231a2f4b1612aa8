//! The token, and the word that packs all it knows.

use std::fmt;
use std::ops::Range;

use lexql_keywords::{KeywordFlags, KeywordId};

use crate::{Fault, Kind, Mark, Warning};

/// From the lowest byte up: the kind or mark, flags, then a keyword's id or a detail and a
/// warning. Every bit pattern is safe, so kernels can write tags without looking at them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Tag(pub(crate) u32);

// `KeywordTable::probe` returns a finished tag.
const _: () = assert!(Kind::Name as u8 == 0 && Kind::Keyword as u8 == 1);

impl Tag {
    /// The low four bits of the flags are a keyword's.
    const KEYWORD_FLAGS: u32 = 0x0f << 8;
    /// The codes from here on are marks, and those below kinds.
    const FIRST_MARK: u8 = 32;
    pub(crate) const HAS_ESCAPES: u32 = 0x10 << 8;
    pub(crate) const IN_VERSION_COMMENT: u32 = 0x20 << 8;

    #[inline]
    pub(crate) const fn of(kind: Kind) -> Self {
        Self(kind as u32)
    }

    #[inline]
    pub(crate) const fn of_mark(mark: Mark) -> Self {
        Self(Self::FIRST_MARK as u32 + mark as u32)
    }

    #[inline]
    pub(crate) const fn of_fault(fault: Fault) -> Self {
        Self(Kind::Fault as u32 | (fault as u32) << 16)
    }

    #[inline]
    pub(crate) const fn of_name(origin: NameOrigin) -> Self {
        Self(Kind::Name as u32 | (origin as u32) << 16)
    }

    #[inline]
    pub(crate) const fn with(self, flags: u32) -> Self {
        Self(self.0 | flags)
    }

    #[inline]
    pub(crate) const fn outside_version_comment(self) -> Self {
        Self(self.0 & !Self::IN_VERSION_COMMENT)
    }

    pub(crate) const fn with_warning(self, warning: Warning) -> Self {
        Self(self.0 & 0x00ff_ffff | (warning as u32 + 1) << 24)
    }

    #[inline]
    pub(crate) const fn kind(self) -> Kind {
        match Kind::from_code(self.0 as u8) {
            Some(kind) => kind,
            None => Kind::Mark,
        }
    }

    #[inline]
    pub(crate) const fn is_trivia(self) -> bool {
        (self.0 as u8).wrapping_sub(Kind::Blank as u8)
            <= Kind::VersionClose as u8 - Kind::Blank as u8
    }

    #[inline]
    pub(crate) const fn mark(self) -> Option<Mark> {
        Mark::from_code((self.0 as u8).wrapping_sub(Self::FIRST_MARK))
    }

    #[inline]
    pub(crate) const fn keyword_id(self) -> KeywordId {
        KeywordId::from_index((self.0 >> 16) as u16)
    }

    #[inline]
    pub(crate) const fn keyword_flags(self) -> KeywordFlags {
        KeywordFlags::from_bits_retain(((self.0 & Self::KEYWORD_FLAGS) >> 8) as u8)
    }
}

/// Some kinds of token.
#[derive(Clone, Copy, Debug)]
pub struct KindSet(u32);

impl KindSet {
    /// The set of `kinds`.
    pub const fn of(kinds: &[Kind]) -> Self {
        match kinds {
            [kind, rest @ ..] => Self(1 << *kind as u8).and(Self::of(rest)),
            [] => Self(0),
        }
    }

    /// These and `others`.
    pub const fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }
}

/// Some kinds of token and some marks. It is a table, so that a test needs no branch.
#[derive(Clone, Debug)]
pub struct TokenSet([bool; 256]);

impl TokenSet {
    /// The set of `kinds` and `marks`.
    pub const fn of(mut kinds: &[Kind], mut marks: &[Mark]) -> Self {
        let mut members = [false; 256];
        while let [kind, rest @ ..] = kinds {
            members[Tag::of(*kind).0 as usize] = true;
            kinds = rest;
        }
        while let [mark, rest @ ..] = marks {
            members[Tag::of_mark(*mark).0 as usize] = true;
            marks = rest;
        }
        Self(members)
    }

    /// Whether `token` is in the set.
    #[inline]
    pub const fn contains(&self, token: Token) -> bool {
        self.0[token.tag.0 as u8 as usize]
    }
}

/// Which states read a bare name. A server's name for the token can depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameOrigin {
    /// A word state read all of it.
    Word,
    /// The number state read its digits and the byte after them.
    Number,
    /// A state that takes bytes and knows no characters read it, as after `@@`.
    Bytes,
}

/// A piece of the input: 12 bytes that borrow nothing.
///
/// Its text, value and server name are worked out when asked for, from the input and the dialect
/// that it was read with.
///
/// ```
/// use lexql::{Kind, Lexer, MySql};
///
/// let (session, sql) = (MySql::default(), r"'it\'s'");
/// let token = Lexer::new(&session, sql).next().unwrap();
/// assert_eq!((token.kind(), token.span()), (Kind::String, 0..7));
/// assert_eq!(token.server_name(&session, sql), Some("TEXT_STRING"));
/// assert_eq!(token.value_str(&session, sql).unwrap(), "it's");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) tag: Tag,
}

const _: () = assert!(size_of::<Token>() == 12);

impl Token {
    /// Fills the slots of a buffer.
    #[doc(hidden)]
    pub const UNSET: Self = Self { start: 0, end: 0, tag: Tag(0) };

    /// What it is.
    #[inline]
    pub const fn kind(self) -> Kind {
        self.tag.kind()
    }

    /// The offset of its first byte.
    #[inline]
    pub const fn start(self) -> usize {
        self.start as usize
    }

    /// The offset after its last byte.
    #[inline]
    pub const fn end(self) -> usize {
        self.end as usize
    }

    /// Its bytes in the input. The spans of all tokens tile the input.
    #[inline]
    pub const fn span(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Which keyword it is, in its dialect's table.
    #[inline]
    pub const fn keyword(self) -> Option<KeywordId> {
        if self.is(Kind::Keyword) { Some(self.tag.keyword_id()) } else { None }
    }

    /// Which operator or punctuation mark it is.
    #[inline]
    pub const fn mark(self) -> Option<Mark> {
        self.tag.mark()
    }

    /// Why the server refuses it.
    #[inline]
    pub const fn fault(self) -> Option<Fault> {
        if self.is(Kind::Fault) { Fault::from_code((self.tag.0 >> 16) as u8) } else { None }
    }

    /// How it could mislead a reader. A comment can have a warning too.
    #[inline]
    pub const fn warning(self) -> Option<Warning> {
        let code = ((self.tag.0 >> 24) as u8).wrapping_sub(1);
        if self.is(Kind::Keyword) { None } else { Warning::from_code(code) }
    }

    /// Whether a parser never sees it: a blank, a comment or a version-comment marker.
    #[inline]
    pub const fn is_trivia(self) -> bool {
        self.tag.is_trivia()
    }

    /// Whether it is a keyword that must be quoted to be a name.
    #[inline]
    pub const fn is_reserved(self) -> bool {
        self.tag.keyword_flags().contains(KeywordFlags::RESERVED)
    }

    /// Whether it is a string or quoted name with a backslash escape or a doubled quote.
    #[inline]
    pub const fn has_escapes(self) -> bool {
        self.tag.0 & Tag::HAS_ESCAPES != 0
    }

    /// Whether a version comment was open where it starts.
    #[inline]
    pub const fn in_version_comment(self) -> bool {
        self.tag.0 & Tag::IN_VERSION_COMMENT != 0
    }

    /// Whether the ASCII blanks just before it hold a line feed.
    pub fn has_newline_before(self, input: &(impl AsRef<[u8]> + ?Sized)) -> bool {
        let before = input.as_ref().get(..self.start()).unwrap_or_default();
        before.iter().rev().take_while(|byte| byte.is_ascii_whitespace()).any(|&byte| byte == b'\n')
    }

    /// Its bytes in `input`, which must be the input that it was read from.
    #[inline]
    pub fn text(self, input: &(impl AsRef<[u8]> + ?Sized)) -> &[u8] {
        input.as_ref().get(self.span()).unwrap_or_default()
    }

    /// Whether it is a keyword or a bare name that spells `word`, in any case. Unlike a
    /// [`KeywordId`], that holds in every dialect.
    ///
    /// ```
    /// use lexql::{Lexer, Sqlite};
    ///
    /// assert!(Lexer::new(Sqlite::default(), "select").next().unwrap().is_word("select", "SELECT"));
    /// ```
    #[inline]
    pub fn is_word(self, input: &(impl AsRef<[u8]> + ?Sized), word: &str) -> bool {
        (self.is(Kind::Keyword) || self.is(Kind::Name))
            && self.text(input).eq_ignore_ascii_case(word.as_bytes())
    }

    /// For a bare name, which states read it.
    pub const fn name_origin(self) -> NameOrigin {
        match (self.tag.0 >> 16) as u8 {
            code if code == NameOrigin::Number as u8 => NameOrigin::Number,
            code if code == NameOrigin::Bytes as u8 => NameOrigin::Bytes,
            _ => NameOrigin::Word,
        }
    }

    /// Whether it has a fault or a warning.
    #[doc(hidden)]
    #[inline]
    pub const fn is_flawed(self) -> bool {
        self.is(Kind::Fault) | (self.tag.0 >> 24 != 0) & !self.is(Kind::Keyword)
    }

    /// Whether both have one kind or mark, and neither has escapes.
    #[doc(hidden)]
    #[inline]
    pub const fn is_unescaped_twin_of(self, other: Self) -> bool {
        (self.tag.0 ^ other.tag.0) & 0xff | (self.tag.0 | other.tag.0) & Tag::HAS_ESCAPES == 0
    }

    /// Whether it has one of `kinds`, without a branch.
    #[doc(hidden)]
    #[inline]
    pub const fn is_one_of(self, kinds: KindSet) -> bool {
        let code = self.tag.0 as u8;
        kinds.0 >> (if code < Tag::FIRST_MARK { code } else { Kind::Mark as u8 }) & 1 != 0
    }

    #[inline]
    const fn is(self, kind: Kind) -> bool {
        self.tag.0 as u8 == kind as u8
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.keyword(), self.mark(), self.fault()) {
            (Some(id), ..) => write!(f, "Keyword({})", id.index())?,
            (_, Some(mark), _) => write!(f, "Mark({mark:?})")?,
            (.., Some(fault)) => write!(f, "Fault({fault:?})")?,
            _ => write!(f, "{:?}", self.kind())?,
        }
        write!(f, "@{:?}", self.span())
    }
}

/// As `kind`, `start` and `end`.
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
