//! Values and names as tokens. Each spelling is read back by the lexer before it is given out.

use std::fmt;

use lexql_core::{DynTokens, Syntax};

use crate::{Dialect, Kind};

/// Why something cannot be written as one token under a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuoteError {
    /// It holds a NUL, where the server takes none.
    Nul,
    /// It is not valid in the session's character set, and would change or swallow the closing quote.
    Encoding,
    /// The server would read something else for another reason, as with a name that it cuts short.
    NoSpelling,
}

impl QuoteError {
    /// The lasting name of this cause, such as `no-spelling`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Nul => "nul",
            Self::Encoding => "encoding",
            Self::NoSpelling => "no-spelling",
        }
    }
}

impl fmt::Display for QuoteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nul => "the server takes no NUL in this",
            Self::Encoding => "this is not valid in the session's character set",
            Self::NoSpelling => {
                "the server reads no quoted form of this as it is; it may be empty or too long"
            }
        })
    }
}

impl std::error::Error for QuoteError {}

/// A string whose value is `value`. Both are in the session's character set.
///
/// No text after it can get into it, but for another quote: keep two quoted tokens apart with a mark.
///
/// # Errors
/// If the session has no such string.
///
/// ```
/// use lexql::guard::{QuoteError, quote_string};
/// use lexql::{MySql, Sqlite};
///
/// // In GBK the second byte is half a character, and no backslash.
/// let gbk: MySql = "mysql,gbk".parse().unwrap();
/// assert_eq!(quote_string(&gbk, b"\xbf\\'")?, b"'\xbf\\'''");
/// assert_eq!(quote_string(&Sqlite::default(), "\0"), Err(QuoteError::Nul));
/// # Ok::<(), QuoteError>(())
/// ```
pub fn quote_string(
    dialect: &impl Dialect,
    value: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    collect(|out| put_string(dialect, value.as_ref(), out))
}

/// A quoted name whose value is `name`, as [`quote_string`] gives a string. A `.` in it is part of the name.
///
/// # Errors
/// If the session has no such name.
///
/// ```
/// use lexql::guard::quote_name;
///
/// assert_eq!(quote_name(&lexql::MySql::default(), "a`b").unwrap(), b"`a``b`");
/// ```
pub fn quote_name(
    dialect: &impl Dialect,
    name: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    collect(|out| put_name(dialect, name.as_ref(), out))
}

/// A literal for `bytes`: `x'00ff'`, or in PostgreSQL the string that a `bytea` takes.
///
/// # Errors
/// If the dialect has no literal for bytes. All built-in ones do.
pub fn quote_blob(
    dialect: &impl Dialect,
    bytes: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Vec<u8>, QuoteError> {
    collect(|out| put_blob(dialect, bytes.as_ref(), out))
}

type Written = Result<(), QuoteError>;
/// Each is a byte, and what follows a backslash for it.
type Escapes = &'static [[u8; 2]];

fn collect(put: impl FnOnce(&mut Vec<u8>) -> Written) -> Result<Vec<u8>, QuoteError> {
    let mut out = Vec::new();
    put(&mut out).map(|()| out)
}

pub(crate) fn put_string(dialect: &dyn Dialect, value: &[u8], out: &mut Vec<u8>) -> Written {
    // Clients change or refuse a raw NUL, CR or Ctrl-Z, but not every server has an escape for each.
    const SETS: [Escapes; 3] =
        [&[*br"\\", [0, b'0'], *b"\rr", *b"\nn", *b"\x1aZ"], &[*br"\\"], &[]];
    let sets =
        if dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES) { &SETS[..2] } else { &SETS[2..] };
    let holds = |escapes: &Escapes| {
        attempt(dialect, (Kind::String, Some(value)), out, |out| {
            enclose(dialect, value, *b"''", escapes, out)
        })
    };
    if sets.iter().any(holds) { Ok(()) } else { Err(why_not(dialect, value)) }
}

pub(crate) fn put_name(dialect: &dyn Dialect, name: &[u8], out: &mut Vec<u8>) -> Written {
    let holds = |&quotes: &[u8; 2]| {
        attempt(dialect, (Kind::QuotedName, Some(name)), out, |out| {
            enclose(dialect, name, quotes, &[], out)
        })
    };
    if dialect.usage().quoting().name_quotes().iter().any(holds) {
        Ok(())
    } else {
        Err(why_not(dialect, name))
    }
}

pub(crate) fn hex_digits(bytes: &[u8]) -> impl Iterator<Item = u8> {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    nibbles.map(|nibble| b"0123456789abcdef"[usize::from(nibble)])
}

pub(crate) fn put_blob(dialect: &dyn Dialect, bytes: &[u8], out: &mut Vec<u8>) -> Written {
    let hex = || hex_digits(bytes);
    if dialect.usage().quoting().hex_string_type().is_some() {
        return put_string(dialect, &br"\x".iter().copied().chain(hex()).collect::<Vec<_>>(), out);
    }
    let holds = |(open, close): (&str, &str)| {
        attempt(dialect, (Kind::Blob, None), out, |out| {
            out.extend(open.bytes().chain(hex()).chain(close.bytes()))
        })
    };
    if [("x'", "'"), ("0x", "")].into_iter().any(holds) {
        Ok(())
    } else {
        Err(QuoteError::NoSpelling)
    }
}

fn why_not(dialect: &dyn Dialect, value: &[u8]) -> QuoteError {
    match dialect.decode(value) {
        _ if value.contains(&0) => QuoteError::Nul,
        None => QuoteError::Encoding,
        Some(_) => QuoteError::NoSpelling,
    }
}

/// Keeps what `write` adds if it is one token of that kind and value.
fn attempt(
    dialect: &dyn Dialect,
    (kind, value): (Kind, Option<&[u8]>),
    out: &mut Vec<u8>,
    write: impl FnOnce(&mut Vec<u8>),
) -> bool {
    let start = out.len();
    write(out);
    let text = &out[start..];
    let token = DynTokens::new(dialect, text)
        .next()
        .filter(|token| token.span() == (0..text.len()) && token.kind() == kind);
    let holds = token.is_some_and(|token| {
        value.is_none_or(|value| match dialect.syntax().contains(Syntax::UTF8_VALUES) {
            true => dialect
                .decode(value)
                .is_some_and(|value| Some(value) == token.value_str(dialect, text)),
            false => token.value(dialect, text).is_some_and(|read| read == value),
        })
    });
    out.truncate(if holds { out.len() } else { start });
    holds
}

fn enclose(
    dialect: &dyn Dialect,
    mut value: &[u8],
    [open, close]: [u8; 2],
    escapes: Escapes,
    out: &mut Vec<u8>,
) {
    let (classes, mut follows_half) = (dialect.classes(), false);
    out.push(open);
    while let Some(&first) = value.first() {
        let is_plain = |&&byte: &&u8| {
            byte >= b' '
                && byte != close
                && byte != b'\\'
                && (byte.is_ascii() || !classes.has_ascii_trails())
        };
        let (run, rest) =
            value.split_at(value.iter().take_while(is_plain).count().max(classes.char_len(value)));
        // Half a character would take a backslash for its other half.
        let may_escape = |&&[byte, _]: &&[u8; 2]| byte == first && (!follows_half || byte == b'\\');
        match escapes.iter().find(may_escape) {
            _ if run.len() > 1 => out.extend_from_slice(run),
            Some(&[_, letter]) => out.extend([b'\\', letter]),
            None if first == close => out.extend([close; 2]),
            None => out.push(first),
        }
        (value, follows_half) =
            (rest, classes.has_ascii_trails() && run.len() == 1 && !first.is_ascii());
    }
    out.push(close);
}
