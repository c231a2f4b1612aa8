//! Lists the tokens of a script with the lexer states that read them, for the playground.

use std::ops::Range;

use lexql::binding::{Offsets, pieces};
use lexql::place::Unit;
use lexql::script::{Piece, ScriptError, ScriptOptions};
use lexql::{AnyDialect, Kind, Token};
use serde::Serialize;

/// A token of a script, or text that the client does not send to the server.
#[derive(Default, Serialize)]
pub(crate) struct Traced {
    kind: &'static str,
    start: usize,
    end: usize,
    server: Option<String>,
    value: Option<String>,
    reserved: bool,
    /// The message of its lexical error or warning.
    note: Option<String>,
    states: Vec<String>,
}

impl Traced {
    /// Describes `span` of the piece's bytes by its kind and offsets alone.
    fn of_span(
        kind: &'static str,
        piece: &Piece<'_, AnyDialect>,
        span: Range<usize>,
        offsets: &mut Offsets<'_>,
    ) -> Self {
        let piece_start = piece.span().start as usize;
        let start = offsets.of(piece_start + span.start);
        let end = offsets.of(piece_start + span.end);
        Self { kind, start, end, ..Self::default() }
    }

    /// Describes one of the tokens that `piece` sends, which the lexer read in these `states`.
    fn of_token(
        token: Token,
        states: Vec<String>,
        piece: &Piece<'_, AnyDialect>,
        offsets: &mut Offsets<'_>,
    ) -> Self {
        let value = token.value(piece.session(), piece.sent());
        let note = match token.fault() {
            Some(error) => Some(error.to_string()),
            None => token.warning().map(|warning| warning.to_string()),
        };
        Self {
            server: token.server_name(piece.session(), piece.sent()).map(String::from),
            value: value.map(|value| String::from_utf8_lossy(&value).into()),
            reserved: token.is_reserved(),
            note,
            states,
            ..Self::of_span(token.kind().name(), piece, piece.span_of_sent(token.span()), offsets)
        }
    }
}

/// Lists everything in a script except whitespace. The embedded client commands of a statement come
/// before its tokens.
pub(crate) fn trace(
    session: &AnyDialect,
    script: &[u8],
    options: ScriptOptions,
) -> Result<Vec<Traced>, ScriptError> {
    let mut traced = Vec::new();
    let offsets = &mut Offsets::new(script, Unit::Utf16);
    for piece in pieces(session, script, options)? {
        let piece = &piece?;
        let mut lexer = piece.sent_tokens();
        if lexer.peek().is_none() {
            // A terminator or a client command has no tokens, and is shown as a whole.
            let whole = 0..piece.bytes().len();
            traced.push(Traced::of_span(piece.kind().name(), piece, whole, offsets));
        }
        for command in piece.asides() {
            traced.push(Traced::of_span(command.kind().name(), piece, command.span(), offsets));
        }
        loop {
            let mut states = Vec::new();
            let Some(token) = lexer.next_traced(|state| states.push(state.to_string())) else {
                break;
            };
            if token.kind() != Kind::Blank {
                traced.push(Traced::of_token(token, states, piece, offsets));
            }
        }
    }
    Ok(traced)
}
