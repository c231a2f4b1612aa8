//! What kind of file the first bytes announce.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::ScriptError;

pub(super) const GZIP: &[u8] = b"\x1f\x8b";

/// A tar archive starts with the name of a file, and has its signature here.
const TAR_SIGNATURE: std::ops::Range<usize> = 257..262;
/// No decision needs more.
pub(super) const SNIFFED_BYTES: usize = TAR_SIGNATURE.end;

const UNPACK: &str = "unpack it first";
const CONVERT: &str = "convert it to UTF-8 first";

/// A signature, the format, and what to do about it.
const OTHER_FORMATS: &[(&[u8], &str, &str)] = &[
    (GZIP, "gzip data", UNPACK),
    (b"PK\x03\x04", "a zip archive", UNPACK),
    (b"PK\x05\x06", "a zip archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "zstd data", UNPACK),
    (b"\xfd7zXZ\0", "xz data", UNPACK),
    (b"\x04\x22\x4d\x18", "lz4 data", UNPACK),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK),
    (b"SQLite format 3\0", "a SQLite database", "`sqlite3 FILE .dump` writes it as SQL"),
    (b"\xff\xfe\0\0", "UTF-32 text", CONVERT),
    (b"\0\0\xfe\xff", "UTF-32 text", CONVERT),
];

pub(super) enum Format {
    /// More bytes are needed to tell.
    Undecided,
    /// Text, and its encoding if it shows one.
    Text(Option<&'static Encoding>),
}

/// Refuses a script in memory that a reader would have to unpack or convert.
pub fn expect_plain(script: &[u8]) -> Result<(), ScriptError> {
    let advice = "read it as a file";
    if script.starts_with(GZIP) {
        return Err(ScriptError::NotSql { format: "gzip data", advice });
    }
    match sniff(&script[..script.len().min(SNIFFED_BYTES)], true)? {
        Format::Text(Some(encoding)) if encoding != UTF_8 => Err(ScriptError::NotSql {
            format: "UTF-16 text",
            advice: "decode it, or read it as a file",
        }),
        _ => Ok(()),
    }
}

/// Waits only as long as it must, so that a short statement from a pipe is not held back.
pub(super) fn sniff(start: &[u8], is_whole: bool) -> Result<Format, ScriptError> {
    if let Some(&(_, format, advice)) =
        OTHER_FORMATS.iter().find(|(sign, ..)| start.starts_with(sign))
    {
        return Err(ScriptError::NotSql { format, advice });
    }
    // The digit is the block size. Then comes the first block, or the end of an empty stream.
    if let [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] = start
        && (rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90"))
    {
        return Err(ScriptError::NotSql { format: "bzip2 data", advice: UNPACK });
    }
    let could_be_tar =
        !start.iter().take(TAR_SIGNATURE.start).any(|byte| matches!(byte, b'\n' | b';'));
    match start.get(TAR_SIGNATURE).filter(|_| could_be_tar) {
        // The fields before it are padded with NULs, as `custard` in a string is not.
        Some(b"ustar") if start[..TAR_SIGNATURE.start].ends_with(b"\0\0") => {
            return Err(ScriptError::NotSql { format: "a tar archive", advice: UNPACK });
        }
        None if could_be_tar && !is_whole => return Ok(Format::Undecided),
        _ => {}
    }
    let could_be_wide = matches!(start, [_] | [0, ..] | [_, 0, ..]) && start.len() < 4;
    if !is_whole && could_be_wide {
        return Ok(Format::Undecided);
    }
    // SQL starts with two ASCII characters, unless the first opens a comment or a quote.
    Ok(Format::Text(match start {
        [1..=0x7f, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7f, ..] => {
            return Err(ScriptError::NotSql { format: "UTF-32 text", advice: CONVERT });
        }
        [0xef, 0xbb, 0xbf, ..] => Some(UTF_8),
        [0xff, 0xfe, ..] | [1..=0x7f, 0] | [1..=0x7f, 0, _, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f] | [0, 1..=0x7f, 0, _, ..] => Some(UTF_16BE),
        [b'#' | b'\'' | b'"' | b'`', 0, _, _, ..] => Some(UTF_16LE),
        [0, b'#' | b'\'' | b'"' | b'`', _, _, ..] => Some(UTF_16BE),
        _ => None,
    }))
}
