//! Encodes text for a dialect that only knows how to decode it.

use std::borrow::Cow;

/// The bytes that `decode` reads as `text`, if the character set is UTF-8, or is ASCII with one
/// byte for each further character.
pub(crate) fn invert_decoder<'a>(
    text: &'a str,
    decode: impl Fn(&[u8]) -> Option<Cow<'_, str>>,
) -> Option<Cow<'a, [u8]>> {
    let reads_back = |bytes: &[u8]| decode(bytes).is_some_and(|read| read == text);
    if reads_back(text.as_bytes()) {
        return Some(Cow::Borrowed(text.as_bytes()));
    }
    // Decoding each byte beyond ASCII gives a table from characters back to bytes.
    let mut upper_half = Vec::new();
    for byte in 0x80..=u8::MAX {
        if let Some(character) = decode(&[byte]).and_then(|read| read.chars().next()) {
            upper_half.push((character, byte));
        }
    }
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii() {
            bytes.push(character as u8);
        } else {
            let &(_, byte) = upper_half.iter().find(|(known, _)| *known == character)?;
            bytes.push(byte);
        }
    }
    // The character set may be of neither kind, so the result counts only if it decodes to `text`.
    reads_back(&bytes).then_some(Cow::Owned(bytes))
}
