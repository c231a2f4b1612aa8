//! Writes strings, identifiers and blobs. Quoting and fixes both come here.
//!
//! A dialect's [own spelling](Dialect::quote) is tried first, and then the forms that the machine's
//! states read. The lexer reads each candidate back, and the first that gives the value is kept.

use crate::blob::hex_digits;
use crate::value::escape_letter;
use crate::{ByteClasses, Dialect, DynTokens, Kind, Syntax};

/// The session has no token with the wanted value. Nothing was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unspellable;

/// Appends a string whose value is `value`. Both are in the session's character set.
///
/// # Errors
/// If the session has no such string.
pub fn write_string(
    dialect: &dyn Dialect,
    value: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Unspellable> {
    let wanted = Wanted { dialect, kind: Kind::String, value };
    if wanted.try_own_spelling(out) {
        return Ok(());
    }
    // Clients change or refuse raw control characters, but not every server has an escape for each.
    let choices: &[Escapes] = if dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES) {
        &[Escapes::BackslashAndControls, Escapes::Backslash]
    } else {
        &[Escapes::None]
    };
    for &escapes in choices {
        if wanted.try_quotes(Quotes { opener: b'\'', closer: b'\'', escapes }, out) {
            return Ok(());
        }
    }
    Err(Unspellable)
}

/// Appends a quoted identifier whose value is `identifier`. Both are in the session's character set.
///
/// # Errors
/// If the session has no such identifier.
pub fn write_identifier(
    dialect: &dyn Dialect,
    identifier: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Unspellable> {
    let wanted = Wanted { dialect, kind: Kind::QuotedName, value: identifier };
    if wanted.try_own_spelling(out) {
        return Ok(());
    }
    for &[opener, closer] in dialect.usage().quoting().name_quotes() {
        if wanted.try_quotes(Quotes { opener, closer, escapes: Escapes::None }, out) {
            return Ok(());
        }
    }
    Err(Unspellable)
}

/// Appends a literal that stands for `bytes`.
///
/// # Errors
/// If the dialect has no such literal.
pub fn write_blob(
    dialect: &dyn Dialect,
    bytes: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Unspellable> {
    let wanted = Wanted { dialect, kind: Kind::Blob, value: bytes };
    if wanted.try_own_spelling(out) {
        return Ok(());
    }
    if dialect.usage().quoting().hex_string_type().is_some() {
        let mut string = br"\x".to_vec();
        string.extend(hex_digits(bytes));
        return write_string(dialect, &string, out);
    }
    for (prefix, suffix) in [("x'", "'"), ("0x", "")] {
        let start = out.len();
        out.extend_from_slice(prefix.as_bytes());
        out.extend(hex_digits(bytes));
        out.extend_from_slice(suffix.as_bytes());
        if wanted.keep_if_right(out, start) {
            return Ok(());
        }
    }
    Err(Unspellable)
}

/// The token that is to be written. Each `try_` method says whether it has appended that token.
struct Wanted<'a> {
    dialect: &'a dyn Dialect,
    kind: Kind,
    value: &'a [u8],
}

impl Wanted<'_> {
    fn try_own_spelling(&self, out: &mut Vec<u8>) -> bool {
        let Some(text) = self.dialect.quote(self.kind, self.value) else { return false };
        let start = out.len();
        out.extend_from_slice(&text);
        self.keep_if_right(out, start)
    }

    fn try_quotes(&self, quotes: Quotes, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        quotes.enclose(self.dialect.classes(), self.value, out);
        self.keep_if_right(out, start)
    }

    /// Removes what was appended from `start` on, unless it is the wanted token.
    fn keep_if_right(&self, out: &mut Vec<u8>, start: usize) -> bool {
        let is_right = self.is_read_from(&out[start..]);
        if !is_right {
            out.truncate(start);
        }
        is_right
    }

    fn is_read_from(&self, text: &[u8]) -> bool {
        let dialect = self.dialect;
        let Some(token) = DynTokens::new(dialect, text).next() else { return false };
        if token.span() != (0..text.len()) || token.kind() != self.kind {
            false
        } else if self.kind == Kind::Blob {
            dialect.blob_bytes(text).is_some_and(|read| read == self.value)
        } else if dialect.syntax().contains(Syntax::UTF8_VALUES) {
            let decoded = dialect.decode(self.value);
            decoded.is_some() && decoded == token.value_str(dialect, text)
        } else {
            token.value(dialect, text).is_some_and(|read| read == self.value)
        }
    }
}

/// Which bytes are written with a backslash before them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Escapes {
    None,
    Backslash,
    BackslashAndControls,
}

/// One way to quote. The closer is doubled where it stands in the value.
#[derive(Clone, Copy)]
struct Quotes {
    opener: u8,
    closer: u8,
    escapes: Escapes,
}

impl Quotes {
    fn enclose(self, classes: &ByteClasses, value: &[u8], out: &mut Vec<u8>) {
        // In some character sets, the second byte of a character can look like ASCII.
        let has_ascii_trails = classes.has_ascii_trails();
        let is_plain = |byte: u8| {
            byte >= b' '
                && byte != self.closer
                && byte != b'\\'
                && (byte.is_ascii() || !has_ascii_trails)
        };
        let mut rest = value;
        let mut follows_half_character = false;
        out.push(self.opener);
        while let Some(&first) = rest.first() {
            let plain_len = rest.iter().take_while(|&&byte| is_plain(byte)).count();
            let (run, after) = rest.split_at(plain_len.max(classes.char_len(rest)));
            if run.len() > 1 {
                out.extend_from_slice(run);
            } else {
                self.push_byte(first, follows_half_character, out);
            }
            follows_half_character = has_ascii_trails && run.len() == 1 && !first.is_ascii();
            rest = after;
        }
        out.push(self.closer);
    }

    fn push_byte(self, byte: u8, follows_half_character: bool, out: &mut Vec<u8>) {
        // Half a character would take the backslash of an escape for its other half.
        let escapes_controls =
            self.escapes == Escapes::BackslashAndControls && !follows_half_character;
        if byte == b'\\' && self.escapes != Escapes::None {
            out.extend_from_slice(br"\\");
        } else if escapes_controls && let Some(letter) = escape_letter(byte) {
            out.extend([b'\\', letter]);
        } else if byte == self.closer {
            out.extend([byte, byte]);
        } else {
            out.push(byte);
        }
    }
}
