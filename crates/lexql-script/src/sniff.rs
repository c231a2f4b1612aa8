//! Tells from the first bytes of a file whether it can be SQL text, and in which encoding.
//!
//! An archive or a database gets an error that names its format, instead of pages of lexical
//! errors. UTF-16 is recognised even without a byte-order mark: `SELECT` then starts with
//! `53 00 45 00`.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::ScriptError;

pub(crate) const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

/// A tar archive starts with the name of a file, and has `ustar` at these offsets.
const TAR_SIGNATURE_SPAN: Range<usize> = 257..262;
/// No decision needs more bytes than this.
pub(crate) const SNIFFED_BYTES: usize = TAR_SIGNATURE_SPAN.end;
/// The length of one character in UTF-32, or of two in UTF-16.
const WIDE_START_BYTES: usize = 4;

/// A kind of file that cannot be read as a script.
#[derive(Clone, Copy)]
struct OtherFormat {
    name: &'static str,
    advice: &'static str,
}

impl OtherFormat {
    const UTF_32: Self = Self { name: "UTF-32 text", advice: "convert it to UTF-8 first" };
    const SQLITE: Self =
        Self { name: "a SQLite database", advice: "`sqlite3 FILE .dump` writes it as SQL" };
    const PG_DUMP: Self = Self {
        name: "an archive of pg_dump in its custom or directory format",
        advice: "`pg_restore -f - ARCHIVE` writes it as SQL",
    };
    const PG_DUMP_TAR: Self =
        Self { name: "an archive of pg_dump in its tar format", ..Self::PG_DUMP };

    const fn packed(name: &'static str) -> Self {
        Self { name, advice: "unpack it first" }
    }
}

/// The formats that start with a fixed signature.
const SIGNATURES: &[(&[u8], OtherFormat)] = &[
    (GZIP_SIGNATURE, OtherFormat::packed("gzip data")),
    (b"PK\x03\x04", OtherFormat::packed("a zip archive")),
    (b"PK\x05\x06", OtherFormat::packed("a zip archive")),
    (b"\x28\xb5\x2f\xfd", OtherFormat::packed("zstd data")),
    (b"\xfd7zXZ\0", OtherFormat::packed("xz data")),
    (b"\x04\x22\x4d\x18", OtherFormat::packed("lz4 data")),
    (b"7z\xbc\xaf\x27\x1c", OtherFormat::packed("a 7z archive")),
    (b"SQLite format 3\0", OtherFormat::SQLITE),
    (b"PGDMP\x01", OtherFormat::PG_DUMP),
    (b"\xff\xfe\0\0", OtherFormat::UTF_32),
    (b"\0\0\xfe\xff", OtherFormat::UTF_32),
];

/// What the first bytes show, if they show no other format.
#[derive(Debug, PartialEq)]
pub(crate) enum Sniffed {
    /// More bytes are needed to tell.
    Undecided,
    /// It is text. `encoding` is `None` if the bytes do not show one.
    Text { encoding: Option<&'static Encoding> },
}

/// Checks that a script in memory can be read as it is.
///
/// # Errors
/// Fails if it is not SQL text, or if a reader would have to decompress or convert it first.
pub fn expect_plain(script: &[u8]) -> Result<(), ScriptError> {
    if script.starts_with(GZIP_SIGNATURE) {
        return Err(ScriptError::NotSql { format: "gzip data", advice: "read it as a file" });
    }
    let is_whole = true;
    match sniff(&script[..script.len().min(SNIFFED_BYTES)], is_whole)? {
        Sniffed::Text { encoding: Some(encoding) } if encoding != UTF_8 => {
            let advice = "decode it, or read it as a file";
            Err(ScriptError::NotSql { format: "UTF-16 text", advice })
        }
        _ => Ok(()),
    }
}

/// Tells what kind of file begins with `start`, which is all of it if `is_whole`. It decides as
/// early as it can, so that a short statement from a pipe is not held back.
pub(crate) fn sniff(start: &[u8], is_whole: bool) -> Result<Sniffed, ScriptError> {
    let refuse = |format: OtherFormat| {
        Err(ScriptError::NotSql { format: format.name, advice: format.advice })
    };
    if let Some(format) = format_by_signature(start) {
        return refuse(format);
    }
    if !is_whole && needs_more_bytes(start) {
        return Ok(Sniffed::Undecided);
    }
    // An ASCII character in four bytes is UTF-32 without a byte-order mark.
    if matches!(start, [1..=0x7f, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7f, ..]) {
        return refuse(OtherFormat::UTF_32);
    }
    Ok(Sniffed::Text { encoding: unicode_encoding(start) })
}

/// Returns the format whose signature `start` has, if there is one.
fn format_by_signature(start: &[u8]) -> Option<OtherFormat> {
    for &(signature, format) in SIGNATURES {
        if start.starts_with(signature) {
            return Some(format);
        }
    }
    if is_bzip2(start) {
        return Some(OtherFormat::packed("bzip2 data"));
    }
    if is_tar(start) {
        // pg_dump puts its table of contents first.
        if start.starts_with(b"toc.dat\0") {
            return Some(OtherFormat::PG_DUMP_TAR);
        }
        return Some(OtherFormat::packed("a tar archive"));
    }
    None
}

/// Whether `start` has `BZh` and a digit for the block size, and then the signature of a block or
/// of the end of an empty stream. The letters alone could be text.
fn is_bzip2(start: &[u8]) -> bool {
    let [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] = start else { return false };
    rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90")
}

/// Whether `start` has the header of a tar archive. The fields before its signature are padded with
/// NULs, which tells it from a `custard` in a string.
fn is_tar(start: &[u8]) -> bool {
    start.get(TAR_SIGNATURE_SPAN) == Some(b"ustar")
        && start[..TAR_SIGNATURE_SPAN.start].ends_with(b"\0\0")
        && could_be_tar(start)
}

/// Whether the bytes before a tar signature have no line feed and no `;`, which would suggest SQL.
fn could_be_tar(start: &[u8]) -> bool {
    !start.iter().take(TAR_SIGNATURE_SPAN.start).any(|byte| matches!(byte, b'\n' | b';'))
}

/// Whether more bytes could still show a tar archive, UTF-16 or UTF-32.
fn needs_more_bytes(start: &[u8]) -> bool {
    let could_be_wide = matches!(start, [_] | [0, ..] | [_, 0, ..]);
    (start.len() < TAR_SIGNATURE_SPAN.end && could_be_tar(start))
        || (start.len() < WIDE_START_BYTES && could_be_wide)
}

/// Returns the encoding that `start` shows by a byte-order mark, or by the NULs of ASCII in UTF-16.
fn unicode_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xef, 0xbb, 0xbf, ..] => Some(UTF_8),
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        // SQL starts with two ASCII characters, if it has two.
        [1..=0x7f, 0] | [1..=0x7f, 0, _, 0, ..] => Some(UTF_16LE),
        [0, 1..=0x7f] | [0, 1..=0x7f, 0, _, ..] => Some(UTF_16BE),
        // But if the first opens a comment or a quote, the second can be any character.
        [b'#' | b'\'' | b'"' | b'`', 0, _, _, ..] => Some(UTF_16LE),
        [0, b'#' | b'\'' | b'"' | b'`', _, _, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_held_back_only_until_it_looks_like_sql() {
        assert_eq!(sniff(b"SELECT 1", false).unwrap(), Sniffed::Undecided);
        assert_eq!(sniff(b"SELECT 1;", false).unwrap(), Sniffed::Text { encoding: None });
    }

    #[test]
    fn utf16_needs_no_byte_order_mark() {
        assert_eq!(unicode_encoding(b"S\0E\0"), Some(UTF_16LE));
        assert_eq!(unicode_encoding(b"\0S\0E"), Some(UTF_16BE));
        assert_eq!(unicode_encoding(b"#\0\x2d\x4e"), Some(UTF_16LE));
        assert_eq!(unicode_encoding(b"SELE"), None);
    }
}
