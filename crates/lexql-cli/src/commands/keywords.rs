//! `lexql keywords`

use lexql::Dialect;
use lexql::dialect::{KeywordFlags, KeywordTable};

use crate::args::{Format, KeywordsArgs};
use crate::console::Console;
use crate::json;
use crate::output::Output;

pub(crate) fn run(console: &Console, args: &KeywordsArgs) -> Result<(), String> {
    let table = args.dialect.dialect.session.keywords();
    let print = if args.stats { print_stats } else { print_list };
    print(&mut console.out(), table, args.format);
    Ok(())
}

fn print_list(out: &mut Output, table: KeywordTable<'_>, format: Format) {
    let width = table.iter().map(|keyword| keyword.word().len()).max().unwrap_or(0);
    for keyword in table.iter() {
        let (word, server) = (keyword.word(), keyword.server_name());
        let is_function = keyword.flags().contains(KeywordFlags::FUNCTION);
        if format == Format::Jsonl {
            json::row(out, None, |object| {
                object.string("word", word).string("server", server);
                object.boolean("reserved", keyword.is_reserved()).boolean("function", is_function);
            });
        } else {
            let mark = if keyword.is_reserved() { "reserved" } else { "" };
            let note = if is_function { "  (only before `(`)" } else { "" };
            writeln!(out, "{word:width$}  {mark:8}  {server}{note}");
        }
    }
}

fn print_stats(out: &mut Output, table: KeywordTable<'_>, format: Format) {
    let stats = table.stats();
    let figures = [
        ("keywords", table.len()),
        ("reserved", table.iter().filter(|keyword| keyword.is_reserved()).count()),
        ("text_bytes", stats.text_bytes()),
        ("unpacked_bytes", stats.unpacked_bytes()),
        ("slots", stats.slots()),
        ("buckets", stats.buckets()),
        ("hash_bytes", stats.hash_bytes()),
    ];
    if format == Format::Jsonl {
        return json::row(out, None, |object| {
            for (name, figure) in figures {
                object.number(name, figure as u64);
            }
        });
    }
    for (name, figure) in figures {
        writeln!(out, "{:14} {figure:>6}", name.replace('_', " "));
    }
}
