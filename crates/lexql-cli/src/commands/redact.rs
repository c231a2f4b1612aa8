//! `lexql redact`

use lexql::Dialect;
use lexql::guard::redact;

use crate::args::{Format, RedactArgs};
use crate::console::Console;
use crate::input::Input;
use crate::json;
use crate::listing::Policy;
use crate::report::Checks;
use crate::run::{Job, each_input};
use crate::session::Setup;
use crate::text::put_lines;

pub(crate) fn run(console: &Console, args: &RedactArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let checks = Checks { policy: Policy::Discreet, ..Checks::OF_STATEMENTS };
    let read = |job: Job<'_>, _: &mut dyn FnMut(())| {
        let console = job.console;
        let file = job.input.label();
        let mut redacted = Vec::new();
        let outcome = job.each_piece(&setup, checks, |piece, report| {
            if piece.is_statement() {
                let (session, span, out) = (piece.session(), piece.span(), &mut *console.out());
                redact(session, piece.sent(), &mut redacted);
                if args.format == Format::Jsonl {
                    json::row(out, file, |object| {
                        object
                            .number("start", span.start)
                            .number("end", span.end)
                            .number("line", piece.line());
                        object.text(["text", "text_hex"], session, &redacted);
                    });
                } else {
                    put_lines(
                        out,
                        session.decode_lossy(&redacted).trim_end().trim_end_matches(';'),
                    );
                    out.put(";\n");
                }
            }
            report.tokens(piece);
        });
        outcome.result
    };
    each_input(console, &Input::all(console, &args.read), read, |_, ()| {});
    Ok(())
}
