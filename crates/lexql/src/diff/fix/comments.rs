//! The rules for whitespace, comments and version comments. From MySQL to SQLite, `# a` becomes
//! `-- a`, and `/*!50000 + 1 */` becomes the code `+ 1`.

use lexql_core::{ByteFlags, Cursor, Syntax};

use super::encoding::recode;
use super::rewrite::Rewrite;
use crate::diff::pair::Pair;
use crate::{Dialect, Kind, Lexer, Token};

/// Whether `dialect` reads all of `text` as one comment, without an error or a warning.
pub(super) fn is_one_comment(dialect: &dyn Dialect, text: &[u8]) -> bool {
    let first = Lexer::new(dialect, text).peek();
    first.is_some_and(|token| {
        token.kind() == Kind::Comment
            && !token.is_flawed()
            && text[token.end()..].trim_ascii().is_empty()
    })
}

/// Rewrites whitespace, a comment, a hint, or the `/*!` or `*/` of a version comment.
pub(super) fn rewrite(pair: Pair<'_>, token: Token, out: &mut Vec<u8>) -> Rewrite {
    let text = token.text(pair.text);
    match token.kind() {
        Kind::Blank => rewrite_whitespace(pair.to, text, out),
        Kind::VersionOpen | Kind::VersionClose if keeps_version_comments(pair) => {
            Rewrite::Unchanged
        }
        Kind::VersionOpen if let Some(end) = end_of_tuning(pair, token) => {
            // The whole version comment, with its code, becomes one plain comment of `to`.
            match rewrite_comment(pair, &pair.text[token.start()..end], out) {
                Rewrite::Unchanged => Rewrite::CommentUpTo(end),
                _ => Rewrite::ReplacedUpTo(end),
            }
        }
        Kind::VersionOpen | Kind::VersionClose => remove_delimiter(pair.text, token, out),
        _ => rewrite_comment(pair, text, out),
    }
}

fn has_version_comments(dialect: &dyn Dialect) -> bool {
    dialect.syntax().contains(Syntax::VERSION_COMMENTS)
}

/// Whether both sides have version comments. They then stay, because their author has chosen which
/// versions run them.
fn keeps_version_comments(pair: Pair<'_>) -> bool {
    has_version_comments(pair.from) && has_version_comments(pair.to)
}

/// If the version comment that starts at `opener` only tunes the `from` server, as
/// `/*!40000 ALTER TABLE t DISABLE KEYS */` does, returns its end. Another server would refuse its
/// code, and loses nothing by skipping it.
fn end_of_tuning(pair: Pair<'_>, opener: Token) -> Option<usize> {
    let rest = &pair.text[opener.start()..];
    let is_delimiter =
        |token: &Token| matches!(token.kind(), Kind::VersionOpen | Kind::VersionClose);
    let closer = Lexer::new(pair.from, rest).skip(1).find(is_delimiter)?;
    let code = &rest[opener.span().len()..closer.start()];
    // A phrase is a sequence of tokens. It must be all of the code, unless it ends in ` ...`, which
    // stands for any further tokens.
    let is_all_of_code = |phrase: &&str| {
        let mut cursor = Cursor::new(pair.from, code);
        match phrase.strip_suffix(" ...") {
            Some(start) => cursor.at(start),
            None => cursor.eat(*phrase) && cursor.peek().is_none(),
        }
    };
    let phrases = pair.from.usage().diff().tuning_phrases();
    let is_tuning = closer.kind() == Kind::VersionClose && phrases.iter().any(is_all_of_code);
    is_tuning.then_some(opener.start() + closer.end())
}

/// Removes the `/*!` or `*/` of a version comment, and leaves a space if its neighbours would
/// touch.
fn remove_delimiter(statement: &[u8], delimiter: Token, out: &mut Vec<u8>) -> Rewrite {
    let is_code = |byte: Option<&u8>| byte.is_some_and(|byte| !byte.is_ascii_whitespace());
    if is_code(statement[..delimiter.start()].last()) && is_code(statement.get(delimiter.end())) {
        out.push(b' ');
    }
    Rewrite::Replaced
}

/// Writes a space for each byte that is not whitespace in `to`.
fn rewrite_whitespace(to: &dyn Dialect, text: &[u8], out: &mut Vec<u8>) -> Rewrite {
    for &byte in text {
        let is_whitespace =
            matches!(byte, b' ' | b'\t' | b'\r' | b'\n') || to.classes().is(byte, ByteFlags::BLANK);
        out.push(if is_whitespace { byte } else { b' ' });
    }
    if out == text { Rewrite::Unchanged } else { Rewrite::Replaced }
}

/// Converts a comment or a hint to the character set of `to`, and to a form that is a comment
/// there.
fn rewrite_comment(pair: Pair<'_>, original: &[u8], out: &mut Vec<u8>) -> Rewrite {
    // A comment that cannot be converted does no harm as it is.
    let mut recoded = Vec::new();
    let is_recoded =
        !original.is_ascii() && recode(pair, original, &mut recoded) == Ok(Rewrite::Replaced);
    let text = if is_recoded { &recoded } else { original };
    if !can_keep_form(pair, text) {
        write_portable_comment(text, out);
    } else if is_recoded {
        out.extend_from_slice(text);
    } else {
        return Rewrite::Unchanged;
    }
    Rewrite::Replaced
}

/// Whether `to` reads the comment or hint `text` as its author meant it.
fn can_keep_form(pair: Pair<'_>, text: &[u8]) -> bool {
    // Between such servers, hints and version comments keep their effect. Reading one on its own
    // would not show that, since a hint takes effect only after some keywords.
    if keeps_version_comments(pair) && text.starts_with(b"/*") {
        return true;
    }
    // SQLite's comment `/*!99999 a */` is code for some version of MySQL.
    let may_be_code =
        || has_version_comments(pair.to) && pair.to.usage().guards().has_harmful_opener(text);
    is_one_comment(pair.to, text) && !may_be_code()
}

/// Writes the comment `text` in a form that every dialect reads as one comment.
fn write_portable_comment(text: &[u8], out: &mut Vec<u8>) {
    if let Some(rest) = text.strip_prefix(b"/*") {
        write_block_comment(rest.strip_suffix(b"*/").unwrap_or(rest), out);
    } else {
        write_line_comment(text.strip_prefix(b"--").unwrap_or(&text["#".len()..]), out);
    }
}

/// Writes `/* body*/`. The first space keeps it from being a hint or a version comment. Each `/*`
/// or `*/` inside is split by a space, because comments nest only in some dialects.
fn write_block_comment(body: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(if body.starts_with(b" ") { b"/*" } else { b"/* " });
    for (offset, &byte) in body.iter().enumerate() {
        out.push(if byte == 0 { b' ' } else { byte });
        // A final `/` would open a comment with the `*` that closes this one.
        if matches!(body[offset..], [b'/', b'*', ..] | [b'*', b'/', ..] | [b'/']) {
            out.push(b' ');
        }
    }
    out.extend_from_slice(b"*/");
}

/// Writes `-- body`. A NUL, or a CR without an LF after it, ends a comment in some dialects, and so
/// becomes a space.
fn write_line_comment(body: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(if body.starts_with(b" ") { b"--" } else { b"-- " });
    for (offset, &byte) in body.iter().enumerate() {
        let is_lone_cr = byte == b'\r' && body.get(offset + 1).is_some_and(|&next| next != b'\n');
        out.push(if byte == 0 || is_lone_cr { b' ' } else { byte });
    }
}

#[cfg(test)]
mod tests {
    use super::write_portable_comment;

    fn portable(comment: &str) -> String {
        let mut out = Vec::new();
        write_portable_comment(comment.as_bytes(), &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_line_comment_starts_with_two_dashes_and_a_space() {
        assert_eq!(portable("#a"), "-- a");
        assert_eq!(portable("--a\rb"), "-- a b");
    }

    #[test]
    fn a_block_comment_neither_nests_nor_runs() {
        assert_eq!(portable("/* a /* b */ c */"), "/* a / * b * / c */");
        assert_eq!(portable("/*! a */"), "/* ! a */");
    }
}
