//! `lexql redact` prints each statement without its literals and comments.
//!
//! `SELECT * FROM t WHERE pin = '4111'` becomes `SELECT * FROM t WHERE pin = ?;`.

use lexql::guard::{InputKind, RedactedStatement, ScriptRedactor, WrongInput};
use lexql::script::{ScriptError, ScriptReader};

use crate::args::{Format, RedactArgs};
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::json::{self, TextKeys};
use crate::listing::Policy;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input};
use crate::session::Setup;
use crate::text::put_decoded_lines;

const INSIDE_OUT: &str = "a quote may be missing or unescaped there, so the rest of the script is \
    left out; correct the quote, or put a space between the string and the word after it";

pub(crate) fn run(console: &Console, args: &RedactArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let inputs = Input::scripts(console, &args.read);
    each_input(console, &inputs, |script| redact_script(script, &setup, args.format));
    Ok(())
}

/// Prints the statements of a script, redacted. It stops reading at input that is refused.
fn redact_script(script: OpenScript<'_>, setup: &Setup, format: Format) -> Result<(), ScriptError> {
    let OpenScript { console, input, reader } = script;
    let Setup { session, options } = setup;
    let checks = Checks { policy: Policy::StderrRedacted, ..Checks::STATEMENTS };
    let mut report = Report::new(console, &input.name, session, options, checks);
    let mut pieces = ScriptReader::with_options(session, reader, options.clone());
    let mut redactor = ScriptRedactor::new(session);
    let print = |statement: &RedactedStatement| match format {
        Format::Jsonl => print_json(&mut console.out(), input.label(), statement),
        Format::Text => print_text(&mut console.out(), statement),
    };
    let result = loop {
        let piece = match pieces.next_notable(checks.sees_every_piece) {
            Ok(Some(piece)) => piece,
            Ok(None) => break Ok(()),
            Err(error) => break Err(error),
        };
        // The redactor holds back the first statements, until it has seen no sign of a log or of
        // another dialect. It returns a span if a missing or unescaped quote may have turned
        // strings into code, as in `'O'Brien'`, and prints no later statement.
        let inside_out = match redactor.push(&piece, print) {
            Ok(inside_out) => inside_out,
            Err(wrong_input) => {
                // This makes the run fail. `finish` is skipped on purpose, because the statements
                // that are held back may have been misread, and so may still hold secrets.
                refuse(console, &input.name, wrong_input);
                return Ok(());
            }
        };
        report.start_piece(&piece);
        if let Some(span) = inside_out {
            report.add(Severity::Error, "inside-out-quotes", &piece, span, INSIDE_OUT);
            // This policy prints only the code of a diagnostic, so the advice needs a note.
            console.message(Severity::Note, INSIDE_OUT);
        }
        report.check_tokens(&piece);
        report.end_piece(&piece);
    };
    redactor.finish(print);
    report.finish(result.as_ref().err());
    result
}

/// Says why the input cannot be redacted, and what to do instead.
fn refuse(console: &Console, file: &str, WrongInput { line, kind }: WrongInput) {
    let advice = match kind {
        InputKind::Log => "`lexql log` ranks the queries of a MySQL log without their data".into(),
        InputKind::Dialect(name) => format!("pass -d {name}"),
        InputKind::OtherEscapes => "pass the dialect and mode that it was written for to -d".into(),
        InputKind::CopyRows => "read the script as psql does, with -d postgresql".into(),
    };
    console.fail(format_args!("{file}:{line}: {kind}; {advice}"));
}

/// Prints the redacted text, with the position of the original statement.
#[inline]
fn print_json(out: &mut Output, file: Option<&str>, statement: &RedactedStatement) {
    let RedactedStatement { session, span, line, text } = statement;
    json::put_record(out, file, |object| {
        object.number("start", span.start).number("end", span.end);
        object.number("line", *line);
        object.sql_text(TextKeys::TEXT, session, text);
    });
}

/// Prints the redacted text with one `;` after it. With `--raw` it may have had its own.
#[inline]
fn print_text(out: &mut Output, statement: &RedactedStatement) {
    let mut text = statement.text.trim_ascii_end();
    while let Some(shorter) = text.strip_suffix(b";") {
        text = shorter;
    }
    put_decoded_lines(out, &statement.session, text);
    out.put(";\n");
}
