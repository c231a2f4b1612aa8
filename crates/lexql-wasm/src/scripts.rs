//! The jobs `split`, `diff` and `fix`. Each struct is serialized for the type of the same name in
//! `js/`, where its fields are documented. Offsets count UTF-16 code units.

use lexql::AnyDialect;
use lexql::binding::{
    self, Failure, Offsets, ScriptNotice, Selected, Selection, UnfixedSpan, pieces,
};
use lexql::guard::verb;
use lexql::place::Unit;
use lexql::script::{Piece, ScriptOptions};
use serde::Serialize;

use crate::limits;

/// Once `split` has this many statements, it counts them all before it describes any more. Counting
/// is much quicker, so a script with too many is refused early, and most scripts are read only once.
const COUNT_AFTER_STATEMENTS: usize = 200_000;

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
struct PackedStatement(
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

/// The answer of `split`.
#[derive(Default, Serialize)]
pub(crate) struct PackedScript {
    statements: Vec<PackedStatement>,
    /// The notices of a script that has no statement to carry them.
    unclaimed: Vec<Notice>,
    #[serde(skip)]
    notice_count: usize,
}

impl PackedScript {
    /// Adds a statement, with its notices.
    fn add(
        &mut self,
        Selected { item: mut statement, notices }: Selected<PackedStatement>,
        offsets: &mut Offsets<'_>,
    ) -> Result<(), Failure> {
        self.notice_count += notices.len();
        let PackedStatement(.., packed_notices) = &mut statement;
        *packed_notices = convert_notices(notices, offsets);
        self.statements.push(statement);
        limits::NOTICES.check(self.notice_count)
    }
}

/// Splits a script into statements. With `everything` it also returns the pieces between them.
pub(crate) fn split(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
    everything: bool,
) -> Result<PackedScript, Failure> {
    let mut packed = PackedScript::default();
    let mut selection = Selection::new(everything);
    let mut offsets = Offsets::new(script, Unit::Utf16);
    let mut previous_session = None;
    for piece in pieces(session, script, options.clone())? {
        let piece = piece?;
        let pack = || pack_statement(&piece, &mut previous_session, &mut offsets);
        // The selection calls `pack` only for a piece that is to be returned. It holds that back
        // until the next such piece, so that it also gets the notices about the text between them.
        let Some(previous) = selection.push(&piece, pack) else { continue };
        packed.add(previous, &mut offsets)?;
        if packed.statements.len() == COUNT_AFTER_STATEMENTS {
            check_statement_count(session, script, options.clone(), everything)?;
        }
    }
    if let Some(last) = selection.release() {
        packed.add(last, &mut offsets)?;
    }
    packed.unclaimed = convert_notices(selection.take_unclaimed(), &mut offsets);
    Ok(packed)
}

/// Fails if `split` would return too many statements, or with `everything` too many pieces.
fn check_statement_count(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
    everything: bool,
) -> Result<(), Failure> {
    let mut count = 0;
    for piece in pieces(session, script, options)? {
        if piece?.is_statement() || everything {
            count += 1;
            limits::STATEMENTS.check(count)?;
        }
    }
    Ok(())
}

/// Describes `piece` without its notices, and makes its session the `previous_session`.
fn pack_statement(
    piece: &Piece<'_, AnyDialect>,
    previous_session: &mut Option<AnyDialect>,
    offsets: &mut Offsets<'_>,
) -> PackedStatement {
    let mut new_dialect = None;
    if previous_session.as_ref() != Some(piece.session()) {
        *previous_session = Some(piece.session().clone());
        new_dialect = Some(piece.session().to_string());
    }
    let (start, end) = offsets.span(piece.span());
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
        Vec::new(),
    )
}

fn convert_notices(notices: Vec<ScriptNotice>, offsets: &mut Offsets<'_>) -> Vec<Notice> {
    let mut converted = Vec::new();
    for notice in notices {
        let severity = notice.severity();
        let (start, end) = offsets.span(notice.span);
        converted.push(Notice { code: notice.code, message: notice.message, severity, start, end });
    }
    converted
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
) -> Result<Vec<Difference>, Failure> {
    let [source_name, target_name] = binding::names([source, target]);
    let mut offsets = Offsets::new(script, Unit::Utf16);
    // This stops at one difference more than the limit, which the check then refuses.
    let found = binding::diff(source, target, script, options, limits::DIFFERENCES.max)?;
    limits::DIFFERENCES.check(found.len())?;
    let mut differences = Vec::new();
    for difference in found {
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
) -> Result<Fixed, Failure> {
    // This stops once it has more unfixed spans than the limit, which the check then refuses.
    let (text, unfixed) = binding::fix(source, target, script, options, limits::DIFFERENCES.max)?;
    limits::DIFFERENCES.check(unfixed.len())?;
    let mut offsets = Offsets::new(script, Unit::Utf16);
    let unfixed = unfixed.into_iter().map(|UnfixedSpan { obstacle, span, line }| {
        let (start, end) = offsets.span(span);
        Unfixed { code: obstacle.code(), message: obstacle.to_string(), start, end, line }
    });
    Ok(Fixed { text: String::from_utf8_lossy(&text).into(), unfixed: unfixed.collect() })
}
