//! Checks of diffs.

use std::io::Read;
use std::ops::Range;

use lexql::Kind;
use lexql::diff::{Class, Diff, Difference, Fixer, Reading};
use lexql::script::{PieceKind, ScriptDialect, ScriptReader};

use crate::{Trickle, assert_same};

type Atom = (Range<u64>, &'static str);

fn differences(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    source: impl Read,
) -> Option<Vec<Difference>> {
    Diff::new(from, to, source).collect::<Result<_, _>>().ok()
}

/// Each token, terminator and command but blanks and comments, with a kind that holds across dialects.
fn atoms(dialect: &impl ScriptDialect, input: &[u8]) -> Vec<Atom> {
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
                        Kind::QuotedName | Kind::String
                            if token.text(piece.sent()).starts_with(b"\"") =>
                        {
                            "quote"
                        }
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
    (0..4).for_each(|which| check_one(from, to, input, which));
}

/// One of those four, by its number.
pub fn check_one(from: &impl ScriptDialect, to: &impl ScriptDialect, input: &[u8], which: u8) {
    if which == 0 {
        let rows = differences(from, from, input).unwrap_or_default();
        return assert_same(&rows, &[], ("with itself", input));
    }
    let Some(rows) = differences(from, to, input) else { return };
    match which {
        1 => assert_same(
            &differences(from, to, Trickle(input)).unwrap(),
            &rows,
            ("byte by byte", input),
        ),
        2 => check_swapped(&rows, &differences(to, from, input).unwrap(), input),
        _ => check_outside(&rows, [atoms(from, input), atoms(to, input)], input),
    }
}

fn check_swapped(rows: &[Difference], swapped: &[Difference], input: &[u8]) {
    // Where both sides cut one token alike, the words around it and the direction can decide.
    let is_one_way = |row: &Difference| {
        let kinds = row.readings().map(|side| side.first().and_then(Reading::kind));
        let is_text = |kind| matches!(kind, Some(Kind::String | Kind::QuotedName));
        let is_one_token =
            row.counts() == [1, 1] && row.readings()[0][0].span() == row.readings()[1][0].span();
        is_one_token
            && match row.class() {
                Class::Value | Class::Quote => kinds.into_iter().all(is_text),
                Class::Kind => kinds[0] == kinds[1],
                Class::Reserved => {
                    row.readings().iter().all(|side| side[0].to_string() == "reserved word")
                }
                _ => false,
            }
    };
    let spans = |rows: &[Difference]| {
        rows.iter().filter(|row| !is_one_way(row)).map(Difference::span).collect::<Vec<_>>()
    };
    assert_same(&spans(swapped), &spans(rows), ("swapped", input));
    for row in rows {
        assert!(row.explain("this side", "that side").contains("that side"));
        assert!(row.suggestion().is_none_or(|advice| !advice.is_empty()));
    }
}

fn check_outside(rows: &[Difference], sides: [Vec<Atom>; 2], input: &[u8]) {
    let [a, b] = sides.map(|mut atoms| {
        atoms.retain(|(span, _)| !rows.iter().any(|row| row.span().contains(&span.start)));
        atoms
    });
    // A fault on both sides is no difference, however each goes on after it.
    let len = a.iter().zip(&b).position(|(a, b)| a != b && a.1 == "fault" && b.1 == "fault");
    let [a, b] = [&a, &b].map(|atoms| &atoms[..len.unwrap_or(atoms.len())]);
    assert_same(a, b, ("outside the rows", input));
}

/// The mended script, and how many things were left.
pub fn fixed(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    input: &[u8],
) -> Option<(Vec<u8>, usize)> {
    let (mut reader, mut fixer) = (ScriptReader::new(from, input), Fixer::new(to));
    let (mut output, mut left) = (Vec::new(), 0);
    while let Some(piece) = reader.next_piece().ok()? {
        fixer.fix(
            &piece,
            |bytes| output.extend_from_slice(bytes),
            |unfixed| {
                assert!(piece.bytes().get(unfixed.span()).is_some());
                left += 1;
            },
        );
    }
    Some((output, left))
}

/// A fix takes any bytes, and at most multiplies their count.
pub fn check_fix(from: &impl ScriptDialect, to: &impl ScriptDialect, input: &[u8]) {
    assert!(fixed(from, to, input).is_none_or(|(output, _)| output.len() <= 64 + 32 * input.len()));
}
