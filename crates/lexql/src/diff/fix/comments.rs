//! Whitespace, comments and version comments.

use lexql_core::{ByteFlags, Syntax};

use super::encoding::recode;
use super::rewrite::Rewrite;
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

/// Spells whitespace, a comment, a hint or a marker of a version comment.
pub(super) fn spell(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> Rewrite {
    let text = token.text(pair.text);
    match token.kind() {
        Kind::Blank => whitespace(pair.to, text, out),
        Kind::VersionOpen | Kind::VersionClose if keeps_versions(pair) => Rewrite::Unchanged,
        Kind::VersionOpen | Kind::VersionClose => {
            // The marker is left out, and the tokens on its two sides must not run together.
            let is_code = |byte: Option<&u8>| byte.is_some_and(|byte| !byte.is_ascii_whitespace());
            if is_code(pair.text[..token.start()].last()) && is_code(pair.text.get(token.end())) {
                out.push(b' ');
            }
            Rewrite::Replaced
        }
        _ => comment(pair, text, out),
    }
}

fn has_versions(dialect: &dyn Dialect) -> bool {
    dialect.syntax().contains(Syntax::VERSION_COMMENTS)
}

/// Between servers that have them, a version comment is its author's own switch.
fn keeps_versions(pair: Pair<'_>) -> bool {
    has_versions(pair.from) && has_versions(pair.to)
}

/// Writes a space for each byte that is no whitespace in `to`.
fn whitespace(to: &dyn Dialect, text: &[u8], out: &mut Vec<u8>) -> Rewrite {
    for &byte in text {
        let is_whitespace =
            matches!(byte, b' ' | b'\t' | b'\r' | b'\n') || to.classes().is(byte, ByteFlags::BLANK);
        out.push(if is_whitespace { byte } else { b' ' });
    }
    if out == text { Rewrite::Unchanged } else { Rewrite::Replaced }
}

fn comment(pair: Pair<'_>, original: &[u8], out: &mut Vec<u8>) -> Rewrite {
    let to = pair.to;
    // A comment that cannot be converted does no harm as it is.
    let mut recoded = Vec::new();
    let is_recoded =
        !original.is_ascii() && recode(pair, original, &mut recoded) == Ok(Rewrite::Replaced);
    let text = if is_recoded { &recoded } else { original };
    let may_be_code = || has_versions(to) && to.usage().guards().has_harmful_opener(text);
    // A hint takes effect only after some keywords.
    let is_read_alike = keeps_versions(pair) && text.starts_with(b"/*")
        || is_one_comment(to, text) && !may_be_code();
    if !is_read_alike {
        rewrite(text, out);
    } else if is_recoded {
        out.extend_from_slice(text);
    } else {
        return Rewrite::Unchanged;
    }
    Rewrite::Replaced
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
