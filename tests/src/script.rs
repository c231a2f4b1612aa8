//! Checks of splitting.

use lexql::InstructionSet;
use lexql::script::{
    Notice, Piece, PieceKind, Script, ScriptDialect, ScriptError, ScriptOptions, Splitter,
};

use crate::assert_same;

/// All that a piece says, owned.
type Seen<D> = (PieceKind, u64, u64, Vec<u8>, D, Vec<Notice>, Vec<u8>);

fn seen<D: ScriptDialect>(piece: &Piece<'_, D>) -> Seen<D> {
    assert!(piece.notices().iter().all(|notice| piece.bytes().get(notice.span()).is_some()));
    let (bytes, notices) = (piece.bytes().to_vec(), piece.notices().to_vec());
    let in_asides: usize = piece.asides().iter().map(|aside| aside.span().len()).sum();
    let sent = piece.sent().to_vec();
    assert_eq!(sent.len() + in_asides, bytes.len());
    assert!((0..sent.len()).all(|at| bytes[piece.span_of_sent(at..at + 1)] == [sent[at]]));
    (piece.kind(), piece.span().start, piece.line(), bytes, piece.session().clone(), notices, sent)
}

fn pushed<'a, D: ScriptDialect>(
    session: &D,
    options: &ScriptOptions,
    chunks: impl Iterator<Item = &'a [u8]>,
) -> Vec<Result<Seen<D>, String>> {
    let mut splitter = Splitter::with_options(session, options.clone());
    let mut results = Vec::new();
    for chunk in chunks.map(Some).chain([None]) {
        match chunk {
            Some(chunk) => splitter.push(chunk),
            None => splitter.finish(),
        }
        while let Some(result) = splitter.next_piece().transpose() {
            results.push(result.map(|piece| seen(&piece)).map_err(|error| error.to_string()));
        }
    }
    results
}

/// The pieces tile the script, and are the same on every instruction set, whole, byte by byte,
/// and in chunks of these sizes.
pub fn check<D>(session: &D, options: &ScriptOptions, input: &[u8], sizes: &[u8])
where
    D: ScriptDialect + PartialEq + std::fmt::Debug,
{
    let whole = |set| -> Vec<_> {
        let script =
            Script::with_options(session, input, options.clone().with_instruction_set(set));
        script
            .map(|result| result.map(|p| seen(&p)).map_err(|e: ScriptError| e.to_string()))
            .collect()
    };
    let pieces = whole(InstructionSet::portable());
    let mut text = Vec::new();
    let mut lines = 1;
    for (_, start, line, bytes, ..) in pieces.iter().flatten() {
        assert!(!bytes.is_empty());
        assert_eq!((*start, *line), (text.len() as u64, lines));
        lines += bytes.iter().filter(|&&byte| byte == b'\n').count() as u64;
        text.extend_from_slice(bytes);
    }
    assert!(if pieces.iter().all(Result::is_ok) {
        text == input
    } else {
        input.starts_with(&text)
    });
    for set in InstructionSet::available() {
        assert_same(&whole(set), &pieces, (set.name(), input));
        let script =
            Script::with_options(session, input, options.clone().with_instruction_set(set));
        let statements: Vec<_> = script.statements().flatten().map(|piece| seen(&piece)).collect();
        let wanted: Vec<_> = pieces
            .iter()
            .flatten()
            .filter(|piece| piece.0 == PieceKind::Statement)
            .cloned()
            .collect();
        assert_same(&statements, &wanted, ("only statements", input));
    }

    let at_once = pushed(session, options, [input].into_iter());
    // Other starts may announce UTF-16 or an archive, which only streams look for.
    let is_not_sql = matches!(&at_once[..], [Err(error)] if error.starts_with("this is"));
    if input.iter().take(2).all(|byte| (1..0x80).contains(byte)) && !is_not_sql {
        assert_same(&at_once, &pieces, ("pushed at once", input));
    }
    assert_same(&pushed(session, options, input.chunks(1)), &at_once, ("byte by byte", input));
    let (mut rest, mut sizes) = (input, sizes.iter().chain(&[7]).cycle());
    let chunks = std::iter::from_fn(|| {
        let size = usize::from(*sizes.next()?).min(rest.len());
        Some(rest).filter(|rest| !rest.is_empty()).and(rest.split_off(..size))
    });
    assert_same(&pushed(session, options, chunks), &at_once, ("in chunks", input));
}
