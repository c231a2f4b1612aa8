//! Builds the class maps of a character set, which tell the lexer what each byte can start.
//!
//! ASCII is the same in every character set. The rest comes from `tables/mysql-charsets.tsv`: in
//! latin1, for example, the byte 0xE9 is a letter, and in GBK it starts a two-byte character.

use lexql_core::{ByteClasses, ByteClassesBuilder, ByteFlags, Sequence, State};

/// What a character set adds to ASCII. `build.rs` writes one for each row of the table.
pub(super) struct CharsetBytes {
    /// The bytes that can start or continue an identifier.
    pub(super) letters: &'static [u8],
    /// The bytes that can stand in the host of `user@host`.
    pub(super) hostname: &'static [u8],
    pub(super) whitespace: &'static [u8],
    /// The bytes before which `--` starts a comment.
    pub(super) space_or_control: &'static [u8],
    /// The bytes that can start a multi-byte character.
    pub(super) lead: &'static [u8],
    /// The valid multi-byte characters.
    pub(super) sequences: &'static [Sequence],
    pub(super) sequences_in_5_7: &'static [Sequence],
}

/// Returns the class map for MySQL 5.7, and then the one for 8.0 and later.
pub(super) const fn class_maps(bytes: &CharsetBytes) -> [ByteClasses; 2] {
    let from_8_0 = class_map_from_8_0(bytes);
    // In 5.7 a `$` is an ordinary letter, and `\N` means `NULL`.
    let in_5_7 = from_8_0
        .to_builder()
        .state(b"$", State::Ident)
        .state(br"\", State::Escape)
        .without_flags(br"\", ByteFlags::WORD)
        .sequences(bytes.sequences_in_5_7)
        .build();
    [in_5_7, from_8_0]
}

/// Builds the map in which `state` picks the routine that reads a token with that first byte, and
/// `flags` give a byte its roles inside a token. For one byte, a later `state` replaces an earlier.
const fn class_map_from_8_0(bytes: &CharsetBytes) -> ByteClasses {
    ByteClassesBuilder::blank(State::Char)
        .state(b"xX", State::IdentOrHex)
        .state(b"bB", State::IdentOrBin)
        .state(b"nN", State::IdentOrNchar)
        .state(b"$", State::IdentOrDollarQuotedText)
        .state(b"0123456789", State::NumberIdent)
        .state(b".", State::RealOrPoint)
        .state(b"@", State::UserEnd)
        .state(b":", State::SetVar)
        .state(b"\0", State::Eol)
        .state(b"\"", State::StringOrDelimiter)
        .state(b"`", State::UserVariableDelimiter)
        .state(b">=!", State::CmpOp)
        .state(b"<", State::LongCmpOp)
        .state(b"&|", State::Bool)
        .state(b"#", State::Comment)
        .state(b"*", State::EndLongComment)
        .state(bytes.letters, State::Ident)
        .state(bytes.whitespace, State::Skip)
        .flags(b"$", ByteFlags::WORD)
        .flags(b"$.", ByteFlags::HOSTNAME)
        .flags(bytes.letters, ByteFlags::WORD)
        .flags(bytes.hostname, ByteFlags::HOSTNAME)
        .flags(bytes.whitespace, ByteFlags::BLANK)
        .flags(bytes.space_or_control, ByteFlags::SPACE_OR_CONTROL)
        .flags(bytes.lead, ByteFlags::LEAD)
        .sequences(bytes.sequences)
        .build()
}
