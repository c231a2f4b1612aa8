//! Which `;` ends a statement, as `sqlite3_complete` has it.

use lexql_core::Cursor;
use lexql_script::client::Statement;

use crate::Sqlite;
use crate::keyword::{CREATE, END, EXPLAIN, TEMP, TEMPORARY, TRIGGER};

/// Whether a trigger is open at the statement's end. One ends only at `; END`.
#[inline]
pub(crate) fn is_open(statement: &Statement<'_>) -> bool {
    match (statement.later_segment(), statement.bytes()) {
        (Some(segment), _) => !is_lone_end(segment),
        // `CREATE TABLE`, `INDEX`, `UNIQUE`, `VIEW` and `VIRTUAL` need no lexer.
        (
            None,
            [b'C', b'R', b'E', b'A', b'T', b'E', b' ', b'I' | b'U' | b'V', ..]
            | [b'C', b'R', b'E', b'A', b'T', b'E', b' ', b'T', b'A', ..],
        ) => false,
        (None, text @ [b'c' | b'C' | b'e' | b'E', ..]) => starts_trigger(text),
        _ => false,
    }
}

fn is_lone_end(segment: &[u8]) -> bool {
    let sqlite = Sqlite::default();
    let mut cursor = Cursor::new(&sqlite, segment);
    cursor.eat(END) && cursor.peek().is_none()
}

/// `[EXPLAIN [other words]] CREATE [TEMP] TRIGGER`
fn starts_trigger(segment: &[u8]) -> bool {
    let sqlite = Sqlite::default();
    let mut cursor = Cursor::new(&sqlite, segment);
    if cursor.eat(EXPLAIN) {
        while let Some(token) = cursor.peek()
            && !matches!(token.keyword(), Some(CREATE | END | EXPLAIN | TEMP | TEMPORARY | TRIGGER))
        {
            cursor.next();
        }
    }
    if !cursor.eat(CREATE) {
        return false;
    }
    while cursor.eat(TEMP) || cursor.eat(TEMPORARY) {}
    cursor.at(TRIGGER)
}
