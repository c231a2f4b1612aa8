//! Prints tokens for people, in four columns: position, kind, the server's name, and text.
//!
//! ```text
//! 1:1       keyword       SELECT_SYM             SELECT
//! 1:8       integer       NUM                    5
//! ```

use lexql::script::Piece;
use lexql::{AnyDialect, Token};

use super::positions::Positions;
use super::row::Row;
use crate::output::Output;
use crate::text::{DIMMED, escaped, put_token};

const POSITION_WIDTH: usize = 9;
const KIND_WIDTH: usize = 13;
const SERVER_NAME_WIDTH: usize = 22;

/// Prints a row of `piece`. An optimizer hint is followed by a row for each token inside it.
pub(super) fn print(
    out: &mut Output,
    file: Option<&str>,
    piece: &Piece<'_, AnyDialect>,
    positions: &mut Positions<'_>,
    row: &Row<'_>,
) {
    let position = positions.at(row.span.start);
    out.styled(DIMMED, |out| {
        if let Some(file) = file {
            write!(out, "{}:", escaped(file));
        }
        out.put_line(|line| {
            line.put_number(position.line()).put(":").put_number(position.column());
            line.end_column(0, POSITION_WIDTH);
        });
    });
    out.put_line(|line| {
        line.put(row.kind).end_column(0, KIND_WIDTH);
        let server_start = line.len();
        line.put(row.server.unwrap_or_default()).end_column(server_start, SERVER_NAME_WIDTH);
    });
    put_token(out, piece.session(), row.token.map(Token::kind), row.text);
    // With `--states`, the lexer states follow the text, in the order in which they ran.
    for (index, state) in row.states.iter().enumerate() {
        let separator = if index == 0 { "\t" } else { " > " };
        out.styled(DIMMED, |out| write!(out, "{separator}{state}"));
    }
    out.put("\n");

    let Some(hint_tokens) = row.hint_tokens(piece) else { return };
    for hint_token in hint_tokens {
        let inner_row = Row {
            kind: "  in hint",
            server: Some(hint_token.server_name()),
            span: piece.span_of_sent(hint_token.span()),
            text: &piece.sent()[hint_token.span()],
            token: None,
            states: &[],
        };
        print(out, file, piece, positions, &inner_row);
    }
}
