//! The ranking for people: the totals, and a table of the top groups.

use anstyle::{AnsiColor, Style};
use lexql::log::{Group, GroupKind, Ranking};
use unicode_width::UnicodeWidthChar;

use super::figures::{amount, bar, duration, microseconds};
use crate::args::{LogArgs, LogSort};
use crate::output::Output;
use crate::text::{counted, escaped};

const DEFAULT_TOP: usize = 10;
/// A group's text is wrapped to this many lines, and so is its sample.
const MAX_LINES: usize = 3;
const INDENT: &str = "     ";
/// This many bytes of a hash are shown.
const SHORT_HASH: usize = 4;
const DEFAULT_WIDTH: usize = 80;
const MIN_WIDTH: usize = 20;
const DIMMED: Style = Style::new().dimmed();

/// The figure of which each group's share is shown.
#[derive(Clone, Copy)]
enum Weight {
    Time,
    Count,
    Rows,
}

impl Weight {
    fn choose(ranking: &Ranking, sort: LogSort) -> Self {
        if ranking.query_time().is_none() {
            return Self::Count;
        }
        match sort {
            LogSort::Count => Self::Count,
            LogSort::Rows => Self::Rows,
            LogSort::Time | LogSort::Mean | LogSort::P95 | LogSort::Max => Self::Time,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Count => "count",
            Self::Rows => "rows",
        }
    }

    fn of(self, group: &Group) -> u64 {
        match self {
            Self::Time => group.query_time().map_or(0, microseconds),
            Self::Count => group.count(),
            Self::Rows => group.rows_examined().unwrap_or(0),
        }
    }

    fn sum(self, groups: &[Group]) -> u64 {
        groups.iter().map(|group| self.of(group)).fold(0, u64::saturating_add)
    }
}

pub(super) fn print(out: &mut Output, ranking: &Ranking, args: &LogArgs) {
    put_totals(out, ranking);
    let groups = ranking.groups();
    let (shown, others) = groups.split_at(groups.len().min(args.top.unwrap_or(DEFAULT_TOP)));
    if shown.is_empty() {
        return;
    }
    let weight = Weight::choose(ranking, args.sort);
    let whole = weight.sum(groups).max(1) as f64;
    let width = terminal_width();

    put_heading(out, weight, ranking);
    for (index, group) in shown.iter().enumerate() {
        write!(out, "{:>3}  ", index + 1);
        put_figures(out, group, weight.of(group) as f64 / whole);
        put_text(out, group, width);
    }
    if !others.is_empty() {
        let count = counted(others.len() as u64, "other group", "other groups");
        let percent = 100.0 * (weight.sum(others) as f64 / whole);
        let name = weight.name();
        writeln!(out, "\nand {count}, with {percent:.1}% of the {name}; --top shows more");
    }
}

fn put_totals(out: &mut Output, ranking: &Ranking) {
    let queries = counted(ranking.queries(), "query", "queries");
    let groups = counted(ranking.groups().len() as u64, "group", "groups");
    write!(out, "{queries} in {groups}");
    if let (Some(time), Some(rows)) = (ranking.query_time(), ranking.rows_examined()) {
        write!(out, " took {} and examined {} rows", duration(time), amount(rows));
    }
    out.put("\n");

    let mut left_out = Vec::new();
    if ranking.commands() > 0 {
        left_out.push(counted(ranking.commands(), "command", "commands"));
    }
    if ranking.cut_entries() > 0 {
        left_out.push(counted(ranking.cut_entries(), "cut entry", "cut entries"));
    }
    if !left_out.is_empty() {
        writeln!(out, "left out: {}", left_out.join(" and "));
    }
}

fn put_heading(out: &mut Output, weight: Weight, ranking: &Ranking) {
    let share = format!("share of {}", weight.name());
    let has_times = ranking.query_time().is_some();
    let figures = if has_times { "    time    mean     p95     max examined" } else { "" };
    out.styled(Style::new().bold(), |out| {
        writeln!(out, "\n{INDENT}{share:17}  count{figures}  digest");
    });
}

fn put_figures(out: &mut Output, group: &Group, share: f64) {
    out.styled(AnsiColor::Cyan.on_default(), |out| out.put(bar(share)));
    write!(out, " {:>5.1}% {:>6}", 100.0 * share, amount(group.count()));
    let times = [group.query_time(), group.mean_time(), group.p95_time(), group.max_time()];
    for time in times.into_iter().flatten() {
        write!(out, " {:>7}", duration(time));
    }
    if let Some(rows) = group.rows_examined() {
        write!(out, " {:>8}", amount(rows));
    }
    if let Some(hash) = group.hash() {
        out.put("  ");
        out.styled(DIMMED, |out| out.hex(&hash[..SHORT_HASH]));
    }
    out.put("\n");
}

fn put_text(out: &mut Output, group: &Group, width: usize) {
    let text = match group.text() {
        Some("") => "(only comments)",
        Some(text) => text,
        None if group.kind() == GroupKind::Faults => "(queries with a fault)",
        None => "(all groups past the limit)",
    };
    put_wrapped(out, text, width);
    if let Some(sample) = group.sample() {
        out.styled(DIMMED, |out| put_wrapped(out, &format!("sample: {sample}"), width));
    }
}

fn terminal_width() -> usize {
    let width = match terminal_size::terminal_size_of(std::io::stdout()) {
        Some((terminal_size::Width(columns), _)) => Some(usize::from(columns)),
        None => std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok()),
    };
    width.unwrap_or(DEFAULT_WIDTH).max(MIN_WIDTH)
}

fn put_wrapped(out: &mut Output, text: &str, width: usize) {
    let one_line = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let one_line = escaped(&one_line);
    // One column is kept free for the `…`.
    let columns = width - INDENT.len() - 1;
    let mut rest = &*one_line;
    for line_number in 1..=MAX_LINES {
        let Some(end) = line_break(rest, columns) else {
            return writeln!(out, "{INDENT}{rest}");
        };
        let ellipsis = if line_number == MAX_LINES { "…" } else { "" };
        writeln!(out, "{INDENT}{}{ellipsis}", &rest[..end]);
        rest = rest[end..].trim_start();
    }
}

/// Where the first line ends, if `text` is wider than `columns`. That is at a space, if there is one
/// in the line's second half.
fn line_break(text: &str, columns: usize) -> Option<usize> {
    let mut used = 0;
    for (offset, character) in text.char_indices() {
        used += character.width().unwrap_or(0);
        if used > columns {
            let late_space = text[..offset].rfind(' ').filter(|&space| 2 * space > offset);
            return Some(late_space.unwrap_or(offset));
        }
    }
    None
}
