//! `lexql diff` shows where two dialects read a script differently.
//!
//! In `SELECT a || b`, for example, the `||` means OR in MySQL and joins strings in SQLite.
//!
//! The `jsonl` format has every difference, and each script prints its own. The text format shows
//! only the first few of each pattern across all scripts, so each script sends its candidates and
//! its counts to one `TextReport`, which ends with a summary.

mod jsonl;
mod repeats;
mod text_report;

use std::collections::BTreeMap;

use lexql::AnyDialect;
use lexql::diff::{Class, Diff, Gist};
use lexql::script::{Piece, ScriptError};

use crate::args::{DiffArgs, Format};
use crate::console::{Console, Status};
use crate::input::Input;
use crate::listing::Policy;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input_with_events};
use crate::session::{DiffSetup, Setup};
use repeats::{Pattern, Repeats};
use text_report::{Event, MAX_TOKENS, TextReport};

pub(crate) fn run(console: &Console, args: &DiffArgs) -> Result<(), String> {
    let setup = DiffSetup::new(args)?;
    let mut text_report = TextReport::new(args);
    each_input_with_events(
        console,
        &Input::scripts(console, &args.read),
        |script, emit| diff_script(script, &setup, args, emit),
        |input, event| text_report.add(&mut console.out(), &input.name, event),
    );
    if args.format == Format::Text && !console.is_quiet {
        text_report.print_summary(console);
    }
    Ok(())
}

/// Compares the two readings of one script. It prints each difference as JSON, or else emits those
/// that the text report may show. At the end it emits the counts.
fn diff_script(
    OpenScript { console, input, reader }: OpenScript<'_>,
    setup: &DiffSetup,
    args: &DiffArgs,
    emit: &mut dyn FnMut(Event),
) -> Result<(), ScriptError> {
    let Setup { session: from, options } = &setup.from;
    let mut diff = Diff::with_options(from, &setup.to, reader, options.clone());
    if args.format == Format::Text {
        // The text report shows only the first few tokens of each side, so no more are kept.
        diff = diff.listing(MAX_TOKENS);
    }
    // Only a difference decides the exit status, so the checks give only warnings.
    let checks =
        Checks { policy: Policy::StderrAsWarnings, dialect_flag: "--from", ..Checks::EVERY_PIECE };
    let mut report = Report::new(console, &input.name, from, options, checks);
    let mut check_piece = |piece: &Piece<'_, AnyDialect>| {
        report.start_piece(piece);
        report.end_piece(piece);
    };

    let mut filter = Filter::new(args);
    let result = loop {
        // This passes each piece of the `from` side to `check_piece` as it reads on, and skips the
        // differences that the filter does not want.
        let difference = match diff.next_wanted(&mut check_piece, |gist| filter.wants(gist)) {
            Some(Ok(difference)) => difference,
            Some(Err(error)) => break Err(error),
            None => break Ok(()),
        };
        // `wants` has left the pattern of this difference there, unless the format is JSON.
        match filter.last_shown.take() {
            Some(pattern) => emit(Event::Difference { pattern, difference: difference.into() }),
            None => jsonl::print(&mut console.out(), input.label(), &difference),
        }
    };

    if filter.class_counts.keys().any(|class| class.changes_meaning()) {
        console.raise_status(Status::ProblemInSql);
    }
    emit(Event::Counts { by_class: filter.class_counts, by_pattern: filter.repeats });
    report.finish(result.as_ref().err());
    result
}

/// Counts the differences of one script, and chooses those to print. It sees only the gist of each,
/// so that no time is spent on describing one that is only counted.
struct Filter<'a> {
    args: &'a DiffArgs,
    class_counts: BTreeMap<Class, u64>,
    repeats: Repeats,
    /// The pattern of the difference that was last chosen for the text format.
    last_shown: Option<Pattern>,
}

impl<'a> Filter<'a> {
    fn new(args: &'a DiffArgs) -> Self {
        Self { args, class_counts: BTreeMap::new(), repeats: Repeats::default(), last_shown: None }
    }

    /// Counts a difference unless its class is ignored, and returns whether it is to be printed.
    #[inline]
    fn wants(&mut self, gist: Gist<'_>) -> bool {
        if self.args.ignore.contains(&gist.class) {
            return false;
        }
        *self.class_counts.entry(gist.class).or_default() += 1;
        if self.args.format == Format::Jsonl {
            return true;
        }
        // Without `--all`, a difference that keeps the meaning appears only in the summary.
        if !self.args.all && !gist.class.changes_meaning() {
            return false;
        }
        let pattern = Pattern::of(gist);
        let is_shown = self.repeats.add(pattern) <= repeats::MAX_SHOWN;
        if is_shown {
            self.last_shown = Some(pattern);
        }
        is_shown
    }
}
