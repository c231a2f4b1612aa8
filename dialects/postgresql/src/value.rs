//! What names and strings stand for, in UTF-8.

use std::borrow::Cow;

use lexql_core::{Kind, Token};

use crate::PostgreSql;
use crate::states::quotes::{self, Style, halved, string_value};

const MAX_NAME_BYTES: usize = 63;

pub(crate) fn of<'a>(session: &PostgreSql, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
    let inside = |opener: usize, closer: usize| {
        session
            .encoding()
            .convert(text.get(opener..text.len().saturating_sub(closer)).unwrap_or_default())
    };
    match (token.kind(), text, Style::of(session, text)) {
        (Kind::Name, ..) => {
            let mut name = cut(inside(0, 0));
            if name.iter().any(u8::is_ascii_uppercase) {
                name.to_mut().make_ascii_lowercase();
            }
            name
        }
        (Kind::QuotedName, [b'"', ..], _) => cut(halved(inside(1, 1), b'"')),
        (Kind::QuotedName, ..) => halved(inside(3, 1), b'"'),
        (Kind::Blob, _, Some(style)) => {
            [&[text[0].to_ascii_lowercase()], &string_value(session, text, style)[..]]
                .concat()
                .into()
        }
        (_, _, Some(style)) if token.has_escapes() => string_value(session, text, style).into(),
        (_, _, Some(_)) => inside(text.iter().take_while(|&&byte| byte != b'\'').count() + 1, 1),
        _ => {
            let len = quotes::dollar_opener(session, text).unwrap_or(0);
            inside(len, len)
        }
    }
}

/// A name as far as the server keeps it, back to a whole character.
pub(crate) fn cut(name: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    let mut len = 0;
    while let Some(lead) = name.get(len).filter(|_| name.len() > MAX_NAME_BYTES) {
        let next = len + if let len @ 2..=4 = lead.leading_ones() { len as usize } else { 1 };
        if next > MAX_NAME_BYTES {
            return Cow::Owned(name[..len].to_vec());
        }
        len = next;
    }
    name
}
