//! The text that several splitters share: taking a very long statement in parts, and a failed read.

use std::error::Error;
use std::io::{self, Read};
use std::ops::Range;

use lexql::script::ScriptOptions;
use lexql::script::shared::{SharedSplitter, SharedText};
use lexql::{Kind, Lexer, MySql, Token};

/// A token with its span in the whole script.
#[derive(PartialEq)]
struct LocatedToken {
    kind: Kind,
    in_version_comment: bool,
    span: Range<u64>,
}

/// Locates a token of the text that starts at the offset `base` in the script.
fn located(token: Token, base: u64) -> LocatedToken {
    let span = base + token.start() as u64..base + token.end() as u64;
    LocatedToken { kind: token.kind(), in_version_comment: token.in_version_comment(), span }
}

#[test]
fn the_parts_of_a_long_statement_have_its_tokens() {
    let session = MySql::default();
    let sql =
        format!("SELECT /*!50000 {} 1 */", "count(t.a), 'a long enough string', ".repeat(300_000));
    let mut text = SharedText::new(sql.as_bytes(), &ScriptOptions::new());
    let mut splitter = SharedSplitter::new(&session, ScriptOptions::new());
    let mut tokens = Vec::new();
    let mut parts = 0;
    while !text.has_ended() {
        text.release(splitter.offset());
        text.read_more();
        while let Some(piece) = splitter.next_piece(&mut text).unwrap() {
            tokens.extend(piece.tokens().map(|token| located(token, piece.span().start)));
        }
        if let Some(part) = splitter.next_part(&text) {
            let Range { start, end } = part.span();
            let known = &text.bytes_from(start)[..(part.lookahead_end() - start) as usize];
            let lexer = Lexer::resume(splitter.session(), known, part.checkpoint());
            let in_part = lexer.take_while(|token| start + token.end() as u64 <= end);
            tokens.extend(in_part.map(|token| located(token, start)));
            parts += 1;
        }
    }
    assert!(parts >= 2);
    assert!(Lexer::new(&session, &sql).map(|token| located(token, 0)).eq(tokens));
    assert_eq!(text.bytes_from(0), b"");
}

#[test]
fn a_failed_read_is_the_source_of_the_error() {
    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }

    let mut text = SharedText::new(Broken, &ScriptOptions::new());
    text.read_more();
    let mut splitter = SharedSplitter::new(&MySql::default(), ScriptOptions::new());
    let error = splitter.next_piece(&mut text).unwrap_err();
    let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::BrokenPipe));
}
