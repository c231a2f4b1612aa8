//! The text of a digest.

use super::entries::{ENTRY, Texts, append, number_at};
use crate::Charset;
use crate::names::number::{TOK_BY_NUMERIC_COLUMN, TOK_IDENT, TOK_IDENT_AT};

const MAX_SHOWN_NAME: usize = 64;

/// Writes the text of a token list to `text`, as UTF-8.
pub(super) fn write(list: &[u8], (charset, texts): (Charset, Texts), text: &mut Vec<u8>) {
    // A name that needs no conversion is never too long for the server.
    let max_name = if charset == Charset::UTF8MB3 { usize::MAX } else { MAX_SHOWN_NAME };
    // Nearly always every name is ASCII, and one look at the result shows that.
    write_with(list, (max_name, texts), text, |text, source, len| {
        append(text, source, len);
        true
    });
    if !text.is_ascii() || charset == Charset::SWE7 {
        write_with(list, (max_name, texts), text, |text, source, len| {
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
    (max_name, texts): (usize, Texts),
    text: &mut Vec<u8>,
    put_name: impl Fn(&mut Vec<u8>, &[u8], usize) -> bool,
) {
    text.clear();
    let mut at = 0;
    while at < list.len() {
        let token = number_at(list, at);
        at += ENTRY;
        if token == TOK_BY_NUMERIC_COLUMN {
            let column =
                u32::from(number_at(list, at)) | u32::from(number_at(list, at + ENTRY)) << 16;
            text.extend_from_slice(format!("{column} ").as_bytes());
            at += 2 * ENTRY;
            continue;
        } else if token != TOK_IDENT && token != TOK_IDENT_AT {
            let (padded, len, _) = texts[usize::from(token)];
            append(text, padded.as_bytes(), len.into());
            continue;
        }
        let (len, start) = (usize::from(number_at(list, at)), text.len());
        if len > max_name {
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
