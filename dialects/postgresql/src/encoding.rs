//! The encodings that a client can choose, as in `SET client_encoding = 'SJIS'`, and their
//! conversion to and from UTF-8.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use lexql_charsets::Conversion;
use lexql_core::ParseNameError;

/// Where PostgreSQL's tables differ from the web's.
const CORRECTIONS: &str = include_str!("../tables/postgresql-conversions.tsv");

/// A value of `client_encoding`. The encoding of the database is assumed to be UTF-8.
///
/// ```
/// use lexql_postgresql::Encoding;
///
/// assert_eq!("Shift_JIS".parse(), Ok(Encoding::SJIS));
/// assert_eq!(Encoding::LATIN1.decode(b"caf\xe9").unwrap(), "café");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Encoding(u8);

// This defines a constant for each encoding, and the array `FACTS`. An `Encoding` is an index into
// that array.
include!(concat!(env!("OUT_DIR"), "/encodings.rs"));

impl Encoding {
    /// Every encoding.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..FACTS.len() as u8).map(Self)
    }

    /// The server's name for it.
    pub fn name(self) -> &'static str {
        let (name, _, _) = FACTS[usize::from(self.0)];
        name
    }

    /// Whether the server accepts `letters_and_digits` as a name for it, in any case.
    fn has_spelling(self, letters_and_digits: &str) -> bool {
        let (_, spellings, _) = FACTS[usize::from(self.0)];
        spellings.split(' ').any(|spelling| spelling.eq_ignore_ascii_case(letters_and_digits))
    }

    /// Whether a client can have it but a database cannot. Only in these encodings can a byte of a
    /// multi-byte character look like ASCII.
    pub(crate) fn is_client_only(self) -> bool {
        let (_, _, is_client_only) = FACTS[usize::from(self.0)];
        is_client_only
    }

    /// Converts `bytes` to UTF-8 as the server does. Returns `None` if they are not valid in this
    /// encoding.
    ///
    /// EUC_TW and JOHAB have no decoder, so only their ASCII is converted. EUC_JIS_2004 and
    /// SHIFT_JIS_2004 lack what JIS X 0213 added. SQL_ASCII is read as UTF-8.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        if cfg!(lexql_utf8_only) || self.is_utf8() || bytes.is_ascii() {
            return str::from_utf8(bytes).ok().map(Cow::Borrowed);
        }
        self.conversion()?.decode(bytes)
    }

    /// Converts `text` to this encoding, with the tables of [`decode`](Self::decode). Returns
    /// `None` if the encoding lacks one of its characters.
    pub(crate) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        if cfg!(lexql_utf8_only) || self.is_utf8() || text.is_ascii() {
            return Some(Cow::Borrowed(text.as_bytes()));
        }
        self.conversion()?.encode(text)
    }

    /// Converts `bytes` to UTF-8, with U+FFFD in place of what cannot be decoded.
    pub(crate) fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        if let Some(conversion) = self.conversion() {
            return conversion.decode_lossy(bytes);
        }
        // Validating first is faster for text that is valid.
        str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
    }

    /// Converts `bytes` to UTF-8, in which the server holds them. If they cannot be decoded, it
    /// returns them unchanged.
    #[inline]
    pub(crate) fn to_server_encoding(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        if !self.is_utf8()
            && let Some(Cow::Owned(text)) = self.decode(bytes)
        {
            return Cow::Owned(text.into());
        }
        Cow::Borrowed(bytes)
    }

    /// Whether text needs no conversion. The server does not convert SQL_ASCII either.
    pub(crate) fn is_utf8(self) -> bool {
        matches!(self, Self::UTF8 | Self::SQL_ASCII)
    }

    /// The server's conversion, which is read when it is first used. It is `None` for UTF-8, and
    /// where there is no decoder. Where tokens end never depends on it.
    fn conversion(self) -> Option<&'static Conversion> {
        static CONVERSIONS: [OnceLock<Option<Conversion>>; FACTS.len()] =
            [const { OnceLock::new() }; FACTS.len()];
        if cfg!(lexql_utf8_only) || self.is_utf8() {
            return None;
        }
        let read = || Conversion::from_table(CORRECTIONS, self.name());
        CONVERSIONS[usize::from(self.0)].get_or_init(read).as_ref()
    }
}

impl Default for Encoding {
    fn default() -> Self {
        Self::UTF8
    }
}

/// Accepts any of the server's spellings. Only letters and digits count, so `utf-8` is `UTF8`.
impl FromStr for Encoding {
    type Err = ParseNameError;

    fn from_str(name: &str) -> Result<Self, ParseNameError> {
        let letters_and_digits: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        Self::all()
            .find(|encoding| encoding.has_spelling(&letters_and_digits))
            .ok_or_else(|| ParseNameError::new("encoding", name, Self::all().map(Self::name)))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
