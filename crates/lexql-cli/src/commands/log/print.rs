//! The ranking, for people and for programs.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthChar;

use super::groups::{Group, Key, Totals};
use crate::args::{LogArgs, LogSort};
use crate::json;
use crate::output::Output;
use crate::text::{counted, escaped};

const DEFAULT_TOP: usize = 10;
const BAR_CELLS: u64 = 10;
/// A digest's text is wrapped to so many lines, and a sample likewise.
const MAX_LINES: usize = 3;
const INDENT: &str = "     ";

pub(super) fn json(out: &mut Output, groups: &[Group], top: Option<usize>) {
    for group in groups.iter().take(top.unwrap_or(usize::MAX)) {
        json::row(out, None, |object| {
            match &group.key {
                Key::Digest(hash) => object.hex("digest", hash).string("digest_text", &group.text),
                Key::Faults => object.null("digest").null("digest_text").string("group", "faults"),
                Key::Rest => object.null("digest").null("digest_text").string("group", "rest"),
            };
            object.number("count", group.count);
            let times = [
                ("query_time", group.time),
                ("mean_time", group.mean()),
                ("p95_time", group.p95()),
                ("max_time", group.longest),
                ("lock_time", group.lock_time),
            ];
            for (key, micros) in times {
                if group.has_times() {
                    object.millionths(key, micros)
                } else {
                    object.null(key)
                };
            }
            for (key, rows) in
                [("rows_sent", group.rows_sent), ("rows_examined", group.rows_examined)]
            {
                if group.has_times() {
                    object.number(key, rows)
                } else {
                    object.null(key)
                };
            }
            object.string_or_null(
                "database",
                group.database.as_deref().map(String::from_utf8_lossy).as_deref(),
            );
            if let Some(sample) = &group.sample {
                object.string("sample", sample);
            }
        });
    }
}

pub(super) fn report(out: &mut Output, groups: &[Group], totals: &Totals, args: &LogArgs) {
    let sum = |figure: fn(&Group) -> u64| groups.iter().map(figure).fold(0, u64::saturating_add);
    let (count, time, has_times) =
        (sum(|group| group.count), sum(|group| group.time), groups.iter().any(Group::has_times));
    write!(
        out,
        "{} in {}",
        counted(count, "query", "queries"),
        counted(groups.len() as u64, "group", "groups")
    );
    if has_times {
        write!(
            out,
            " took {} and examined {} rows",
            duration(time),
            amount(sum(|group| group.rows_examined))
        );
    }
    let others =
        [(totals.commands, "command", "commands"), (totals.cut, "cut entry", "cut entries")];
    let others: Vec<_> = others
        .into_iter()
        .filter(|other| other.0 > 0)
        .map(|(count, one, many)| counted(count, one, many))
        .collect();
    writeln!(
        out,
        "{}{}",
        if others.is_empty() { "" } else { "\nleft out: " },
        others.join(" and ")
    );
    let shown = &groups[..groups.len().min(args.top.unwrap_or(DEFAULT_TOP))];
    if shown.is_empty() {
        return;
    }
    let (weight, of): (fn(&Group) -> u64, _) = match args.sort {
        LogSort::Rows if has_times => (|group| group.rows_examined, "rows"),
        sort if has_times && sort != LogSort::Count => (|group| group.time, "time"),
        _ => (|group| group.count, "count"),
    };
    let (whole, width, dimmed) = (sum(weight).max(1), terminal_width(), Style::new().dimmed());
    let figures = if has_times { "    time    mean     p95     max examined" } else { "" };
    out.styled(Style::new().bold(), |out| {
        writeln!(out, "\n     {:17}  count{figures}  digest", format!("share of {of}"))
    });
    for (rank, group) in (1..).zip(shown) {
        let share = weight(group) as f64 / whole as f64;
        write!(out, "{rank:>3}  ");
        out.styled(AnsiColor::Cyan.on_default(), |out| out.put(bar(share)));
        write!(out, " {:>5.1}% {:>6}", 100.0 * share, amount(group.count));
        if has_times {
            [group.time, group.mean(), group.p95(), group.longest]
                .into_iter()
                .for_each(|time| write!(out, " {:>7}", duration(time)));
            write!(out, " {:>8}", amount(group.rows_examined));
        }
        if let Key::Digest(hash) = &group.key {
            out.put("  ");
            out.styled(dimmed, |out| out.hex(&hash[..4]));
        }
        out.put("\n");
        let text = match group.key {
            Key::Faults => "(queries with a fault)",
            Key::Rest => "(all groups past the limit)",
            _ if group.text.is_empty() => "(only comments)",
            _ => &group.text,
        };
        put_wrapped(out, text, width);
        if let Some(sample) = &group.sample {
            out.styled(dimmed, |out| put_wrapped(out, &format!("sample: {sample}"), width));
        }
    }
    if let rest @ [_, ..] = &groups[shown.len()..] {
        let share = rest.iter().map(weight).fold(0, u64::saturating_add) as f64 / whole as f64;
        writeln!(
            out,
            "\nand {}, with {:.1}% of the {of}; --top shows more",
            counted(rest.len() as u64, "other group", "other groups"),
            100.0 * share
        );
    }
}

fn terminal_width() -> usize {
    let of_terminal = || Some(terminal_size::terminal_size_of(std::io::stdout())?.0.0.into());
    of_terminal().or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(80).max(20)
}

fn bar(share: f64) -> String {
    let eighths = (share * (8 * BAR_CELLS) as f64).round() as u64;
    let cell = |index| {
        [' ', '▏', '▎', '▍', '▌', '▋', '▊', '▉', '█']
            [eighths.saturating_sub(8 * index).min(8) as usize]
    };
    (0..BAR_CELLS).map(cell).collect()
}

/// `number` in the largest unit that leaves it at least 1, with three digits.
fn scaled(number: u64, units: &[(f64, &str)]) -> String {
    let (size, unit) =
        units.iter().rfind(|(size, _)| number as f64 >= 0.9995 * size).unwrap_or(&units[0]);
    let value = number as f64 / size;
    let decimals =
        if *size == 1.0 { 0 } else { usize::from(value < 99.95) + usize::from(value < 9.995) };
    format!("{value:.decimals$}{unit}")
}

fn duration(micros: u64) -> String {
    scaled(
        micros,
        &[(1.0, "µs"), (1e3, "ms"), (1e6, "s"), (6e7, "min"), (3.6e9, "h"), (8.64e10, "d")],
    )
}

fn amount(count: u64) -> String {
    if count < 100_000 {
        count.to_string()
    } else {
        scaled(count, &[(1e3, "k"), (1e6, "M"), (1e9, "G"), (1e12, "T"), (1e15, "P")])
    }
}

fn put_wrapped(out: &mut Output, text: &str, width: usize) {
    let text = escaped(&text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")).into_owned();
    let mut rest = &text[..];
    for number in 1..=MAX_LINES {
        let mut room = width - INDENT.len() - 1;
        let overflows = |c: char| {
            room.checked_sub(c.width().unwrap_or(0)).inspect(|&left| room = left).is_none()
        };
        let Some(full) = rest.find(overflows) else { return writeln!(out, "{INDENT}{rest}") };
        let (line, later) = rest
            .split_at(rest[..full].rfind(' ').filter(|&blank| 2 * blank > full).unwrap_or(full));
        writeln!(out, "{INDENT}{line}{}", if number == MAX_LINES { "…" } else { "" });
        rest = later.trim_start();
    }
}

#[test]
fn figures_have_three_digits() {
    assert_eq!(
        [0, 999, 1000, 99_949, 999_600, 90_000_000].map(duration),
        ["0µs", "999µs", "1.00ms", "99.9ms", "1.00s", "1.50min"]
    );
    assert_eq!([99_999, 100_000, 1_234_567].map(amount), ["99999", "100k", "1.23M"]);
}
