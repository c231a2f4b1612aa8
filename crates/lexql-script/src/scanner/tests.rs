//! Scripts beside their pieces, for each phase of the scanner. The client is a toy, so that these
//! show what the scanner does and not what a dialect does.

use lexql::Sqlite;
use lexql::dialect::{ByteClasses, KeywordTable};
use lexql_core::Dialect;

use super::{Scanner, Text, Wanted};
use crate::client::{Client, ClientRules, Context, Statement, Step, Stop, Wait};
use crate::{Piece, ScriptDialect, ScriptOptions};

/// SQLite's tokens, with a client that has `\g` to send, `\c` to cancel, `\q` to quit, and `\p` for
/// any other command. `COPY` reads data up to `\.`, and `BEGIN` stays open until `END`.
#[derive(Clone, Default)]
struct Toy(Sqlite);

impl Dialect for Toy {
    fn base(&self) -> Option<&dyn Dialect> {
        Some(&self.0)
    }

    fn classes(&self) -> &ByteClasses {
        self.0.classes()
    }

    fn keywords(&self) -> KeywordTable<'_> {
        self.0.keywords()
    }
}

impl ScriptDialect for Toy {
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}

impl Client for Toy {
    fn rules(&mut self) -> ClientRules {
        ClientRules::new().without_lexer().with_stops(br"\")
    }

    fn at_stop(&mut self, stop: &Stop<'_>, _: &mut Context) -> Result<Step, Wait> {
        if !stop.has(0, br"\")? {
            return Ok(Step::pass());
        }
        Ok(match stop.byte(1)? {
            Some(b'g') => Step::send(2),
            Some(b'c') => Step::cancel(2),
            Some(b'q') => Step::quit(2),
            _ => Step::command(2),
        })
    }

    fn stays_open(&mut self, statement: &Statement<'_>, _: &mut Context) -> bool {
        statement.bytes().starts_with(b"BEGIN") && !statement.bytes().ends_with(b"END")
    }

    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        if statement.bytes() == b"COPY" {
            script.expect_data(Some(br"\."));
        }
    }
}

/// Shows the scanner `script` up to each of `chunk_ends` in turn, and returns each piece as its
/// kind and the text that is sent of it.
fn scan(script: &str, chunk_ends: impl Iterator<Item = usize>) -> String {
    let mut scanner = Scanner::new(&Toy::default(), ScriptOptions::new());
    let mut pieces = Vec::new();
    for end in chunk_ends {
        loop {
            let bytes = &script.as_bytes()[scanner.offset() as usize..end];
            let text = Text { bytes, is_whole: end == script.len() };
            let Some(located) = scanner.next(text, Wanted::All) else { break };
            let piece = Piece { bytes: &bytes[..located.len], info: scanner.take_info(located) };
            let sent = String::from_utf8_lossy(piece.sent());
            pieces.push(format!("{}({sent})", piece.kind().name()));
        }
    }
    pieces.join(" ")
}

/// Checks the pieces of `script` when it arrives at once, and when it arrives byte by byte.
#[track_caller]
fn assert_pieces(script: &str, expected: &str) {
    assert_eq!(scan(script, [script.len()].into_iter()), expected);
    assert_eq!(scan(script, 1..=script.len()), expected);
}

#[test]
fn a_statement_runs_from_its_first_token_to_its_last() {
    assert_pieces(
        "/* ; */ DO ';' -- ;\n;",
        "trivia(/* ; */ ) statement(DO ';') trivia( -- ;\n) terminator(;)",
    );
}

#[test]
fn the_client_can_keep_a_statement_open() {
    assert_pieces("BEGIN a; END;b", "statement(BEGIN a; END) terminator(;) statement(b)");
}

#[test]
fn a_command_is_embedded_before_the_last_token_and_a_piece_after_it() {
    assert_pieces(r"DO \p1 \p\g", r"statement(DO 1) trivia( ) command(\p) terminator(\g)");
}

#[test]
fn cancelled_text_and_text_after_quit_is_skipped() {
    assert_pieces(
        r"a \cb\qc; d",
        r"skipped(a ) command(\c) statement(b) command(\q) skipped(c; d)",
    );
}

#[test]
fn data_starts_on_the_next_line() {
    assert_pieces(
        "COPY;a;\n';\n\\.\nb",
        "statement(COPY) terminator(;) statement(a) terminator(;) trivia(\n) data(';\n\\.\n) statement(b)",
    );
}

#[test]
fn data_is_embedded_in_a_statement_that_is_open_at_the_end_of_the_line() {
    assert_pieces("COPY;DO\nrow\n\\.\n1", "statement(COPY) terminator(;) statement(DO\n1)");
}
