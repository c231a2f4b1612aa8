//! Converts between a character set and UTF-8, as for the value of a string or an identifier.
//!
//! Where tokens end never depends on this. With `cfg(lexql_utf8_only)`, all text is assumed to be
//! UTF-8, which keeps the decoders out of the npm package.

use std::borrow::Cow;

use encoding_rs::Encoding;
use yore::CodePage;

use super::Charset;

/// The ASCII punctuation in whose place swe7 has Swedish letters.
const SWE7_LETTERS: &[u8] = b"@[\\]^`{|}~";

impl Charset {
    /// Whether there is a decoder for more than its ASCII part. There is none for armscii8,
    /// dec8, geostd8, hp8, keybcs2, macce and swe7.
    pub fn can_decode(self) -> bool {
        self.encoding().is_some() || self.code_page().is_some() || self == Self::ASCII
    }

    /// Converts `bytes` to UTF-8. Returns `None` if they are not valid in this character set, or
    /// [need a decoder](Self::can_decode) that is lacking. `binary` is tried as UTF-8.
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        if cfg!(lexql_utf8_only) || self.reads_as_ascii(bytes) {
            return str::from_utf8(bytes).ok().map(Cow::Borrowed);
        }
        self.decode_code_page(bytes)
            .or_else(|| self.encoding()?.decode_without_bom_handling_and_without_replacement(bytes))
    }

    /// Whether `bytes` are ASCII, and mean the same in this character set.
    #[inline]
    fn reads_as_ascii(self, bytes: &[u8]) -> bool {
        let is_swedish = |byte| SWE7_LETTERS.contains(byte);
        bytes.is_ascii() && !(self == Self::SWE7 && bytes.iter().any(is_swedish))
    }

    /// Converts `bytes` to UTF-8, with U+FFFD for each part that cannot be decoded.
    pub(crate) fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        if cfg!(lexql_utf8_only) {
            return String::from_utf8_lossy(bytes);
        }
        if let Some(encoding) = self.encoding() {
            let (text, _had_errors) = encoding.decode_without_bom_handling(bytes);
            return text;
        }
        if bytes.is_ascii() {
            return String::from_utf8_lossy(bytes);
        }
        let ascii_or_replacement = |&byte: &u8| {
            if byte.is_ascii() { char::from(byte) } else { char::REPLACEMENT_CHARACTER }
        };
        self.decode_code_page(bytes)
            .unwrap_or_else(|| bytes.iter().map(ascii_or_replacement).collect())
    }

    /// Converts `text` to this character set, with the same tables as [`decode`](Self::decode).
    /// Returns `None` if the character set lacks one of its characters.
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

    /// Returns the table of a DOS character set, which the WHATWG Encoding Standard lacks.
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

    /// Returns the nearest encoding in the WHATWG Encoding Standard.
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
    fn without_a_decoder_only_ascii_is_decoded() {
        assert_eq!(Charset::DEC8.decode(b"a[").as_deref(), Some("a["));
        assert_eq!(Charset::SWE7.decode(b"a["), None);
        assert_eq!(Charset::DEC8.decode_lossy(b"a\xe9"), "a\u{fffd}");
    }
}
