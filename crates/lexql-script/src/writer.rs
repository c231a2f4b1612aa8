//! Writing pieces as a script that the client runs as it would the original.

use std::borrow::Cow;

use crate::client::Frame;
use crate::{Piece, PieceKind, Script, ScriptDialect};

/// Writes each statement on lines of its own, with a terminator that the client finds. Trivia,
/// skipped text, and commands that no statement depends on are left out.
///
/// ```
/// use lexql::MySql;
/// use lexql::script::{Script, ScriptWriter};
///
/// let (mut writer, mut script) = (ScriptWriter::new(), Vec::new());
/// for piece in Script::new(&MySql::default(), "\\W DO 1\\G DO 2 \\c DO 3") {
///     writer.write(&piece?, b"", |_, bytes| script.extend_from_slice(bytes));
/// }
/// assert_eq!(script, b"DO 1;\nDO 3;\n");
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ScriptWriter {
    /// The end of the last statement, until its terminator comes.
    closing: Option<Cow<'static, str>>,
    /// What must follow that.
    sequel: Option<Vec<u8>>,
    /// Data starts on the next line, so the rest of this one is written as it stands.
    awaits_data: bool,
}

impl ScriptWriter {
    /// A writer at the start of a line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `put` on the bytes to write for the next piece, with what they are. If it is a
    /// statement, `comments` is put above it.
    pub fn write<D: ScriptDialect>(
        &mut self,
        piece: &Piece<'_, D>,
        comments: &[u8],
        mut put: impl FnMut(PieceKind, &[u8]),
    ) {
        let kind = piece.kind();
        let is_verbatim = std::mem::replace(&mut self.awaits_data, piece.awaits_data());
        match (kind, piece.replay()) {
            (PieceKind::Statement, _) => self.write_statement(piece, comments, &mut put),
            (PieceKind::Data, _) => put(kind, piece.bytes()),
            (PieceKind::Terminator, None) if self.closing.is_some() => self.close(&mut put),
            _ if is_verbatim => put(kind, piece.bytes()),
            (PieceKind::Terminator | PieceKind::Command, Some(line)) => {
                put(PieceKind::Trivia, if self.closing.is_some() { b"\n" } else { b"" });
                put(kind, line);
                put(PieceKind::Trivia, if self.awaits_data { b"" } else { b"\n" });
                if kind == PieceKind::Terminator && self.closing.take().is_some() {
                    self.write_sequel(&mut put);
                }
            }
            _ => {}
        }
    }

    /// What to write around `statement`, so that the client of `session` sends just that.
    ///
    /// ```
    /// use lexql::MySql;
    /// use lexql::script::ScriptWriter;
    ///
    /// let frame = ScriptWriter::frame(&MySql::default(), b"CREATE PROCEDURE p() BEGIN DO 1; END");
    /// assert_eq!(frame.before(), "DELIMITER $$\n");
    /// assert_eq!(frame.after(), "$$\nDELIMITER ;\n");
    /// ```
    pub fn frame(session: &impl ScriptDialect, statement: &[u8]) -> Frame {
        let pieces = || Script::new(session, statement).flatten();
        let has_terminator = || pieces().any(|piece| piece.kind() == PieceKind::Terminator);
        session.clone().client().frame(statement, &has_terminator)
    }

    fn write_statement<D: ScriptDialect>(
        &mut self,
        piece: &Piece<'_, D>,
        comments: &[u8],
        put: &mut impl FnMut(PieceKind, &[u8]),
    ) {
        let frame = Self::frame(piece.session(), piece.sent());
        let (lines, prefix) =
            frame.before.split_at(frame.before.rfind('\n').map_or(0, |last| last + 1));
        put(PieceKind::Command, lines.as_bytes());
        put(PieceKind::Trivia, comments);
        put(PieceKind::Trivia, prefix.as_bytes());
        let (bytes, mut at) = (piece.bytes(), 0);
        for aside in piece
            .asides()
            .iter()
            .filter(|aside| !aside.is_escape && aside.kind == PieceKind::Command)
        {
            put(PieceKind::Statement, &bytes[at..aside.span.start]);
            at = aside.span.end;
            if let Some(line) = &aside.replay {
                put(PieceKind::Command, line);
                let ends_line = matches!(bytes[at..], [b'\n', ..] | [b'\r', b'\n', ..]);
                put(PieceKind::Trivia, if ends_line { b"" } else { b"\n" });
            }
        }
        put(PieceKind::Statement, &bytes[at..]);
        self.sequel = piece.replay().map(<[u8]>::to_vec);
        // While data is due, the terminator is written as it stands.
        self.closing = (!self.awaits_data).then_some(frame.after);
        if !piece.has_terminator() {
            self.close(put);
        }
    }

    fn close(&mut self, put: &mut impl FnMut(PieceKind, &[u8])) {
        if let Some(closing) = self.closing.take() {
            // A line feed here would start the data too early.
            let closing = if self.awaits_data { closing.trim_end() } else { &closing };
            put(PieceKind::Terminator, closing.as_bytes());
        }
        self.write_sequel(put);
    }

    fn write_sequel(&mut self, put: &mut impl FnMut(PieceKind, &[u8])) {
        if let Some(statement) = self.sequel.take() {
            put(PieceKind::Statement, &statement);
            put(PieceKind::Trivia, b"\n");
        }
    }
}
