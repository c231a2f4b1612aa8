//! The encodings that a client can choose, as in `SET client_encoding = 'SJIS'`, and their
//! conversion to and from UTF-8.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;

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

    /// Converts `bytes` to UTF-8. Returns `None` if they are not valid in this encoding.
    ///
    /// EUC_TW and JOHAB have no decoder, so only their ASCII is converted. SQL_ASCII is read as
    /// UTF-8.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        if cfg!(lexql_utf8_only) || self.is_utf8() || bytes.is_ascii() {
            return str::from_utf8(bytes).ok().map(Cow::Borrowed);
        }
        if self == Self::LATIN1 {
            return Some(encoding_rs::mem::decode_latin1(bytes));
        }
        self.web_encoding()?.decode_without_bom_handling_and_without_replacement(bytes)
    }

    /// Converts `text` to this encoding, with the tables of [`decode`](Self::decode). Returns
    /// `None` if the encoding lacks one of its characters.
    pub(crate) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        if cfg!(lexql_utf8_only) || self.is_utf8() || text.is_ascii() {
            return Some(Cow::Borrowed(text.as_bytes()));
        }
        if self == Self::LATIN1 {
            let fits = encoding_rs::mem::is_str_latin1(text);
            return fits.then(|| encoding_rs::mem::encode_latin1_lossy(text));
        }
        let (bytes, _, _) = self.web_encoding()?.encode(text);
        // An encoder writes a stand-in for a character that it lacks, such as `\` for `¥`.
        (self.decode(&bytes)? == text).then_some(bytes)
    }

    /// Converts `bytes` to UTF-8, with U+FFFD in place of what cannot be decoded.
    pub(crate) fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        if let Some(text) = self.decode(bytes) {
            return text;
        }
        match self.web_encoding() {
            Some(decoder) if !cfg!(lexql_utf8_only) => decoder.decode_without_bom_handling(bytes).0,
            _ => String::from_utf8_lossy(bytes),
        }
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

    /// Returns the closest encoding of the WHATWG standard, which `encoding_rs` implements. It is
    /// used for values only: where tokens end never depends on it.
    fn web_encoding(self) -> Option<&'static encoding_rs::Encoding> {
        Some(match self {
            Self::EUC_JP | Self::EUC_JIS_2004 => encoding_rs::EUC_JP,
            Self::EUC_CN | Self::GBK => encoding_rs::GBK,
            Self::EUC_KR | Self::UHC => encoding_rs::EUC_KR,
            Self::SJIS | Self::SHIFT_JIS_2004 => encoding_rs::SHIFT_JIS,
            Self::BIG5 => encoding_rs::BIG5,
            Self::GB18030 => encoding_rs::GB18030,
            Self::LATIN2 => encoding_rs::ISO_8859_2,
            Self::LATIN3 => encoding_rs::ISO_8859_3,
            Self::LATIN4 => encoding_rs::ISO_8859_4,
            Self::LATIN5 | Self::WIN1254 => encoding_rs::WINDOWS_1254,
            Self::LATIN6 => encoding_rs::ISO_8859_10,
            Self::LATIN7 => encoding_rs::ISO_8859_13,
            Self::LATIN8 => encoding_rs::ISO_8859_14,
            Self::LATIN9 => encoding_rs::ISO_8859_15,
            Self::LATIN10 => encoding_rs::ISO_8859_16,
            Self::ISO_8859_5 => encoding_rs::ISO_8859_5,
            Self::ISO_8859_6 => encoding_rs::ISO_8859_6,
            Self::ISO_8859_7 => encoding_rs::ISO_8859_7,
            Self::ISO_8859_8 => encoding_rs::ISO_8859_8,
            Self::KOI8R => encoding_rs::KOI8_R,
            Self::KOI8U => encoding_rs::KOI8_U,
            Self::WIN866 => encoding_rs::IBM866,
            Self::WIN874 => encoding_rs::WINDOWS_874,
            Self::WIN1250 => encoding_rs::WINDOWS_1250,
            Self::WIN1251 => encoding_rs::WINDOWS_1251,
            Self::WIN1252 => encoding_rs::WINDOWS_1252,
            Self::WIN1253 => encoding_rs::WINDOWS_1253,
            Self::WIN1255 => encoding_rs::WINDOWS_1255,
            Self::WIN1256 => encoding_rs::WINDOWS_1256,
            Self::WIN1257 => encoding_rs::WINDOWS_1257,
            Self::WIN1258 => encoding_rs::WINDOWS_1258,
            _ => return None,
        })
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
