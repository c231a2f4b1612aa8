//! Checks that must hold for the pieces of any script: they cover its bytes exactly, and they do
//! not depend on the instruction set or on the chunks in which the script arrives.

use lexql::InstructionSet;
use lexql::script::{
    Notice, Piece, PieceKind, Script, ScriptDialect, ScriptError, ScriptOptions, Splitter,
};

use crate::assert_same;

/// An owned copy of all that a piece says.
#[derive(Clone, Debug, PartialEq)]
struct Snapshot<D> {
    kind: PieceKind,
    start: u64,
    line: u64,
    bytes: Vec<u8>,
    session: D,
    notices: Vec<Notice>,
    sent: Vec<u8>,
}

/// A piece, or the message of the error that ended the script.
type Outcome<D> = Result<Snapshot<D>, String>;

/// Checks that the spans of `piece` agree with its text, and copies it.
fn snapshot<D: ScriptDialect>(piece: &Piece<'_, D>) -> Snapshot<D> {
    let bytes = piece.bytes();
    let sent = piece.sent();
    assert!(piece.notices().iter().all(|notice| bytes.get(notice.span()).is_some()));
    let embedded_len: usize = piece.asides().iter().map(|aside| aside.span().len()).sum();
    assert_eq!(sent.len() + embedded_len, bytes.len());
    for (position, &byte) in sent.iter().enumerate() {
        assert_eq!(bytes[piece.span_of_sent(position..position + 1)], [byte]);
    }
    Snapshot {
        kind: piece.kind(),
        start: piece.span().start,
        line: piece.line(),
        bytes: bytes.to_vec(),
        session: piece.session().clone(),
        notices: piece.notices().to_vec(),
        sent: sent.to_vec(),
    }
}

fn outcome<D: ScriptDialect>(result: Result<Piece<'_, D>, ScriptError>) -> Outcome<D> {
    result.map(|piece| snapshot(&piece)).map_err(|error| error.to_string())
}

/// Pushes `chunks` into a [`Splitter`], and takes the pieces that are ready after each.
fn split_chunks<'a, D: ScriptDialect>(
    session: &D,
    options: &ScriptOptions,
    chunks: impl IntoIterator<Item = &'a [u8]>,
) -> Vec<Outcome<D>> {
    let mut splitter = Splitter::with_options(session, options.clone());
    let mut outcomes = Vec::new();
    let mut take_ready = |splitter: &mut Splitter<D>| {
        while let Some(result) = splitter.next_piece().transpose() {
            outcomes.push(outcome(result));
        }
    };
    for chunk in chunks {
        splitter.push(chunk);
        take_ready(&mut splitter);
    }
    splitter.finish();
    take_ready(&mut splitter);
    outcomes
}

/// Splits `input` into chunks that have each of `sizes` in turn. A size of 7 is added to the cycle,
/// so that it ends even if all the sizes are 0.
fn chunks_of<'a>(mut input: &'a [u8], sizes: &[u8]) -> Vec<&'a [u8]> {
    let mut chunks = Vec::new();
    for &size in sizes.iter().chain(&[7]).cycle() {
        if input.is_empty() {
            break;
        }
        let (chunk, rest) = input.split_at(usize::from(size).min(input.len()));
        chunks.push(chunk);
        input = rest;
    }
    chunks
}

/// Checks that the pieces are not empty, have the right offsets and lines, and together are
/// `input`. After an error they need only be its start.
fn assert_pieces_cover<D>(pieces: &[Outcome<D>], input: &[u8]) {
    let mut text = Vec::new();
    let mut line = 1;
    for piece in pieces.iter().flatten() {
        assert!(!piece.bytes.is_empty());
        assert_eq!((piece.start, piece.line), (text.len() as u64, line));
        line += piece.bytes.iter().filter(|&&byte| byte == b'\n').count() as u64;
        text.extend_from_slice(&piece.bytes);
    }
    if pieces.iter().all(Result::is_ok) {
        assert!(text == input);
    } else {
        assert!(input.starts_with(&text));
    }
}

/// Checks that the pieces cover `input`, and that they are the same on every instruction set, in
/// one slice, byte by byte, and in chunks of these `sizes`.
pub fn check<D>(session: &D, options: &ScriptOptions, input: &[u8], sizes: &[u8])
where
    D: ScriptDialect + PartialEq + std::fmt::Debug,
{
    let script =
        |set| Script::with_options(session, input, options.clone().with_instruction_set(set));
    let pieces: Vec<_> = script(InstructionSet::portable()).map(outcome).collect();
    assert_pieces_cover(&pieces, input);

    let mut statements: Vec<_> = pieces.iter().flatten().cloned().collect();
    statements.retain(|piece| piece.kind == PieceKind::Statement);
    for set in InstructionSet::available() {
        let all: Vec<_> = script(set).map(outcome).collect();
        assert_same(&all, &pieces, (set.name(), input));
        let only_statements: Vec<_> =
            script(set).statements().flatten().map(|piece| snapshot(&piece)).collect();
        assert_same(&only_statements, &statements, ("only statements", input));
    }

    let at_once = split_chunks(session, options, [input]);
    // Only streams look for UTF-16 and archives, so with those a slice has other pieces.
    let starts_with_ascii = input.iter().take(2).all(|byte| (1..0x80).contains(byte));
    let is_not_sql = matches!(&at_once[..], [Err(error)] if error.starts_with("this is"));
    if starts_with_ascii && !is_not_sql {
        assert_same(&at_once, &pieces, ("pushed at once", input));
    }
    let byte_by_byte = split_chunks(session, options, input.chunks(1));
    assert_same(&byte_by_byte, &at_once, ("byte by byte", input));
    let in_chunks = split_chunks(session, options, chunks_of(input, sizes));
    assert_same(&in_chunks, &at_once, ("in chunks", input));
}
