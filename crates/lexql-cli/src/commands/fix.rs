//! `lexql diff --fix`

use lexql::Dialect;
use lexql::diff::Fixer;

use crate::args::DiffArgs;
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::report::Checks;
use crate::run::{Job, each_input};
use crate::session::{Setup, configure};
use crate::text::put_lines;

pub(crate) fn run(console: &Console, args: &DiffArgs) -> Result<(), String> {
    let ([session, to], options) = configure([&args.from, &args.to], &args.read)?;
    let (setup, inputs) = (Setup { session, options }, Input::all(console, &args.read));
    if inputs.len() > 1 {
        return Err(format!(
            "--fix writes one script, and was given {}; run it on each",
            inputs.len()
        ));
    }
    let read = |job: Job<'_>, _: &mut dyn FnMut(())| {
        let (console, mut fixer) = (job.console, Fixer::new(&to));
        let outcome = job.each_piece(
            &setup,
            Checks { dialect_flag: "--from", ..Checks::BESIDE },
            |piece, report| {
                let put = |bytes: &[u8]| {
                    let out = &mut console.out();
                    if out.is_terminal {
                        put_lines(out, &to.decode_lossy(bytes))
                    } else {
                        out.put(bytes)
                    }
                };
                fixer.fix(piece, put, |left| {
                    let code = format!("unfixed-{}", left.obstacle().code());
                    report.add(
                        Severity::Error,
                        &code,
                        piece,
                        left.span(),
                        format_args!("not mended: {}", left.obstacle()),
                    );
                });
            },
        );
        outcome.result
    };
    each_input(console, &inputs, read, |_, ()| {});
    Ok(())
}
