//! Writes pieces out again, as a tidy script that the client runs like the original.

use std::borrow::Cow;

use crate::client::Frame;
use crate::{Aside, Piece, PieceKind, Script, ScriptDialect, Splitter};

/// Writes each statement on lines of its own, with a terminator that the client finds. Trivia,
/// skipped text, and commands that no statement depends on are left out.
///
/// ```
/// use lexql::MySql;
/// use lexql::script::{Script, ScriptWriter};
///
/// let mut writer = ScriptWriter::new();
/// let mut script = Vec::new();
/// for piece in Script::new(&MySql::default(), "\\W DO 1\\G DO 2 \\c DO 3") {
///     writer.write(&piece?, b"", |_, bytes| script.extend_from_slice(bytes));
/// }
/// assert_eq!(script, b"DO 1;\nDO 3;\n");
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ScriptWriter {
    /// The text that will end the last statement, until its terminator comes.
    closing: Option<Cow<'static, str>>,
    /// A statement that must be written after that, such as `SET NAMES utf8mb4;`.
    follow_up: Option<Vec<u8>>,
    /// Whether data starts on the next line. The rest of this line is then copied unchanged,
    /// because a line feed of ours would start the data too early.
    awaits_data: bool,
    /// The line that would end that data.
    last_data_line: Option<&'static [u8]>,
    /// How the data and the rest of the line before it end, as far as they have been copied.
    copied: CopiedTail,
    /// Whether the last statement lacks a terminator, and would not end at one either.
    is_statement_open: bool,
}

/// The end of text that has been copied unchanged.
#[derive(Clone, Debug, Default)]
struct CopiedTail {
    /// The start of the last line, unless that has ended.
    open_line: Option<Vec<u8>>,
    /// Whether the last line that ended did so with CR LF. PostgreSQL wants all rows to end alike.
    has_crlf: bool,
}

impl CopiedTail {
    /// No line that ends a block of data is as long as this.
    const MAX_LINE_BYTES: usize = 64;

    /// Notes that `text` has been copied. Of an open line it keeps only the start, which is enough
    /// to compare it with a line such as `\.`.
    fn add(&mut self, text: &[u8]) {
        let mut rest = text;
        if let Some(line_feed) = memchr::memrchr(b'\n', text) {
            self.has_crlf = text[..line_feed].ends_with(b"\r");
            self.open_line = None;
            rest = &text[line_feed + 1..];
        }
        if !rest.is_empty() {
            let line = self.open_line.get_or_insert_default();
            line.extend(rest.iter().take(Self::MAX_LINE_BYTES - line.len()));
        }
    }
}

impl ScriptWriter {
    /// Creates a writer whose output starts at the start of a line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the next piece, by calling `put` with each run of bytes and its kind. If the piece is
    /// a statement, `comments` is written above it.
    pub fn write<D: ScriptDialect>(
        &mut self,
        piece: &Piece<'_, D>,
        comments: &[u8],
        mut put: impl FnMut(PieceKind, &[u8]),
    ) {
        let kind = piece.kind();
        let is_before_data = self.awaits_data;
        self.awaits_data = piece.awaits_data();
        if self.awaits_data || is_before_data {
            self.last_data_line = piece.last_data_line();
            self.copied.add(piece.bytes());
        }
        // A piece has a replay line if later statements depend on it, as on `\connect shop`. The
        // order of the arms matters: on the line before data, all else is copied unchanged.
        match (kind, piece.replay()) {
            (PieceKind::Statement, _) => self.write_statement(piece, comments, &mut put),
            (PieceKind::Data, _) => put(kind, piece.bytes()),
            (PieceKind::Terminator, None) if self.closing.is_some() => self.close(&mut put),
            _ if is_before_data => put(kind, piece.bytes()),
            (PieceKind::Terminator | PieceKind::Command, Some(line)) => {
                self.write_needed_command(kind, line, &mut put);
            }
            _ => {}
        }
    }

    /// Ends the script so that another can follow it: pending data gets its line end and its `\.`.
    /// Returns false if the client would still take what follows for part of this script, as it
    /// does after binary data, or after `SELECT (1` in `psql`.
    #[doc(hidden)]
    pub fn finish(&mut self, mut put: impl FnMut(PieceKind, &[u8])) -> bool {
        // No single line ends this data: it runs to the end of the file, or has several blocks.
        if self.awaits_data && self.last_data_line.is_none() {
            return false;
        }
        let line_end: &[u8] = if self.copied.has_crlf { b"\r\n" } else { b"\n" };
        let open_line = self.copied.open_line.take();
        if open_line.is_some() {
            put(PieceKind::Data, line_end);
        }
        // If the open line is the `\.` itself, it lacked only its line end.
        if let Some(last_line) = self.last_data_line.take()
            && open_line.as_deref() != Some(last_line)
        {
            put(PieceKind::Data, last_line);
            put(PieceKind::Data, line_end);
        }
        self.awaits_data = false;
        !self.is_statement_open
    }

    /// Returns what to write around `statement`, so that the client of `session` sends it whole.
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

    /// Writes a statement with the start of its frame. The end of the frame waits for the
    /// terminator, because a needed command may come first or take its place.
    fn write_statement<D: ScriptDialect>(
        &mut self,
        piece: &Piece<'_, D>,
        comments: &[u8],
        put: &mut impl FnMut(PieceKind, &[u8]),
    ) {
        let frame = Self::frame(piece.session(), piece.sent());
        // The comments go after whole lines such as `DELIMITER $$`, and before the rest.
        let lines_len = frame.before.rfind('\n').map_or(0, |line_feed| line_feed + 1);
        let (lines, prefix) = frame.before.split_at(lines_len);
        put(PieceKind::Command, lines.as_bytes());
        put(PieceKind::Trivia, comments);
        put(PieceKind::Trivia, prefix.as_bytes());
        write_statement_text(piece.bytes(), piece.asides(), put);
        self.follow_up = piece.replay().map(<[u8]>::to_vec);
        // `finish` reports this: without a terminator, the statement may swallow what follows.
        self.is_statement_open =
            !piece.has_terminator() && (self.awaits_data || !ends_in_frame(piece, &frame));
        // While data is pending, the original terminator is copied instead.
        self.closing = if self.awaits_data { None } else { Some(frame.after) };
        if !piece.has_terminator() {
            self.close(put);
        }
    }

    /// Writes a command that later statements depend on, on a line of its own. If it is a
    /// terminator, such as `psql`'s `\gset`, it takes the place of the end of the frame.
    fn write_needed_command(
        &mut self,
        kind: PieceKind,
        line: &[u8],
        put: &mut impl FnMut(PieceKind, &[u8]),
    ) {
        // An unwritten end of a frame means that the statement's last line is still open. No line
        // feed follows the command while data is pending, since it would start the data too early.
        let is_in_statement = self.closing.is_some();
        put(PieceKind::Trivia, if is_in_statement { b"\n" } else { b"" });
        put(kind, line);
        put(PieceKind::Trivia, if self.awaits_data { b"" } else { b"\n" });
        if kind == PieceKind::Terminator && is_in_statement {
            self.closing = None;
            self.write_follow_up(put);
        }
    }

    /// Writes the end of the last statement's frame, and the statement that must follow it.
    fn close(&mut self, put: &mut impl FnMut(PieceKind, &[u8])) {
        if let Some(closing) = self.closing.take() {
            // A line feed here would start the data too early.
            let closing = if self.awaits_data { closing.trim_end() } else { &closing };
            put(PieceKind::Terminator, closing.as_bytes());
        }
        self.write_follow_up(put);
    }

    fn write_follow_up(&mut self, put: &mut impl FnMut(PieceKind, &[u8])) {
        if let Some(statement) = self.follow_up.take() {
            put(PieceKind::Statement, &statement);
            put(PieceKind::Trivia, b"\n");
        }
    }
}

/// Whether the client finds the end of `statement` in `frame`. It does not inside a string, for
/// example, or in a trigger that lacks its `END`.
#[cold]
fn ends_in_frame<D: ScriptDialect>(statement: &Piece<'_, D>, frame: &Frame) -> bool {
    let mut splitter = Splitter::new(statement.session());
    // A line feed comes first, so that no statement is taken for a compressed file.
    for chunk in [b"\n", frame.before.as_bytes(), statement.sent(), frame.after.as_bytes()] {
        splitter.push(chunk);
    }
    !matches!(splitter.next_statement(), Ok(None))
}

/// Writes a statement's bytes without its embedded commands, except those that later statements
/// depend on. Embedded data and escapes such as `\;` stay as they are.
fn write_statement_text(bytes: &[u8], embedded: &[Aside], put: &mut impl FnMut(PieceKind, &[u8])) {
    let mut written_to = 0;
    for command in embedded {
        if command.is_escape || command.kind != PieceKind::Command {
            continue;
        }
        put(PieceKind::Statement, &bytes[written_to..command.span.start]);
        written_to = command.span.end;
        if let Some(line) = &command.replay {
            put(PieceKind::Command, line);
            // A command reaches to the end of its line, so the rest of the statement needs a new
            // one.
            let ends_line = matches!(bytes[written_to..], [b'\n', ..] | [b'\r', b'\n', ..]);
            put(PieceKind::Trivia, if ends_line { b"" } else { b"\n" });
        }
    }
    put(PieceKind::Statement, &bytes[written_to..]);
}
