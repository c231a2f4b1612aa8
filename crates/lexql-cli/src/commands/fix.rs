//! `lexql diff --fix` rewrites a script for another dialect, and reports what it cannot rewrite.
//!
//! From MySQL to SQLite, `SELECT "it\"s" # a note` becomes `SELECT 'it"s' -- a note`.

use lexql::AnyDialect;
use lexql::diff::{Fixer, Unfixed};
use lexql::script::{Piece, ScriptError};

use crate::args::DiffArgs;
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input};
use crate::session::DiffSetup;
use crate::text::put_decoded_lines;

pub(crate) fn run(console: &Console, args: &DiffArgs) -> Result<(), String> {
    let setup = DiffSetup::new(args)?;
    let inputs = Input::scripts(console, &args.read);
    if inputs.len() > 1 {
        let count = inputs.len();
        return Err(format!("--fix takes one script, but got {count}; run it once for each file"));
    }
    each_input(console, &inputs, |script| fix_script(script, &setup));
    Ok(())
}

/// Prints the rewritten script, a piece at a time.
fn fix_script(script: OpenScript<'_>, setup: &DiffSetup) -> Result<(), ScriptError> {
    let console = script.console;
    let mut fixer = Fixer::new(&setup.to);
    let checks = Checks { dialect_flag: "--from", ..Checks::EVERY_PIECE };
    let outcome = script.each_piece(&setup.from, checks, |piece, report| {
        // The first closure gets the new text in parts, and the second each span left unfixed.
        fixer.fix(
            piece,
            |fixed| put_sql(&mut console.out(), &setup.to, fixed),
            |unfixed| report_unfixed(report, piece, &unfixed),
        );
    });
    outcome.result
}

/// Writes SQL that is in the character set of `session`. A terminal gets it decoded and escaped,
/// and a file or a pipe gets the exact bytes.
#[inline]
fn put_sql(out: &mut Output, session: &AnyDialect, sql: &[u8]) {
    if out.is_terminal {
        put_decoded_lines(out, session, sql);
    } else {
        out.put(sql);
    }
}

fn report_unfixed(report: &mut Report<'_>, piece: &Piece<'_, AnyDialect>, unfixed: &Unfixed) {
    let obstacle = unfixed.obstacle();
    let code = format!("unfixed-{}", obstacle.code());
    let message = format_args!("not fixed: {obstacle}");
    report.add(Severity::Error, &code, piece, unfixed.span(), message);
}
