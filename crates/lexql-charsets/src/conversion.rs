//! Decodes and encodes one character set.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use encoding_rs::{EUC_JP, Encoding, GB18030, SHIFT_JIS, X_USER_DEFINED};

use crate::corrections::{Code, Corrections, Meaning, code_of, web_encoding};

/// The byte that starts a character of three bytes in EUC-JP.
const EUC_JP_THIRD_SET: u8 = 0x8f;

/// How a server converts one character set to and from Unicode.
///
/// ```
/// use lexql_charsets::Conversion;
///
/// let table = "sjis\tweb\tShift_JIS\nsjis\t8160\t301C\n";
/// let sjis = Conversion::from_table(table, "sjis").unwrap();
/// assert_eq!(sjis.decode(b"a\x81\x60\x93\xfa").unwrap(), "a〜日");
/// assert_eq!(*sjis.encode("〜").unwrap(), *b"\x81\x60");
/// assert_eq!(sjis.encode("～"), None);
/// ```
#[derive(Debug)]
pub struct Conversion {
    web: &'static Encoding,
    corrections: Corrections,
    /// The inverse of decoding. Only `--fix` and quoting need it, so it is made on first use.
    codes: OnceLock<HashMap<char, Code>>,
}

impl Conversion {
    /// The conversion of `charset`, if `table` has rows for it.
    pub fn from_table(table: &str, charset: &str) -> Option<Self> {
        Some(Self {
            web: web_encoding(table, charset)?,
            corrections: Corrections::parse(table, charset),
            codes: OnceLock::new(),
        })
    }

    /// The web's encoding that is nearly the same, if there is one.
    pub fn nearest_web_encoding(&self) -> Option<&'static Encoding> {
        Some(self.web).filter(|&web| web != X_USER_DEFINED)
    }

    /// `bytes` as UTF-8, or `None` if they hold anything that the server does not convert.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        // If no correction can apply, the web's decoder does it all, often without a copy.
        if self.corrections.is_empty() || bytes.is_ascii() && !self.corrections.change_ascii() {
            return self.decode_as_on_the_web(bytes);
        }
        let mut text = String::with_capacity(bytes.len());
        for run in self.runs(bytes) {
            match run.meaning {
                Meaning::AsOnTheWeb => text.push_str(&self.decode_as_on_the_web(run.bytes)?),
                Meaning::Character(character) => text.push(character),
                Meaning::NotConverted => return None,
            }
        }
        Some(Cow::Owned(text))
    }

    /// `bytes` as text to show, with U+FFFD for what is no character.
    ///
    /// A multi-byte character that the server can store but not convert is shown as the web reads
    /// it. So is one that the server converts to ASCII: MySQL's `81 5F` in Shift JIS becomes a
    /// backslash, which would change the SQL that is shown. ASCII bytes stay for the same reason.
    pub fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        if self.corrections.is_empty() || bytes.is_ascii() {
            return self.web.decode_without_bom_handling(bytes).0;
        }
        let mut text = String::with_capacity(bytes.len());
        for run in self.runs(bytes) {
            match run.meaning {
                // A correction is shown only if neither the bytes nor the character are ASCII.
                Meaning::Character(character) if !character.is_ascii() && !run.bytes.is_ascii() => {
                    text.push(character);
                }
                // One non-ASCII byte that the server turns into ASCII, or refuses, is no character.
                Meaning::Character(_) | Meaning::NotConverted
                    if matches!(run.bytes, [0x80..=0xff]) =>
                {
                    text.push(char::REPLACEMENT_CHARACTER);
                }
                _ => text.push_str(&self.web.decode_without_bom_handling(run.bytes).0),
            }
        }
        Cow::Owned(text)
    }

    /// The bytes that the server reads as `text`, or `None` if the set lacks a character of it.
    pub fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        let keeps_ascii = !self.corrections.change_ascii();
        if keeps_ascii && text.is_ascii() {
            return Some(Cow::Borrowed(text.as_bytes()));
        }
        let mut bytes = Vec::with_capacity(text.len());
        for character in text.chars() {
            if keeps_ascii && character.is_ascii() {
                bytes.push(character as u8);
            } else {
                let code = self.code_for(character)?;
                // A code holds one to four bytes. Its leading zero bytes are dropped, but the last
                // byte always stays, so that NUL is encoded too.
                let leading_zeros = (code.leading_zeros() as usize / 8).min(3);
                bytes.extend_from_slice(&code.to_be_bytes()[leading_zeros..]);
            }
        }
        Some(Cow::Owned(bytes))
    }

    fn decode_as_on_the_web<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.web.decode_without_bom_handling_and_without_replacement(bytes)
    }

    /// How many bytes the character at the start of `bytes` claims to have.
    fn character_len(&self, bytes: &[u8]) -> usize {
        match bytes {
            _ if self.web.is_single_byte() => 1,
            // ASCII is one byte, and neither 0x80 nor 0xFF starts a longer character.
            [] | [..=0x80 | 0xff, ..] => 1,
            // Half-width katakana.
            [0xa0..=0xdf | 0xfd.., ..] if self.web == SHIFT_JIS => 1,
            [EUC_JP_THIRD_SET, ..] if self.web == EUC_JP => 3,
            // Only GB18030 has a digit as the second byte, and then there are four.
            [_, b'0'..=b'9', ..] => 4,
            _ => 2,
        }
    }

    /// Divides `bytes` into single corrected characters and the longest runs between them.
    fn runs<'a>(&self, mut bytes: &'a [u8]) -> impl Iterator<Item = Run<'a>> {
        std::iter::from_fn(move || {
            let run = self.first_run(bytes);
            bytes = &bytes[run.bytes.len()..];
            (!run.bytes.is_empty()).then_some(run)
        })
    }

    fn first_run<'a>(&self, bytes: &'a [u8]) -> Run<'a> {
        let keeps_ascii = !self.corrections.change_ascii();
        let mut end = 0;
        while let Some(&byte) = bytes.get(end) {
            if keeps_ascii && byte.is_ascii() {
                end += 1;
                continue;
            }
            let rest = &bytes[end..];
            let character = &rest[..self.character_len(rest).min(rest.len())];
            match self.corrections.meaning_of(character) {
                Meaning::AsOnTheWeb => end += character.len(),
                // A corrected character is a run of its own, so it ends any run before it.
                meaning if end == 0 => return Run { bytes: character, meaning },
                _ => break,
            }
        }
        Run { bytes: &bytes[..end], meaning: Meaning::AsOnTheWeb }
    }

    /// The character that `bytes` are, if they are exactly one.
    fn decode_one(&self, bytes: &[u8]) -> Option<char> {
        self.decode(bytes)?.parse().ok()
    }

    fn code_for(&self, character: char) -> Option<Code> {
        // The table is built on first use. It has the characters of up to three bytes.
        let listed = self.codes.get_or_init(|| self.invert()).get(&character).copied();
        if listed.is_some() || self.web != GB18030 {
            return listed;
        }
        // GB18030 has over a million sequences of four bytes, which its encoder computes.
        let bytes = self.web.encode(character.encode_utf8(&mut [0; 4])).0.into_owned();
        // The web's encoder does not know the corrections, so the result is read back.
        (self.decode_one(&bytes) == Some(character)).then(|| code_of(&bytes))
    }

    /// Decodes every sequence of up to three bytes. Of two for one character, the lower is kept.
    fn invert(&self) -> HashMap<char, Code> {
        let mut codes = HashMap::new();
        let mut add = |bytes: &[u8]| {
            if self.character_len(bytes) == bytes.len()
                && let Some(character) = self.decode_one(bytes)
            {
                codes.entry(character).or_insert(code_of(bytes));
            }
        };
        for byte in 0..=u8::MAX {
            add(&[byte]);
        }
        // A longer character starts with a non-ASCII byte. Only EUC-JP has three bytes, and `add`
        // ignores a sequence whose length is wrong for this character set.
        let pairs = (0x8000..=u16::MAX).map(u16::to_be_bytes);
        pairs.clone().for_each(|pair| add(&pair));
        pairs.for_each(|[second, third]| add(&[EUC_JP_THIRD_SET, second, third]));
        codes
    }
}

/// Bytes that are all decoded in one way.
struct Run<'a> {
    bytes: &'a [u8],
    meaning: Meaning,
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &str = "sjis\tweb\tShift_JIS\nsjis\t815F\t005C\nsjis\t8740-879C\t-\n\
                         swe7\tweb\twindows-1252\nswe7\t40\t00C9\n";

    #[test]
    fn a_trail_byte_is_not_taken_for_the_start_of_a_corrected_character() {
        let sjis = Conversion::from_table(TABLE, "sjis").unwrap();
        assert_eq!(sjis.decode(b"\x82\x81\x5f").unwrap(), "ａ_");
    }

    #[test]
    fn text_to_show_keeps_what_the_server_would_lose_or_turn_into_ascii() {
        let sjis = Conversion::from_table(TABLE, "sjis").unwrap();
        assert_eq!(sjis.decode(b"\x81\x5f").unwrap(), "\\");
        assert_eq!(sjis.decode(b"\x87\x40"), None);
        assert_eq!(sjis.decode_lossy(b"\x81\x5f\x87\x40"), "＼①");
        assert_eq!(*sjis.encode("日\\").unwrap(), *b"\x93\xfa\\");
    }

    #[test]
    fn a_set_may_replace_ascii_characters() {
        let swe7 = Conversion::from_table(TABLE, "swe7").unwrap();
        assert_eq!(swe7.decode(b"a@").unwrap(), "aÉ");
        assert_eq!(*swe7.encode("\0É").unwrap(), *b"\0@");
        assert_eq!(swe7.encode("@"), None);
    }
}
