//! Counts the open blocks of a routine's body, one segment at a time.
//!
//! | Segment | Blocks open after it |
//! | --- | --- |
//! | `CREATE PROCEDURE p() BEGIN IF a THEN DO 1` | 2 |
//! | `END IF` | 1 |
//! | `END` | 0 |
//!
//! Only the word that starts a statement can open or close a block, so most of each statement
//! goes unread. That also keeps `IF(...)`, `REPEAT(...)` and a column named `end` from counting.

use lexql_core::{Dialect, Fault, Mark};

use super::conditions::{skip_condition, skip_handler_conditions};
use super::headers::{Body, skip_header, skip_pl_sql_header};
use super::words::Words;
use crate::keyword::*;
use crate::{Family, Habits};

/// What the text up to a `;` turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segment {
    /// A top-level `SET`.
    Set,
    /// A top-level `INSERT`, which is most of a dump and is not read further.
    Insert,
    /// Any other top-level statement without a body.
    Other,
    /// The end of a routine, or all of one.
    Closed,
    /// Part of a body that goes on after the `;`.
    Open,
}

/// What a block starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockStart {
    Statements,
    /// In PL/SQL's `DECLARE a INT; BEGIN ... END`, the `BEGIN` opens no second block.
    Declarations,
}

/// Tracks the open blocks of a script from `;` to `;`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BlockTracker {
    /// How many blocks are open.
    depth: usize,
    /// Whether the last `;` stood in a version comment that the server skips.
    in_skipped_comment: bool,
    /// A stack with one bit for each open block, the innermost in the lowest bit. A bit is set
    /// while its PL/SQL block is in its declarations, before its `BEGIN`.
    awaiting_begin: u64,
}

impl BlockTracker {
    /// Reads the text from one `;`, or from the start of a statement, up to the next `;`.
    #[inline]
    pub(crate) fn track(&mut self, session: &impl Family, segment: &[u8]) -> Segment {
        let habits = session.habits();
        // The first bytes prove nothing in PL/SQL, where `insert_count := 1` is an assignment.
        if self.depth == 0
            && !habits.contains(Habits::PL_SQL)
            && let Some(plain) = classify_by_first_bytes(segment)
        {
            return plain;
        }
        self.track_tokens(session, habits, segment)
    }

    /// Does the work of [`track`](Self::track) for a segment that must be tokenized.
    fn track_tokens(&mut self, session: &dyn Dialect, habits: Habits, mut text: &[u8]) -> Segment {
        // The segment starts inside a comment such as `/*!99999 DO 1; DO 2 */`, so only the text
        // after the `*/` is code.
        if self.in_skipped_comment {
            let Some(closer) = memchr::memmem::find(text, b"*/") else { return Segment::Open };
            text = &text[closer + "*/".len()..];
        }
        let mut words = Words::new(session, text);
        if self.depth == 0
            && let Some(without_body) = self.read_top_level_start(&mut words, habits)
        {
            return without_body;
        }
        // One segment can start several nested statements, as `BEGIN IF a THEN DO 1` does.
        while self.skip_to_nested_statement(&mut words, habits) {}
        self.in_skipped_comment = self.depth > 0 && ends_in_skipped_comment(text, &mut words);
        if self.depth == 0 { Segment::Closed } else { Segment::Open }
    }

    /// Classifies a top-level statement that has no body. For one that has, it returns `None` and
    /// leaves `words` at the start of the body.
    #[inline]
    fn read_top_level_start(&mut self, words: &mut Words<'_>, habits: Habits) -> Option<Segment> {
        let is_pl_sql = habits.contains(Habits::PL_SQL);
        let has_compounds = habits.contains(Habits::COMPOUND_STATEMENTS);
        match words.peek_keyword() {
            Some(SET) => Some(Segment::Set),
            Some(INSERT) => Some(Segment::Insert),
            Some(CREATE | ALTER) => {
                words.advance();
                if self.skip_to_body(words, habits) { None } else { Some(Segment::Other) }
            }
            // MariaDB runs these outside a routine. Each is its own body, so `words` stays at it.
            Some(BEGIN) if has_compounds && begins_block(words, habits) => None,
            Some(IF | CASE | LOOP | WHILE | REPEAT | FOR) if has_compounds => None,
            Some(DECLARE) if is_pl_sql => None,
            // PL/SQL's `a := b` means `SET a = b`.
            _ if is_pl_sql && words.is_second(Mark::Assign) => Some(Segment::Set),
            _ => Some(Segment::Other),
        }
    }

    /// Skips from after `CREATE` or `ALTER` to the body, and returns whether there is one.
    fn skip_to_body(&mut self, words: &mut Words<'_>, habits: Habits) -> bool {
        if !habits.contains(Habits::PL_SQL) {
            return skip_header(words);
        }
        let body = skip_pl_sql_header(words);
        if body == Some(Body::Declarations) {
            self.open_block(BlockStart::Declarations);
        }
        body.is_some()
    }

    /// Reads the start of a statement in a body, and opens or closes a block if the statement does.
    ///
    /// Returns whether another statement starts before the `;`, as `DO 1` does in `IF a THEN DO 1`.
    /// If so, `words` is left at that statement.
    fn skip_to_nested_statement(&mut self, words: &mut Words<'_>, habits: Habits) -> bool {
        if let Some(SET | SELECT | CALL | INSERT | UPDATE | RETURN | LEAVE) = words.peek_keyword() {
            return false; // These are the common cases, and need no look at the second token.
        }
        if words.is_at_label() {
            return words.skip_two(); // `name` and `:`
        }
        // The error is left unread. It may be the unclosed comment of `/*!99999 DO 1;`, which
        // `ends_in_skipped_comment` must still find.
        if words.peek().is_some_and(|token| token.fault().is_some()) {
            return false;
        }
        if habits.contains(Habits::PL_SQL) {
            return self.read_pl_sql_start(words, habits);
        }
        self.read_first_keyword(words, habits)
    }

    /// Reads the statement starts that only PL/SQL has, and then those that it shares. Returns
    /// whether a nested statement follows.
    #[inline]
    fn read_pl_sql_start(&mut self, words: &mut Words<'_>, habits: Habits) -> bool {
        if words.take_punctuation(Mark::ShiftLeft) {
            words.skip_two() // The rest of `<<label>>`
        } else if let Some(PROCEDURE | FUNCTION) = words.peek_keyword() {
            // A routine in a package or among declarations has no `CREATE`.
            self.skip_to_body(words, habits)
        } else if words.is_at_foreign_keyword("EXCEPTION") {
            // In `EXCEPTION WHEN a THEN ...`, the `WHEN` is read as the start of a statement.
            words.advance();
            true
        } else if words.is_at_foreign_keyword("ELSIF") {
            words.advance();
            skip_condition(words, THEN)
        } else {
            self.read_first_keyword(words, habits)
        }
    }

    /// Takes the first token of a statement. If it is a keyword of flow control, this updates the
    /// open blocks and skips its condition. Returns whether a nested statement follows.
    #[inline]
    fn read_first_keyword(&mut self, words: &mut Words<'_>, habits: Habits) -> bool {
        let is_pl_sql = habits.contains(Habits::PL_SQL);
        match words.take_keyword() {
            Some(BEGIN) => self.read_begin(words),
            Some(IF | CASE) => {
                self.open_block(BlockStart::Statements);
                skip_condition(words, THEN)
            }
            Some(ELSEIF | WHEN) => skip_condition(words, THEN),
            Some(ELSE) => true,
            Some(LOOP | REPEAT) => {
                self.open_block(BlockStart::Statements);
                true
            }
            Some(WHILE) => self.read_loop_condition(words, habits),
            Some(FOR) if habits.contains(Habits::COMPOUND_STATEMENTS) => {
                self.read_loop_condition(words, habits)
            }
            // Only a dialect with PL/SQL but no compound statements gets here. No built-in one
            // does.
            Some(FOR) if is_pl_sql => words.skip_past(LOOP),
            Some(DECLARE) if is_pl_sql => {
                self.open_block(BlockStart::Declarations);
                true
            }
            // Of all declarations, only a handler holds a statement: `DECLARE EXIT HANDLER FOR 1062
            // BEGIN`.
            Some(DECLARE) => skip_handler_conditions(words),
            // In `UNTIL a END REPEAT`, the `END` does not start a statement.
            Some(END | UNTIL) => {
                self.close_block();
                false
            }
            // An event can be made in a routine, and has a body of its own.
            Some(CREATE | ALTER) => self.skip_to_body(words, habits),
            _ => false,
        }
    }

    /// Reads on after the `BEGIN` of `BEGIN [NOT ATOMIC]`. Returns whether a statement follows.
    #[inline]
    fn read_begin(&mut self, words: &mut Words<'_>) -> bool {
        // The lowest bit is set if the innermost block was opened by PL/SQL's declarations. The
        // `BEGIN` of `DECLARE a INT; BEGIN` belongs to that block.
        let ends_declarations = self.awaiting_begin & 1 != 0;
        if ends_declarations {
            self.awaiting_begin &= !1;
        } else {
            self.open_block(BlockStart::Statements);
        }
        if words.peek_keyword() == Some(NOT) {
            return words.skip_two();
        }
        true
    }

    /// Reads on after the first word of `WHILE a DO` or `FOR i IN 1..9 DO`. PL/SQL has `LOOP` for
    /// `DO`. Returns whether a statement follows.
    #[inline]
    fn read_loop_condition(&mut self, words: &mut Words<'_>, habits: Habits) -> bool {
        self.open_block(BlockStart::Statements);
        if habits.contains(Habits::PL_SQL) {
            return words.skip_past(LOOP);
        }
        skip_condition(words, DO)
    }

    fn open_block(&mut self, start: BlockStart) {
        self.depth += 1;
        self.awaiting_begin <<= 1;
        self.awaiting_begin |= u64::from(start == BlockStart::Declarations);
    }

    fn close_block(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        self.awaiting_begin >>= 1;
    }
}

/// Recognizes the commonest top-level statements without tokenizing them. None has a body.
#[inline]
fn classify_by_first_bytes(segment: &[u8]) -> Option<Segment> {
    match segment {
        // `INSERT`
        [b'i' | b'I', b'n' | b'N', ..] => Some(Segment::Insert),
        // `UPDATE`, `USE` and `UNLOCK`; `DROP`; `SELECT` and `CALL`
        [b'u' | b'U', ..]
        | [b'd' | b'D', b'r' | b'R', ..]
        | [b's' | b'S' | b'c' | b'C', _, b'l' | b'L', ..] => Some(Segment::Other),
        _ if starts_with_ignoring_case(segment, b"CREATE TABLE ") => Some(Segment::Other),
        _ if starts_with_ignoring_case(segment, b"ALTER TABLE ") => Some(Segment::Other),
        _ if segment.starts_with(b"SET ") => Some(Segment::Set),
        _ => None,
    }
}

#[inline]
fn starts_with_ignoring_case<const N: usize>(text: &[u8], prefix: &[u8; N]) -> bool {
    text.first_chunk::<N>().is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Whether the top-level `BEGIN` that is next opens a block rather than a transaction.
///
/// `BEGIN NOT ATOMIC` does. In PL/SQL any does, except a lone `BEGIN` and `BEGIN WORK`.
fn begins_block(words: &Words<'_>, habits: Habits) -> bool {
    let Some(second) = words.peek_second() else { return false };
    match words.keyword_of(second) {
        Some(NOT) => true,
        Some(WORK) => false,
        _ => habits.contains(Habits::PL_SQL),
    }
}

/// Whether the `;` after `segment` is inside a version comment that the server skips, as in
/// `/*!99999 DO 1; */`. The segment then ends in an unclosed comment. This uses up `words`.
#[inline]
fn ends_in_skipped_comment(segment: &[u8], words: &mut Words<'_>) -> bool {
    // Most segments have no `/*!`, and need not be tokenized to their end.
    if memchr::memchr(b'!', segment).is_none() {
        return false;
    }
    while let Some(token) = words.advance() {
        if token.fault() == Some(Fault::UnclosedComment) {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MySql;

    /// Returns the number of open blocks after each segment of `sql`.
    fn depths(habits: Habits, sql: &str) -> Vec<usize> {
        let mut blocks = BlockTracker::default();
        let mut depths = Vec::new();
        for segment in sql.split(';') {
            blocks.track_tokens(&MySql::default(), habits, segment.as_bytes());
            depths.push(blocks.depth);
        }
        depths
    }

    #[test]
    fn only_the_start_of_a_statement_opens_or_closes_a_block() {
        let depths = |body| depths(Habits::empty(), &format!("CREATE PROCEDURE p() {body}"));
        assert_eq!(depths("BEGIN IF a THEN DO 1; END IF; END"), [2, 1, 0]);
        assert_eq!(depths("BEGIN SELECT IF(a, 1, 2), end FROM t; END"), [1, 0]);
        assert_eq!(depths("again: REPEAT DO 1; UNTIL a END REPEAT"), [1, 0]);
        assert_eq!(
            depths("BEGIN DECLARE EXIT HANDLER FOR NOT FOUND BEGIN DO 1; END; END"),
            [2, 1, 0]
        );
        assert_eq!(depths("BEGIN /*!99999 DO 1; END; */ DO 2; END"), [1, 1, 1, 0]);
    }

    #[test]
    fn a_top_level_begin_may_start_a_transaction() {
        assert_eq!(depths(Habits::COMPOUND_STATEMENTS, "BEGIN; DO 1"), [0, 0]);
        assert_eq!(depths(Habits::COMPOUND_STATEMENTS, "BEGIN NOT ATOMIC DO 1; END"), [1, 0]);
    }

    #[test]
    fn pl_sql_declarations_and_their_begin_are_one_block() {
        let habits = Habits::COMPOUND_STATEMENTS | Habits::PL_SQL;
        assert_eq!(depths(habits, "DECLARE a INT; BEGIN a := 1; END"), [1, 1, 0]);
    }
}
