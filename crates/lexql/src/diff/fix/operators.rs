//! The rule for operators, punctuation and parameters. From MySQL to SQLite, `a || b` becomes
//! `a OR b`, and `5--1` becomes `5- -1`.

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, append_space, first_token, replace_with};
use crate::diff::pair::Pair;
use crate::{Kind, Mark, Token};

/// Rewrites an operator, a punctuation mark, a parameter or a variable that `to` would misread.
pub(super) fn rewrite(
    pair: Pair<'_>,
    previous: Option<Token>,
    token: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    let text = token.text(pair.text);
    // A driver fills in `?` before any server sees it, so it is never a difference. If an
    // identifier would merge with a dot, as in `t.5e3`, it is the identifier that gets quotes.
    if matches!(text, b"?" | b".") {
        return Ok(Rewrite::Unchanged);
    }
    let read_in_context = first_token(pair.to, &pair.text[token.start()..], text.len());
    if is_same_operator(pair, token, read_in_context) {
        return Ok(Rewrite::Unchanged);
    }
    // `token` is the first `-` of a line such as `--check`. The new opener replaces both.
    if read_in_context.is_some_and(|read| read.kind() == Kind::Comment)
        && let Some(comment_end) = intended_comment_end(pair.text, token.start())
    {
        out.extend_from_slice(b"-- ");
        return Ok(Rewrite::OpenedComment { opener_end: token.end() + "-".len(), comment_end });
    }
    match token.mark() {
        // `@@name` is reported once, at its first `@`.
        Some(Mark::At) if previous.and_then(Token::mark) == Some(Mark::At) => {
            Ok(Rewrite::Unchanged)
        }
        // A space would part `@a` or `:a` from its name, and no other dialect has the same variable.
        Some(Mark::At | Mark::Colon) => Err(Obstacle::NoEqual),
        // It is right on its own, and only merges with what follows.
        _ if is_same_operator(pair, token, first_token(pair.to, text, text.len())) => {
            append_space(text, out)
        }
        Some(Mark::LogicalOr) => replace_with(b"OR", out),
        Some(Mark::LogicalAnd) => replace_with(b"AND", out),
        // This is SQLite's `==`.
        Some(Mark::Equal) => replace_with(b"=", out),
        Some(Mark::NullSafeEqual) => replace_with(b"IS NOT DISTINCT FROM", out),
        _ => Err(Obstacle::NoEqual),
    }
}

/// Whether `to_token`, which `to` has read from the start of `token`, is the same operator with the
/// same meaning. `^` is one token everywhere, but XOR in MySQL and a power in PostgreSQL.
#[inline]
fn is_same_operator(pair: Pair<'_>, token: Token, to_token: Option<Token>) -> bool {
    let Some(to_token) = to_token else { return false };
    let text = token.text(pair.text);
    let is_same_token = to_token.end() == text.len()
        && to_token.kind() == token.kind()
        && to_token.mark() == token.mark()
        && to_token.warning() == token.warning();
    if !is_same_token {
        return false;
    }
    let operator = str::from_utf8(text).unwrap_or_default();
    // A dialect describes only some operators. Without both descriptions, no difference is known.
    match (pair.from.usage().diff().meaning(operator), pair.to.usage().diff().meaning(operator)) {
        (Some(from_meaning), Some(to_meaning)) => from_meaning == to_meaning,
        _ => true,
    }
}

/// If a line such as `--check the totals` starts at the offset `start`, returns the end of that
/// line. MySQL reads two minus signs there for want of a space, but the author surely meant a
/// comment.
fn intended_comment_end(text: &[u8], start: usize) -> Option<usize> {
    let (before, rest) = text.split_at(start);
    let before_indent = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
    let starts_line = before_indent.is_none_or(|&byte| byte == b'\n');
    let looks_like_prose = matches!(rest, [b'-', b'-', letter, ..] if letter.is_ascii_alphabetic());
    if !starts_line || !looks_like_prose {
        return None;
    }
    Some(start + memchr::memchr(b'\n', rest).unwrap_or(rest.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diff::testing::fix;

    #[test]
    fn two_minus_signs_become_a_comment_only_before_prose_at_the_start_of_a_line() {
        assert_eq!(fix("mysql", "sqlite", "SELECT 1\n--a || b").unwrap(), "SELECT 1\n-- a || b");
        assert_eq!(fix("mysql", "sqlite", "SELECT 1\n--2").unwrap(), "SELECT 1\n- -2");
        assert_eq!(fix("mysql", "sqlite", "SELECT 1--a").unwrap(), "SELECT 1- -a");
    }

    #[test]
    fn an_operator_with_another_meaning_needs_an_equivalent() {
        assert_eq!(fix("mysql", "postgresql", "SELECT a && b").unwrap(), "SELECT a AND b");
        assert_eq!(fix("mysql", "postgresql", "SELECT a ^ b"), Err(Obstacle::NoEqual));
    }
}
