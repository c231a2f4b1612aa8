//! The jobs `split`, `diff` and `fix`. Each struct is serialized for the type of the same name in
//! `js/`, where its fields are documented. Offsets count UTF-16 code units.

use lexql::AnyDialect;
use lexql::binding::{self, Offsets, UnfixedSpan, pieces, severity};
use lexql::guard::verb;
use lexql::place::Unit;
use lexql::script::{Piece, ScriptError, ScriptOptions};
use serde::Serialize;

#[derive(Serialize)]
struct Notice {
    code: &'static str,
    message: String,
    severity: &'static str,
    start: usize,
    end: usize,
}

/// A statement as a JSON array, which is shorter than an object.
#[derive(Serialize)]
pub(crate) struct PackedStatement(
    /// Its kind.
    &'static str,
    /// Its start.
    usize,
    /// Its end.
    usize,
    /// Its line.
    u64,
    /// Its statement type.
    Option<String>,
    /// What the server gets, if that differs from its text.
    Option<String>,
    /// Its dialect string, if that differs from the previous statement's.
    Option<String>,
    Vec<Notice>,
);

/// Splits a script into statements. With `everything` it also returns the pieces between them.
pub(crate) fn split(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
    everything: bool,
) -> Result<Vec<PackedStatement>, ScriptError> {
    let mut statements = Vec::new();
    let mut offsets = Offsets::new(script, Unit::Utf16);
    let mut previous_session = None;
    for piece in pieces(session, script, options)? {
        let piece = piece?;
        if !everything && !piece.is_statement() {
            continue;
        }
        let mut new_dialect = None;
        if previous_session.as_ref() != Some(piece.session()) {
            previous_session = Some(piece.session().clone());
            new_dialect = Some(piece.session().to_string());
        }
        statements.push(pack_statement(&piece, new_dialect, &mut offsets));
    }
    Ok(statements)
}

/// Describes `piece`. Its offsets are converted in ascending order, which is the quickest.
fn pack_statement(
    piece: &Piece<'_, AnyDialect>,
    new_dialect: Option<String>,
    offsets: &mut Offsets<'_>,
) -> PackedStatement {
    let start = offsets.of(piece.span().start as usize);
    let notices = notices_of(piece, offsets);
    let end = offsets.of(piece.span().end as usize);
    let statement_type =
        if piece.is_statement() { verb(piece.session(), piece.sent()) } else { None };
    let is_sent_unchanged = piece.sent() == piece.bytes();
    let sent = if is_sent_unchanged { None } else { Some(String::from_utf8_lossy(piece.sent())) };
    PackedStatement(
        piece.kind().name(),
        start,
        end,
        piece.line(),
        statement_type.map(String::from),
        sent.map(String::from),
        new_dialect,
        notices,
    )
}

/// The notices of `piece`, with offsets that count from the start of the script.
fn notices_of(piece: &Piece<'_, AnyDialect>, offsets: &mut Offsets<'_>) -> Vec<Notice> {
    let piece_start = piece.span().start as usize;
    let notices = piece.notices().iter().map(|notice| Notice {
        code: notice.kind().code(),
        message: notice.to_string(),
        severity: severity(notice),
        start: offsets.of(piece_start + notice.span().start),
        end: offsets.of(piece_start + notice.span().end),
    });
    notices.collect()
}

#[derive(Serialize)]
struct Reading {
    kind: &'static str,
    server: Option<String>,
    start: usize,
    end: usize,
}

#[derive(Serialize)]
pub(crate) struct Difference {
    kind: &'static str,
    meaning: bool,
    start: usize,
    end: usize,
    line: u64,
    column: u64,
    message: String,
    suggestion: Option<String>,
    spelling: Option<String>,
    source: Vec<Reading>,
    target: Vec<Reading>,
}

/// Lists where `source` and `target` read a script differently.
pub(crate) fn diff(
    source: &AnyDialect,
    target: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
) -> Result<Vec<Difference>, ScriptError> {
    let [source_name, target_name] = binding::names([source, target]);
    let mut offsets = Offsets::new(script, Unit::Utf16);
    let mut differences = Vec::new();
    for difference in binding::diff(source, target, script, options)? {
        let (start, end) = offsets.span(difference.span());
        let [source_readings, target_readings] = difference.readings();
        differences.push(Difference {
            kind: difference.class().name(),
            meaning: difference.class().changes_meaning(),
            start,
            end,
            line: difference.place().line(),
            column: difference.place().column(),
            message: difference.explain(&source_name, &target_name),
            suggestion: difference.suggestion(),
            spelling: difference.spelling().map(String::from),
            source: convert_readings(source_readings, &mut offsets),
            target: convert_readings(target_readings, &mut offsets),
        });
    }
    Ok(differences)
}

/// Converts the tokens that one side of a difference reads.
fn convert_readings(readings: &[lexql::diff::Reading], offsets: &mut Offsets<'_>) -> Vec<Reading> {
    let converted = readings.iter().map(|reading| {
        let (start, end) = offsets.span(reading.span());
        let server = reading.server_name().map(String::from);
        Reading { kind: reading.kind_name(), server, start, end }
    });
    converted.collect()
}

#[derive(Serialize)]
struct Unfixed {
    code: &'static str,
    message: String,
    start: usize,
    end: usize,
    line: u64,
}

#[derive(Serialize)]
pub(crate) struct Fixed {
    text: String,
    unfixed: Vec<Unfixed>,
}

/// Rewrites a script of `source` for `target`, and lists what could not be rewritten.
pub(crate) fn fix(
    source: &AnyDialect,
    target: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
) -> Result<Fixed, ScriptError> {
    let (text, unfixed) = binding::fix(source, target, script, options)?;
    let mut offsets = Offsets::new(script, Unit::Utf16);
    let unfixed = unfixed.into_iter().map(|UnfixedSpan { obstacle, span, line }| {
        let (start, end) = offsets.span(span);
        Unfixed { code: obstacle.code(), message: obstacle.to_string(), start, end, line }
    });
    Ok(Fixed { text: String::from_utf8_lossy(&text).into(), unfixed: unfixed.collect() })
}
