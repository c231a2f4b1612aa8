//! Blanks, comments and version comments.

use lexql_core::{ByteFlags, Syntax};

use super::literals::Literals;
use super::spelling::Spelled;
use crate::diff::words::Pair;
use crate::{Dialect, Kind, Lexer, Token};

pub(super) fn is_one_comment(dialect: &dyn Dialect, text: &[u8]) -> bool {
    let first = Lexer::new(dialect, text).peek();
    first.is_some_and(|token| {
        token.kind() == Kind::Comment
            && !token.is_flawed()
            && text[token.end()..].trim_ascii().is_empty()
    })
}

/// For a `-` that starts a line like `--check the totals`, the end of that line.
pub(super) fn meant_comment(text: &[u8], minus: Token) -> Option<usize> {
    let (before, rest) = text.split_at(minus.start());
    let starts_line =
        before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|&byte| byte == b'\n');
    let is_prose =
        starts_line && matches!(rest, [b'-', b'-', letter, ..] if letter.is_ascii_alphabetic());
    is_prose.then(|| minus.start() + memchr::memchr(b'\n', rest).unwrap_or(rest.len()))
}

pub(super) fn spell(
    pair: Pair<'_>,
    token: Token,
    literals: &mut Literals,
    out: &mut Vec<u8>,
) -> Spelled {
    let (text, to) = (token.text(pair.text), pair.to);
    let has_versions = |dialect: &dyn Dialect| dialect.syntax().contains(Syntax::VERSION_COMMENTS);
    // Between servers that have them, a version comment is its author's own switch.
    let keeps_versions = has_versions(pair.from) && has_versions(to);
    match token.kind() {
        Kind::Blank => {
            let is_blank = |&byte: &u8| {
                matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
                    || to.classes().is(byte, ByteFlags::BLANK)
            };
            out.extend(text.iter().map(|byte| if is_blank(byte) { *byte } else { b' ' }));
            Ok(out != text)
        }
        Kind::VersionOpen | Kind::VersionClose if keeps_versions => Ok(false),
        Kind::VersionOpen | Kind::VersionClose => {
            let neighbours = [pair.text[..token.start()].last(), pair.text.get(token.end())];
            out.extend(
                neighbours
                    .iter()
                    .all(|byte| byte.is_some_and(|byte| !byte.is_ascii_whitespace()))
                    .then_some(b' '),
            );
            Ok(true)
        }
        _ if keeps_versions && text.starts_with(b"/*") && text.is_ascii() => Ok(false),
        _ => {
            // A comment that cannot be converted does no harm as it is.
            let mut recoded = Vec::new();
            let is_recoded =
                !text.is_ascii() && literals.recode(pair, text, &mut recoded) == Ok(true);
            let text = if is_recoded { &recoded } else { text };
            // A hint takes effect only after some keywords.
            let is_same = keeps_versions && text.starts_with(b"/*")
                || is_one_comment(to, text)
                    && !(has_versions(to) && to.usage().guards().has_harmful_opener(text));
            if is_same {
                out.extend_from_slice(text)
            } else {
                rewrite(text, out)
            }
            Ok(is_recoded || !is_same)
        }
    }
}

/// Writes a comment as every dialect reads it.
fn rewrite(text: &[u8], out: &mut Vec<u8>) {
    if let Some(body) = text.strip_prefix(b"/*") {
        let body = body.strip_suffix(b"*/").unwrap_or(body);
        out.extend_from_slice(if body.starts_with(b" ") { b"/*" } else { b"/* " });
        for (i, &byte) in body.iter().enumerate() {
            out.push(if byte == 0 { b' ' } else { byte });
            out.extend(
                matches!(body[i..], [b'/', b'*', ..] | [b'*', b'/', ..] | [b'/']).then_some(b' '),
            );
        }
        return out.extend_from_slice(b"*/");
    }
    let body = text.strip_prefix(b"--").unwrap_or(&text[1..]);
    out.extend_from_slice(if body.starts_with(b" ") { b"--" } else { b"-- " });
    // A CR alone ends the comment in some dialects.
    let is_harmful = |i: usize| {
        body[i] == 0 || body[i] == b'\r' && body.get(i + 1).is_some_and(|&next| next != b'\n')
    };
    out.extend((0..body.len()).map(|i| if is_harmful(i) { b' ' } else { body[i] }));
}
