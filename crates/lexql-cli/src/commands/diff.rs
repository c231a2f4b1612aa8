//! `lexql diff`

use std::collections::{BTreeMap, HashMap};

use anstyle::Style;
use lexql::diff::{Class, Diff, Difference, Reading};
use lexql::script::Piece;
use lexql::{AnyDialect, Kind};

use crate::args::{DiffArgs, Format};
use crate::console::{Console, Status};
use crate::diagnostic::{GUTTER, Severity, snippet};
use crate::json;
use crate::lint::Lints;
use crate::output::Output;
use crate::report::{Policy, Report};
use crate::run::each_input;
use crate::session::configure;
use crate::text::escaped;

/// So many differences of one sort are shown. The rest are counted.
const MAX_REPEATS: u64 = 3;
/// So many tokens of a side are shown.
const MAX_TOKENS: usize = 4;

pub(crate) fn run(console: &Console, args: &DiffArgs) -> Result<(), String> {
    let ([from, to], options) = configure([&args.from, &args.to], &args.read)?;
    let mut text = TextOutput {
        names: [args.from.name.clone(), args.to.name.clone()],
        sorts: HashMap::new(),
        classes: BTreeMap::new(),
    };
    each_input(console, &args.read, |input, source| {
        let mut diff = Diff::with_options(&from, &to, source, options.clone());
        // Only a difference decides the exit status.
        let mut report = Report::new(console, &input.name, Policy::OnlyWarnings);
        let mut lints = Lints::new(&from, "--from");
        let mut inspect = |piece: &Piece<'_, AnyDialect>| {
            lints.check(piece, &mut report);
            report.notices(piece);
            report.end_piece(piece);
        };
        while let Some(difference) = diff.next_with(&mut inspect) {
            let difference = difference?;
            let class = difference.class();
            if args.ignore.contains(&class) {
                continue;
            } else if class.changes_meaning() {
                console.raise(Status::Found);
            }
            match args.format {
                Format::Jsonl => put_json(&mut console.out(), input.label(), &difference),
                Format::Text => text.add(&mut console.out(), &input.name, &difference, args.all),
            }
        }
        lints.finish(&mut report);
        report.finish();
        Ok(())
    });
    // "No difference" would be a false comfort about a file that could not be read.
    if args.format == Format::Text
        && !console.is_quiet
        && (!console.has_failed() || !text.classes.is_empty())
    {
        text.put_summary(&mut console.out(), args.all, console.has_failed());
    }
    Ok(())
}

fn put_json(out: &mut Output, file: Option<&str>, difference: &Difference) {
    let (span, place, class) = (difference.span(), difference.place(), difference.class());
    json::row(out, file, |object| {
        object.number("start", span.start).number("end", span.end);
        object.number("line", place.line()).number("column", place.column());
        object.string("text", difference.text());
        object.string("class", class.name()).boolean("meaning", class.changes_meaning());
        for (key, readings) in ["from", "to"].into_iter().zip(difference.readings()) {
            object.objects(key, readings, |object, reading| {
                object
                    .string("kind", reading.kind_name())
                    .string_or_null("server", reading.server_name());
                object.number("start", reading.span().start).number("end", reading.span().end);
            });
        }
        let [from_count, to_count] = difference.counts();
        object.number("from_count", from_count).number("to_count", to_count);
        object.string_or_null("suggestion", difference.suggestion().as_deref());
    });
}

/// What makes two differences repeats of each other.
type Sort = (Class, [Option<Kind>; 2], String);

fn sort_of(difference: &Difference) -> Sort {
    let kinds = difference.readings().map(|side| side.first().and_then(Reading::kind));
    let detail = match difference.class() {
        Class::Reserved | Class::Keyword | Class::Operator => {
            difference.text().chars().take(40).collect()
        }
        Class::Value => String::new(),
        // The mark that it starts with tells `#` from `--`, and `@a` from `<=>`.
        _ => difference.text().chars().take(1).filter(char::is_ascii_punctuation).collect(),
    };
    (difference.class(), kinds, detail.to_ascii_uppercase())
}

#[derive(Default)]
struct Tally {
    all: u64,
    shown: u64,
}

struct TextOutput {
    names: [String; 2],
    sorts: HashMap<Sort, u64>,
    classes: BTreeMap<Class, Tally>,
}

impl TextOutput {
    fn add(&mut self, out: &mut Output, file: &str, difference: &Difference, shows_all: bool) {
        let class = difference.class();
        let tally = self.classes.entry(class).or_default();
        tally.all += 1;
        if shows_all || class.changes_meaning() {
            let repeats = self.sorts.entry(sort_of(difference)).or_default();
            *repeats += 1;
            if *repeats <= MAX_REPEATS {
                tally.shown += 1;
                self.put_difference(out, file, difference);
            }
        }
    }

    fn put_difference(&self, out: &mut Output, file: &str, difference: &Difference) {
        let ([from, to], class) = (&self.names, difference.class());
        let severity = if class.changes_meaning() { Severity::Warning } else { Severity::Note };
        out.styled(severity.style(), |out| out.put(class.name()));
        out.styled(Style::new().bold(), |out| {
            writeln!(out, ": {}", escaped(&difference.explain(from, to)))
        });
        let lines = snippet(file, difference.excerpt_place(), difference.excerpt());
        let equals = lines[2].0.replace('|', "=");
        let [from_side, to_side] = difference.readings();
        let width = from.len().max(to.len()) + 1;
        let [from_count, to_count] = difference.counts();
        let readings =
            [(from, from_side, from_count), (to, to_side, to_count)].map(|(name, side, count)| {
                format!("{:width$} {}", format!("{name}:"), list(side, count))
            });
        let help = difference.suggestion().map(|advice| format!("help: {advice}"));
        let notes = readings
            .into_iter()
            .chain(help)
            .map(|note| (equals.clone(), escaped(&note).into_owned()));
        for (gutter, line) in lines.into_iter().chain(notes) {
            out.styled(GUTTER, |out| out.put(gutter));
            writeln!(out, "{line}");
        }
        out.put("\n");
    }

    fn put_summary(&self, out: &mut Output, shows_all: bool, is_partial: bool) {
        let [from, to] = &self.names;
        let counts = self.classes.iter().filter(|(class, _)| class.changes_meaning());
        match counts.map(|(_, tally)| tally.all).sum::<u64>() {
            0 => out.put("no difference"),
            1 => out.put("1 difference"),
            count => write!(out, "{count} differences"),
        }
        let scope = if is_partial { ", in what could be read" } else { "" };
        writeln!(out, " in meaning from {from} to {to}{scope}");
        for (class, Tally { all, shown }) in &self.classes {
            write!(out, "  {class:10} {all:>7}");
            if !class.changes_meaning() && !shows_all {
                out.put("  (same meaning; --all shows them)");
            } else if shown < all {
                write!(out, "  ({} repeats not shown)", all - shown);
            }
            out.put("\n");
        }
    }
}

fn list(readings: &[Reading], count: u64) -> String {
    let shown: Vec<String> = readings
        .iter()
        .take(MAX_TOKENS)
        .map(|reading| format!("{reading} {}", reading.short_text()))
        .collect();
    match count - shown.len() as u64 {
        _ if shown.is_empty() => "a blank".to_owned(),
        0 => shown.join(" · "),
        more => format!("{} · and {more} more", shown.join(" · ")),
    }
}
