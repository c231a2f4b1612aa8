//! Tracks the body of a trigger, in which a `;` does not end the statement.
//!
//! ```sql
//! CREATE TRIGGER r AFTER INSERT ON t BEGIN SELECT CASE WHEN a THEN 1 END; END;
//! ```
//!
//! As in `sqlite3_complete`, a trigger ends only at the three tokens `; END ;`.

use lexql_core::Cursor;
use lexql_script::client::Statement;

use crate::Sqlite;
use crate::keyword::{CREATE, END, EXPLAIN, TEMP, TEMPORARY, TRIGGER};

/// Whether `statement`, as far as it has been read, ends inside the body of a trigger.
#[inline]
pub(crate) fn is_open(statement: &Statement<'_>) -> bool {
    match statement.later_segment() {
        // An earlier `;` was inside a trigger, and this is the text after it.
        Some(segment) => !is_lone_end(segment),
        None => may_be_trigger(statement.bytes()) && starts_trigger(statement.bytes()),
    }
}

/// Returns false if the first bytes of `statement` show that it creates no trigger. This spares
/// most statements from being tokenized.
#[inline]
fn may_be_trigger(statement: &[u8]) -> bool {
    // A trigger starts with `CREATE` or `EXPLAIN`.
    if !matches!(statement, [b'c' | b'C' | b'e' | b'E', ..]) {
        return false;
    }
    // These are `CREATE INDEX`, `UNIQUE`, `VIEW`, `VIRTUAL` and `TABLE`, as a dump spells them.
    let object = statement.strip_prefix(b"CREATE ");
    !matches!(object, Some([b'I' | b'U' | b'V', ..] | [b'T', b'A', ..]))
}

/// Whether `END` is the only token of `segment`, the text between two `;`.
fn is_lone_end(segment: &[u8]) -> bool {
    let sqlite = Sqlite::default();
    let mut cursor = Cursor::new(&sqlite, segment);
    cursor.eat(END) && cursor.peek().is_none()
}

/// Whether `statement` starts with `[EXPLAIN [other words]] CREATE [TEMP] TRIGGER`.
fn starts_trigger(statement: &[u8]) -> bool {
    let sqlite = Sqlite::default();
    let mut cursor = Cursor::new(&sqlite, statement);
    if cursor.eat(EXPLAIN) {
        // Skip `QUERY PLAN`, and any other token that means nothing to `sqlite3_complete`.
        while let Some(token) = cursor.peek()
            && !matches!(token.keyword(), Some(CREATE | END | EXPLAIN | TEMP | TEMPORARY | TRIGGER))
        {
            cursor.next();
        }
    }
    if !cursor.eat(CREATE) {
        return false;
    }
    // `sqlite3_complete` accepts any number of these.
    while cursor.eat(TEMP) || cursor.eat(TEMPORARY) {}
    cursor.at(TRIGGER)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trigger_is_known_by_its_first_words() {
        assert!(starts_trigger(b"create temp trigger r"));
        assert!(starts_trigger(b"EXPLAIN QUERY PLAN CREATE TRIGGER r"));
        assert!(!starts_trigger(b"CREATE TABLE trigger (a)"));
    }
}
