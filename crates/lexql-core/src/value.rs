//! Turns the text of a string or an identifier into its value: `'it''s'` stands for `it's`.

use std::borrow::Cow;

use crate::search::dollar_tag_end;
use crate::{ByteClasses, Dialect, Kind, State, Syntax, Token};

/// Returns the value of a string or an identifier whose text is `text`. This is the default for
/// [`Dialect::unquote`], and an override can call it for all quotes but its own.
///
/// It knows the quotes of every [`State`]: `'a'`, `N'a'`, `"a"`, `` `a` ``, `[a]` and
/// `$tag$a$tag$`. Any other token is taken to have a quote of one byte at each end, with the
/// closing quote doubled inside. An unquoted identifier is its own value, except under
/// [`Syntax::LOWER_CASE_IDENTIFIERS`].
pub fn unquote<'a, D: Dialect + ?Sized>(
    dialect: &D,
    token: Token,
    text: &'a [u8],
) -> Cow<'a, [u8]> {
    if token.kind() == Kind::Name {
        return unquoted_identifier(dialect.syntax(), dialect.classes(), text);
    }
    let classes = dialect.classes();
    let body = between_quotes(classes, text);
    if token.has_escapes()
        && let Some(&closer) = text.last()
    {
        let has_backslash_escapes =
            token.kind() == Kind::String && dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES);
        return Cow::Owned(unescape(classes, body, closer, has_backslash_escapes));
    }
    Cow::Borrowed(body)
}

/// The part of a quoted token's `text` that lies between its delimiters.
#[inline]
fn between_quotes<'a>(classes: &ByteClasses, text: &'a [u8]) -> &'a [u8] {
    let (opener_len, closer_len) = match text.first().map(|&byte| classes.state(byte)) {
        Some(State::IdentOrNchar) => ("N'".len(), 1),
        Some(State::IdentOrDollarQuotedText) => {
            // The same `$tag$` stands at both ends. The tag ends at the offset of its second `$`.
            let delimiter_len = dollar_tag_end(classes, text, 1) + 1;
            (delimiter_len, delimiter_len)
        }
        _ => (1, 1),
    };
    text.get(opener_len..text.len().saturating_sub(closer_len)).unwrap_or_default()
}

/// Replaces each doubled `closer` in `body` with a single one, and each backslash escape, if the
/// token has those, with what it stands for.
#[inline]
fn unescape(
    classes: &ByteClasses,
    body: &[u8],
    closer: u8,
    has_backslash_escapes: bool,
) -> Vec<u8> {
    let mut value = Vec::with_capacity(body.len());
    let mut rest = body;
    while let Some(&first) = rest.first() {
        let consumed = match *rest {
            [b'\\', escaped, ..] if has_backslash_escapes => {
                push_escaped(&mut value, escaped);
                2
            }
            // Inside the body a closing quote is always doubled, so its partner is skipped.
            _ if first == closer => {
                value.push(closer);
                2
            }
            _ => {
                let len = literal_run_len(classes, rest, closer);
                value.extend_from_slice(&rest[..len]);
                len
            }
        };
        rest = rest.get(consumed..).unwrap_or_default();
    }
    value
}

/// How many bytes at the start of `text` can be copied as they are. It is at least one character.
///
/// In a character set such as GBK, the second byte of a character can look like a backslash or a
/// quote. A run then ends before each multi-byte character, so that the next call takes it whole.
#[inline]
fn literal_run_len(classes: &ByteClasses, text: &[u8], closer: u8) -> usize {
    let is_literal = |byte: u8| {
        byte != closer && byte != b'\\' && (byte.is_ascii() || !classes.has_ascii_trails())
    };
    let run_len = text.iter().take_while(|&&byte| is_literal(byte)).count();
    run_len.max(classes.char_len(text))
}

/// The value of an unquoted identifier. PostgreSQL folds its ASCII letters: `Users` is `users`.
fn unquoted_identifier<'a>(syntax: Syntax, classes: &ByteClasses, text: &'a [u8]) -> Cow<'a, [u8]> {
    let mut value = Cow::Borrowed(text);
    if syntax.contains(Syntax::LOWER_CASE_IDENTIFIERS) {
        // The second byte of a multi-byte character can look like a letter, so step by characters.
        let mut offset = 0;
        while offset < text.len() {
            if text[offset].is_ascii_uppercase() {
                value.to_mut()[offset].make_ascii_lowercase();
            }
            offset += classes.char_len(&text[offset..]).max(1);
        }
    }
    value
}

const BACKSPACE: u8 = 0x08;
/// This byte ends a text file on Windows.
const CONTROL_Z: u8 = 0x1a;

/// Appends what a backslash before the byte `escaped` stands for in MySQL: `\n` is a line feed, and
/// an unknown escape such as `\q` is just `q`.
#[inline]
fn push_escaped(value: &mut Vec<u8>, escaped: u8) {
    match escaped {
        b'0' => value.push(0),
        b'b' => value.push(BACKSPACE),
        b'n' => value.push(b'\n'),
        b'r' => value.push(b'\r'),
        b't' => value.push(b'\t'),
        b'Z' => value.push(CONTROL_Z),
        // `\%` and `\_` keep their backslash, because `LIKE` needs to see it.
        b'%' | b'_' => value.extend([b'\\', escaped]),
        _ => value.push(escaped),
    }
}

/// The letter that stands for `byte` after a backslash, if `byte` is a control character that a
/// client may change or refuse. It is the inverse of [`push_escaped`] for those.
#[inline]
pub(crate) fn escape_letter(byte: u8) -> Option<u8> {
    match byte {
        0 => Some(b'0'),
        b'\n' => Some(b'n'),
        b'\r' => Some(b'r'),
        CONTROL_Z => Some(b'Z'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backslashes_count_only_where_the_token_has_such_escapes() {
        let classes = ByteClasses::builder().build();
        let body = br"it''s\n\q\%";
        assert_eq!(unescape(&classes, body, b'\'', true), b"it's\nq\\%");
        assert_eq!(unescape(&classes, body, b'\'', false), br"it's\n\q\%");
    }

    #[test]
    fn the_second_byte_of_a_character_is_kept_as_it_is() {
        let gbk = ByteClasses::builder().sequences(&[&[&[0x81..=0xfe], &[0x40..=0xfe]]]).build();
        assert_eq!(unescape(&gbk, b"\xbf\\n", b'\'', true), b"\xbf\\n");
        assert_eq!(
            *unquoted_identifier(Syntax::LOWER_CASE_IDENTIFIERS, &gbk, b"A\xbfA"),
            *b"a\xbfA"
        );
    }
}
