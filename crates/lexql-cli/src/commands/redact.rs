//! `lexql redact`

use lexql::guard::redact;
use lexql::{Batch, Dialect};

use crate::args::{Format, RedactArgs};
use crate::console::Console;
use crate::input::Input;
use crate::report::Policy;
use crate::run::{Checks, Job, each_input};
use crate::session::Setup;
use crate::text::put_lines;
use crate::{json, lint};

pub(crate) fn run(console: &Console, args: &RedactArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let checks = Checks { policy: Policy::Discreet, ..Checks::OF_STATEMENTS };
    let read = |job: Job<'_>, _: &mut dyn FnMut(())| {
        let (console, file, mut batch, mut redacted) =
            (job.console, job.input.label(), Batch::new(), Vec::new());
        let each = job.each_piece(&setup, checks, |piece, report| {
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
            lint::check_tokens(piece, report, &mut batch);
        });
        each.1
    };
    each_input(console, &Input::all(console, &args.read), read, |_, ()| {});
    Ok(())
}
