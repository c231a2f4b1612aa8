//! What strings and quoted names stand for.

use std::borrow::Cow;

use crate::search::dollar_tag_end;
use crate::{ByteClasses, Dialect, Kind, State, Syntax, Token};

/// The value of a string or quoted name that has one of the [`State`]s' quotes, or else one byte
/// at each end whose last is doubled inside. An override of [`Dialect::unquote`] leaves all but
/// its own quotes to this. An unquoted identifier is its own value, but for
/// [`Syntax::LOWER_CASE_IDENTIFIERS`].
pub fn unquote<'a, D: Dialect + ?Sized>(d: &D, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
    if token.kind() == Kind::Name {
        return unquoted_identifier(d.syntax(), d.classes(), text);
    }
    let classes = d.classes();
    let (opener, closer) = match text.first().map(|&byte| classes.state(byte)) {
        Some(State::IdentOrNchar) => (2, 1),
        Some(State::IdentOrDollarQuotedText) => {
            let len = dollar_tag_end(classes, text, 1) + 1;
            (len, len)
        }
        _ => (1, 1),
    };
    let body = text.get(opener..text.len().saturating_sub(closer)).unwrap_or_default();
    let Some(&quote) = text.last().filter(|_| token.has_escapes()) else {
        return Cow::Borrowed(body);
    };
    let backslashes =
        token.kind() == Kind::String && d.syntax().contains(Syntax::BACKSLASH_ESCAPES);

    let mut value = Vec::with_capacity(body.len());
    let mut rest = body;
    while let Some(&first) = rest.first() {
        let taken = match rest {
            &[b'\\', escaped, ..] if backslashes => {
                push_escaped(&mut value, escaped);
                2
            }
            _ if first == quote => {
                value.push(quote);
                2
            }
            _ => {
                let is_plain = |&&byte: &&u8| {
                    byte != quote
                        && byte != b'\\'
                        && (byte.is_ascii() || !classes.has_ascii_trails())
                };
                let len = rest.iter().take_while(is_plain).count().max(classes.char_len(rest));
                value.extend_from_slice(&rest[..len]);
                len
            }
        };
        rest = rest.get(taken..).unwrap_or_default();
    }
    Cow::Owned(value)
}

fn unquoted_identifier<'a>(syntax: Syntax, classes: &ByteClasses, text: &'a [u8]) -> Cow<'a, [u8]> {
    let mut value = Cow::Borrowed(text);
    if syntax.contains(Syntax::LOWER_CASE_IDENTIFIERS) {
        // The second byte of a multi-byte character can look like a letter.
        let mut at = 0;
        while at < text.len() {
            if text[at].is_ascii_uppercase() {
                value.to_mut()[at].make_ascii_lowercase();
            }
            at += classes.char_len(&text[at..]).max(1);
        }
    }
    value
}

const BACKSPACE: u8 = 0x08;
/// It ends a text file on Windows.
const CONTROL_Z: u8 = 0x1a;

/// Appends what a backslash and `escaped` stand for.
#[inline]
fn push_escaped(value: &mut Vec<u8>, escaped: u8) {
    match escaped {
        b'0' => value.push(0),
        b'b' => value.push(BACKSPACE),
        b'n' => value.push(b'\n'),
        b'r' => value.push(b'\r'),
        b't' => value.push(b'\t'),
        b'Z' => value.push(CONTROL_Z),
        // LIKE needs to see these escapes.
        b'%' | b'_' => value.extend([b'\\', escaped]),
        _ => value.push(escaped),
    }
}

/// The inverse of [`push_escaped`], for the control characters that a client may change or refuse.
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
