//! Writes a token list as the text of a digest, such as ``SELECT `a` FROM `t` WHERE `b` = ?``.

use super::entry::{COLUMN_BYTES, NUMBER_BYTES, TokenTable, append, number_at};
use crate::Charset;
use crate::names::number::{TOK_BY_NUMERIC_COLUMN, TOK_IDENT, TOK_IDENT_AT};

/// The server shows `...` for an identifier of more bytes than this, if it must convert it.
const MAX_CONVERTED_IDENTIFIER: usize = 64;
/// The longest character of utf8mb3, in bytes.
const MAX_UTF8MB3_BYTES: usize = 3;

/// Replaces `text` with the text of `list`, as UTF-8. The list's identifiers are in `charset`.
pub(super) fn write(list: &[u8], charset: Charset, tokens: TokenTable, text: &mut Vec<u8>) {
    // The server's text is utf8mb3, so an identifier in that character set needs no conversion.
    let max_identifier =
        if charset == Charset::UTF8MB3 { usize::MAX } else { MAX_CONVERTED_IDENTIFIER };
    // Nearly always every identifier is ASCII, and one look at the result shows that.
    write_entries(list, tokens, max_identifier, text, |text, source, len| {
        append(text, source, len);
        true
    });
    // Only swe7 differs from ASCII in its first 128 bytes.
    if !text.is_ascii() || charset == Charset::SWE7 {
        write_entries(list, tokens, max_identifier, text, |text, source, len| {
            let identifier = charset.decode_lossy(&source[..len]);
            text.extend_from_slice(identifier.as_bytes());
            identifier.chars().all(|character| character.len_utf8() <= MAX_UTF8MB3_BYTES)
        });
    }
}

/// Replaces `text` with the text of each entry of `list`.
///
/// `append_identifier(text, source, len)` appends the identifier of `len` bytes that `source`
/// starts with, and returns whether utf8mb3 can hold it. The server leaves out one that it cannot
/// hold.
#[inline(always)]
fn write_entries(
    list: &[u8],
    tokens: TokenTable,
    max_identifier: usize,
    text: &mut Vec<u8>,
    append_identifier: impl Fn(&mut Vec<u8>, &[u8], usize) -> bool,
) {
    text.clear();
    let mut offset = 0;
    while offset < list.len() {
        let token = number_at(list, offset);
        offset += NUMBER_BYTES;
        if token == TOK_BY_NUMERIC_COLUMN {
            write_column_position(list, offset, text);
            offset += COLUMN_BYTES;
        } else if token != TOK_IDENT && token != TOK_IDENT_AT {
            let info = tokens[usize::from(token)];
            append(text, info.padded_text.as_bytes(), info.len.into());
        } else {
            let len = usize::from(number_at(list, offset));
            offset += NUMBER_BYTES;
            // The server shows a long identifier as `...` if it would have to convert it.
            if len > max_identifier {
                text.extend_from_slice(b"...");
            } else {
                write_quoted(token, &list[offset..], len, text, &append_identifier);
            }
            offset += len;
        }
    }
    // Most entries end with a space, which the last one must not keep.
    text.pop_if(|last| *last == b' ');
}

/// Writes the column position that is stored at `offset`.
#[inline(always)]
fn write_column_position(list: &[u8], offset: usize, text: &mut Vec<u8>) {
    let low = u32::from(number_at(list, offset));
    let high = u32::from(number_at(list, offset + NUMBER_BYTES));
    let position = high << u16::BITS | low;
    text.extend_from_slice(format!("{position} ").as_bytes());
}

/// Writes an identifier in backticks, unless it is empty or `append_identifier` rejects it. A space
/// follows, except after the `t` of a hint's `t@block`, which is a `TOK_IDENT_AT`.
#[inline(always)]
fn write_quoted(
    token: u16,
    source: &[u8],
    len: usize,
    text: &mut Vec<u8>,
    append_identifier: &impl Fn(&mut Vec<u8>, &[u8], usize) -> bool,
) {
    // Write first and take back afterwards, because only `append_identifier` can tell whether the
    // identifier is shown.
    let start = text.len();
    text.push(b'`');
    let is_shown = append_identifier(text, source, len) && len > 0;
    text.extend_from_slice(b"` ");
    let unwanted_space = usize::from(token == TOK_IDENT_AT);
    text.truncate(if is_shown { text.len() - unwanted_space } else { start });
}
