//! Converts text between the character sets of the two sides. From latin1 to UTF-8, the one byte
//! of `é` becomes two.

use std::borrow::Cow;

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, replace_with};
use crate::Dialect;
use crate::diff::pair::Pair;
use crate::diff::values::{DOUBLE_BYTE_LETTER, UTF8_LETTER, has_same_charset};

/// A letter in most character sets of one byte a character.
const SINGLE_BYTE_LETTER: &[u8] = b"\xe9";

/// Whether `dialect` can decode more than ASCII. Only then does a failure to decode show that bytes
/// are not text.
#[doc(hidden)]
pub fn has_decoder(dialect: &dyn Dialect) -> bool {
    let letters = [UTF8_LETTER, SINGLE_BYTE_LETTER, DOUBLE_BYTE_LETTER];
    letters.iter().any(|letter| dialect.decode(letter).is_some())
}

/// Encodes `text` in the character set of `to`.
pub(super) fn encode<'t>(to: &dyn Dialect, text: &'t str) -> Result<Cow<'t, [u8]>, Obstacle> {
    to.encode(text).or_else(|| encode_without_encoder(to, text)).ok_or(Obstacle::NoSpelling)
}

/// Encodes `text` for a dialect that has a multi-byte decoder and no encoder. The default of
/// [`Dialect::encode`] cannot invert such a decoder, so this tries the multi-byte encodings of the
/// WHATWG standard, until the dialect decodes the result as `text`.
#[cold]
fn encode_without_encoder<'t>(to: &dyn Dialect, text: &'t str) -> Option<Cow<'t, [u8]>> {
    use encoding_rs::{BIG5, EUC_JP, EUC_KR, GB18030, GBK, SHIFT_JIS};

    // A dialect that encodes what it decodes has already said that its set cannot hold the text.
    if cfg!(lexql_utf8_only) || to.encode(&to.decode(DOUBLE_BYTE_LETTER)?).is_some() {
        return None;
    }
    for encoding in [GBK, GB18030, BIG5, SHIFT_JIS, EUC_JP, EUC_KR] {
        let (bytes, _, _) = encoding.encode(text);
        if to.decode(&bytes).is_some_and(|read| read == text) {
            return Some(bytes);
        }
    }
    None
}

/// Converts a comment or an unquoted identifier to the character set of `to`, if the sides decode
/// its `text` differently.
pub(super) fn recode(pair: Pair<'_>, text: &[u8], out: &mut Vec<u8>) -> RuleResult {
    if has_same_charset(pair) {
        return Ok(Rewrite::Unchanged);
    }
    let decoded = pair.from.decode(text).ok_or(Obstacle::Undecodable)?;
    if pair.to.decode(text).is_some_and(|read| read == decoded) {
        return Ok(Rewrite::Unchanged);
    }
    replace_with(&encode(pair.to, &decoded)?, out)
}
