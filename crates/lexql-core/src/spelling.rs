//! Writes a value as a string, a quoted identifier or a blob literal: `it's` becomes `'it''s'`. The
//! guards' quoting functions and `diff --fix` both use this.
//!
//! A dialect's [own spelling](Dialect::quote) is tried first, and then the forms that the built-in
//! states read. Each candidate is read back with the lexer, and the first that is one token with
//! the right value is kept. A mistake here or in a dialect thus gives an error, never a wrong
//! value.

use crate::blob::hex_digits;
use crate::value::escape_letter;
use crate::{ByteClasses, Dialect, DynTokens, Kind, Syntax};

/// The error for a value that no token of the session can stand for. Nothing was written.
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
    let wanted = WantedToken { dialect, kind: Kind::String, value };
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

/// Appends a quoted identifier whose value is `identifier`. Both are in the session's character
/// set.
///
/// # Errors
/// If the session has no such identifier.
pub fn write_identifier(
    dialect: &dyn Dialect,
    identifier: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Unspellable> {
    let wanted = WantedToken { dialect, kind: Kind::QuotedName, value: identifier };
    if wanted.try_own_spelling(out) {
        return Ok(());
    }
    // The dialect lists its identifier quotes, such as backticks or `[` and `]`. The first pair
    // that reads back as this identifier is used.
    for &[opener, closer] in dialect.usage().quoting().name_quotes() {
        if wanted.try_quotes(Quotes { opener, closer, escapes: Escapes::None }, out) {
            return Ok(());
        }
    }
    Err(Unspellable)
}

/// Appends a literal that stands for `bytes`, such as `x'00ff'`.
///
/// # Errors
/// If the dialect has no such literal.
pub fn write_blob(
    dialect: &dyn Dialect,
    bytes: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Unspellable> {
    let wanted = WantedToken { dialect, kind: Kind::Blob, value: bytes };
    if wanted.try_own_spelling(out) {
        return Ok(());
    }
    if dialect.usage().quoting().hex_string_type().is_some() {
        // PostgreSQL writes bytes as the string `'\x00ff'`.
        let mut string = br"\x".to_vec();
        string.extend(hex_digits(bytes));
        return write_string(dialect, &string, out);
    }
    // A dialect may have either form, so reading each back shows which it has.
    for (prefix, suffix) in [("x'", "'"), ("0x", "")] {
        let start = out.len();
        out.extend_from_slice(prefix.as_bytes());
        out.extend(hex_digits(bytes));
        out.extend_from_slice(suffix.as_bytes());
        if wanted.keep_if_correct(out, start) {
            return Ok(());
        }
    }
    Err(Unspellable)
}

/// The token that is to be written. Each `try_` method says whether it has appended that token.
struct WantedToken<'a> {
    dialect: &'a dyn Dialect,
    kind: Kind,
    value: &'a [u8],
}

impl WantedToken<'_> {
    /// Tries what the dialect's own [`quote`](Dialect::quote) writes.
    fn try_own_spelling(&self, out: &mut Vec<u8>) -> bool {
        let Some(text) = self.dialect.quote(self.kind, self.value) else { return false };
        let start = out.len();
        out.extend_from_slice(&text);
        self.keep_if_correct(out, start)
    }

    /// Tries the value between `quotes`.
    fn try_quotes(&self, quotes: Quotes, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        quotes.enclose(self.dialect.classes(), self.value, out);
        self.keep_if_correct(out, start)
    }

    /// Whether what was appended from `start` on is the wanted token. If not, it is removed again.
    fn keep_if_correct(&self, out: &mut Vec<u8>, start: usize) -> bool {
        let is_correct = self.is_spelled_by(&out[start..]);
        if !is_correct {
            out.truncate(start);
        }
        is_correct
    }

    /// Whether the lexer reads all of `text` as one token of the wanted kind and value.
    fn is_spelled_by(&self, text: &[u8]) -> bool {
        let dialect = self.dialect;
        let Some(token) = DynTokens::new(dialect, text).next() else { return false };
        if token.span() != (0..text.len()) || token.kind() != self.kind {
            return false;
        }
        if self.kind == Kind::Blob {
            dialect.blob_bytes(text).is_some_and(|read| read == self.value)
        } else if dialect.syntax().contains(Syntax::UTF8_VALUES) {
            // The wanted value is in the session's character set, but the token's is in UTF-8.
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
    /// Only the backslash itself is.
    Backslash,
    /// So are NUL, LF, CR and Ctrl-Z, as `\0`, `\n`, `\r` and `\Z`.
    BackslashAndControls,
}

/// One way to quote a value. Where the value holds the closing quote, that is doubled.
#[derive(Clone, Copy)]
struct Quotes {
    opener: u8,
    closer: u8,
    escapes: Escapes,
}

impl Quotes {
    /// Appends `value` between these quotes, with the escapes that it needs.
    fn enclose(self, classes: &ByteClasses, value: &[u8], out: &mut Vec<u8>) {
        let mut rest = value;
        let mut follows_half_character = false;
        out.push(self.opener);
        while let Some(&first) = rest.first() {
            let (run, after) = rest.split_at(self.run_len(classes, rest));
            // A longer run needs no escape. A single byte may, and `push_byte` decides.
            if run.len() > 1 {
                out.extend_from_slice(run);
            } else {
                self.push_byte(first, follows_half_character, out);
            }
            // A byte beyond ASCII that stands alone may be the first half of a broken character.
            follows_half_character =
                classes.has_ascii_trails() && run.len() == 1 && !first.is_ascii();
            rest = after;
        }
        out.push(self.closer);
    }

    /// How many bytes at the start of `text` to write at once. That is a run of bytes that need no
    /// escape, or one multi-byte character, or else a single byte.
    #[inline]
    fn run_len(self, classes: &ByteClasses, text: &[u8]) -> usize {
        // In a set such as GBK, the second byte of a character can look like a backslash or a
        // quote, so each such character is a run of its own.
        let has_ascii_trails = classes.has_ascii_trails();
        let needs_no_escape = |byte: u8| {
            byte >= b' '
                && byte != self.closer
                && byte != b'\\'
                && (byte.is_ascii() || !has_ascii_trails)
        };
        let plain_len = text.iter().take_while(|&&byte| needs_no_escape(byte)).count();
        plain_len.max(classes.char_len(text))
    }

    /// Appends one byte of the value, with an escape if it needs one.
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

#[cfg(test)]
mod tests {
    use super::*;

    fn enclose(classes: &ByteClasses, escapes: Escapes, value: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        Quotes { opener: b'\'', closer: b'\'', escapes }.enclose(classes, value, &mut out);
        out
    }

    #[test]
    fn each_level_escapes_more_bytes() {
        let utf8 = ByteClasses::builder().build();
        let value = b"it's \\ \n";
        assert_eq!(enclose(&utf8, Escapes::None, value), b"'it''s \\ \n'");
        assert_eq!(enclose(&utf8, Escapes::Backslash, value), b"'it''s \\\\ \n'");
        assert_eq!(enclose(&utf8, Escapes::BackslashAndControls, value), br"'it''s \\ \n'");
    }

    #[test]
    fn no_backslash_is_added_inside_a_character_or_after_half_of_one() {
        let gbk = ByteClasses::builder().sequences(&[&[&[0x81..=0xfe], &[0x40..=0xfe]]]).build();
        assert_eq!(enclose(&gbk, Escapes::BackslashAndControls, b"\xbf\\"), b"'\xbf\\'");
        assert_eq!(enclose(&gbk, Escapes::BackslashAndControls, b"\xbf\n"), b"'\xbf\n'");
    }
}
