//! `lexql split` splits scripts into statements.
//!
//! `SELECT ';'; DO 1` has two. This module reads the scripts, applies `--table`, and reports what
//! the output leaves out. `printer` writes the statements, and `comments` collects the comments
//! above them.

mod comments;
mod printer;

use lexql::script::{Piece, PieceKind, ScriptError, TableFilter};
use lexql::{AnyDialect, Dialect};

use crate::args::SplitArgs;
use crate::console::{Console, Status};
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input_with_events};
use crate::session::Setup;
use comments::Comments;
use printer::{Mode, Printer};

/// What must be known across scripts.
enum Event {
    ScriptStarted,
    ScriptEnded {
        /// Whether the script left other modes or another character set than it started with. This
        /// is tracked only if the output is a script.
        has_changed_session: bool,
        /// Whether it had a statement about the table of `--table`.
        has_table: bool,
        /// Whether a client would take the next script for more of its last statement or data.
        is_left_open: bool,
    },
}

pub(crate) fn run(console: &Console, args: &SplitArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let mut is_session_changed = false;
    let mut is_table_found = false;
    // The name of the previous script, if it ended inside a statement or its data.
    let mut open_script = None;
    each_input_with_events(
        console,
        &Input::scripts(console, &args.read),
        |script, emit| split_script(script, &setup, args, emit),
        |input, event| match event {
            Event::ScriptStarted => {
                if let Some(previous) = open_script.take() {
                    report_swallowed(console, previous, input);
                }
                if is_session_changed {
                    warn_of_inherited_session(console, input);
                }
            }
            Event::ScriptEnded { has_changed_session, has_table, is_left_open } => {
                open_script = is_left_open.then(|| input.name.clone());
                is_session_changed |= has_changed_session;
                is_table_found |= has_table;
            }
        },
    );
    if let Some(table) = &args.table
        && !is_table_found
        && !console.has_failed()
        // If the reader of the output has left, the rest of the input was not searched.
        && !console.out().has_stopped()
    {
        console.raise_status(Status::ProblemInSql);
        let message = format!(
            "no statement is about a table `{table}`; `lexql tables` lists the tables of a script"
        );
        console.message(Severity::Error, message);
    }
    Ok(())
}

/// Reports that a client would read `input` as a part of the script called `previous`.
fn report_swallowed(console: &Console, previous: String, input: &Input<'_>) {
    console.raise_status(Status::ProblemInSql);
    let message = format!(
        "{previous} ends inside a statement or its data, so a client that runs this output takes \
         {} for more of that; split and run each file by itself",
        input.name
    );
    console.message(Severity::Error, message);
}

/// Warns that a client would not read `input` as lexql does. lexql starts each file in a new
/// session, but the output is one script, in which a `SET NAMES` of the previous file still holds.
fn warn_of_inherited_session(console: &Console, input: &Input<'_>) {
    let message = format!(
        "{} is read in a new session, but a client that runs this output keeps the modes and \
         character set that the previous file set; split and run each file by itself",
        input.name
    );
    console.message(Severity::Warning, message);
}

/// Splits one script, and prints its statements or their count.
fn split_script(
    script: OpenScript<'_>,
    setup: &Setup,
    args: &SplitArgs,
    emit: &mut dyn FnMut(Event),
) -> Result<(), ScriptError> {
    emit(Event::ScriptStarted);
    let mode = Mode::of(args);
    let is_one_of_several = script.input.label().is_some();
    let mut printer = Printer::new(script.console, script.input.label(), mode);
    let mut table_filter = args.table.as_deref().map(TableFilter::new);
    let mut comments = Comments::default();
    let mut last_session = setup.session.clone();
    let checks = Checks {
        checks_text: !args.no_check,
        // The script writer, the comments and the table filter also take the pieces between
        // statements.
        sees_every_piece: mode == Mode::Script || args.comments || table_filter.is_some(),
        ..Checks::EVERY_PIECE
    };

    let outcome = script.each_piece(setup, checks, |piece, report| {
        match &mut table_filter {
            Some(filter) => print_filtered(&mut printer, filter, piece, &mut comments, report),
            None => printer.print(piece, &mut comments),
        }
        if args.comments {
            comments.track(piece);
        }
        report_left_out(piece, mode, report);
        if !args.no_check {
            report.check_tokens(piece);
        }
        if mode == Mode::Script {
            last_session.clone_from(piece.session());
        }
    });

    if mode == Mode::Count && outcome.result.is_ok() {
        printer.print_count(args.format);
    }
    emit(Event::ScriptEnded {
        has_changed_session: last_session != setup.session,
        has_table: table_filter.is_some_and(|filter| filter.has_found()),
        // `finish` also prints what ends any pending `COPY` data. A lone script is left as it is,
        // because nothing follows it.
        is_left_open: is_one_of_several && !printer.finish(&last_session),
    });
    outcome.result
}

/// Gives `piece` to the filter of `--table`, and prints what the filter keeps. That may include
/// earlier pieces that it has held back, and `comments` do not belong to those.
#[inline]
fn print_filtered(
    printer: &mut Printer<'_>,
    filter: &mut TableFilter<AnyDialect>,
    piece: &Piece<'_, AnyDialect>,
    comments: &mut Comments,
    report: &mut Report<'_>,
) {
    let was_complete = filter.is_complete();
    filter.pass(piece, |kept| {
        if kept.span() == piece.span() {
            printer.print(kept, comments);
        } else {
            printer.print(kept, &mut Comments::default());
        }
    });
    // The filter stops being complete when it keeps a statement that may need a definition for
    // which it had no room. That happens at most once.
    if was_complete && !filter.is_complete() {
        let message = "this statement may need a definition that is left out, because --table \
            holds only 48 MiB of types, sequences and functions; load the dump's schema separately";
        report.add(Severity::Error, "left-out", piece, 0..0, message);
    }
}

/// Reports a piece that the output of this `mode` cannot hold.
#[inline]
fn report_left_out(piece: &Piece<'_, AnyDialect>, mode: Mode, report: &mut Report<'_>) {
    const CODE: &str = "left-out";
    let bytes = piece.bytes();
    match piece.kind() {
        PieceKind::Statement if mode == Mode::NulTerminated && piece.sent().contains(&0) => {
            let nul = bytes.iter().take_while(|&&byte| byte != 0).count();
            let message = "-z leaves out this statement, because its NUL byte would split it in \
                two; use --format jsonl instead";
            report.add(Severity::Error, CODE, piece, nul..nul + 1, message);
        }
        PieceKind::Data if mode == Mode::NulTerminated => {
            let message = "-z leaves out these lines of COPY data, which only a script can hold; \
                run without -z to keep them";
            report.add(Severity::Error, CODE, piece, 0..0, message);
        }
        PieceKind::Command => {
            // A script keeps the commands that later statements depend on, such as `\connect shop`.
            let is_kept = mode == Mode::Script && piece.is_needed_command();
            // `DELIMITER` needs no note, because the output has terminators of its own.
            if !is_kept && !piece.session().usage().diff().sets_terminator(bytes) {
                let message = "this is a client command, not an SQL statement, so it is left out";
                report.add(Severity::Note, CODE, piece, 0..bytes.len(), message);
            }
        }
        _ => {}
    }
}
