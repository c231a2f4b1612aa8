//! Describes the multi-byte characters of a character set, as far as the lexer must know them.
//!
//! The lexer never decodes text. It only needs the length of each character, because in a set such
//! as GBK the second byte of a character can look like `\` or a backtick.

use std::ops::RangeInclusive;

/// One form of multi-byte character. For each of its bytes, it lists the ranges that the byte may
/// lie in. UTF-8's characters of two bytes, for example, are `&[&[0xc2..=0xdf], &[0x80..=0xbf]]`.
pub type Sequence = &'static [&'static [RangeInclusive<u8>]];

const CONTINUATION: &[RangeInclusive<u8>] = &[0x80..=0xbf];

/// The well-formed sequences of UTF-8. They exclude overlong forms and surrogates.
pub(crate) const UTF8: &[Sequence] = &[
    &[&[0xc2..=0xdf], CONTINUATION],
    &[&[0xe1..=0xec, 0xee..=0xef], CONTINUATION, CONTINUATION],
    &[&[0xe0..=0xe0], &[0xa0..=0xbf], CONTINUATION],
    &[&[0xed..=0xed], &[0x80..=0x9f], CONTINUATION],
    &[&[0xf0..=0xf0], &[0x90..=0xbf], CONTINUATION, CONTINUATION],
    &[&[0xf1..=0xf3], CONTINUATION, CONTINUATION, CONTINUATION],
    &[&[0xf4..=0xf4], &[0x80..=0x8f], CONTINUATION, CONTINUATION],
];

/// Whether `bytes` agree with `sequence`, as far as the shorter of the two goes.
#[inline]
pub(crate) fn agrees_with(sequence: Sequence, bytes: &[u8]) -> bool {
    sequence.iter().zip(bytes).all(|(ranges, byte)| ranges.iter().any(|range| range.contains(byte)))
}

/// Whether an ASCII byte can be part of one of these `sequences`.
pub(crate) const fn can_hold_ascii(mut sequences: &[Sequence]) -> bool {
    while let [sequence, other_sequences @ ..] = sequences {
        let mut positions = *sequence;
        while let [ranges, later_positions @ ..] = positions {
            if includes_ascii(ranges) {
                return true;
            }
            positions = later_positions;
        }
        sequences = other_sequences;
    }
    false
}

const fn includes_ascii(mut ranges: &[RangeInclusive<u8>]) -> bool {
    while let [range, other_ranges @ ..] = ranges {
        if range.start().is_ascii() {
            return true;
        }
        ranges = other_ranges;
    }
    false
}
