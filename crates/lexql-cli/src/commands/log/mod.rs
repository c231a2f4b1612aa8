//! `lexql log`

mod figures;
mod jsonl;
mod table;

use lexql::log::{GroupKind, Note, RankEvent, RankOptions, Ranking, SortBy, foreign_digests, rank};

use crate::args::{Format, LogArgs, LogSort};
use crate::console::{Console, Status};
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::run::show_progress;

/// This many truncated entries are named, and this many queries with a lexical error.
const MAX_NAMED: u64 = 3;

pub(crate) fn run(console: &Console, args: &LogArgs) -> Result<(), String> {
    let options = rank_options(args)?;
    // A note on the arguments comes before any warning about the folders that they name.
    let first_note = args.dialect.as_ref().and_then(|dialect| foreign_digests(&dialect.session));
    if let Some(note) = &first_note {
        console.say(Severity::Note, note);
    }
    let inputs = Input::of_logs(console, &args.files);
    let mut messages =
        Messages { console, inputs: &inputs, first_note, cut_entries: 0, lexical_errors: 0 };

    show_progress(console, &inputs);
    let logs = inputs.iter().map(|input| input.open(console));
    let ranking = rank(logs, &options, |event| messages.print(event));
    console.out().progress = None;
    messages.print_totals(&ranking, args.max_groups);

    match args.format {
        Format::Jsonl => jsonl::print(&mut console.out(), ranking.groups(), args.top),
        Format::Text if ranking.groups().is_empty() && console.has_failed() => {}
        Format::Text => table::print(&mut console.out(), &ranking, args),
    }
    Ok(())
}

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
    options
        .with_dialect(dialect.session.clone())
        .map_err(|_| format!("these logs are MySQL's and MariaDB's, and not {}'s", dialect.name))
}

/// Writes the events of a ranking to standard error.
struct Messages<'a> {
    console: &'a Console,
    inputs: &'a [Input<'a>],
    /// A note that has been printed already.
    first_note: Option<Note>,
    cut_entries: u64,
    lexical_errors: u64,
}

impl Messages<'_> {
    fn print(&mut self, event: RankEvent) {
        match event {
            RankEvent::Failed { log, error, .. } => {
                self.console.fail(format_args!("{}: {error}", self.inputs[log].name));
            }
            RankEvent::CutEntry { log, line, .. } => {
                self.cut_entries += 1;
                if self.cut_entries <= MAX_NAMED {
                    let file = &self.inputs[log].name;
                    self.warn(format!("{file}:{line}: this entry is cut short, and is left out"));
                }
            }
            RankEvent::LexicalError { log, line, fault, .. } => {
                self.console.raise(Status::Found);
                self.lexical_errors += 1;
                if self.lexical_errors <= MAX_NAMED {
                    let file = &self.inputs[log].name;
                    let problem = "a query has a fault, and so no digest";
                    self.warn(format!("{file}:{line}: {problem}: {fault}"));
                }
            }
            RankEvent::Note(note) if self.first_note.as_ref() != Some(&note) => {
                self.console.say(Severity::Note, note);
            }
            _ => {}
        }
    }

    fn print_totals(&self, ranking: &Ranking, max_groups: usize) {
        if self.cut_entries > MAX_NAMED {
            self.warn(format!("{} entries are cut in all", self.cut_entries));
        }
        if self.lexical_errors > MAX_NAMED {
            self.warn(format!("{} queries have a fault in all", self.lexical_errors));
        }
        if ranking.groups().iter().any(|group| group.kind() == GroupKind::Overflow) {
            self.warn(format!(
                "there are over {max_groups} groups, so the later ones are summed as one; \
                 --max-groups changes that"
            ));
        }
    }

    fn warn(&self, message: String) {
        self.console.say(Severity::Warning, message);
    }
}
