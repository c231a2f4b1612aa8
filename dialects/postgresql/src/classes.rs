//! The class maps: one for each shape of character, before and after `0B` became a blank.

use std::ops::RangeInclusive;

use lexql_core::{ByteClasses, ByteClassesBuilder, ByteFlags, Sequence, State};

use crate::{Encoding, Version};

pub(crate) const RARE_OPERATORS: &[u8] = b"~!@#%^&|`?";

const HIGH: [u8; 128] = {
    let (mut bytes, mut i) = ([0; 128], 0);
    while i < bytes.len() {
        bytes[i] = 0x80 + i as u8;
        i += 1;
    }
    bytes
};

const fn maps(sequences: Option<&'static [Sequence]>) -> [ByteClasses; 2] {
    let mut builder = ByteClassesBuilder::blank(State::Char)
        .state(&HIGH, State::Ident)
        .flags(&HIGH, ByteFlags::WORD)
        .flags(b"$", ByteFlags::WORD)
        .state(b"0123456789", State::Number)
        .state(b".", State::NumberOrPoint)
        .state(b"\"", State::UserVariableDelimiter)
        .state(b"\0", State::Illegal)
        .state(b"$:~!@#^&|`?", State::Custom)
        .flags(RARE_OPERATORS, ByteFlags::OPERATOR)
        .flags(b"+-*/<>=", ByteFlags::OPERATOR)
        .intercept(b"0123456789.'\"+-*/<>=%bBeEnNuUxX");
    if let Some(sequences) = sequences {
        builder = builder.sequences(sequences);
    }
    let newer = builder.build();
    [
        newer
            .to_builder()
            .state(b"\x0b", State::Char)
            .without_flags(b"\x0b", ByteFlags::BLANK)
            .build(),
        newer,
    ]
}

type Bytes = &'static [RangeInclusive<u8>];

const LEAD: Bytes = &[0x80..=0xff];
/// No valid character has a lower byte, and the server refuses a query with an invalid one.
const TRAIL: Bytes = &[0x30..=0xff];

static UTF8: [ByteClasses; 2] = maps(None);
static ONE_BYTE: [ByteClasses; 2] = maps(Some(&[]));
static EUC: [ByteClasses; 2] = maps(Some(&[&[&[0x8f..=0x8f], LEAD, LEAD], &[LEAD, LEAD]]));
static TWO_BYTES: [ByteClasses; 2] = maps(Some(&[&[LEAD, TRAIL]]));
static SHIFT_JIS: [ByteClasses; 2] = maps(Some(&[&[&[0x80..=0xa0, 0xe0..=0xff], TRAIL]]));
static GB18030: [ByteClasses; 2] =
    maps(Some(&[&[LEAD, &[0x30..=0x39], LEAD, &[0x30..=0x39]], &[LEAD, &[0x3a..=0xff]]]));
static JOHAB: [ByteClasses; 2] = maps(Some(&[&[&[0x8f..=0x8f], TRAIL, TRAIL], &[LEAD, TRAIL]]));

pub(crate) const fn of(encoding: Encoding, version: Version) -> &'static ByteClasses {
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
    &maps[(version.major() >= 17) as usize]
}
