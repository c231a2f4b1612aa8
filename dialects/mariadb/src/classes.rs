//! How MariaDB's class maps differ from MySQL's.

use std::sync::OnceLock;

use lexql_core::{ByteClasses, ByteClassesBuilder, ByteFlags, Dialect, State};
use lexql_mysql::{Charset, MySql, Version};

/// Without and with `MSSQL`. Each pair is made when it is first needed.
type Maps = [ByteClasses; 2];

/// `None` for a set that MariaDB lacks.
pub(crate) fn classes(charset: Charset) -> Option<&'static Maps> {
    static MAPS: [OnceLock<Box<Maps>>; 40] = [const { OnceLock::new() }; 40];
    let index =
        Charset::all().position(|set| set == charset).filter(|_| charset != Charset::GB18030)?;
    Some(MAPS.get(index)?.get_or_init(|| {
        let plain = differences(charset).build();
        let opener = if plain.is(b'[', ByteFlags::WORD) { &b""[..] } else { b"[" };
        let with_brackets = plain.to_builder().state(opener, State::DoublingBracketName).build();
        Box::new([plain, with_brackets])
    }))
}

fn differences(charset: Charset) -> ByteClassesBuilder {
    // Like 5.7 it has ESCAPE, takes `$` for a letter, and UTF-8's surrogates for characters.
    let mysql = MySql::new(Version::V5_7).with_charset(charset);
    let builder = mysql.classes().to_builder();
    if charset == Charset::KEYBCS2 {
        return builder.flags(b"\x82\x88\x89\x90", ByteFlags::HEX_DIGIT);
    } else if !mysql.classes().is_multi_byte() {
        return builder;
    }
    // Half-width kana are characters by themselves.
    let has_kana = [Charset::SJIS, Charset::CP932].contains(&charset);
    let is_utf8 = [Charset::UTF8MB3, Charset::UTF8MB4].contains(&charset);
    let high: Vec<u8> = (0x80..=0xff).collect();
    let leads: Vec<u8> =
        (0x80..=0xff).filter(|byte| !has_kana || !(0xa1..=0xdf).contains(byte)).collect();
    let letters = &leads[..leads.len() - usize::from(is_utf8)];
    builder
        .state(&high, State::Char)
        .without_flags(&high, ByteFlags::WORD | ByteFlags::LEAD)
        .state(letters, State::Ident)
        .flags(letters, ByteFlags::WORD)
        .flags(&leads, ByteFlags::LEAD | ByteFlags::PARTIAL)
}
