//! Checks of diffs.

use std::io::Read;
use std::ops::Range;

use lexql::Kind;
use lexql::dialect::Syntax;
use lexql::diff::{Class, Diff, Difference};
use lexql::script::{PieceKind, ScriptDialect, ScriptReader};

use crate::assert_same;

/// Gives one byte for each read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

fn differences(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    source: impl Read,
) -> Option<Vec<Difference>> {
    Diff::new(from, to, source).collect::<Result<_, _>>().ok()
}

/// Each token, terminator and command but blanks and comments, with a kind that holds across dialects.
fn atoms(dialect: &impl ScriptDialect, input: &[u8]) -> Vec<(Range<u64>, &'static str)> {
    let mut reader = ScriptReader::new(dialect, input);
    let mut atoms = Vec::new();
    while let Ok(Some(piece)) = reader.next_piece() {
        let start = piece.span().start;
        match piece.kind() {
            PieceKind::Statement | PieceKind::Trivia => {
                atoms.extend(piece.sent_tokens().filter_map(|token| {
                    let kind = match token.kind() {
                        _ if token.span().is_empty() => return None,
                        Kind::Blank => return None,
                        Kind::Mark | Kind::Parameter if token.text(piece.sent()) == b"?" => "?",
                        kind => kind.name(),
                    };
                    let span = piece.span_of_sent(token.span());
                    Some((start + span.start as u64..start + span.end as u64, kind))
                }));
                let asides = piece.asides().iter().map(|aside| (aside.span(), aside.kind().name()));
                atoms.extend(asides.map(|(span, kind)| {
                    (start + span.start as u64..start + span.end as u64, kind)
                }));
            }
            kind => atoms.push((piece.span(), kind.name())),
        }
    }
    atoms.sort_by_key(|(span, _)| span.start);
    atoms.dedup_by(|aside, token| aside.0.start < token.0.end);
    atoms.retain(|(_, kind)| *kind != "comment");
    atoms
}

/// A dialect never differs from itself; swapping the sides marks the same regions; chunks change
/// nothing; and outside the rows both sides have the same tokens.
pub fn check(from: &impl ScriptDialect, to: &impl ScriptDialect, input: &[u8]) {
    let Some(rows) = differences(from, to, input) else { return };
    assert_same(&differences(from, from, input).unwrap(), &[], ("with itself", input));
    assert_same(&differences(from, to, Trickle(input)).unwrap(), &rows, ("byte by byte", input));
    // Capitals in a quoted name matter only on the way to a server that folds bare ones.
    let folds = (from.syntax() ^ to.syntax()).contains(Syntax::FOLDED_VALUES);
    let is_one_way = |row: &Difference| {
        folds
            && row.class() == Class::Value
            && row.readings()[0][0].kind() == Some(Kind::QuotedName)
    };
    let spans = |rows: &[Difference]| {
        rows.iter().filter(|row| !is_one_way(row)).map(Difference::span).collect::<Vec<_>>()
    };
    assert_same(&spans(&differences(to, from, input).unwrap()), &spans(&rows), ("swapped", input));
    for row in &rows {
        assert!(row.explain("this side", "that side").contains("that side"));
        assert!(row.suggestion().is_none_or(|advice| !advice.is_empty()));
    }

    let outside = |mut atoms: Vec<(Range<u64>, &'static str)>| {
        atoms.retain(|(span, _)| !rows.iter().any(|row| row.span().contains(&span.start)));
        atoms
    };
    let (a, b) = (outside(atoms(from, input)), outside(atoms(to, input)));
    // A fault on both sides is no difference, however each goes on after it.
    let len = a.iter().zip(&b).position(|(a, b)| a != b && a.1 == "fault" && b.1 == "fault");
    let [a, b] = [&a, &b].map(|atoms| &atoms[..len.unwrap_or(atoms.len())]);
    assert_same(a, b, ("outside the rows", input));
}
