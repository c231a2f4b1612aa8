//! MariaDB's class maps, which tell the lexer what each byte can start and continue.
//!
//! Each is MySQL's map for the same character set, with MariaDB's differences applied.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use lexql_core::{ByteClasses, ByteClassesBuilder, ByteFlags, Dialect, State};
use lexql_mysql::{Charset, MySql, Version};

/// This is at least the number of character sets.
const MAX_CHARSETS: usize = 40;

/// The bytes of keybcs2 beyond ASCII that MariaDB takes for hex digits.
const KEYBCS2_HEX_DIGITS: &[u8] = b"\x82\x88\x89\x90";

/// In sjis and cp932, each of these bytes is a character by itself.
const HALF_WIDTH_KANA: RangeInclusive<u8> = 0xa1..=0xdf;

/// The class maps for one character set.
pub(crate) struct ClassMaps {
    pub(crate) default: ByteClasses,
    /// The map under `sql_mode=MSSQL`, in which `[a]` is a quoted identifier.
    pub(crate) mssql: ByteClasses,
}

/// Whether MariaDB has this character set of MySQL's.
pub(crate) fn is_supported(charset: Charset) -> bool {
    charset != Charset::GB18030
}

/// Returns the maps for `charset`, or `None` if MariaDB lacks it. They are built on first use.
pub(crate) fn class_maps(charset: Charset) -> Option<&'static ClassMaps> {
    static CACHE: [OnceLock<Box<ClassMaps>>; MAX_CHARSETS] =
        [const { OnceLock::new() }; MAX_CHARSETS];
    if !is_supported(charset) {
        return None;
    }
    let index = Charset::all().position(|known| known == charset)?;
    Some(CACHE.get(index)?.get_or_init(|| Box::new(build_maps(charset))))
}

/// Builds both maps for `charset`.
fn build_maps(charset: Charset) -> ClassMaps {
    let default = default_map(charset).build();
    let mut mssql = default.to_builder();
    // In swe7, `[` is a letter and stays one.
    if !default.is(b'[', ByteFlags::WORD) {
        mssql = mssql.state(b"[", State::DoublingBracketName);
    }
    ClassMaps { default, mssql: mssql.build() }
}

/// Describes the map for `charset` without `MSSQL`.
fn default_map(charset: Charset) -> ByteClassesBuilder {
    // Like MySQL 5.7, MariaDB reads `\N` as `NULL`, takes `$` for a letter, and takes UTF-8's
    // surrogates for characters.
    let mysql = MySql::new(Version::V5_7).with_charset(charset);
    let builder = mysql.classes().to_builder();
    // Beyond that, it differs in the hex digits of keybcs2 and in the multi-byte character sets.
    if charset == Charset::KEYBCS2 {
        builder.flags(KEYBCS2_HEX_DIGITS, ByteFlags::HEX_DIGIT)
    } else if mysql.classes().is_multi_byte() {
        with_lead_bytes(builder, charset)
    } else {
        builder
    }
}

/// Redefines the bytes beyond ASCII in a multi-byte character set. MariaDB takes nearly all of them
/// for the first byte of a character, which belongs to an identifier only if it is complete.
fn with_lead_bytes(builder: ByteClassesBuilder, charset: Charset) -> ByteClassesBuilder {
    let non_ascii: Vec<u8> = (0x80..=0xff).collect();
    let mut leads = non_ascii.clone();
    if [Charset::SJIS, Charset::CP932].contains(&charset) {
        leads.retain(|byte| !HALF_WIDTH_KANA.contains(byte));
    }
    let mut letters = &leads[..];
    if [Charset::UTF8MB3, Charset::UTF8MB4].contains(&charset) {
        // In UTF-8, 0xFF starts no identifier, and is a token by itself.
        letters = letters.strip_suffix(b"\xff").unwrap_or(letters);
    }
    builder
        .state(&non_ascii, State::Char)
        .without_flags(&non_ascii, ByteFlags::WORD | ByteFlags::LEAD)
        .state(letters, State::Ident)
        .flags(letters, ByteFlags::WORD)
        // `PARTIAL` ends an identifier at a byte that is not part of a valid character.
        .flags(&leads, ByteFlags::LEAD | ByteFlags::PARTIAL)
}
