//! A query with its data taken out.

use super::quoted_values::{Expected, QuotedValues};
use crate::{Dialect, Kind, Lexer, Token, Warning};

/// What may be shown of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shown {
    Itself,
    Blank,
    /// It is the prefix of the literal after it.
    Nothing,
    Value,
    /// As a value, after which no token can be trusted.
    Last,
}

/// Puts `query` in `redacted` with `?` for each literal, and a blank for each comment and hint. A
/// fault is a `?` after which nothing is written, because logs cut queries short.
///
/// The buffer is cleared first. The result is in the session's character set, and keeps all names.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::redact;
///
/// let mut redacted = Vec::new();
/// redact(&Sqlite::default(), r#"SELECT "a" FROM t WHERE b = "Ann" OR c = 'cut sh"#, &mut redacted);
/// assert_eq!(redacted, br#"SELECT "a" FROM t WHERE b = ? OR c = ?"#);
/// ```
pub fn redact(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized), redacted: &mut Vec<u8>) {
    write(dialect, query.as_ref(), redacted);
}

fn write(dialect: &dyn Dialect, query: &[u8], redacted: &mut Vec<u8>) {
    redacted.clear();
    let mut kept = 0;
    let is_whole = each_token(dialect, query, |token, shown| {
        if shown != Shown::Itself {
            redacted.extend_from_slice(&query[kept..token.start()]);
            match shown {
                Shown::Nothing => {}
                // With a blank, two minus signs would start a comment.
                Shown::Blank if redacted.ends_with(b"--") => redacted.extend_from_slice(b"/**/"),
                Shown::Blank => redacted.push(b' '),
                _ => redacted.push(b'?'),
            }
            kept = token.end();
        }
    });
    if is_whole {
        redacted.extend_from_slice(&query[kept..]);
    }
}

/// Visits each token but blanks, up to the [last](Shown::Last). False if there is such a one.
#[inline]
pub(super) fn each_token(
    dialect: &dyn Dialect,
    query: &[u8],
    mut visit: impl FnMut(Token, Shown),
) -> bool {
    let has_quoted_values = dialect.usage().outline().names_fall_back_to_strings
        && memchr::memchr(b'"', query).is_some();
    let mut quoted = has_quoted_values.then(QuotedValues::default);
    for token in Lexer::new(dialect, query).filter(|token| token.kind() != Kind::Blank) {
        let may_be_value =
            |quoted: &QuotedValues| quoted.expected(dialect, query, token) != Expected::Name;
        let shown = match token.kind() {
            Kind::Comment | Kind::Hint => Shown::Blank,
            _ if token.is_flawed() && token.warning() != Some(Warning::StrayByte) => Shown::Last,
            Kind::String | Kind::Integer | Kind::Real | Kind::Blob => Shown::Value,
            Kind::QuotedName if quoted.as_ref().is_some_and(may_be_value) => Shown::Value,
            Kind::Name
                if query.len() - token.end() <= 1 && is_cut_number(&query[token.start()..]) =>
            {
                Shown::Last
            }
            Kind::Keyword if token.span().len() == 1 && query.get(token.end()) == Some(&b'\'') => {
                Shown::Nothing
            }
            _ => Shown::Itself,
        };
        visit(token, shown);
        if shown == Shown::Last {
            return false;
        } else if let Some(quoted) = quoted.as_mut().filter(|_| !token.is_trivia()) {
            quoted.follow(query, token);
        }
    }
    true
}

/// Cut before its exponent's digits, `4111e+3` is a name.
fn is_cut_number(rest: &[u8]) -> bool {
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && matches!(rest[digits..], [b'e' | b'E'] | [b'e' | b'E', b'+' | b'-'])
}
