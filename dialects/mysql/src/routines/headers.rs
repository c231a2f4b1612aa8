//! Skips the header of a routine, trigger or event, to reach the first word of its body.
//!
//! ```sql
//! CREATE DEFINER = root@localhost PROCEDURE p(a INT) READS SQL DATA BEGIN ... END
//! --     |<----------------------- header ----------------------->|
//! ```

use lexql_core::{KeywordId, Mark};

use super::words::Words;
use crate::keyword::*;

/// What a body starts with in PL/SQL.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Body {
    /// A trigger or an event has one statement, which may be a block.
    Statement,
    /// A routine or a package has declarations after its `AS` or `IS`.
    Declarations,
}

/// Skips from after `CREATE` or `ALTER` to the body, and returns whether there is one.
pub(super) fn skip_header(words: &mut Words<'_>) -> bool {
    skip_modifiers(words);
    let object_type = words.peek_keyword();
    if !matches!(object_type, Some(PROCEDURE | FUNCTION | TRIGGER | EVENT)) {
        return false;
    }
    words.advance();
    while let Some(IF | NOT | EXISTS) = words.peek_keyword() {
        words.advance();
    }
    words.advance(); // The object's name, which may be a word such as `begin` or `do`.
    match object_type {
        Some(PROCEDURE) => {
            skip_procedure_header(words);
            true
        }
        // A function without a body is a loadable one: `FUNCTION f RETURNS INT SONAME 'f.so'`.
        Some(FUNCTION) => words.skip_to(starts_function_body),
        Some(TRIGGER) => skip_trigger_header(words),
        _ => words.skip_past(DO), // `EVENT e ON SCHEDULE ... DO`
    }
}

/// Does what [`skip_header`] does in PL/SQL, where a routine is written `PROCEDURE p AS ...`.
/// Returns `None` if there is no body.
pub(super) fn skip_pl_sql_header(words: &mut Words<'_>) -> Option<Body> {
    skip_modifiers(words);
    // `PACKAGE` is MariaDB's keyword alone, so it has no MySQL id and is compared as text.
    let has_declarations = matches!(words.peek_keyword(), Some(PROCEDURE | FUNCTION))
        || words.is_at_foreign_keyword("PACKAGE");
    if !has_declarations {
        return skip_header(words).then_some(Body::Statement);
    }
    // A mere declaration, such as the `PROCEDURE p(a INT);` in a package, has no `AS` or `IS`.
    if !words.skip_to(|word| matches!(word, Some(AS | IS))) {
        return None;
    }
    words.advance();
    Some(Body::Declarations)
}

/// Skips `[OR REPLACE] [DEFINER = user] [AGGREGATE]`.
fn skip_modifiers(words: &mut Words<'_>) {
    while let Some(OR | REPLACE) = words.peek_keyword() {
        words.advance();
    }
    if words.peek_keyword() == Some(DEFINER) {
        skip_definer(words);
    }
    if words.peek_keyword() == Some(AGGREGATE) {
        words.advance();
    }
}

/// Skips `DEFINER = user@host` or `DEFINER = CURRENT_USER()`. It counts the tokens rather than
/// search for the object's type, because the user may be named `event`.
fn skip_definer(words: &mut Words<'_>) {
    words.advance(); // `DEFINER`
    words.take_punctuation(Mark::Equal);
    words.advance(); // The user
    if words.take_punctuation(Mark::At) || words.take_punctuation(Mark::LeftParen) {
        words.advance(); // The host, or `)`
    }
}

/// Whether `word` can start the body of a function. The body must hold a `RETURN`, so it is that or
/// a compound statement.
#[inline]
fn starts_function_body(word: Option<KeywordId>) -> bool {
    matches!(word, Some(RETURN | BEGIN | IF | CASE | LOOP | WHILE | REPEAT | FOR))
}

/// Skips what follows the `db` of `PROCEDURE db.p(a INT) COMMENT 'x' READS SQL DATA`. The body can
/// be any statement, so it starts at the first token that is not part of the header.
fn skip_procedure_header(words: &mut Words<'_>) {
    if words.take_punctuation(Mark::Dot) {
        words.advance();
    }
    words.skip_to(|_| true); // Past the parameters, which are in parentheses.
    // A label can have the name of a characteristic, as in `data: BEGIN`.
    while words.is_at_string()
        || (!words.is_at_label() && is_characteristic_word(words.peek_keyword()))
    {
        words.advance();
    }
}

/// Whether `word` is part of a characteristic, such as `NOT DETERMINISTIC` or
/// `SQL SECURITY INVOKER`.
#[inline]
fn is_characteristic_word(word: Option<KeywordId>) -> bool {
    matches!(
        word,
        Some(COMMENT | LANGUAGE | SQL | NOT | DETERMINISTIC | CONTAINS | NO | READS)
            | Some(MODIFIES | DATA | SECURITY | DEFINER | INVOKER)
    )
}

/// Skips `BEFORE INSERT ON t FOR EACH ROW [FOLLOWS other]`, and returns whether it has `EACH ROW`.
fn skip_trigger_header(words: &mut Words<'_>) -> bool {
    let has_body = words.skip_past(EACH) && words.take_keyword() == Some(ROW);
    if matches!(words.peek_keyword(), Some(FOLLOWS | PRECEDES)) && !words.is_at_label() {
        words.skip_two();
    }
    has_body
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MySql;

    /// Returns the body in the text after a `CREATE`.
    fn body(sql: &str) -> Option<&str> {
        let session = MySql::default();
        let mut words = Words::new(&session, sql.as_bytes());
        skip_header(&mut words).then(|| &sql[words.peek().unwrap().start()..])
    }

    #[test]
    fn the_body_starts_after_the_header() {
        assert_eq!(body("DEFINER = event@h PROCEDURE db.p(a INT) NO SQL DO 1"), Some("DO 1"));
        assert_eq!(body("PROCEDURE p() COMMENT 'x' data: BEGIN"), Some("data: BEGIN"));
        assert_eq!(body("FUNCTION begin() RETURNS INT RETURN 1"), Some("RETURN 1"));
        assert_eq!(body("TRIGGER g AFTER DELETE ON t FOR EACH ROW FOLLOWS h DO 1"), Some("DO 1"));
        assert_eq!(body("EVENT do ON SCHEDULE EVERY 1 DAY DO CALL p()"), Some("CALL p()"));
        assert_eq!(body("VIEW v AS SELECT 1"), None);
    }
}
