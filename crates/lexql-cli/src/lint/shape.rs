//! Lines and endings that are not what they seem.

use lexql::script::{Piece, ScriptDialect};
use lexql::{AnyDialect, Kind, Mark, Token};

use crate::diagnostic::Severity::Warning;
use crate::report::Report;

pub(super) struct Shape {
    /// Its client is asked about lines, which depends on no setting.
    dialect: AnyDialect,
}

impl Shape {
    pub(super) fn new(dialect: &AnyDialect) -> Self {
        Self { dialect: dialect.clone() }
    }

    pub(super) fn check(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        if piece.line() == 1 {
            check_line_ends(piece, report);
        }
        if piece.is_statement() {
            self.check_lines(piece, report);
            if !piece.has_terminator() {
                check_ending(piece, report);
            }
        }
    }

    /// Lines that look like commands, and are sent as SQL.
    fn check_lines(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        let (text, client) = (piece.sent(), self.dialect.client());
        // Nothing is lexed until a line is in doubt. It may stand in a string.
        let mut tokens = None;
        for line in [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1)) {
            let start =
                line + text[line..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            let Some(message) = client.doubt(&text[start..]) else { continue };
            let tokens = tokens.get_or_insert_with(|| piece.sent_tokens().peekable());
            while tokens.next_if(|token| token.start() < start).is_some() {}
            if let Some(token) = tokens.next_if(|token| token.start() == start) {
                report.add(
                    (Warning, "doubtful-command"),
                    piece,
                    piece.span_of_sent(token.span()),
                    message,
                );
            }
        }
    }
}

/// In a file whose lines end with CR alone, the first line comment swallows all the rest.
fn check_line_ends(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let bytes = piece.sent();
    let runs_on = |token: &Token| {
        let text = token.text(bytes).trim_ascii_end();
        token.kind() == Kind::Comment && !text.starts_with(b"/*") && text.contains(&b'\r')
    };
    if let Some(token) = bytes.contains(&b'\r').then(|| piece.sent_tokens().find(runs_on)).flatten()
    {
        let message = "a CR alone does not end this comment, which hides the lines after it; save the file with LF or CRLF";
        report.add((Warning, "cr-line-ends"), piece, piece.span_of_sent(token.span()), message);
    }
}

/// A dump that was cut short stops in the middle of a list.
fn check_ending(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let (mut depth, mut last) = (0usize, None);
    for token in piece.sent_tokens().significant() {
        match token.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) => depth = depth.saturating_sub(1),
            _ => {}
        }
        last = Some(token);
    }
    let Some(last) = last.filter(|token| token.fault().is_none()) else { return };
    let place = match last.mark() {
        _ if depth > 0 => "inside brackets",
        Some(Mark::Comma) => "after a comma",
        _ => return,
    };
    let message = format!("the file ends {place}; if it was cut short, copy or dump it again");
    report.add((Warning, "cut-short"), piece, piece.span_of_sent(last.span()), message);
}
