//! The encodings that a client can have.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;

/// A `client_encoding`. The database's own is taken to be UTF-8.
///
/// ```
/// use lexql_postgresql::Encoding;
///
/// assert_eq!("Shift_JIS".parse(), Ok(Encoding::SJIS));
/// assert_eq!(Encoding::LATIN1.decode(b"caf\xe9").unwrap(), "café");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Encoding(u8);

// For each: its name, its spellings, and whether only a client can have it.
include!(concat!(env!("OUT_DIR"), "/encodings.rs"));

impl Encoding {
    /// Every encoding.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..FACTS.len() as u8).map(Self)
    }

    /// The server's name for it.
    pub fn name(self) -> &'static str {
        FACTS[usize::from(self.0)].0
    }

    /// Only in these can a byte of a character look like ASCII.
    pub(crate) fn is_client_only(self) -> bool {
        FACTS[usize::from(self.0)].2
    }

    /// `bytes` as UTF-8. `None` if they are not valid in this encoding, or are not ASCII and it is
    /// EUC_TW or JOHAB, for which there is no decoder. SQL_ASCII is tried as UTF-8.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        match self {
            _ if cfg!(lexql_utf8_only) || self.is_utf8() || bytes.is_ascii() => {
                str::from_utf8(bytes).ok().map(Cow::Borrowed)
            }
            Self::LATIN1 => Some(encoding_rs::mem::decode_latin1(bytes)),
            _ => self.web_encoding()?.decode_without_bom_handling_and_without_replacement(bytes),
        }
    }

    /// The inverse of [`decode`](Self::decode), from the same tables.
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

    pub(crate) fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        self.decode(bytes).unwrap_or_else(|| match self.web_encoding() {
            Some(decoder) if !cfg!(lexql_utf8_only) => decoder.decode_without_bom_handling(bytes).0,
            _ => String::from_utf8_lossy(bytes),
        })
    }

    /// `bytes` as the server has them: in UTF-8, or as they are if that cannot be.
    #[inline]
    pub(crate) fn convert(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        match (!self.is_utf8()).then(|| self.decode(bytes)).flatten() {
            Some(Cow::Owned(text)) => Cow::Owned(text.into()),
            _ => Cow::Borrowed(bytes),
        }
    }

    pub(crate) fn is_utf8(self) -> bool {
        matches!(self, Self::UTF8 | Self::SQL_ASCII)
    }

    /// The web's encoding that fits best. Where tokens end never depends on it.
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

/// Any of the server's spellings, in which only letters and digits count.
impl FromStr for Encoding {
    type Err = ParseNameError;

    fn from_str(name: &str) -> Result<Self, ParseNameError> {
        let bare: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        let is_spelled = |encoding: &Self| {
            FACTS[usize::from(encoding.0)]
                .1
                .split(' ')
                .any(|spelling| spelling.eq_ignore_ascii_case(&bare))
        };
        Self::all()
            .find(is_spelled)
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
