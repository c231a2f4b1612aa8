//! `lexql check`

use std::fmt::Display;
use std::ops::Range;

use lexql::guard::{ReadOnly, Reason};
use lexql::script::{Aside, Piece, PieceKind};
use lexql::{AnyDialect, Batch};

use crate::args::{CheckArgs, CheckFormat};
use crate::console::{Console, Status};
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::lint;
use crate::report::{Policy, Report};
use crate::run::{Checks, each_input};
use crate::session::Setup;
use crate::text::counted;

pub(crate) fn run(console: &Console, args: &CheckArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let policy = Policy::Check { format: args.format, is_strict: args.strict };
    let allowed = args.allow_function.iter();
    let guard =
        args.read_only.then(|| allowed.fold(ReadOnly::new(), ReadOnly::with_allowed_function));
    let mut sums = [0; 4];
    each_input(
        console,
        &Input::all(console, &args.read),
        |job, tell| {
            let (console, name, mut batch, mut statements) =
                (job.console, &job.input.name, Batch::new(), 0);
            let checks = Checks { policy, ..Checks::OF_STATEMENTS };
            let ([errors, warnings, _], result) =
                job.each_piece(&setup, checks, |piece, report| {
                    statements += u64::from(piece.is_statement());
                    lint::check_tokens(piece, report, &mut batch);
                    if let Some(guard) = &guard {
                        check_read_only(guard, piece, report);
                    }
                });
            let lacks_query = guard.is_some() && args.read.raw && statements == 0 && result.is_ok();
            if lacks_query {
                console.raise(Status::Found);
                console
                    .say(Severity::Error, format_args!("{name}: not read-only: there is no query"));
            }
            tell([result.is_ok().into(), statements, errors + u64::from(lacks_query), warnings]);
            result
        },
        |_, counts: [u64; 4]| sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count),
    );
    let [files, statements, errors, warnings] = sums;
    let [files, statements, errors, warnings] =
        [(files, "file"), (statements, "statement"), (errors, "error"), (warnings, "warning")]
            .map(|(count, noun)| counted(count, noun, &format!("{noun}s")));
    let unread = if console.has_failed() { "; not all could be read" } else { "" };
    let summary = format!("{errors} and {warnings} in {statements} of {files}{unread}\n");
    match args.format {
        _ if console.is_quiet => {}
        CheckFormat::Jsonl => console.out().diagnostic(&summary),
        _ => console.out().put(summary),
    }
    Ok(())
}

fn check_read_only(guard: &ReadOnly, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let mut refuse = |code: &str, span: Range<usize>, why: &dyn Display| {
        report.add(
            (Severity::Error, format!("read-only-{code}")),
            piece,
            span,
            format_args!("not read-only: {why}"),
        );
    };
    // Of other terminators, `\gexec` runs the result and `\g file` writes it.
    let is_plain = matches!(
        (piece.kind(), piece.bytes()),
        (PieceKind::Terminator, b";") | (PieceKind::Statement | PieceKind::Trivia, _)
    );
    let commands =
        piece.asides().iter().map(Aside::span).chain((!is_plain).then_some(0..piece.bytes().len()));
    commands.for_each(|span| refuse("command", span, &"this is for the client, and no query"));
    let refusal = match piece.kind() {
        PieceKind::Statement => guard.check(piece.session(), piece.sent()).err(),
        // A version comment that this server skips stands outside any statement.
        PieceKind::Trivia => guard
            .check(piece.session(), piece.sent())
            .err()
            .filter(|refusal| matches!(refusal.reason(), Reason::HiddenCode | Reason::FlawedToken)),
        _ => None,
    };
    if let Some(refusal) = refusal {
        let advice = if refusal.reason() == Reason::Function {
            "; --allow-function lets one through"
        } else {
            ""
        };
        refuse(
            refusal.reason().code(),
            piece.span_of_sent(refusal.span()),
            &format_args!("{}{advice}", refusal.reason()),
        );
    }
}
