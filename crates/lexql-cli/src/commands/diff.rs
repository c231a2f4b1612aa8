//! `lexql diff`

use std::collections::{BTreeMap, HashMap};

use anstyle::Style;
use lexql::diff::{Class, Diff, Difference, Gist, Reading, name_controls};
use lexql::script::{Piece, ScriptError, ScriptOptions};
use lexql::{AnyDialect, Kind};

use crate::args::{DiffArgs, Format};
use crate::console::{Console, Status};
use crate::diagnostic::{GUTTER, Severity, snippet};
use crate::input::Input;
use crate::json;
use crate::listing::Policy;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{Job, each_input};
use crate::session::configure;
use crate::text::escaped;

/// So many differences of one sort are shown. The rest are counted.
const MAX_REPEATS: u64 = 3;
/// So many tokens of a side are shown.
const MAX_TOKENS: usize = 4;

pub(crate) fn run(console: &Console, args: &DiffArgs) -> Result<(), String> {
    let (sessions, options) = configure([&args.from, &args.to], &args.read)?;
    let mut text = TextOutput {
        names: [args.from.name.clone(), args.to.name.clone()],
        repeats: Repeats::default(),
        classes: BTreeMap::new(),
        cures: HashMap::new(),
        cured: BTreeMap::new(),
    };
    each_input(
        console,
        &Input::all(console, &args.read),
        |job, tell| diff_file(job, tell, (args, &sessions, &options)),
        |input, news| text.add(&mut console.out(), &input.name, news),
    );
    // "No difference" would be a false comfort about a file that could not be read.
    if args.format == Format::Text
        && !console.is_quiet
        && (!console.has_failed() || !text.classes.is_empty())
    {
        text.put_summary(&mut console.out(), args.all, console.has_failed());
    }
    Ok(())
}

/// What the text output must hear of a file.
enum News {
    /// One of the first of its sort in that file.
    Difference(Sort, Box<Difference>),
    /// How many there were of each class, and of each sort that is shown.
    Counts(BTreeMap<Class, u64>, Vec<(Sort, u64)>),
}

fn diff_file(
    Job { console, input, source }: Job<'_>,
    tell: &mut dyn FnMut(News),
    (args, [from, to], options): (&DiffArgs, &[AnyDialect; 2], &ScriptOptions),
) -> Result<(), ScriptError> {
    let mut diff = Diff::with_options(from, to, source, options.clone());
    if args.format == Format::Text {
        diff = diff.listing(MAX_TOKENS);
    }
    // Only a difference decides the exit status.
    let checks = Checks { policy: Policy::OnlyWarnings, dialect_flag: "--from", ..Checks::BESIDE };
    let mut report = Report::new(console, &input.name, from, options, checks);
    let mut repeats = Repeats::default();
    let mut counts = BTreeMap::new();
    let mut inspect = |piece: &Piece<'_, AnyDialect>| {
        report.start_piece(piece);
        report.end_piece(piece);
    };
    let result = loop {
        let mut sort = None;
        let wants = |gist: Gist<'_>| {
            if args.ignore.contains(&gist.class) {
                return false;
            }
            *counts.entry(gist.class).or_default() += 1;
            args.format == Format::Jsonl
                || (args.all || gist.class.changes_meaning())
                    && repeats.is_fresh(*sort.insert(Sort::of(gist)))
        };
        match (diff.next_wanted(&mut inspect, wants), sort) {
            (Some(Ok(difference)), Some(sort)) => tell(News::Difference(sort, difference.into())),
            (Some(Ok(difference)), None) => {
                put_json(&mut console.out(), input.label(), &difference)
            }
            (Some(Err(error)), _) => break Err(error),
            (None, _) => break Ok(()),
        }
    };
    if counts.keys().any(|class| class.changes_meaning()) {
        console.raise(Status::Found);
    }
    tell(News::Counts(counts, repeats.counts));
    report.finish(result.as_ref().err());
    result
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
        object.string_or_null("spelling", difference.spelling());
        object.string_or_null("suggestion", difference.suggestion().as_deref());
    });
}

/// What makes two differences repeats of each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sort {
    class: Class,
    kinds: [Option<Kind>; 2],
    detail: [u8; 32],
}

impl Sort {
    fn of(Gist { class, kinds, text }: Gist<'_>) -> Self {
        let mut detail = [0; 32];
        match class {
            Class::Reserved | Class::Keyword | Class::Operator => detail
                .iter_mut()
                .zip(text)
                .for_each(|(kept, byte)| *kept = byte.to_ascii_uppercase()),
            Class::Value => detail[0] = memchr::memchr(b'\\', text).map_or(0, |at| text[at]),
            // The mark that it starts with tells `#` from `--`, and `@a` from `<=>`.
            _ => detail[0] = text.first().copied().filter(u8::is_ascii_punctuation).unwrap_or(0),
        }
        Self { class, kinds, detail }
    }
}

#[derive(Default)]
struct Repeats {
    counts: Vec<(Sort, u64)>,
    index_of: HashMap<Sort, usize>,
    /// A dump has long runs of one sort, which need no hashing.
    last: usize,
}

impl Repeats {
    /// Counts one more, and says whether it is still to be shown.
    fn is_fresh(&mut self, sort: Sort) -> bool {
        if self.counts.get(self.last).is_none_or(|(last, _)| *last != sort) {
            self.last = *self.index_of.entry(sort).or_insert(self.counts.len());
            self.counts.extend((self.last == self.counts.len()).then_some((sort, 0)));
        }
        self.counts[self.last].1 += 1;
        self.counts[self.last].1 <= MAX_REPEATS
    }
}

#[derive(Default)]
struct Tally {
    all: u64,
    shown: u64,
}

struct TextOutput {
    names: [String; 2],
    repeats: Repeats,
    classes: BTreeMap<Class, Tally>,
    /// The setting that would cure each sort, and how many each setting would cure.
    cures: HashMap<Sort, &'static str>,
    cured: BTreeMap<&'static str, u64>,
}

impl TextOutput {
    fn add(&mut self, out: &mut Output, file: &str, news: News) {
        match news {
            News::Difference(sort, difference) if self.repeats.is_fresh(sort) => {
                self.classes.entry(sort.class).or_default().shown += 1;
                self.cures.extend(difference.cure().map(|cure| (sort, cure)));
                self.put_difference(out, file, &difference);
            }
            News::Difference(..) => {}
            News::Counts(classes, sorts) => {
                classes
                    .into_iter()
                    .for_each(|(class, count)| self.classes.entry(class).or_default().all += count);
                for (cure, count) in
                    sorts.iter().filter_map(|(sort, count)| Some((self.cures.get(sort)?, count)))
                {
                    *self.cured.entry(cure).or_default() += count;
                }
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
        let help =
            difference.suggestion().map(|advice| format!("help: {}", name_controls(&advice)));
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
        let total = counts.map(|(_, tally)| tally.all).sum::<u64>();
        match total {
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
        if let Some((cure, count)) = self.cured.iter().find(|(_, count)| 2 * **count > total) {
            writeln!(out, "help: {cure} in {to} would cure {count} of them");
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
