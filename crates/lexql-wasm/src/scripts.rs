//! Statements, differences and fixes. The fields are those of `js/types.ts`.

use lexql::AnyDialect;
use lexql::binding::{self, Offsets, pieces, severity};
use lexql::guard::verb;
use lexql::place::Unit;
use lexql::script::{ScriptError, ScriptOptions};
use serde::Serialize;

#[derive(Serialize)]
struct Notice {
    code: &'static str,
    message: String,
    severity: &'static str,
    start: usize,
    end: usize,
}

/// Kind, start, end, line and verb; `sent`, unless it is the text; the dialect, if it has changed.
#[derive(Serialize)]
pub(crate) struct Statement(
    &'static str,
    usize,
    usize,
    u64,
    Option<String>,
    Option<String>,
    Option<String>,
    Vec<Notice>,
);

pub(crate) fn split(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
    everything: bool,
) -> Result<Vec<Statement>, ScriptError> {
    let (mut all, mut offsets, mut last) = (Vec::new(), Offsets::new(script, Unit::Utf16), None);
    for piece in pieces(session, script, options)? {
        let piece = piece?;
        if !everything && !piece.is_statement() {
            continue;
        }
        let (span, session) = (piece.span(), piece.session());
        let start = offsets.of(span.start as usize);
        let notices = piece.notices().iter().map(|notice| {
            let at = |offset: usize| span.start + offset as u64;
            let (start, end) = offsets.span(at(notice.span().start)..at(notice.span().end));
            let (code, message) = (notice.kind().code(), notice.to_string());
            Notice { code, message, severity: severity(notice), start, end }
        });
        let notices = notices.collect();
        let verb =
            piece.is_statement().then(|| verb(session, piece.sent())).flatten().map(String::from);
        let sent =
            (piece.sent() != piece.bytes()).then(|| String::from_utf8_lossy(piece.sent()).into());
        let dialect =
            (last.as_ref() != Some(session)).then(|| last.insert(session.clone()).to_string());
        let end = offsets.of(span.end as usize);
        all.push(Statement(
            piece.kind().name(),
            start,
            end,
            piece.line(),
            verb,
            sent,
            dialect,
            notices,
        ));
    }
    Ok(all)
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

pub(crate) fn diff(
    sides: [&AnyDialect; 2],
    script: &[u8],
    options: ScriptOptions,
) -> Result<Vec<Difference>, ScriptError> {
    let ([from, to], mut offsets) = (binding::names(sides), Offsets::new(script, Unit::Utf16));
    let found = binding::diff(sides, script, options)?.into_iter().map(|it| {
        let (start, end) = offsets.span(it.span());
        let [source, target] = it.readings().map(|side| {
            let readings = side.iter().map(|reading| {
                let (start, end) = offsets.span(reading.span());
                let server = reading.server_name().map(String::from);
                Reading { kind: reading.kind_name(), server, start, end }
            });
            readings.collect()
        });
        Difference {
            kind: it.class().name(),
            meaning: it.class().changes_meaning(),
            start,
            end,
            line: it.place().line(),
            column: it.place().column(),
            message: it.explain(&from, &to),
            suggestion: it.suggestion(),
            spelling: it.spelling().map(String::from),
            source,
            target,
        }
    });
    Ok(found.collect())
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

pub(crate) fn fix(
    sides: [&AnyDialect; 2],
    script: &[u8],
    options: ScriptOptions,
) -> Result<Fixed, ScriptError> {
    let (text, left) = binding::fix(sides, script, options)?;
    let mut offsets = Offsets::new(script, Unit::Utf16);
    let unfixed = left.into_iter().map(|(obstacle, span, line)| {
        let (start, end) = offsets.span(span);
        Unfixed { code: obstacle.code(), message: obstacle.to_string(), start, end, line }
    });
    Ok(Fixed { text: String::from_utf8_lossy(&text).into(), unfixed: unfixed.collect() })
}
