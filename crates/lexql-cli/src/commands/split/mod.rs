//! `lexql split`

mod comments;

use lexql::guard::verb;
use lexql::script::client::Setting;
use lexql::script::{Piece, PieceKind, ScriptDialect, ScriptError, ScriptWriter, TableFilter};
use lexql::{AnyDialect, Lexer};

use crate::args::{Format, SplitArgs};
use crate::console::{Console, Status};
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::json;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{Job, each_input};
use crate::session::Setup;
use crate::text::{escaped, put_token};
use comments::Comments;

/// What must be known across files.
enum News {
    Start,
    End { session: AnyDialect, has_table: bool },
}

pub(crate) fn run(console: &Console, args: &SplitArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let (mut has_changed, mut has_found) = (false, false);
    let merge = |input: &Input<'_>, news| match news {
        News::Start if has_changed && args.writes_script() => {
            let name = &input.name;
            console.say(Severity::Warning, format_args!("{name} is read in a new session, but a client that runs this output keeps the modes and character set that the file before it set"));
        }
        News::Start => {}
        News::End { session, has_table } => {
            (has_changed, has_found) = (session != setup.session, has_found | has_table)
        }
    };
    let inputs = Input::all(console, &args.read);
    each_input(console, &inputs, |job, tell| split(job, tell, (args, &setup)), merge);
    if let Some(table) = args.table.as_ref().filter(|_| !has_found && !console.has_failed()) {
        console.raise(Status::Found);
        console.say(Severity::Error, format_args!("no statement is about a table `{table}`"));
    }
    Ok(())
}

fn split(
    job: Job<'_>,
    tell: &mut dyn FnMut(News),
    (args, setup): (&SplitArgs, &Setup),
) -> Result<(), ScriptError> {
    tell(News::Start);
    let (console, file, is_runnable) = (job.console, job.input.label(), args.writes_script());
    let mut printer = Printer { args, file, writer: ScriptWriter::new(), count: 0, settings: None };
    let (mut filter, mut comments) =
        (args.table.as_deref().map(TableFilter::new), Comments::default());
    let mut session = setup.session.clone();
    let sees_every_piece = is_runnable || args.comments || filter.is_some();
    let checks = Checks { checks_text: !args.no_check, sees_every_piece, ..Checks::BESIDE };
    let outcome = job.each_piece(setup, checks, |piece, report| {
        let mut print = |kept: &Piece<'_, AnyDialect>| {
            // The filter may have held it back from earlier.
            let comments =
                if kept.span() == piece.span() { &mut comments } else { &mut Comments::default() };
            printer.print(&mut console.out(), kept, comments);
        };
        match &mut filter {
            Some(filter) => filter.pass(piece, print),
            None if args.count => printer.count += u64::from(piece.is_statement()),
            None => print(piece),
        }
        if args.comments {
            comments.take_in(piece);
        }
        report_left_out(piece, report, args, is_runnable);
        if !args.no_check {
            report.tokens(piece);
        }
        if is_runnable {
            session.clone_from(piece.session());
        }
    });
    if args.count && outcome.result.is_ok() {
        printer.put_count(&mut console.out());
    }
    tell(News::End { session, has_table: filter.is_some_and(|filter| filter.has_found()) });
    outcome.result
}

fn report_left_out(
    piece: &Piece<'_, AnyDialect>,
    report: &mut Report<'_>,
    args: &SplitArgs,
    is_runnable: bool,
) {
    let bytes = piece.bytes();
    match piece.kind() {
        PieceKind::Statement if args.null && piece.sent().contains(&0) => {
            let nul = bytes.iter().take_while(|&&byte| byte != 0).count();
            let message = "-z leaves out this statement, because its NUL byte would cut it in two";
            report.add(Severity::Error, "left-out", piece, nul..nul + 1, message);
        }
        PieceKind::Data if args.null => {
            report.add(
                Severity::Error,
                "left-out",
                piece,
                0..0,
                "-z leaves out lines of data, which only a script can hold",
            );
        }
        // The output has terminators of its own.
        PieceKind::Command
            if is_runnable && piece.is_needed_command()
                || matches!(bytes, [b'd' | b'D', ..] | [b'\\', b'd', ..]) => {}
        PieceKind::Command => {
            let message = "this is a command of the client, and no statement; it is left out";
            report.add(Severity::Note, "left-out", piece, 0..bytes.len(), message);
        }
        _ => {}
    }
}

type Settings = Vec<(&'static str, Setting)>;

struct Printer<'a> {
    args: &'a SplitArgs,
    file: Option<&'a str>,
    writer: ScriptWriter,
    count: u64,
    /// Those of the last session, which seldom changes.
    settings: Option<(AnyDialect, Settings)>,
}

impl Printer<'_> {
    fn print(&mut self, out: &mut Output, piece: &Piece<'_, AnyDialect>, comments: &mut Comments) {
        let SplitArgs { count, null, format, .. } = *self.args;
        match piece.is_statement() {
            true if count => self.count += 1,
            true if format == Format::Jsonl => self.put_json(out, piece, comments),
            true if null && !piece.sent().contains(&0) => {
                put_text(out, piece.session(), PieceKind::Trivia, &self.heading(piece, comments));
                put_text(out, piece.session(), PieceKind::Statement, piece.sent());
                out.put("\0");
            }
            _ if count || null || format == Format::Jsonl => {}
            is_statement => {
                let heading = if is_statement { self.heading(piece, comments) } else { Vec::new() };
                if is_statement && out.is_terminal && std::mem::replace(&mut self.count, 1) > 0 {
                    out.put("\n");
                }
                self.writer.write(piece, &heading, |kind, bytes| {
                    put_text(out, piece.session(), kind, bytes)
                });
            }
        }
    }

    fn heading(&self, statement: &Piece<'_, AnyDialect>, comments: &mut Comments) -> Vec<u8> {
        // A block comment, so that `xargs` passes nothing that looks like an option.
        let name = self.file.map(|file| escaped(file).replace("*/", "* /").replace("/*", "/ *"));
        let place = name.map(|name| format!("/* {name}:{} */\n", statement.line()));
        [place.unwrap_or_default().as_bytes(), comments.lines()].concat()
    }

    fn put_count(&self, out: &mut Output) {
        match (self.args.format, self.file) {
            (Format::Jsonl, _) => {
                json::row(out, self.file, |object| _ = object.number("count", self.count))
            }
            (Format::Text, Some(file)) => writeln!(out, "{}\t{}", self.count, escaped(file)),
            (Format::Text, None) => writeln!(out, "{}", self.count),
        }
    }

    fn put_json(
        &mut self,
        out: &mut Output,
        statement: &Piece<'_, AnyDialect>,
        comments: &Comments,
    ) {
        let (session, span, above) =
            (statement.session(), statement.span(), &comments.adjoining[..]);
        self.settings.take_if(|(last, _)| last != session);
        let (_, settings) = self
            .settings
            .get_or_insert_with(|| (session.clone(), session.clone().client().settings()));
        json::row(out, self.file, |object| {
            object.number("start", span.start - above.len() as u64).number("end", span.end);
            if above.is_empty() {
                object.number("line", statement.line()).text(
                    ["text", "text_hex"],
                    session,
                    statement.bytes(),
                );
            } else {
                object.number("line", comments.line).text(
                    ["text", "text_hex"],
                    session,
                    &[above, statement.bytes()].concat(),
                );
            }
            object.string_or_null("verb", verb(session, statement.sent()));
            if !statement.asides().is_empty() {
                object.text(["sent", "sent_hex"], session, statement.sent());
            }
            for (key, setting) in settings {
                match setting {
                    Setting::Name(name) => object.string(key, name),
                    Setting::Names(names) => object.strings(key, names.iter().copied()),
                    _ => object,
                };
            }
        });
    }
}

/// A person gets colour and escapes. A program gets the bytes.
#[inline]
fn put_text(out: &mut Output, session: &AnyDialect, kind: PieceKind, bytes: &[u8]) {
    if !out.is_terminal && !out.has_colour {
        return out.put(bytes);
    }
    let mut put = |kind, text: &[u8]| {
        for cell in text.split_inclusive(|byte| matches!(byte, b'\n' | b'\t')) {
            let (cell, end) = match cell {
                [cell @ .., b'\r', b'\n'] | [cell @ .., b'\n'] => (cell, "\n"),
                [cell @ .., b'\t'] => (cell, "\t"),
                cell => (cell, ""),
            };
            put_token(out, session, kind, cell);
            out.put(end);
        }
    };
    match kind {
        PieceKind::Statement | PieceKind::Trivia => {
            Lexer::new(session, bytes).for_each(|token| put(Some(token.kind()), token.text(bytes)))
        }
        _ => put(None, bytes),
    }
}
