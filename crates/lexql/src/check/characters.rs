//! Characters that only look like SQL's. The command escapes them in what it prints.

/// Whether it is a space that cannot be seen, or cannot be told from a plain one.
#[inline]
pub fn is_odd_space(character: char) -> bool {
    match character {
        // The no-break space and the soft hyphen.
        '\u{a0}' | '\u{ad}' => true,
        // The typographic spaces, down to the one of zero width.
        '\u{2000}'..='\u{200b}' | '\u{202f}' | '\u{205f}' => true,
        // The word joiner and the byte-order mark.
        '\u{2060}' | '\u{feff}' => true,
        _ => false,
    }
}

#[inline]
pub(super) fn is_curly_quote(character: char) -> bool {
    matches!(character, '\u{2018}'..='\u{201f}')
}

/// Whether word processors and web pages put it in place of a space or a quote. A server takes such
/// a character for part of an identifier.
#[inline]
pub fn is_odd_in_identifier(character: char) -> bool {
    let is_joiner_or_direction_mark = matches!(character, '\u{200c}'..='\u{200f}');
    is_odd_space(character)
        || is_curly_quote(character)
        || is_joiner_or_direction_mark
        || character == IDEOGRAPHIC_SPACE
}

const IDEOGRAPHIC_SPACE: char = '\u{3000}';

/// Whether any character of `text` [is odd in an identifier](is_odd_in_identifier).
pub(super) fn has_odd_character(text: &str) -> bool {
    // In UTF-8 all but the ideographic space start with one of these bytes. The first byte of that
    // space also starts every Japanese kana, so it is quicker to search for it whole.
    let mut candidates = memchr::memchr3_iter(0xc2, 0xe2, 0xef, text.as_bytes());
    candidates.any(|start| text[start..].starts_with(is_odd_in_identifier))
        || text.contains(IDEOGRAPHIC_SPACE)
}
