//! Skips the condition that stands before a nested statement, such as the `a > 1 THEN` of
//! `IF a > 1 THEN DO 1`.

use lexql_core::{KeywordId, Mark, Token};

use super::words::Words;
use crate::keyword::*;

/// Skips an expression and the `closer` after it, which is `THEN` or `DO`. Returns whether the
/// closer was found.
///
/// A `CASE` in the expression has a `THEN` of its own. And `end` and `do` are not reserved, so they
/// are identifiers where an operand is due, as in `WHILE do < end DO`.
pub(super) fn skip_condition(words: &mut Words<'_>, closer: KeywordId) -> bool {
    let closer_is_reserved = closer == THEN;
    let mut open_cases = 0usize;
    let mut open_parentheses = 0usize;
    let mut after_operand = false;
    loop {
        let word = words.peek_keyword();
        let Some(token) = words.advance() else { return false };
        match (token.mark(), word) {
            (Some(Mark::LeftParen), _) => open_parentheses += 1,
            (Some(Mark::RightParen), _) => open_parentheses = open_parentheses.saturating_sub(1),
            // Nothing in parentheses can close the condition or a `CASE` outside them.
            _ if open_parentheses > 0 => {}
            (_, Some(CASE)) => open_cases += 1,
            (_, Some(END)) if after_operand => open_cases = open_cases.saturating_sub(1),
            _ if word == Some(closer)
                && open_cases == 0
                && (after_operand || closer_is_reserved) =>
            {
                return true;
            }
            _ => {}
        }
        after_operand = ends_operand(token, word);
    }
}

/// Whether `token`, which is the keyword `word` if any, can be the last token of an operand.
#[inline]
fn ends_operand(token: Token, word: Option<KeywordId>) -> bool {
    match word {
        Some(CASE | WHEN | THEN | ELSE | AND | OR | XOR | NOT | BETWEEN | LIKE) => false,
        Some(DIV | MOD | REGEXP | RLIKE | INTERVAL | BINARY | ESCAPE) => false,
        _ => matches!(token.mark(), None | Some(Mark::RightParen)),
    }
}

/// Skips from after `DECLARE` to a handler's statement, as over `EXIT HANDLER FOR 1062, NOT FOUND`.
/// Returns false if something other than a handler is declared.
pub(super) fn skip_handler_conditions(words: &mut Words<'_>) -> bool {
    let is_handler = matches!(words.take_keyword(), Some(CONTINUE | EXIT | UNDO));
    if !is_handler || !words.skip_past(FOR) {
        return false;
    }
    skip_handler_condition(words);
    while words.take_punctuation(Mark::Comma) {
        skip_handler_condition(words);
    }
    true
}

/// Skips `NOT FOUND`, `SQLSTATE [VALUE] '23000'`, or a condition of one token such as `SQLWARNING`.
#[inline]
fn skip_handler_condition(words: &mut Words<'_>) {
    match words.take_keyword() {
        Some(NOT) => {
            words.advance();
        }
        Some(SQLSTATE) => {
            if words.peek_keyword() == Some(VALUE) {
                words.advance();
            }
            words.advance();
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MySql;

    fn after_condition(sql: &str, closer: KeywordId) -> Option<&str> {
        let session = MySql::default();
        let mut words = Words::new(&session, sql.as_bytes());
        skip_condition(&mut words, closer).then(|| &sql[words.peek().unwrap().start()..])
    }

    #[test]
    fn a_condition_ends_at_its_own_closer() {
        assert_eq!(after_condition("CASE WHEN a THEN end END THEN CALL p", THEN), Some("CALL p"));
        assert_eq!(after_condition("do < end DO CALL p", DO), Some("CALL p"));
        assert_eq!(after_condition("(a THEN b)", THEN), None);
    }
}
