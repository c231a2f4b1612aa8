//! Checks the properties that every diff and every fix must have. The property tests and the fuzzer
//! run them on arbitrary input.

use std::io::Read;
use std::ops::Range;

use lexql::diff::{Class, Diff, Difference, Fixer, Reading};
use lexql::script::{Piece, PieceKind, ScriptDialect, ScriptReader};
use lexql::{Kind, Token};

use crate::{Trickle, assert_same};

/// How many properties [`check_one`] knows.
const PROPERTY_COUNT: u8 = 4;

/// Checks all four properties of a diff.
pub fn check(from: &impl ScriptDialect, to: &impl ScriptDialect, input: &[u8]) {
    for property in 0..PROPERTY_COUNT {
        check_one(from, to, input, property);
    }
}

/// Checks one property, which the fuzzer chooses by its number:
///
/// 0. A dialect never differs from itself.
/// 1. Reading the input byte by byte changes nothing.
/// 2. Swapping the sides finds the same regions, and each difference has its messages.
/// 3. Outside the differences, both sides have the same tokens.
///
/// The last two are checked up to the first block of data, which the `to` side is not shown.
pub fn check_one(from: &impl ScriptDialect, to: &impl ScriptDialect, input: &[u8], property: u8) {
    if property == 0 {
        let found = differences(from, from, input).unwrap_or_default();
        return assert_same(&found, &[], ("with itself", input));
    }
    let input = if property == 1 { input } else { before_data(from, to, input) };
    let Some(found) = differences(from, to, input) else { return };
    match property {
        1 => {
            let trickled = differences(from, to, Trickle(input)).unwrap();
            assert_same(&trickled, &found, ("byte by byte", input));
        }
        2 => {
            let swapped = differences(to, from, input).unwrap();
            assert_same(&symmetric_spans(&swapped), &symmetric_spans(&found), ("swapped", input));
            found.iter().for_each(check_messages);
        }
        _ => check_outside(from, to, input, &found),
    }
}

/// Returns `input` up to the first block of data, unless the sides have the same client.
fn before_data<'a>(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    input: &'a [u8],
) -> &'a [u8] {
    if from.usage().is_same_client(to.usage()) {
        return input;
    }
    let all = atoms(from, input).into_iter().chain(atoms(to, input));
    let data_start = all.filter(|atom| atom.kind == "data").map(|atom| atom.span.start).min();
    data_start.and_then(|start| input.get(..start as usize)).unwrap_or(input)
}

/// Returns all differences, or `None` if `source` is no script.
fn differences(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    source: impl Read,
) -> Option<Vec<Difference>> {
    Diff::new(from, to, source).collect::<Result<_, _>>().ok()
}

/// Returns the spans of the differences that a diff must find in both directions.
fn symmetric_spans(differences: &[Difference]) -> Vec<Range<u64>> {
    let symmetric = differences.iter().filter(|difference| !may_depend_on_direction(difference));
    symmetric.map(Difference::span).collect()
}

/// Whether a diff in the other direction may miss `difference`. That can happen only where both
/// sides read one token of the same sort: `"Total"` differs on the way to PostgreSQL, but not from
/// it.
fn may_depend_on_direction(difference: &Difference) -> bool {
    if difference.counts() != [1, 1] {
        return false;
    }
    let [from, to] = difference.readings().map(|side| &side[0]);
    if from.span() != to.span() {
        return false;
    }
    let is_quoted =
        |reading: &Reading| matches!(reading.kind(), Some(Kind::String | Kind::QuotedName));
    let is_reserved = |reading: &Reading| reading.to_string() == "reserved word";
    match difference.class() {
        Class::Value | Class::Quote => is_quoted(from) && is_quoted(to),
        Class::Kind => from.kind() == to.kind(),
        Class::Reserved => is_reserved(from) && is_reserved(to),
        _ => false,
    }
}

fn check_messages(difference: &Difference) {
    assert!(difference.explain("this side", "that side").contains("that side"));
    assert!(difference.suggestion().is_none_or(|help| !help.is_empty()));
}

/// A token, terminator or client command, found without the diff's help.
#[derive(Debug, PartialEq)]
struct Atom {
    span: Range<u64>,
    /// A name for its kind that holds across dialects.
    kind: &'static str,
}

/// Checks that both sides have the same atoms outside the differences that were `found`.
fn check_outside(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    input: &[u8],
    found: &[Difference],
) {
    let is_outside =
        |atom: &Atom| !found.iter().any(|difference| difference.span().contains(&atom.span.start));
    let mut from_atoms: Vec<Atom> = atoms(from, input).into_iter().filter(is_outside).collect();
    let mut to_atoms: Vec<Atom> = atoms(to, input).into_iter().filter(is_outside).collect();
    // A lexical error on both sides is no difference, however each goes on after it.
    let first_shared_error = from_atoms
        .iter()
        .zip(&to_atoms)
        .position(|(from, to)| from != to && from.kind == "fault" && to.kind == "fault");
    if let Some(index) = first_shared_error {
        from_atoms.truncate(index);
        to_atoms.truncate(index);
    }
    assert_same(&from_atoms, &to_atoms, ("outside the differences", input));
}

/// Returns the atoms that `dialect` reads in `input`, without whitespace and comments.
fn atoms(dialect: &impl ScriptDialect, input: &[u8]) -> Vec<Atom> {
    let mut reader = ScriptReader::new(dialect, input);
    let mut atoms = Vec::new();
    while let Ok(Some(piece)) = reader.next_piece() {
        match piece.kind() {
            PieceKind::Statement | PieceKind::Trivia => push_atoms_of_sql(&piece, &mut atoms),
            kind => atoms.push(Atom { span: piece.span(), kind: kind.name() }),
        }
    }
    atoms.sort_by_key(|atom| atom.span.start);
    // A client command inside a token or a comment is part of it.
    atoms.dedup_by(|command, token| command.span.start < token.span.end);
    atoms.retain(|atom| atom.kind != "comment");
    atoms
}

/// Adds the tokens of `piece` that are no whitespace, and then its embedded client commands.
fn push_atoms_of_sql(piece: &Piece<'_, impl ScriptDialect>, atoms: &mut Vec<Atom>) {
    let start = piece.span().start;
    let in_script = |span: Range<usize>| start + span.start as u64..start + span.end as u64;
    for token in piece.sent_tokens() {
        if !token.span().is_empty() && token.kind() != Kind::Blank {
            let span = in_script(piece.span_of_sent(token.span()));
            atoms.push(Atom { span, kind: portable_kind(token, piece.sent()) });
        }
    }
    for command in piece.asides() {
        atoms.push(Atom { span: in_script(command.span()), kind: command.kind().name() });
    }
}

/// Names the kind of `token`. `?` and `"a"` get names of their own, because they can have different
/// kinds on the two sides and still be no difference.
fn portable_kind(token: Token, statement: &[u8]) -> &'static str {
    let text = token.text(statement);
    match token.kind() {
        Kind::Mark | Kind::Parameter if text == b"?" => "?",
        Kind::QuotedName | Kind::String if text.starts_with(b"\"") => "quote",
        kind => kind.name(),
    }
}

/// Returns the fixed script and the number of things that were left unfixed, or `None` if `input`
/// is no script.
pub fn fixed(
    from: &impl ScriptDialect,
    to: &impl ScriptDialect,
    input: &[u8],
) -> Option<(Vec<u8>, usize)> {
    let mut reader = ScriptReader::new(from, input);
    let mut fixer = Fixer::new(to);
    let mut output = Vec::new();
    let mut unfixed_count = 0;
    while let Some(piece) = reader.next_piece().ok()? {
        fixer.fix(
            &piece,
            |bytes| output.extend_from_slice(bytes),
            |unfixed| {
                assert!(piece.bytes().get(unfixed.span()).is_some());
                unfixed_count += 1;
            },
        );
    }
    Some((output, unfixed_count))
}

/// Checks that a fix takes any bytes without a panic, and that its output is linear in their
/// number.
pub fn check_fix(from: &impl ScriptDialect, to: &impl ScriptDialect, input: &[u8]) {
    /// Room for what a fix adds to even the shortest statement, such as `DELIMITER` commands.
    const MAX_OVERHEAD_BYTES: usize = 64;
    const MAX_GROWTH_FACTOR: usize = 32;
    if let Some((output, _)) = fixed(from, to, input) {
        assert!(output.len() <= MAX_OVERHEAD_BYTES + MAX_GROWTH_FACTOR * input.len());
    }
}
