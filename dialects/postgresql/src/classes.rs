//! The class maps, which tell the lexer what each byte can start and continue.
//!
//! A map depends on the client's encoding, which decides how many bytes a character has, and on the
//! version, because a vertical tab is whitespace only since 17. All are built at compile time.

use std::ops::RangeInclusive;

use lexql_core::{ByteClasses, ByteClassesBuilder, ByteFlags, Sequence, State};

use crate::{Encoding, Version};

/// The operator characters that no operator of standard SQL has.
pub(crate) const NON_STANDARD_OPERATOR_BYTES: &[u8] = b"~!@#%^&|`?";

/// No character of any encoding is longer.
pub(crate) const MAX_CHAR_BYTES: usize = 4;

const VERTICAL_TAB: &[u8] = b"\x0b";

/// The bytes from 0x80 to 0xff. The server takes each of them for a letter.
const NON_ASCII: [u8; 128] = {
    let mut bytes = [0; 128];
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] = 0x80 + index as u8;
        index += 1;
    }
    bytes
};

/// The class maps for all encodings whose characters have the same byte ranges.
struct ClassMaps {
    /// In this one a vertical tab is a token.
    before_17: ByteClasses,
    since_17: ByteClasses,
}

impl ClassMaps {
    /// Builds the maps for these forms of multi-byte characters. `None` stands for those of UTF-8.
    const fn new(multi_byte_forms: Option<&'static [Sequence]>) -> Self {
        let mut builder = ByteClassesBuilder::blank(State::Char)
            .state(&NON_ASCII, State::Ident)
            .flags(&NON_ASCII, ByteFlags::WORD)
            .flags(b"$", ByteFlags::WORD)
            .state(b"0123456789", State::Number)
            .state(b".", State::NumberOrPoint)
            // This is the machine's state for a quoted identifier.
            .state(b"\"", State::UserVariableDelimiter)
            .state(b"\0", State::Illegal)
            .flags(NON_STANDARD_OPERATOR_BYTES, ByteFlags::OPERATOR)
            .flags(b"+-*/<>=", ByteFlags::OPERATOR)
            // `states::read` reads every token that starts with one of these.
            .state(b"$:~!@#^&|`?", State::Custom)
            // It reads these too, unless the token is plain enough for the fast paths. The letters
            // are the prefixes of strings.
            .intercept(b"0123456789.'\"+-*/<>=%bBeEnNuUxX");
        if let Some(forms) = multi_byte_forms {
            builder = builder.sequences(forms);
        }
        let since_17 = builder.build();
        let before_17 = since_17
            .to_builder()
            .state(VERTICAL_TAB, State::Char)
            .without_flags(VERTICAL_TAB, ByteFlags::BLANK)
            .build();
        Self { before_17, since_17 }
    }
}

/// The values that one byte of a multi-byte character can have. A [`Sequence`] has such a set for
/// each byte of the character.
type ByteSet = &'static [RangeInclusive<u8>];

const HIGH: ByteSet = &[0x80..=0xff];
/// A byte after the first. No valid character has a lower one, and the server rejects a query that
/// holds an invalid character.
const TRAIL: ByteSet = &[0x30..=0xff];
/// The byte that starts a character of three bytes in the EUC encodings.
const SINGLE_SHIFT_3: ByteSet = &[0x8f..=0x8f];
/// The bytes in between are half-width katakana, which have one byte each.
const SHIFT_JIS_LEAD: ByteSet = &[0x80..=0xa0, 0xe0..=0xff];
/// In GB18030, a character has four bytes if its second is a digit.
const DIGIT: ByteSet = &[0x30..=0x39];
const ABOVE_DIGITS: ByteSet = &[0x3a..=0xff];

static UTF8: ClassMaps = ClassMaps::new(None);
static ONE_BYTE: ClassMaps = ClassMaps::new(Some(&[]));
static EUC: ClassMaps = ClassMaps::new(Some(&[&[SINGLE_SHIFT_3, HIGH, HIGH], &[HIGH, HIGH]]));
static TWO_BYTES: ClassMaps = ClassMaps::new(Some(&[&[HIGH, TRAIL]]));
static SHIFT_JIS: ClassMaps = ClassMaps::new(Some(&[&[SHIFT_JIS_LEAD, TRAIL]]));
static GB18030: ClassMaps =
    ClassMaps::new(Some(&[&[HIGH, DIGIT, HIGH, DIGIT], &[HIGH, ABOVE_DIGITS]]));
static JOHAB: ClassMaps = ClassMaps::new(Some(&[&[SINGLE_SHIFT_3, TRAIL, TRAIL], &[HIGH, TRAIL]]));

/// Returns the class map for a session with this encoding and version.
pub(crate) const fn class_map(encoding: Encoding, version: Version) -> &'static ByteClasses {
    let maps = match encoding {
        Encoding::UTF8 | Encoding::SQL_ASCII => &UTF8,
        Encoding::EUC_JP
        | Encoding::EUC_CN
        | Encoding::EUC_KR
        | Encoding::EUC_TW
        | Encoding::EUC_JIS_2004 => &EUC,
        Encoding::BIG5 | Encoding::GBK | Encoding::UHC => &TWO_BYTES,
        Encoding::SJIS | Encoding::SHIFT_JIS_2004 => &SHIFT_JIS,
        Encoding::GB18030 => &GB18030,
        Encoding::JOHAB => &JOHAB,
        _ => &ONE_BYTE,
    };
    if version.knows_vertical_tab() { &maps.since_17 } else { &maps.before_17 }
}
