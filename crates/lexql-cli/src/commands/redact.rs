//! `lexql redact` prints each statement without its literals and comments.
//!
//! `SELECT * FROM t WHERE pin = '4111'` becomes `SELECT * FROM t WHERE pin = ?;`.

use lexql::guard::redact;
use lexql::script::{Piece, ScriptError};
use lexql::{AnyDialect, Dialect};

use crate::args::{Format, RedactArgs};
use crate::console::Console;
use crate::input::Input;
use crate::json::{self, TextKeys};
use crate::listing::Policy;
use crate::output::Output;
use crate::report::Checks;
use crate::run::{OpenScript, each_input};
use crate::session::Setup;
use crate::text::put_lines;

pub(crate) fn run(console: &Console, args: &RedactArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let inputs = Input::scripts(console, &args.read);
    each_input(console, &inputs, |script| redact_script(script, &setup, args.format));
    Ok(())
}

/// Prints the statements of a script, redacted. Its other pieces, such as client commands and
/// `COPY` data, may hold secrets too, and are left out.
fn redact_script(script: OpenScript<'_>, setup: &Setup, format: Format) -> Result<(), ScriptError> {
    let console = script.console;
    let file = script.input.label();
    let checks = Checks { policy: Policy::StderrRedacted, ..Checks::STATEMENTS };
    let mut redacted = Vec::new();
    let outcome = script.each_piece(setup, checks, |piece, report| {
        if piece.is_statement() {
            redact(piece.session(), piece.sent(), &mut redacted);
            match format {
                Format::Jsonl => print_json(&mut console.out(), file, piece, &redacted),
                Format::Text => print_text(&mut console.out(), piece.session(), &redacted),
            }
        }
        report.check_tokens(piece);
    });
    outcome.result
}

/// Prints the `redacted` text, with the position of the original `statement`.
#[inline]
fn print_json(
    out: &mut Output,
    file: Option<&str>,
    statement: &Piece<'_, AnyDialect>,
    redacted: &[u8],
) {
    let span = statement.span();
    json::put_record(out, file, |object| {
        object.number("start", span.start).number("end", span.end);
        object.number("line", statement.line());
        object.sql_text(TextKeys::TEXT, statement.session(), redacted);
    });
}

/// Prints the `redacted` text with one `;` after it. With `--raw` it may have had its own.
#[inline]
fn print_text(out: &mut Output, session: &AnyDialect, redacted: &[u8]) {
    let text = session.decode_lossy(redacted);
    put_lines(out, text.trim_end().trim_end_matches(';'));
    out.put(";\n");
}
