//! `lexql log`

mod groups;
mod hashing;
mod print;

use lexql::log::{Entry, EntryKind, LogKind, LogReader, nearest_dialect};
use lexql::{AnyDialect, MySql};

use super::digest::foreign_digests;
use crate::args::{Format, LogArgs};
use crate::console::{Console, Status};
use crate::diagnostic::Severity::{Note, Warning};
use crate::input::Input;
use crate::run::show_progress;
use groups::{Groups, Totals};
use hashing::{Batch, hash_in_order};

/// So many places of cut entries, and of faults, are named.
const MAX_NAMED: u64 = 3;

/// What is known across the files.
struct Reading<'a> {
    console: &'a Console,
    args: &'a LogArgs,
    session: MySql,
    totals: Totals,
    /// Each note is said once.
    said: Vec<String>,
}

pub(crate) fn run(console: &Console, args: &LogArgs) -> Result<(), String> {
    let mut reading = Reading {
        console,
        args,
        session: MySql::default(),
        totals: Totals::default(),
        said: Vec::new(),
    };
    if let Some(dialect) = &args.dialect {
        reading
            .choose(&dialect.session)
            .ok_or(format!("these logs are MySQL's and MariaDB's, and not {}'s", dialect.name))?;
    }
    let inputs = Input::of_logs(console, &args.files);
    let mut groups = Groups::new(args);
    show_progress(console, &inputs);
    let add = |batch: &Batch| {
        groups.add(batch, |count, line, fault| {
            console.raise(Status::Found);
            if count <= MAX_NAMED {
                console.say(
                    Warning,
                    format_args!(
                        "{}:{line}: a query has a fault, and so no digest: {fault}",
                        inputs[batch.input].name
                    ),
                );
            }
        })
    };
    hash_in_order(args.max_digest_length, add, |send| {
        for (index, input) in inputs.iter().enumerate() {
            if let Err(error) = reading.read((index, input), send) {
                console.fail(format_args!("{}: {error}", input.name));
            }
        }
    });
    console.out().progress = None;
    let totals = reading.totals;
    for (count, what) in
        [(totals.cut, "entries are cut"), (groups.fault_count(), "queries have a fault")]
    {
        if count > MAX_NAMED {
            console.say(Warning, format_args!("{count} {what} in all"));
        }
    }
    if groups.has_rest() {
        console.say(Warning, format_args!("there are over {} groups, so the later ones are summed as one; --max-groups changes that", args.max_groups));
    }
    let ranked = groups.ranked(args.sort, totals.kind);
    match args.format {
        Format::Jsonl => print::json(&mut console.out(), &ranked, args.top),
        Format::Text if ranked.is_empty() && console.has_failed() => {}
        Format::Text => print::report(&mut console.out(), &ranked, &totals, args),
    }
    Ok(())
}

impl Reading<'_> {
    fn note(&mut self, note: String) {
        if !self.said.contains(&note) && self.said.len() < 10 {
            self.console.say(Note, &note);
            self.said.push(note);
        }
    }

    fn choose(&mut self, dialect: &AnyDialect) -> Option<()> {
        self.session = dialect.nearest_mysql()?;
        foreign_digests(dialect).into_iter().for_each(|note| self.note(note));
        Some(())
    }

    fn read(
        &mut self,
        (index, input): (usize, &Input<'_>),
        send: &mut dyn FnMut(Batch) -> Batch,
    ) -> Result<(), String> {
        let mut reader =
            LogReader::new(input.open(self.console).map_err(|error| error.to_string())?);
        let mut batch = Batch::new(index);
        let result = loop {
            let entry = match reader.next_entry() {
                Ok(Some(entry)) => entry,
                end => break end.map(drop).map_err(|error| error.to_string()),
            };
            match entry.kind() {
                EntryKind::Query if let Err(mixed) = self.count(&entry) => break Err(mixed),
                EntryKind::Query => batch.add(&entry, self.session),
                EntryKind::Banner if self.args.dialect.is_none() => {
                    nearest_dialect(entry.text()).and_then(|name| self.choose(&name.parse().ok()?));
                }
                EntryKind::Command => self.totals.commands += 1,
                EntryKind::Cut => {
                    self.totals.cut += 1;
                    if self.totals.cut <= MAX_NAMED {
                        self.console.say(
                            Warning,
                            format_args!(
                                "{}:{}: this entry is cut short, and is left out",
                                input.name,
                                entry.line()
                            ),
                        );
                    }
                }
                _ => {}
            }
            if batch.is_full() {
                batch = send(batch).emptied(index);
            }
        };
        send(batch);
        result
    }

    fn count(&mut self, query: &Entry<'_>) -> Result<(), String> {
        let kind = if query.query_time().is_some() { LogKind::Slow } else { LogKind::General };
        if *self.totals.kind.get_or_insert(kind) != kind {
            return Err(
                "slow and general logs cannot be ranked as one; name only those of one kind".into(),
            );
        }
        if let Some(rate) =
            query.rate_limit().filter(|&rate| rate > 1 && rate != self.totals.rate_limit)
        {
            self.totals.rate_limit = rate;
            self.note(format!("the server logged one in {rate}; the figures are not scaled"));
        }
        if query.is_in_routine() && !std::mem::replace(&mut self.totals.has_routines, true) {
            self.note("some statements ran inside routines; a CALL that is logged too holds their time again".into());
        }
        Ok(())
    }
}
