//! Which `;` ends a statement, as `sqlite3_complete` has it.

use lexql_core::Token;
use lexql_core::internal::FirstTokens;

use crate::Sqlite;
use crate::keyword::{CREATE, END, EXPLAIN, TEMP, TEMPORARY, TRIGGER};

/// Follows a script from `;` to `;`. A trigger ends only at `; END ;`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Triggers {
    in_trigger: bool,
}

impl Triggers {
    /// Whether the `;` after `segment` leaves a trigger open. The segment starts at the
    /// statement's first token, or after the `;` before.
    #[inline]
    pub fn stays_open(&mut self, segment: &[u8]) -> bool {
        if self.in_trigger {
            self.in_trigger = !is_lone_end(segment);
        } else if let [b'c' | b'C' | b'e' | b'E', ..] = segment {
            self.in_trigger = starts_trigger(segment);
        }
        self.in_trigger
    }
}

fn is_lone_end(segment: &[u8]) -> bool {
    let sqlite = Sqlite::default();
    let mut tokens = FirstTokens::new(&sqlite, segment);
    tokens.next().and_then(Token::keyword) == Some(END) && tokens.next().is_none()
}

/// `[EXPLAIN [other words]] CREATE [TEMP] TRIGGER`
fn starts_trigger(segment: &[u8]) -> bool {
    let (sqlite, mut explained, mut created) = (Sqlite::default(), false, false);
    for token in FirstTokens::new(&sqlite, segment) {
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
