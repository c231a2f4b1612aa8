//! For the playground: a script's tokens, and the states that read them.

use std::ops::Range;

use lexql::binding::{Offsets, pieces};
use lexql::place::Unit;
use lexql::script::{ScriptError, ScriptOptions};
use lexql::{AnyDialect, Kind};
use serde::Serialize;

/// A token of a script, or text that the client keeps for itself.
#[derive(Default, Serialize)]
pub(crate) struct Traced {
    kind: &'static str,
    start: usize,
    end: usize,
    server: Option<String>,
    value: Option<String>,
    reserved: bool,
    /// Its fault or warning, in words.
    note: Option<String>,
    states: Vec<String>,
}

/// All but the blanks.
pub(crate) fn traced(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
) -> Result<Vec<Traced>, ScriptError> {
    let (mut all, mut offsets) = (Vec::new(), Offsets::new(script, Unit::Utf16));
    for piece in pieces(session, script, options)? {
        let piece = piece?;
        let (session, sent) = (piece.session(), piece.sent());
        let mut part = |kind, span: Range<usize>| {
            let [start, end] =
                [span.start, span.end].map(|at| offsets.of(piece.span().start as usize + at));
            Traced { kind, start, end, ..Traced::default() }
        };
        let (mut lexer, mut states) = (piece.sent_tokens(), Vec::new());
        if lexer.peek().is_none() {
            all.push(part(piece.kind().name(), 0..piece.bytes().len()));
        }
        all.extend(piece.asides().iter().map(|aside| part(aside.kind().name(), aside.span())));
        while let Some(token) = lexer.next_traced(|state| states.push(state.to_string())) {
            let states = std::mem::take(&mut states);
            if token.kind() != Kind::Blank {
                let warning = || token.warning().map(|warning| warning.to_string());
                all.push(Traced {
                    server: token.server_name(session, sent).map(String::from),
                    value: token.value(session, sent).map(|it| String::from_utf8_lossy(&it).into()),
                    reserved: token.is_reserved(),
                    note: token.fault().map(|fault| fault.to_string()).or_else(warning),
                    states,
                    ..part(token.kind().name(), piece.span_of_sent(token.span()))
                });
            }
        }
    }
    Ok(all)
}
