//! Redacts a script statement by statement, and refuses input that is plainly something else.

use std::fmt;
use std::ops::Range;

use super::foreign_input::{ForeignDialects, find_log_sign, starts_like_statement};
use super::redact::{InsideOut, Outcome, write_redacted};
use crate::AnyDialect;
use crate::script::{Piece, PieceKind};

/// No statement is given out until this many bytes have shown no sign of a log or another dialect.
const HEAD_BYTES: u64 = 256 << 10;

/// A redacted statement, with the position of the original.
#[derive(Clone, Debug)]
pub struct RedactedStatement {
    /// The session that it is read under, whose character set `text` is in.
    pub session: AnyDialect,
    /// The bytes of the original in the script.
    pub span: Range<u64>,
    /// The line on which the original starts.
    pub line: u64,
    /// The statement without its literals and comments.
    pub text: Vec<u8>,
}

/// Why the input cannot be redacted as a script. It holds none of the input's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrongInput {
    /// The line that has the sign.
    pub line: u64,
    /// What it is a sign of.
    pub kind: InputKind,
}

/// What the input seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// A server's log.
    Log,
    /// A script for the dialect of this name.
    Dialect(&'static str),
    /// A script for a dialect or mode that has another rule for backslashes in strings.
    OtherEscapes,
    /// Rows for `COPY` that this dialect's client would read as SQL.
    CopyRows,
}

impl fmt::Display for InputKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Log => f.write_str("this looks like a server's log, which cannot be redacted"),
            Self::Dialect(name) => write!(f, "this looks like a file for {name}"),
            Self::OtherEscapes => {
                f.write_str("this string seems to have another dialect's rule for backslashes")
            }
            Self::CopyRows => {
                f.write_str("the rows of a COPY FROM stdin would be read as SQL here")
            }
        }
    }
}

/// Redacts the statements of one script. Its other pieces, such as client commands and `COPY` data,
/// may hold secrets too, and are left out.
#[derive(Debug)]
pub struct ScriptRedactor {
    foreign_dialects: ForeignDialects,
    /// The statements of the head of the script. It is `None` once they have been given out.
    held: Option<Vec<RedactedStatement>>,
    /// The buffer for the current statement.
    text: Vec<u8>,
    /// The last line of a `COPY … FROM stdin` whose rows have not come yet.
    copy_line: Option<u64>,
    /// The quoting may be inside out. Any later statement may then be a part of a string.
    is_inside_out: bool,
}

impl ScriptRedactor {
    /// A redactor for a script that starts in `session`.
    pub fn new(session: &AnyDialect) -> Self {
        Self {
            foreign_dialects: ForeignDialects::of(session),
            held: Some(Vec::new()),
            text: Vec::new(),
            copy_line: None,
            is_inside_out: false,
        }
    }

    /// Takes the next piece, and calls `emit` with the statements that are ready.
    ///
    /// If the quoting may be inside out from this piece on, it returns the span of the piece's bytes
    /// that shows so. No later statement is then given out.
    ///
    /// # Errors
    /// If the input is no script of this dialect. Drop the redactor then, with all that it holds.
    pub fn push(
        &mut self,
        piece: &Piece<'_, AnyDialect>,
        mut emit: impl FnMut(&RedactedStatement),
    ) -> Result<Option<Range<usize>>, WrongInput> {
        match piece.kind() {
            PieceKind::Statement => {}
            // Whitespace and comments are not given out, but may show what the input is.
            PieceKind::Trivia => return self.screen(piece, true).map(|()| None),
            PieceKind::Data => {
                // The client has read the rows as data, so no statement can hold them.
                self.copy_line = None;
                return Ok(None);
            }
            _ => return Ok(None),
        }
        if self.is_inside_out {
            // Nothing more is given out, but a sign of a log or dialect is still an error.
            return self.screen(piece, false).map(|()| None);
        }
        let outcome = write_redacted(piece.session(), piece.sent(), &mut self.text);
        self.screen(piece, outcome.inside_out.is_none())?;
        self.screen_outcome(piece, &outcome)?;

        let statement = RedactedStatement {
            session: piece.session().clone(),
            span: piece.span(),
            line: piece.line(),
            text: std::mem::take(&mut self.text),
        };
        match &mut self.held {
            Some(held) if statement.span.start < HEAD_BYTES => held.push(statement),
            _ => {
                // The head of the script has passed. Give out what is held, and then this
                // statement, whose buffer is reused for the next.
                self.finish(&mut emit);
                emit(&statement);
                self.text = statement.text;
            }
        }
        self.is_inside_out = outcome.inside_out.is_some();
        Ok(outcome.inside_out.map(|sign| piece.span_of_sent(sign.span)))
    }

    /// Calls `emit` with the statements that are still held. Call it at the end of the script.
    pub fn finish(&mut self, emit: impl FnMut(&RedactedStatement)) {
        self.held.take().unwrap_or_default().iter().for_each(emit);
    }

    /// Refuses a piece that has a sign of a log or of another dialect. Past the head of the script,
    /// it searches only the pieces that are unusual. If it `trusts_quotes`, a line of a log inside
    /// a string or a comment is no sign.
    fn screen(
        &mut self,
        piece: &Piece<'_, AnyDialect>,
        trusts_quotes: bool,
    ) -> Result<(), WrongInput> {
        // No statements are held once the head of the script has passed.
        if self.held.is_none() {
            let is_usual = if piece.is_statement() {
                starts_like_statement(piece)
            } else {
                piece.sent().trim_ascii().is_empty()
            };
            if is_usual {
                return Ok(());
            }
        }
        if let Some(offset) = find_log_sign(piece, trusts_quotes && !self.is_inside_out) {
            return Err(WrongInput { line: line_at(piece, offset), kind: InputKind::Log });
        }
        match self.foreign_dialects.find_sign(piece) {
            Some((offset, name)) => {
                Err(WrongInput { line: line_at(piece, offset), kind: InputKind::Dialect(name) })
            }
            None => Ok(()),
        }
    }

    /// Refuses a statement whose redaction has shown another dialect's escapes, or that is or holds
    /// rows of a `COPY`.
    fn screen_outcome(
        &mut self,
        piece: &Piece<'_, AnyDialect>,
        outcome: &Outcome,
    ) -> Result<(), WrongInput> {
        if let Some(InsideOut { span, is_by_backslash: true }) = &outcome.inside_out {
            let line = line_at(piece, span.start);
            return Err(WrongInput { line, kind: InputKind::OtherEscapes });
        }
        let len = piece.sent().len();
        if let Some(line) = self.copy_line {
            // psql sends the rest of the line first, and may find the rows inside a statement.
            if !piece.asides().is_empty() {
                self.copy_line = None;
            } else if line_at(piece, len) > line {
                // The rows were due on the line after the `COPY`, but a statement is there.
                return Err(WrongInput { line, kind: InputKind::CopyRows });
            }
        }
        if let Some(start) = outcome.rows_start {
            let line = line_at(piece, start);
            // Rows inside the statement have been read as SQL. Otherwise they are still to come.
            if start < len {
                return Err(WrongInput { line, kind: InputKind::CopyRows });
            }
            self.copy_line = Some(line);
        }
        Ok(())
    }
}

/// The line of the byte at `offset` in the piece's sent text.
fn line_at(piece: &Piece<'_, AnyDialect>, offset: usize) -> u64 {
    piece.line() + memchr::memchr_iter(b'\n', &piece.sent()[..offset]).count() as u64
}
