//! The text of a digest.

use super::list::{ENTRY, number_at};
use crate::Charset;
use crate::names::number::{TOK_IDENT, TOK_IDENT_AT};

/// By number: a token's text with the space after it and then padding, its length without the
/// padding, and whether an expression starts after it.
static TEXTS: &[(&str, u8, bool)] = include!(concat!(env!("OUT_DIR"), "/token_texts.rs"));

const MAX_SHOWN_NAME: usize = 64;

#[inline]
pub(super) fn starts_expression(token: u16) -> bool {
    TEXTS[usize::from(token)].2
}

/// Appends the first `len` bytes of `source`. A copy of fixed size is much quicker than a call.
#[inline(always)]
pub(super) fn append(buffer: &mut Vec<u8>, source: &[u8], len: usize) {
    match source.first_chunk::<32>() {
        Some(chunk) if len <= chunk.len() => {
            let end = buffer.len() + len;
            buffer.extend_from_slice(chunk);
            buffer.truncate(end);
        }
        _ => buffer.extend_from_slice(&source[..len]),
    }
}

/// Writes the text of a token list to `text`, as UTF-8.
pub(super) fn write(list: &[u8], charset: Charset, text: &mut Vec<u8>) {
    // Nearly always every name is ASCII, and one look at the result shows that.
    write_with(list, text, |text, source, len| {
        append(text, source, len);
        true
    });
    if !text.is_ascii() || charset == Charset::SWE7 {
        write_with(list, text, |text, source, len| {
            let name = charset.decode_lossy(&source[..len]);
            text.extend_from_slice(name.as_bytes());
            // The server's text is utf8mb3, and leaves out a name that it cannot hold.
            name.chars().all(|c| c.len_utf8() < 4)
        });
    }
}

#[inline(always)]
fn write_with(
    list: &[u8],
    text: &mut Vec<u8>,
    put_name: impl Fn(&mut Vec<u8>, &[u8], usize) -> bool,
) {
    text.clear();
    let mut at = 0;
    while at < list.len() {
        let token = number_at(list, at);
        at += ENTRY;
        if token != TOK_IDENT && token != TOK_IDENT_AT {
            let (padded, len, _) = TEXTS[usize::from(token)];
            append(text, padded.as_bytes(), len.into());
            continue;
        }
        let (len, start) = (usize::from(number_at(list, at)), text.len());
        if len > MAX_SHOWN_NAME {
            text.extend_from_slice(b"...");
        } else {
            text.push(b'`');
            let is_shown = put_name(text, &list[at + ENTRY..], len) && len > 0;
            text.extend_from_slice(b"` ");
            text.truncate(if is_shown {
                text.len() - usize::from(token == TOK_IDENT_AT)
            } else {
                start
            });
        }
        at += ENTRY + len;
    }
    text.pop_if(|last| *last == b' ');
}
