//! Which `;` ends a statement, as `sqlite3_complete` has it.

use lexql_core::{DynTokens, Token};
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
    let mut tokens = DynTokens::new(&sqlite, segment);
    tokens.next().and_then(Token::keyword) == Some(END) && tokens.next().is_none()
}

/// `[EXPLAIN [other words]] CREATE [TEMP] TRIGGER`
fn starts_trigger(segment: &[u8]) -> bool {
    let (sqlite, mut explained, mut created) = (Sqlite::default(), false, false);
    for token in DynTokens::new(&sqlite, segment) {
        match token.keyword() {
            Some(TRIGGER) => return created,
            Some(TEMP | TEMPORARY) if created => {}
            _ if created => return false,
            Some(CREATE) => created = true,
            Some(EXPLAIN) if !explained => explained = true,
            Some(EXPLAIN | TEMP | TEMPORARY | END) => return false,
            _ if explained => {}
            _ => return false,
        }
    }
    false
}
