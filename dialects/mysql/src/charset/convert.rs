//! Converts between a character set and UTF-8, as for the value of a string or an identifier.
//!
//! Where tokens end never depends on this. With `cfg(lexql_utf8_only)`, all text is assumed to be
//! UTF-8, which keeps the decoders out of the npm package.

use std::borrow::Cow;
use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8};
use lexql_charsets::Conversion;

use super::{ALL, Charset};

/// Where MySQL's tables differ from the web's. MariaDB's are the same.
const CORRECTIONS: &str = include_str!("../../tables/mysql-conversions.tsv");

impl Charset {
    /// Whether there is a decoder for more than its ASCII part. Every character set has one.
    pub fn can_decode(self) -> bool {
        self.is_utf8() || self.conversion().is_some()
    }

    /// Converts `bytes` to UTF-8 as the server does. Returns `None` if they are not valid in this
    /// character set, or the server has no Unicode character for them. `binary` is tried as UTF-8.
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        match self.conversion() {
            Some(conversion) => conversion.decode(bytes),
            None => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        }
    }

    /// Converts `bytes` to UTF-8 from the [wide](Self::is_wide) character set `name`. As the server
    /// does, it first pads them on the left to whole code units: `_utf16 x'41'` is `A`.
    pub(crate) fn decode_wide(name: &[u8], bytes: &[u8]) -> Option<String> {
        let name = name.to_ascii_lowercase();
        let unit_len = if name == b"utf32" { size_of::<u32>() } else { size_of::<u16>() };
        let mut padded = vec![0; bytes.len().next_multiple_of(unit_len) - bytes.len()];
        padded.extend_from_slice(bytes);
        let pairs = padded.as_chunks().0.iter().copied();
        match &name[..] {
            b"ucs2" => pairs.map(|pair| char::from_u32(u16::from_be_bytes(pair).into())).collect(),
            b"utf16" => char::decode_utf16(pairs.map(u16::from_be_bytes)).map(Result::ok).collect(),
            b"utf16le" => {
                char::decode_utf16(pairs.map(u16::from_le_bytes)).map(Result::ok).collect()
            }
            b"utf32" => {
                let units = padded.as_chunks().0.iter().copied();
                units.map(|unit| char::from_u32(u32::from_be_bytes(unit))).collect()
            }
            _ => None,
        }
    }

    /// Converts `bytes` to UTF-8, with U+FFFD for each part that cannot be decoded.
    pub(crate) fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        match self.conversion() {
            Some(conversion) => conversion.decode_lossy(bytes),
            None if cfg!(lexql_utf8_only) => String::from_utf8_lossy(bytes),
            // This validates several times as fast as the standard library does.
            None => UTF_8.decode_without_bom_handling(bytes).0,
        }
    }

    /// Converts `text` to this character set, with the same tables as [`decode`](Self::decode).
    /// Returns `None` if the character set lacks one of its characters.
    pub(crate) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        if let Some(conversion) = self.conversion() {
            return conversion.encode(text);
        }
        // utf8mb3 has no characters of four bytes, such as emoji.
        let is_lacking = self == Self::UTF8MB3 && text.chars().any(|it| it.len_utf8() == 4);
        (!is_lacking).then_some(Cow::Borrowed(text.as_bytes()))
    }

    #[inline]
    fn is_utf8(self) -> bool {
        self == Self::UTF8MB4 || self == Self::UTF8MB3 || self == Self::BINARY
    }

    /// The server's conversion, or `None` if text needs none. Each is read when it is first used.
    #[inline]
    fn conversion(self) -> Option<&'static Conversion> {
        static CONVERSIONS: [OnceLock<Option<Conversion>>; ALL.len()] =
            [const { OnceLock::new() }; ALL.len()];
        if cfg!(lexql_utf8_only) || self.is_utf8() {
            return None;
        }
        let index = ALL.iter().position(|&charset| charset == self)?;
        CONVERSIONS[index].get_or_init(|| Conversion::from_table(CORRECTIONS, self.name())).as_ref()
    }

    /// Returns the nearest encoding in the WHATWG Encoding Standard.
    fn encoding(self) -> Option<&'static Encoding> {
        if self.is_utf8() { Some(UTF_8) } else { self.conversion()?.nearest_web_encoding() }
    }

    /// The name of the nearest encoding in the WHATWG Encoding Standard, if it has one.
    #[doc(hidden)]
    pub fn label(self) -> Option<&'static str> {
        self.encoding().map(Encoding::name)
    }

    /// Returns the character set that editors and the web call `label`: `latin1` for
    /// `windows-1252`.
    pub fn for_label(label: &str) -> Option<Self> {
        let encoding = Encoding::for_label(label.as_bytes())?;
        // Where several share a decoder, the one with the most characters wins.
        let mut candidates = [Self::UTF8MB4, Self::GBK].into_iter().chain(Self::all());
        candidates.find(|charset| charset.encoding() == Some(encoding))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_that_would_come_back_changed_is_not_encoded() {
        assert_eq!(Charset::LATIN1.encode("é").as_deref(), Some(b"\xe9".as_slice()));
        assert_eq!(Charset::SJIS.encode("¥"), None);
    }

    #[test]
    fn the_tables_are_the_servers_and_not_the_webs() {
        assert_eq!(Charset::SJIS.decode(b"\x81\x60").as_deref(), Some("\u{301c}"));
        assert_eq!(Charset::CP932.decode(b"\x81\x60").as_deref(), Some("\u{ff5e}"));
        assert_eq!(Charset::BIG5.decode(b"\xc7\xfc").as_deref(), Some("\u{247d}"));
        assert_eq!(Charset::SWE7.decode(b"a[").as_deref(), Some("aÄ"));
        assert_eq!(Charset::ASCII.decode_lossy(b"a\xe9"), "a\u{fffd}");
    }

    #[test]
    fn utf8mb3_cannot_hold_an_emoji() {
        assert_eq!(Charset::UTF8MB3.encode("😀"), None);
    }
}
