//! Prints the differences of all scripts for people, and then a summary.
//!
//! ```text
//! operator: `||` means OR in mysql and joins strings in sqlite
//!  --> <-e>:1:10
//! 1 | SELECT a || b FROM t
//!   |          ^^
//!   = mysql:  mark ||
//!   = sqlite: mark ||
//!   = help: write OR
//!
//! 1 difference in meaning from mysql to sqlite
//!   operator         1
//! ```

use std::collections::{BTreeMap, HashMap};

use anstyle::Style;
use lexql::diff::{Class, Difference, Reading, name_controls};

use super::repeats::{MAX_SHOWN, Pattern, PatternCount, Repeats};
use crate::args::DiffArgs;
use crate::console::Console;
use crate::diagnostic::{GUTTER, Severity, Snippet, SnippetLine};
use crate::output::Output;
use crate::text::{counted, escaped};

/// This many of the tokens that a dialect reads in a difference are shown.
pub(super) const MAX_TOKENS: usize = 4;

/// What the report is told about a script.
pub(super) enum Event {
    /// One of the first differences of its pattern in that script.
    Difference { pattern: Pattern, difference: Box<Difference> },
    /// The script has ended. Only the patterns of classes that are shown have been counted.
    Counts { by_class: BTreeMap<Class, u64>, by_pattern: Repeats },
}

#[derive(Default)]
struct ClassCount {
    total: u64,
    shown: u64,
}

pub(super) struct TextReport<'a> {
    args: &'a DiffArgs,
    /// The differences that the scripts have offered, so that the limit on repeats spans them all.
    offered: Repeats,
    classes: BTreeMap<Class, ClassCount>,
    /// For a pattern, the setting of the `to` dialect that would remove it, such as `ANSI_QUOTES`.
    setting_for: HashMap<Pattern, &'static str>,
    /// For each such setting, the number of differences that it would remove.
    removed_by: BTreeMap<&'static str, u64>,
}

impl<'a> TextReport<'a> {
    pub(super) fn new(args: &'a DiffArgs) -> Self {
        Self {
            args,
            offered: Repeats::default(),
            classes: BTreeMap::new(),
            setting_for: HashMap::new(),
            removed_by: BTreeMap::new(),
        }
    }

    /// Takes an event of the script called `file`. A difference is printed at once, unless enough
    /// of its pattern have been.
    pub(super) fn add(&mut self, out: &mut Output, file: &str, event: Event) {
        match event {
            Event::Difference { pattern, difference } => {
                if self.offered.add(pattern) > MAX_SHOWN {
                    return;
                }
                self.classes.entry(pattern.class).or_default().shown += 1;
                // A cure is a setting of the `to` dialect that removes the difference. It is taken
                // to hold for the whole pattern, whose count comes when the script ends.
                if let Some(setting) = difference.cure() {
                    self.setting_for.insert(pattern, setting);
                }
                self.print_difference(out, file, &difference);
            }
            Event::Counts { by_class, by_pattern } => self.add_counts(by_class, by_pattern),
        }
    }

    /// Adds the counts of one script to those for the summary.
    fn add_counts(&mut self, by_class: BTreeMap<Class, u64>, by_pattern: Repeats) {
        for (class, count) in by_class {
            self.classes.entry(class).or_default().total += count;
        }
        for PatternCount { pattern, count } in by_pattern.counts {
            if let Some(setting) = self.setting_for.get(&pattern) {
                *self.removed_by.entry(setting).or_default() += count;
            }
        }
    }

    /// Prints a difference's class and explanation, its snippet, and an empty line.
    fn print_difference(&self, out: &mut Output, file: &str, difference: &Difference) {
        let class = difference.class();
        let severity = if class.changes_meaning() { Severity::Warning } else { Severity::Note };
        let explanation = difference.explain(&self.args.from.name, &self.args.to.name);
        out.styled(severity.style(), |out| out.put(class.name()));
        out.styled(Style::new().bold(), |out| writeln!(out, ": {}", escaped(&explanation)));
        for SnippetLine { gutter, text } in self.snippet(file, difference).lines {
            out.styled(GUTTER, |out| out.put(gutter));
            writeln!(out, "{text}");
        }
        out.put("\n");
    }

    /// Builds the snippet of a difference, with notes on what each dialect reads and how to fix it.
    fn snippet(&self, file: &str, difference: &Difference) -> Snippet {
        let from_label = format!("{}:", self.args.from.name);
        let to_label = format!("{}:", self.args.to.name);
        let width = from_label.len().max(to_label.len());
        let [from_tokens, to_tokens] = difference.readings();
        let [from_count, to_count] = difference.counts();

        let mut snippet = Snippet::new(file, difference.excerpt_place(), difference.excerpt());
        snippet.add_note(&format!("{from_label:width$} {}", list_tokens(from_tokens, from_count)));
        snippet.add_note(&format!("{to_label:width$} {}", list_tokens(to_tokens, to_count)));
        if let Some(suggestion) = difference.suggestion() {
            // `name_controls` writes a line feed as `<LF>`, because `\n` would look like SQL.
            snippet.add_note(&format!("help: {}", name_controls(&suggestion)));
        }
        snippet
    }

    /// Prints the number of differences in meaning, the count of each class, and any setting that
    /// would remove more than half of them.
    pub(super) fn print_summary(&self, console: &Console) {
        // "No difference" would be a false comfort about a file that could not be read.
        if console.has_failed() && self.classes.is_empty() {
            return;
        }
        let out = &mut console.out();
        let from = &self.args.from.name;
        let to = &self.args.to.name;
        let total = self.differences_in_meaning();
        let differences = match total {
            0 => "no difference".to_owned(),
            _ => counted(total, "difference", "differences"),
        };
        let scope = if console.has_failed() { ", in the input that could be read" } else { "" };
        writeln!(out, "{differences} in meaning from {from} to {to}{scope}");

        for (&class, count) in &self.classes {
            self.print_class_count(out, class, count);
        }
        let best_setting = self.removed_by.iter().find(|&(_, &count)| 2 * count > total);
        if let Some((setting, count)) = best_setting {
            writeln!(out, "help: {setting} in {to} would remove {count} of these differences");
        }
    }

    fn differences_in_meaning(&self) -> u64 {
        let in_meaning = self.classes.iter().filter(|(class, _)| class.changes_meaning());
        in_meaning.map(|(_, count)| count.total).sum()
    }

    /// Prints a class's line of the summary, and says why any of its differences were not shown.
    fn print_class_count(&self, out: &mut Output, class: Class, count: &ClassCount) {
        write!(out, "  {class:10} {:>7}", count.total);
        if !class.changes_meaning() && !self.args.all {
            out.put("  (same meaning; --all shows them)");
        } else if count.shown < count.total {
            let repeats = counted(count.total - count.shown, "repeat", "repeats");
            write!(out, "  ({repeats} not shown)");
        }
        out.put("\n");
    }
}

/// Lists the first few of the `total` tokens that one dialect reads in a difference. Whitespace is
/// not among the tokens, so if there are none, that is all that the dialect sees.
fn list_tokens(tokens: &[Reading], total: u64) -> String {
    if tokens.is_empty() {
        return "whitespace".to_owned();
    }
    let mut items = Vec::new();
    for token in tokens.iter().take(MAX_TOKENS) {
        items.push(format!("{token} {}", token.short_text()));
    }
    let left_out = total - items.len() as u64;
    if left_out > 0 {
        items.push(format!("and {left_out} more"));
    }
    items.join(" · ")
}
