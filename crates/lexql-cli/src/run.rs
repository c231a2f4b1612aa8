//! The loops over the inputs, and over the pieces of each.

use std::io::{self, ErrorKind, IsTerminal};
use std::sync::Arc;

use lexql::AnyDialect;
use lexql::script::{Piece, ScriptError, ScriptReader};

use crate::console::Console;
use crate::input::{Input, Watched};
use crate::lint::Lints;
use crate::parallel;
use crate::progress::Progress;
use crate::report::{Policy, Report};
use crate::session::Setup;

/// One input that is open, and the console for what is written of it.
pub(crate) struct Job<'a> {
    pub(crate) console: &'a Console,
    pub(crate) input: &'a Input<'a>,
    pub(crate) source: Watched<'a>,
}

/// Calls `read` on each input, maybe on several at once. One that fails does not stop the others.
/// What must be known across inputs, `read` tells to `merge`, which hears it in their order.
pub(crate) fn each_input<T: Send + 'static>(
    console: &Console,
    inputs: &[Input<'_>],
    read: impl Fn(Job<'_>, &mut dyn FnMut(T)) -> Result<(), ScriptError> + Sync,
    mut merge: impl FnMut(&Input<'_>, T),
) {
    let read = |console: &Console, input: &Input<'_>, tell: &mut dyn FnMut(T)| {
        let source = input.open(console).map_err(ScriptError::from);
        let result = source.and_then(|source| read(Job { console, input, source }, tell));
        if let Some(error) = result.err().filter(|_| console.out().error().is_none()) {
            console.fail(format_args!("{}: {error}{}", input.name, advice(input, &error)));
        }
    };
    show_progress(console, inputs);
    match parallel::threads_for(inputs) {
        1 => {
            for input in inputs.iter().take_while(|_| console.out().error().is_none()) {
                read(console, input, &mut |news| merge(input, news));
            }
        }
        threads => parallel::each_input(console, (inputs, threads), read, merge),
    }
    console.out().progress = None;
}

pub(crate) fn show_progress(console: &Console, inputs: &[Input<'_>]) {
    let total: Option<u64> = inputs.iter().map(|input| input.len).sum();
    let total = total.filter(|_| !console.is_quiet && io::stderr().is_terminal());
    console.out().progress = total.map(|total| Arc::new(Progress::new(total)));
}

fn advice(input: &Input<'_>, error: &ScriptError) -> &'static str {
    match error {
        ScriptError::TooLong { .. } => "; --max-statement changes that",
        ScriptError::Io(error)
            if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
                && input.looks_like_sql() =>
        {
            "; to read this text as SQL, put -e before it"
        }
        _ => "",
    }
}

/// How the pieces of a script are looked at.
#[derive(Clone, Copy)]
pub(crate) struct Checks {
    pub(crate) policy: Policy,
    pub(crate) has_lints: bool,
    /// The option that chose the dialect.
    pub(crate) option: &'static str,
    /// A plain `;` and the line ends after it are visited too.
    pub(crate) sees_every_piece: bool,
}

impl Checks {
    /// For a command whose diagnostics stand beside its results.
    pub(crate) const BESIDE: Self =
        Self { policy: Policy::Beside, has_lints: true, option: "-d", sees_every_piece: true };
    /// Likewise, if it has no use for terminators.
    pub(crate) const OF_STATEMENTS: Self = Self { sees_every_piece: false, ..Self::BESIDE };
}

impl Job<'_> {
    /// Calls `visit` on each piece, and then reports its notices. Returns the count of each
    /// severity, and why reading stopped early.
    pub(crate) fn each_piece(
        self,
        Setup { session, options }: &Setup,
        checks: Checks,
        mut visit: impl FnMut(&Piece<'_, AnyDialect>, &mut Report<'_>),
    ) -> ([u64; 3], Result<(), ScriptError>) {
        let mut report = Report::new(self.console, &self.input.name, checks.policy);
        let mut lints = checks.has_lints.then(|| Lints::new(session, checks.option));
        let mut reader = ScriptReader::with_options(session, self.source, options.clone());
        let result = loop {
            match reader.next_notable(checks.sees_every_piece) {
                Ok(Some(ref piece)) => {
                    report.start_piece(piece);
                    // A file of the wrong kind is said first, because it explains what follows.
                    if let Some(lints) = &mut lints {
                        lints.check(piece, &mut report);
                    }
                    visit(piece, &mut report);
                    report.end_piece(piece);
                }
                end => break end.map(drop),
            }
        };
        if let Some(lints) = lints {
            lints.finish(&mut report);
        }
        (report.finish(), result)
    }
}
