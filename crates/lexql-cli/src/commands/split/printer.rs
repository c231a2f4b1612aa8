//! Prints the statements of one script, in each of the forms that `lexql split` has.

use lexql::guard::verb;
use lexql::script::client::Setting;
use lexql::script::{Piece, PieceKind, ScriptDialect, ScriptWriter};
use lexql::{AnyDialect, Kind, Lexer};

use super::comments::Comments;
use crate::args::{Format, SplitArgs};
use crate::console::Console;
use crate::json::{self, Object, TextKeys};
use crate::output::Output;
use crate::text::{escaped, put_token};

/// The form of the output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// A script that the client can run, which is the default.
    Script,
    /// Each statement with a NUL byte after it, for `-z`.
    NulTerminated,
    /// A JSON object for each statement.
    Jsonl,
    /// Only the number of statements.
    Count,
}

impl Mode {
    pub(super) fn of(args: &SplitArgs) -> Self {
        if args.count {
            Self::Count
        } else if args.format == Format::Jsonl {
            Self::Jsonl
        } else if args.null {
            Self::NulTerminated
        } else {
            Self::Script
        }
    }
}

pub(super) struct Printer<'a> {
    console: &'a Console,
    /// The script's name, if there are several.
    file: Option<&'a str>,
    mode: Mode,
    writer: ScriptWriter,
    /// The number of statements so far, in the modes `Count` and `Script`.
    statement_count: u64,
    /// The settings of the last statement's session. They are kept because the session seldom
    /// changes.
    last_settings: Option<SessionSettings>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(console: &'a Console, file: Option<&'a str>, mode: Mode) -> Self {
        let writer = ScriptWriter::new();
        Self { console, file, mode, writer, statement_count: 0, last_settings: None }
    }

    /// Prints or counts the next piece, with the `comments` above it. Only a script has a use for
    /// pieces that are not statements.
    #[inline]
    pub(super) fn print(&mut self, piece: &Piece<'_, AnyDialect>, comments: &mut Comments) {
        match self.mode {
            Mode::Script => self.print_as_script(piece, comments),
            _ if !piece.is_statement() => {}
            Mode::Count => self.statement_count += 1,
            Mode::Jsonl => self.print_json(piece, comments),
            Mode::NulTerminated => self.print_nul_terminated(piece, comments),
        }
    }

    /// Prints a piece through the script writer, which adds terminators and `DELIMITER` lines. On a
    /// terminal, an empty line separates the statements.
    fn print_as_script(&mut self, piece: &Piece<'_, AnyDialect>, comments: &mut Comments) {
        let out = &mut *self.console.out();
        let mut heading = Vec::new();
        if piece.is_statement() {
            heading = self.heading(piece, comments);
            if out.is_terminal && self.statement_count > 0 {
                out.put("\n");
            }
            self.statement_count += 1;
        }
        self.writer.write(piece, &heading, |kind, sql| put_sql(out, piece.session(), kind, sql));
    }

    /// Ends the script so that another can follow it. Returns false if that is not possible.
    pub(super) fn finish(&mut self, session: &AnyDialect) -> bool {
        let out = &mut *self.console.out();
        self.writer.finish(|kind, sql| put_sql(out, session, kind, sql))
    }

    /// Prints a statement and a NUL byte. One that holds a NUL itself is left out.
    fn print_nul_terminated(&self, statement: &Piece<'_, AnyDialect>, comments: &mut Comments) {
        // `report_left_out` in the parent module reports the error for it.
        if statement.sent().contains(&0) {
            return;
        }
        let out = &mut *self.console.out();
        put_sql(out, statement.session(), PieceKind::Trivia, &self.heading(statement, comments));
        put_sql(out, statement.session(), PieceKind::Statement, statement.sent());
        out.put("\0");
    }

    /// Returns the lines to put above a statement: `/* a.sql:12 */` if there are several scripts,
    /// and then its own comments.
    fn heading(&self, statement: &Piece<'_, AnyDialect>, comments: &mut Comments) -> Vec<u8> {
        let mut heading = Vec::new();
        if let Some(file) = self.file {
            // The name must not end the comment, or open a nested one in PostgreSQL.
            let name = escaped(file).replace("*/", "* /").replace("/*", "/ *");
            // With a `--` comment, `xargs` would pass something that looks like an option.
            heading = format!("/* {name}:{} */\n", statement.line()).into_bytes();
        }
        heading.extend_from_slice(comments.all_lines());
        heading
    }

    /// Prints a statement's position, text and statement type, and the settings of its session.
    fn print_json(&mut self, statement: &Piece<'_, AnyDialect>, comments: &Comments) {
        let session = statement.session();
        // If the session has changed, the cached settings are dropped, and then computed again.
        self.last_settings.take_if(|last| last.session != *session);
        let settings = self.last_settings.get_or_insert_with(|| SessionSettings::of(session));
        json::put_record(&mut self.console.out(), self.file, |object| {
            put_position_and_text(object, statement, comments);
            object.string_or_null("verb", verb(session, statement.sent()));
            // The server gets other bytes only if a client command is embedded in the statement.
            if !statement.asides().is_empty() {
                object.sql_text(TextKeys::SENT, session, statement.sent());
            }
            settings.put(object);
        });
    }

    /// Prints the result of `--count`.
    pub(super) fn print_count(&self, format: Format) {
        let out = &mut *self.console.out();
        let count = self.statement_count;
        match (format, self.file) {
            (Format::Jsonl, file) => json::put_record(out, file, |object| {
                object.number("count", count);
            }),
            (Format::Text, Some(file)) => writeln!(out, "{count}\t{}", escaped(file)),
            (Format::Text, None) => writeln!(out, "{count}"),
        }
    }
}

/// Adds `start`, `end`, `line` and `text`. They include the comments directly above the statement,
/// so that the text is still one span of the input.
#[inline]
fn put_position_and_text(
    object: &mut Object<'_>,
    statement: &Piece<'_, AnyDialect>,
    comments: &Comments,
) {
    let span = statement.span();
    let above = &comments.adjacent[..];
    object.number("start", span.start - above.len() as u64).number("end", span.end);
    if above.is_empty() {
        object.number("line", statement.line());
        object.sql_text(TextKeys::TEXT, statement.session(), statement.bytes());
    } else {
        object.number("line", comments.adjacent_line);
        object.sql_text(TextKeys::TEXT, statement.session(), &[above, statement.bytes()].concat());
    }
}

/// A session with its settings, such as `sql_mode` and `charset`, by their JSON keys.
struct SessionSettings {
    session: AnyDialect,
    settings: Vec<(&'static str, Setting)>,
}

impl SessionSettings {
    fn of(session: &AnyDialect) -> Self {
        Self { session: session.clone(), settings: session.clone().client().settings() }
    }

    /// Adds a member for each setting.
    #[inline]
    fn put(&self, object: &mut Object<'_>) {
        for (key, setting) in &self.settings {
            match setting {
                Setting::Name(name) => object.string(key, name),
                Setting::Names(names) => object.strings(key, names.iter().copied()),
                // `Setting` is non-exhaustive, but has no other variant.
                _ => object,
            };
        }
    }
}

/// Writes the text of a piece of this `kind`. A file or a pipe gets the exact bytes, so that a
/// client can run them. A terminal, or `--color always`, gets them escaped and with each token
/// coloured.
#[inline]
fn put_sql(out: &mut Output, session: &AnyDialect, kind: PieceKind, sql: &[u8]) {
    if !out.is_terminal && !out.has_colour {
        out.put(sql);
    } else if matches!(kind, PieceKind::Statement | PieceKind::Trivia) {
        for token in Lexer::new(session, sql) {
            put_multiline_token(out, session, Some(token.kind()), token.text(sql));
        }
    } else {
        // A terminator, a client command or `COPY` data is not tokenized, and gets no colour.
        put_multiline_token(out, session, None, sql);
    }
}

/// Writes a token as [`put_token`] does, but keeps its line breaks and tabs. CR LF becomes LF.
fn put_multiline_token(out: &mut Output, session: &AnyDialect, kind: Option<Kind>, text: &[u8]) {
    for segment in text.split_inclusive(|byte| matches!(byte, b'\n' | b'\t')) {
        let (content, separator) = match segment {
            [content @ .., b'\r', b'\n'] | [content @ .., b'\n'] => (content, "\n"),
            [content @ .., b'\t'] => (content, "\t"),
            content => (content, ""),
        };
        put_token(out, session, kind, content);
        out.put(separator);
    }
}
