//! Tracks the body of a function or procedure, in which a `;` does not end the statement.
//!
//! ```sql
//! CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN a THEN 1 END; END;
//! ```
//!
//! As `psql` does, it counts `BEGIN`, `CASE` and `END` in a statement that starts with
//! `CREATE [OR REPLACE] {FUNCTION | PROCEDURE}`. A body in quotes needs none of this.
//!
//! A column such as `s.end` or a function named `begin` misleads that count. The server's body runs
//! from `BEGIN ATOMIC` to the `END` after its last `;`, and there is a warning if the two disagree.

use std::cell::LazyCell;
use std::ops::Range;

use lexql_core::{Cursor, Dialect};
use lexql_script::{Notice, NoticeKind};

use super::words::{TopLevelWords, Word};
use crate::PostgreSql;
use crate::keyword::{ATOMIC, BEGIN, CASE, CREATE, END, FUNCTION, OR, PROCEDURE, REPLACE};

/// Returns false if the first bytes of `statement` show that it creates no routine. This spares
/// most statements from being tokenized.
#[inline]
pub(super) fn may_be_routine(statement: &[u8]) -> bool {
    match statement {
        [b'c' | b'C', b'r' | b'R', ..] => !creates_other_object(statement),
        // Two other letters start another word. Anything else may stand before `CREATE`.
        [first, second, ..] => !first.is_ascii_alphabetic() || !second.is_ascii_alphabetic(),
        _ => false,
    }
}

/// Recognizes `CREATE TABLE`, `INDEX`, `UNIQUE`, `SEQUENCE`, `VIEW` and the like, as a dump spells
/// them.
#[inline]
fn creates_other_object(statement: &[u8]) -> bool {
    let object = statement.strip_prefix(b"CREATE ");
    matches!(object, Some([b'T' | b'I' | b'U' | b'S' | b'V', b'A'..=b'Z', ..]))
}

/// How much of `CREATE [OR REPLACE] {FUNCTION | PROCEDURE}` a statement has matched so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Prefix {
    #[default]
    Empty,
    Create,
    CreateOr,
    CreateOrReplace,
    /// All of it has matched.
    Routine,
    /// The statement starts with something else.
    NotRoutine,
}

impl Prefix {
    /// Returns the state after one more word.
    #[inline]
    fn after(self, word: Word) -> Self {
        match (self, word) {
            (Self::Empty, Word::Keyword(CREATE)) => Self::Create,
            (Self::Create, Word::Keyword(OR)) => Self::CreateOr,
            (Self::CreateOr, Word::Keyword(REPLACE)) => Self::CreateOrReplace,
            (Self::Create | Self::CreateOrReplace, Word::Keyword(FUNCTION | PROCEDURE)) => {
                Self::Routine
            }
            _ => Self::NotRoutine,
        }
    }
}

/// Where the server's parser is in a routine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Body {
    #[default]
    Outside,
    /// The last word was `BEGIN`, which opens the body if `ATOMIC` follows.
    AfterBegin,
    /// Only here does an `END` close the body.
    BetweenStatements,
    InStatement,
}

impl Body {
    /// Returns the state after one more word.
    fn after(self, word: Word) -> Self {
        match (self, word) {
            (Self::AfterBegin, Word::Keyword(ATOMIC)) => Self::BetweenStatements,
            (Self::Outside | Self::AfterBegin, Word::Keyword(BEGIN)) => Self::AfterBegin,
            (Self::Outside | Self::AfterBegin, _) => Self::Outside,
            (Self::BetweenStatements, Word::Keyword(END)) => Self::Outside,
            (_, Word::Semicolon(_)) => Self::BetweenStatements,
            _ => Self::InStatement,
        }
    }

    fn is_open(self) -> bool {
        matches!(self, Self::BetweenStatements | Self::InStatement)
    }
}

/// Knows whether the text that was read so far ends inside the body of a routine.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RoutineTracker {
    prefix: Prefix,
    /// The number of `BEGIN` and `CASE` whose `END` has not come yet.
    open_blocks: usize,
    server_body: Body,
    /// Whether `psql` has read on past a `;` that ends the routine for the server.
    has_overrun: bool,
}

impl RoutineTracker {
    #[inline]
    fn is_in_body(&self) -> bool {
        self.open_blocks > 0
    }

    /// Takes the `;` after the text that was read, and returns whether `psql` reads on.
    #[inline]
    pub(super) fn stays_open_at_semicolon(&mut self) -> bool {
        // If the server's routine ends at this `;` while `psql` counts an open block, as after
        // `CREATE FUNCTION begin() RETURN 1`, then `psql` overruns it.
        if self.server_body.is_open() {
            self.server_body = Body::BetweenStatements;
        } else {
            self.server_body = Body::Outside;
            self.has_overrun |= self.is_in_body();
        }
        self.is_in_body()
    }

    /// Whether `psql` and the server disagree on the routine, if the statement ends here.
    #[inline]
    pub(super) fn is_misread(&self) -> bool {
        self.has_overrun || self.server_body.is_open()
    }

    /// Returns the warning for `statement`, which has ended, if it is [misread](Self::is_misread).
    #[inline]
    pub(super) fn notice(&self, session: &PostgreSql, statement: &[u8]) -> Option<Notice> {
        const OVERRUN: &str = "psql takes a `begin` or `case` in this routine for the start of a \
            block, and sends the statements after it as part of it; put that identifier in double \
            quotes";
        const CUT_OPEN: &str = "psql takes an `end` in this routine for the end of its body, and \
            sends it only up to the next `;`; put that identifier in double quotes";

        if !self.is_misread() {
            return None;
        }
        let first_word = 0..session.classes().word_end(statement, 0).max(1);
        Some(if self.has_overrun {
            Notice::new(NoticeKind::MissingEnd, first_word, OVERRUN)
        } else if self.is_in_body() {
            // Both agree that the body is still open.
            Notice::missing_end(session, statement)
        } else {
            Notice::new(NoticeKind::RoutineCutOpen, first_word, CUT_OPEN)
        })
    }

    /// Reads the next part of a query, which runs up to a `;` that may end it.
    pub(super) fn read(&mut self, session: &PostgreSql, text: &[u8]) {
        let has_semicolon = LazyCell::new(|| text.contains(&b';'));
        for word in TopLevelWords::new(session, text) {
            self.push(word);
            // The rest matters only if another statement is joined to this one.
            if self.prefix == Prefix::NotRoutine && !*has_semicolon {
                return;
            }
        }
    }

    /// Takes the next top-level word into account.
    fn push(&mut self, word: Word) {
        // First comes the server's view. Its body can stay open after `psql` has left the routine.
        if self.prefix == Prefix::Routine || self.server_body.is_open() {
            self.server_body = self.server_body.after(word);
        }
        match word {
            // The rest is `psql`'s view. Outside a body, a `;` starts a new statement.
            Word::Semicolon(_) if self.is_in_body() => {}
            Word::Semicolon(_) => self.prefix = Prefix::Empty,
            _ if self.prefix != Prefix::Routine => self.prefix = self.prefix.after(word),
            Word::Keyword(BEGIN) => self.open_blocks += 1,
            // `CASE` is counted only so that its `END` does not close the body.
            Word::Keyword(CASE) if self.is_in_body() => self.open_blocks += 1,
            Word::Keyword(END) => self.open_blocks = self.open_blocks.saturating_sub(1),
            _ => {}
        }
    }
}

/// Returns the span of each statement of a query that was joined with `\;`. `query` is the text
/// that the server gets, so the backslashes are gone. Empty statements are left out.
pub(super) fn split_joined(session: &PostgreSql, query: &[u8]) -> Vec<Range<usize>> {
    let mut routine = RoutineTracker::default();
    let mut spans = Vec::new();
    let mut start = 0;
    for word in TopLevelWords::new(session, query) {
        routine.push(word);
        if let Word::Semicolon(semicolon) = word
            && !routine.server_body.is_open()
        {
            spans.push(start..semicolon.start());
            start = semicolon.end();
        }
    }
    spans.push(start..query.len());
    spans.retain(|span| Cursor::new(session, &query[span.clone()]).peek().is_some());
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends_in_body(sql: &str) -> bool {
        let mut routine = RoutineTracker::default();
        routine.read(&PostgreSql::default(), sql.as_bytes());
        routine.is_in_body()
    }

    #[test]
    fn a_body_runs_from_begin_to_its_end() {
        assert!(ends_in_body("CREATE FUNCTION f() BEGIN ATOMIC SELECT 1"));
        assert!(ends_in_body("CREATE OR REPLACE PROCEDURE p() BEGIN ATOMIC SELECT CASE a END"));
        assert!(ends_in_body("SELECT 1; CREATE FUNCTION f() BEGIN ATOMIC SELECT 1"));
        assert!(!ends_in_body("CREATE FUNCTION f() BEGIN ATOMIC SELECT 1; END"));
        assert!(!ends_in_body("CREATE FUNCTION f(begin int) RETURN 1"));
        assert!(!ends_in_body("BEGIN"));
    }

    #[test]
    fn a_joined_query_is_not_split_inside_a_body() {
        let query = "SELECT 1;CREATE FUNCTION f() BEGIN ATOMIC SELECT 2; END;SELECT 3";
        let spans = split_joined(&PostgreSql::default(), query.as_bytes());
        let statements: Vec<_> = spans.into_iter().map(|span| &query[span]).collect();
        let function = "CREATE FUNCTION f() BEGIN ATOMIC SELECT 2; END";
        assert_eq!(statements, ["SELECT 1", function, "SELECT 3"]);
    }
}
