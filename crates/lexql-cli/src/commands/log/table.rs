//! Prints the ranking for people: the totals, and then a table of the top groups.
//!
//! ```text
//! 374 queries in 23 groups took 710ms and examined 12653 rows
//!
//!      share of time      count    time    mean     p95     max examined  digest
//!   1  ███████▏    70.7%      2   502ms   251ms   252ms   252ms        2  3b74a4bb
//!      SELECT `SLEEP` (?)
//! ```

use anstyle::{AnsiColor, Style};
use lexql::log::{Group, GroupKind, Ranking};
use unicode_width::UnicodeWidthChar;

use super::figures::{amount, bar, duration, microseconds};
use crate::args::{LogArgs, LogSort};
use crate::output::Output;
use crate::text::{DIMMED, counted, escaped};

const DEFAULT_TOP: usize = 10;
/// A group's text is wrapped to this many lines, and so is its sample.
const MAX_LINES: usize = 3;
const INDENT: &str = "     ";
/// This many bytes of a hash are shown.
const SHORT_HASH: usize = 4;
const DEFAULT_WIDTH: usize = 80;
const MIN_WIDTH: usize = 20;

/// The figure of which each group's share is shown.
#[derive(Clone, Copy)]
enum Weight {
    Time,
    Count,
    Rows,
}

impl Weight {
    /// Chooses the figure that goes with the sort order. A general log has only counts.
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

/// Prints the totals, the top groups, and a line that sums up the other groups.
pub(super) fn print(out: &mut Output, ranking: &Ranking, args: &LogArgs) {
    put_totals(out, ranking);
    let groups = ranking.groups();
    let top = args.top.unwrap_or(DEFAULT_TOP).min(groups.len());
    let (shown, others) = groups.split_at(top);
    if shown.is_empty() {
        return;
    }
    let weight = Weight::choose(ranking, args.sort);
    // All weights may be 0, as when no rows were examined, and the shares are then 0 too.
    let total_weight = weight.sum(groups).max(1) as f64;
    let width = terminal_width();

    put_heading(out, weight, ranking);
    for (index, group) in shown.iter().enumerate() {
        write!(out, "{:>3}  ", index + 1);
        put_figures(out, group, weight.of(group) as f64 / total_weight);
        put_text(out, group, width);
    }
    if !others.is_empty() {
        let count = counted(others.len() as u64, "other group", "other groups");
        let percent = 100.0 * (weight.sum(others) as f64 / total_weight);
        let name = weight.name();
        writeln!(out, "\nand {count}, with {percent:.1}% of the {name}; --top shows more");
    }
}

/// Prints the totals of all queries, and how many entries of the log were left out of them.
fn put_totals(out: &mut Output, ranking: &Ranking) {
    let queries = counted(ranking.queries(), "query", "queries");
    let groups = counted(ranking.groups().len() as u64, "group", "groups");
    write!(out, "{queries} in {groups}");
    if let (Some(time), Some(rows)) = (ranking.query_time(), ranking.rows_examined()) {
        write!(out, " took {} and examined {} rows", duration(time), amount(rows));
    }
    out.put("\n");

    let mut left_out = Vec::new();
    // A command is an entry that is not a query, such as `Connect` or `Quit`.
    if ranking.commands() > 0 {
        left_out.push(counted(ranking.commands(), "command", "commands"));
    }
    if ranking.cut_entries() > 0 {
        left_out.push(counted(ranking.cut_entries(), "truncated entry", "truncated entries"));
    }
    if !left_out.is_empty() {
        writeln!(out, "left out: {}", left_out.join(" and "));
    }
}

/// Prints the titles of the columns.
fn put_heading(out: &mut Output, weight: Weight, ranking: &Ranking) {
    let share = format!("share of {}", weight.name());
    let has_times = ranking.query_time().is_some();
    let figures = if has_times { "    time    mean     p95     max examined" } else { "" };
    out.styled(Style::new().bold(), |out| {
        writeln!(out, "\n{INDENT}{share:17}  count{figures}  digest");
    });
}

/// Prints the rest of a group's first line, after its rank. `share` is between 0 and 1.
fn put_figures(out: &mut Output, group: &Group, share: f64) {
    out.styled(AnsiColor::Cyan.on_default(), |out| out.put(bar(share)));
    write!(out, " {:>5.1}% {:>6}", 100.0 * share, amount(group.count()));
    // A general log has no times or rows, and `put_heading` leaves out their columns too.
    let times = [group.query_time(), group.mean_time(), group.p95_time(), group.max_time()];
    for time in times.into_iter().flatten() {
        write!(out, " {:>7}", duration(time));
    }
    if let Some(rows) = group.rows_examined() {
        write!(out, " {:>8}", amount(rows));
    }
    if let Some(hash) = group.hash() {
        out.put("  ");
        out.styled(DIMMED, |out| out.put_hex(&hash[..SHORT_HASH]));
    }
    out.put("\n");
}

/// Prints a group's normalized query, and its sample if it has one, for a terminal of `width`
/// columns.
fn put_text(out: &mut Output, group: &Group, width: usize) {
    let text = match group.text() {
        Some("") => "(only comments)",
        Some(text) => text,
        None if group.kind() == GroupKind::Faults => "(queries with a lexical error)",
        None => "(all groups past the limit of --max-groups)",
    };
    put_wrapped(out, text, width);
    if let Some(sample) = group.sample() {
        out.styled(DIMMED, |out| put_wrapped(out, &format!("sample: {sample}"), width));
    }
}

/// Returns the width of the terminal, or if the output is not one, that in the `COLUMNS` variable.
fn terminal_width() -> usize {
    let width = match terminal_size::terminal_size_of(std::io::stdout()) {
        Some((terminal_size::Width(columns), _)) => Some(usize::from(columns)),
        None => std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok()),
    };
    width.unwrap_or(DEFAULT_WIDTH).max(MIN_WIDTH)
}

/// Prints `text` indented and wrapped at `width`. Past [`MAX_LINES`] it is truncated with a `…`.
fn put_wrapped(out: &mut Output, text: &str, width: usize) {
    let one_line = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let one_line = escaped(&one_line);
    // One column is kept free for the `…`.
    let columns = width - INDENT.len() - 1;
    let mut rest = &*one_line;
    for line_number in 1..=MAX_LINES {
        let Some(end) = line_break(rest, columns) else {
            writeln!(out, "{INDENT}{rest}");
            return;
        };
        let ellipsis = if line_number == MAX_LINES { "…" } else { "" };
        writeln!(out, "{INDENT}{}{ellipsis}", &rest[..end]);
        rest = rest[end..].trim_start();
    }
}

/// Returns the offset at which the first line ends, if `text` is wider than `columns`. The line
/// ends at a space if there is one in its second half, and otherwise inside a word.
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

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("SELECT a", None)]
    #[case("SELECT a FROM t", Some("SELECT a"))]
    #[case("DO a_very_long_name", Some("DO a_very_"))]
    #[case::wide_characters("東京東京東京", Some("東京東京東"))]
    fn a_line_of_ten_columns(#[case] text: &str, #[case] first_line: Option<&str>) {
        assert_eq!(super::line_break(text, 10).map(|end| &text[..end]), first_line);
    }
}
