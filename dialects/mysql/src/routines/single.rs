//! A quick test of whether a text is just one routine.
//!
//! After `DELIMITER $$`, the text up to a `$$` may hold several statements, but it is nearly always
//! one `CREATE PROCEDURE p() BEGIN ...; END`. Knowing that saves tokenizing the body.

use lexql_core::{Kind, Token};

use super::headers::skip_header;
use super::words::Words;
use crate::keyword::*;
use crate::{Family, Habits};

/// The test gives up once it has tokenized this many times the length of the text. A header can
/// reach past later `;`s that are in comments, so without a limit the time could be quadratic.
const MAX_PASSES: usize = 4;

/// Whether `text` is plainly one routine and nothing else: it starts with `CREATE` or `ALTER`, ends
/// with `END`, and starts no second routine after any `;`. When in doubt, the answer is false.
///
/// Most of the text is not tokenized, so a `;` in a string or a comment counts like any other.
pub(crate) fn is_one_routine(session: &impl Family, text: &[u8]) -> bool {
    let habits = session.habits();
    // In PL/SQL, a block can also start with a plain `DECLARE` or `BEGIN`, which this test does not
    // look for.
    if habits.contains(Habits::PL_SQL) {
        return false;
    }
    let text = text.strip_suffix(b";").unwrap_or(text);
    let mut bytes_left = MAX_PASSES * text.len();
    // The text after the latest `;`.
    let mut rest: &[u8] = &[];
    for semicolon in memchr::memchr_iter(b';', text) {
        rest = trim_whitespace_and_line_comments(&text[semicolon + 1..]);
        if !may_start_routine(rest, habits) {
            continue;
        }
        let mut words = Words::new(session, rest);
        let starts_routine = take_routine_start(&mut words);
        let bytes_read = words.peek().map_or(rest.len(), Token::end);
        if starts_routine || bytes_read > bytes_left {
            return false;
        }
        bytes_left -= bytes_read;
    }
    // No second routine has started. Without any `;`, `rest` is empty and the answer is false.
    is_final_end(session, rest)
        && matches!(Words::new(session, text).peek_keyword(), Some(CREATE | ALTER))
}

/// Trims whitespace and `-- ` comments from the start of `text`. It stops at a comment with a `;`
/// in it, so that the caller, which starts again at each `;`, reads each line once.
#[inline]
fn trim_whitespace_and_line_comments(text: &[u8]) -> &[u8] {
    let mut text = text.trim_ascii_start();
    while let [b'-', b'-', b' ' | b'\n', ..] = text
        && let Some(end) = memchr::memchr2(b'\n', b';', text)
        && text[end] == b'\n'
    {
        text = text[end..].trim_ascii_start();
    }
    text
}

/// Whether the first bytes of `text` could be those of `CREATE`, `ALTER` or `BEGIN NOT ATOMIC`, or
/// of a comment that hides the first word.
#[inline]
fn may_start_routine(text: &[u8], habits: Habits) -> bool {
    match text {
        [b'c' | b'C', b'r' | b'R', ..] | [b'a' | b'A', b'l' | b'L', ..] => true,
        // Only a server with compound statements, such as MariaDB, runs a block outside a routine.
        [b'b' | b'B', ..] => habits.contains(Habits::COMPOUND_STATEMENTS),
        [first, ..] => !first.is_ascii_alphabetic(),
        [] => false,
    }
}

/// Reads the start of a statement, and returns whether it is a routine or `BEGIN NOT ATOMIC`.
#[inline]
fn take_routine_start(words: &mut Words<'_>) -> bool {
    match words.take_keyword() {
        Some(CREATE | ALTER) => skip_header(words),
        Some(BEGIN) => words.peek_keyword() == Some(NOT),
        _ => false,
    }
}

/// Whether `text` is one line such as `END`, `END IF` or `END my_label`.
///
/// Where compound statements can stand outside a routine, no keyword may follow the `END`, because
/// `END IF` may close one of those.
#[inline]
fn is_final_end(session: &impl Family, text: &[u8]) -> bool {
    let mut words = Words::new(session, text);
    if words.take_keyword() != Some(END) || text.trim_ascii_end().contains(&b'\n') {
        return false;
    }
    if session.habits().contains(Habits::COMPOUND_STATEMENTS) && words.peek_keyword().is_some() {
        return false;
    }
    while let Some(token) = words.advance() {
        if !matches!(token.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName) {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MySql;

    #[test]
    fn only_a_lone_routine_passes() {
        let passes = |sql: &str| is_one_routine(&MySql::default(), sql.as_bytes());
        let routine = "CREATE PROCEDURE p() BEGIN CREATE TABLE t (a INT); -- done\n END";
        assert!(passes(routine));
        assert!(!passes(&format!("{routine}; {routine}")));
        assert!(!passes(&format!("{routine}; SET sql_mode = ''")));
        assert!(!passes(&format!("SET sql_mode = ''; {routine}")));
    }
}
