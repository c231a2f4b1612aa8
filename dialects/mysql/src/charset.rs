//! The character sets that a session can have, each with its class map.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use encoding_rs::Encoding;
use lexql_core::{ByteClasses, ByteClassesBuilder, ByteFlags, ParseNameError, Sequence, State};
use yore::CodePage;

use crate::Version;

struct Facts {
    name: &'static str,
    /// In 5.7, and from 8.0 on.
    classes: [ByteClasses; 2],
}

/// A character set that a client can send. It decides where tokens end, not only what they mean.
///
/// ```
/// use lexql_mysql::Charset;
///
/// assert_eq!("UTF8".parse(), Ok(Charset::UTF8MB3));
/// assert_eq!(Charset::LATIN1.decode(b"caf\xe9").unwrap(), "café");
/// ```
#[derive(Clone, Copy)]
pub struct Charset(&'static Facts);

include!(concat!(env!("OUT_DIR"), "/charsets.rs"));

const fn facts(
    name: &'static str,
    extra: [&[u8]; 5],
    sequences: &'static [Sequence],
    sequences_in_5_7: &'static [Sequence],
) -> Facts {
    let [letters, hostname, space, space_or_control, lead] = extra;
    let classes = ByteClassesBuilder::blank(State::Char)
        .state(b"xX", State::IdentOrHex)
        .state(b"bB", State::IdentOrBin)
        .state(b"nN", State::IdentOrNchar)
        .state(b"$", State::IdentOrDollarQuotedText)
        .state(b"0123456789", State::NumberIdent)
        .state(b".", State::RealOrPoint)
        .state(b"@", State::UserEnd)
        .state(b":", State::SetVar)
        .state(b"\0", State::Eol)
        .state(b"\"", State::StringOrDelimiter)
        .state(b"`", State::UserVariableDelimiter)
        .state(b">=!", State::CmpOp)
        .state(b"<", State::LongCmpOp)
        .state(b"&|", State::Bool)
        .state(b"#", State::Comment)
        .state(b"*", State::EndLongComment)
        .state(letters, State::Ident)
        .state(space, State::Skip)
        .flags(b"$", ByteFlags::WORD)
        .flags(b"$.", ByteFlags::HOSTNAME)
        .flags(letters, ByteFlags::WORD)
        .flags(hostname, ByteFlags::HOSTNAME)
        .flags(space, ByteFlags::BLANK)
        .flags(space_or_control, ByteFlags::SPACE_OR_CONTROL)
        .flags(lead, ByteFlags::LEAD)
        .sequences(sequences)
        .build();
    let old = classes
        .to_builder()
        .state(b"$", State::Ident)
        .state(br"\", State::Escape)
        .without_flags(br"\", ByteFlags::WORD);
    Facts { name, classes: [old.sequences(sequences_in_5_7).build(), classes] }
}

impl Charset {
    /// Every set, by name.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    /// The server's name for it.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Whether there is a decoder for more than its ASCII part. There is none for armscii8,
    /// dec8, geostd8, hp8, keybcs2, macce and swe7.
    pub fn can_decode(self) -> bool {
        self.encoding().is_some() || self.code_page().is_some() || self == Self::ASCII
    }

    /// `bytes` as UTF-8. `None` if they are not valid in this set, or [need a decoder](Self::can_decode)
    /// that is lacking. `binary` is tried as UTF-8.
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        // swe7 has its letters in place of these marks.
        let is_national = |byte| b"@[\\]^`{|}~".contains(byte);
        if cfg!(lexql_utf8_only)
            || bytes.is_ascii() && !(self == Self::SWE7 && bytes.iter().any(is_national))
        {
            return str::from_utf8(bytes).ok().map(Cow::Borrowed);
        }
        self.decode_code_page(bytes)
            .or_else(|| self.encoding()?.decode_without_bom_handling_and_without_replacement(bytes))
    }

    /// The inverse of [`decode`](Self::decode), from the same tables.
    pub(crate) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        if cfg!(lexql_utf8_only) || self == Self::UTF8MB4 {
            return Some(Cow::Borrowed(text.as_bytes()));
        }
        let bytes = if text.is_ascii() {
            Cow::Borrowed(text.as_bytes())
        } else if let Some(code_page) = self.code_page() {
            code_page.encode(text).ok()?
        } else {
            let (bytes, _, _) = self.encoding()?.encode(text);
            bytes
        };
        // An encoder writes a stand-in for a character that it lacks, such as `\` for `¥`.
        (self.decode(&bytes)? == text).then_some(bytes)
    }

    /// The table of a set from DOS, which the web does not have.
    fn code_page(self) -> Option<&'static dyn CodePage> {
        match self.name() {
            "cp850" => Some(&yore::code_pages::CP850),
            "cp852" => Some(&yore::code_pages::CP852),
            _ => None,
        }
    }

    fn decode_code_page(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.code_page()?.decode(bytes).ok()
    }

    pub(crate) fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        let ascii_part = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '\u{fffd}' };
        match self.encoding() {
            _ if cfg!(lexql_utf8_only) => String::from_utf8_lossy(bytes),
            Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
            None if bytes.is_ascii() => String::from_utf8_lossy(bytes),
            None => self
                .decode_code_page(bytes)
                .unwrap_or_else(|| bytes.iter().map(ascii_part).collect()),
        }
    }

    /// The web's encoding that fits best. Where tokens end never depends on it.
    fn encoding(self) -> Option<&'static Encoding> {
        use encoding_rs::*;
        Some(match self.name() {
            "utf8mb4" | "utf8mb3" | "binary" => UTF_8,
            "latin1" => WINDOWS_1252,
            "latin2" => ISO_8859_2,
            "latin5" => WINDOWS_1254,
            "latin7" => ISO_8859_13,
            "cp1250" => WINDOWS_1250,
            "cp1251" => WINDOWS_1251,
            "cp1256" => WINDOWS_1256,
            "cp1257" => WINDOWS_1257,
            "cp866" => IBM866,
            "greek" => ISO_8859_7,
            "hebrew" => ISO_8859_8,
            "koi8r" => KOI8_R,
            "koi8u" => KOI8_U,
            "macroman" => MACINTOSH,
            "tis620" => WINDOWS_874,
            "big5" => encoding_rs::BIG5,
            "gbk" | "gb2312" => encoding_rs::GBK,
            "gb18030" => encoding_rs::GB18030,
            "sjis" | "cp932" => SHIFT_JIS,
            "ujis" | "eucjpms" => EUC_JP,
            "euckr" => EUC_KR,
            _ => return None,
        })
    }

    /// The name of the nearest encoding in the WHATWG Encoding Standard, if it has one.
    #[doc(hidden)]
    pub fn label(self) -> Option<&'static str> {
        self.encoding().map(Encoding::name)
    }

    /// The set that editors and the web call `label`: `latin1` for `windows-1252`.
    pub fn for_label(label: &str) -> Option<Self> {
        let encoding = Encoding::for_label(label.as_bytes())?;
        // Of sets that share a decoder, the widest.
        let mut sets = [Self::UTF8MB4, Self::GBK].into_iter().chain(Self::all());
        sets.find(|set| set.encoding() == Some(encoding))
    }

    /// MySQL's class map for it, from 8.0 on.
    #[inline]
    pub const fn classes(self) -> &'static ByteClasses {
        &self.0.classes[1]
    }

    #[inline]
    pub(crate) fn classes_in(self, version: Version) -> &'static ByteClasses {
        &self.0.classes[usize::from(!version.is_5_7())]
    }

    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        let name = if name.eq_ignore_ascii_case(b"utf8") { b"utf8mb3" } else { name };
        ALL.iter().rev().find(|set| set.name().as_bytes().eq_ignore_ascii_case(name)).copied()
    }

    /// Sets that can introduce a string but never be a session's.
    pub(crate) fn is_wide(name: &[u8]) -> bool {
        let wide = ["ucs2", "utf16", "utf16le", "utf32"];
        wide.iter().any(|wide| wide.as_bytes().eq_ignore_ascii_case(name))
    }
}

impl Default for Charset {
    fn default() -> Self {
        Self::UTF8MB4
    }
}

/// The server's name, in any case.
impl FromStr for Charset {
    type Err = ParseNameError;

    fn from_str(name: &str) -> Result<Self, ParseNameError> {
        Self::named(name.as_bytes()).ok_or_else(|| {
            let wide = Self::is_wide(name.as_bytes());
            let what = if wide { "client character set" } else { "character set" };
            ParseNameError::new(what, name, Self::all().map(Self::name))
                .suggesting(Self::for_label(name).map(Self::name))
        })
    }
}

impl PartialEq for Charset {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Charset {}

impl Hash for Charset {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
