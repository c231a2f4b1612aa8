//! `lexql log` ranks the queries of MySQL's and MariaDB's logs.
//!
//! The library reads the logs, groups the queries by digest, and sorts the groups. This module
//! passes it the options and prints its warnings, and `table` or `jsonl` prints the ranking.

mod figures;
mod jsonl;
mod table;

use lexql::log::{GroupKind, Note, RankEvent, RankOptions, Ranking, SortBy, foreign_digests, rank};

use crate::args::{Format, LogArgs, LogSort};
use crate::console::{Console, Status};
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::run::{end_progress, start_progress};
use crate::text::counted;

/// This many truncated entries get a warning of their own, and so do this many lexical errors.
const MAX_WARNINGS: u64 = 3;

pub(crate) fn run(console: &Console, args: &LogArgs) -> Result<(), String> {
    let options = rank_options(args)?;
    // A note on the arguments comes before any warning about the folders that they name.
    let first_note = args.dialect.as_ref().and_then(|dialect| foreign_digests(&dialect.session));
    if let Some(note) = &first_note {
        console.message(Severity::Note, note);
    }
    let inputs = Input::logs(console, &args.files);
    let mut messages =
        Messages { console, inputs: &inputs, first_note, truncated_entries: 0, lexical_errors: 0 };

    start_progress(console, &inputs);
    let logs = inputs.iter().map(|input| input.open(console));
    let ranking = rank(logs, &options, |event| messages.print(event));
    end_progress(console);
    messages.print_totals(&ranking);
    // A gap is a truncated entry with more of the log after it. A truncated last entry is no
    // failure, because the server may still be writing it.
    if ranking.has_gap() {
        console.raise_status(Status::ProblemInSql);
    }

    match args.format {
        Format::Jsonl => jsonl::print(&mut console.out(), ranking.groups(), args.top),
        // "0 queries" would be misleading about a log that could not be read.
        Format::Text if ranking.groups().is_empty() && console.has_failed() => {}
        Format::Text => table::print(&mut console.out(), &ranking, args),
    }
    Ok(())
}

/// Says that only `kept_groups` fitted the limit, and that `merged_queries` belong to none of them.
pub(super) fn overflow_warning(kept_groups: usize, merged_queries: u64) -> String {
    format!(
        "there are over {kept_groups} groups, so the later ones are added up as one, with {}; \
         raise the limit with --max-groups",
        counted(merged_queries, "query", "queries")
    )
}

/// Translates the arguments for the library. It fails if the dialect is not MySQL or MariaDB.
fn rank_options(args: &LogArgs) -> Result<RankOptions, String> {
    let sort_by = match args.sort {
        LogSort::Time => SortBy::TotalTime,
        LogSort::Count => SortBy::Count,
        LogSort::Mean => SortBy::MeanTime,
        LogSort::P95 => SortBy::P95Time,
        LogSort::Max => SortBy::MaxTime,
        LogSort::Rows => SortBy::RowsExamined,
    };
    let options = RankOptions::new()
        .with_sort_by(sort_by)
        .with_samples(args.samples)
        .with_max_groups(args.max_groups)
        .with_max_digest_length(args.max_digest_length);
    let Some(dialect) = &args.dialect else { return Ok(options) };
    options.with_dialect(dialect.session.clone()).map_err(|_| {
        format!(
            "cannot read the logs of {}; pass a version of mysql or mariadb to -d",
            dialect.name
        )
    })
}

/// Writes the events of a ranking to standard error.
struct Messages<'a> {
    console: &'a Console,
    inputs: &'a [Input<'a>],
    /// A note that has been printed already.
    first_note: Option<Note>,
    truncated_entries: u64,
    lexical_errors: u64,
}

impl Messages<'_> {
    /// Prints an event as it happens, unless enough of its kind have been printed.
    fn print(&mut self, event: RankEvent) {
        match event {
            RankEvent::Failed { log, error, .. } => {
                self.console.fail(format_args!("{}: {error}", self.inputs[log].name));
            }
            RankEvent::CutEntry { log, line, .. } => {
                self.truncated_entries += 1;
                if self.truncated_entries <= MAX_WARNINGS {
                    let file = &self.inputs[log].name;
                    self.warn(format!("{file}:{line}: this entry is truncated, so it is left out"));
                }
            }
            RankEvent::LexicalError { log, line, fault, .. } => {
                self.console.raise_status(Status::ProblemInSql);
                self.lexical_errors += 1;
                if self.lexical_errors <= MAX_WARNINGS {
                    let file = &self.inputs[log].name;
                    let problem = "this query has a lexical error, so it has no digest";
                    self.warn(format!("{file}:{line}: {problem}: {fault}"));
                }
            }
            // `run` has already printed the note about the dialect of `-d`, so it is not repeated.
            RankEvent::Note(note) if self.first_note.as_ref() != Some(&note) => {
                self.console.message(Severity::Note, note);
            }
            _ => {}
        }
    }

    /// Prints the totals of the warnings that were not all shown, and warns if groups were merged.
    fn print_totals(&self, ranking: &Ranking) {
        if self.truncated_entries > MAX_WARNINGS {
            self.warn(format!("{} entries are truncated in total", self.truncated_entries));
        }
        if self.lexical_errors > MAX_WARNINGS {
            self.warn(format!("{} queries have a lexical error in total", self.lexical_errors));
        }
        let of_kind = |kind| ranking.groups().iter().filter(move |group| group.kind() == kind);
        if let Some(overflow) = of_kind(GroupKind::Overflow).next() {
            self.warn(overflow_warning(of_kind(GroupKind::Digest).count(), overflow.count()));
        }
    }

    fn warn(&self, message: String) {
        self.console.message(Severity::Warning, message);
    }
}
