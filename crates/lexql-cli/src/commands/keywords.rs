//! `lexql keywords` lists a dialect's keywords, or with `--stats` the size of their hash table.

use lexql::Dialect;
use lexql::dialect::{KeywordFlags, KeywordTable};

use crate::args::{Format, KeywordsArgs};
use crate::console::Console;
use crate::json;
use crate::output::Output;

pub(crate) fn run(console: &Console, args: &KeywordsArgs) -> Result<(), String> {
    let table = args.dialect.dialect.session.keywords();
    if args.stats {
        print_stats(&mut console.out(), table, args.format);
    } else {
        print_list(&mut console.out(), table, args.format);
    }
    Ok(())
}

/// Prints each keyword, whether it is reserved, and the server's name for its token.
fn print_list(out: &mut Output, table: KeywordTable<'_>, format: Format) {
    let width = table.iter().map(|keyword| keyword.word().len()).max().unwrap_or(0);
    for keyword in table.iter() {
        let word = keyword.word();
        let server = keyword.server_name();
        // MySQL reads a word such as `COUNT` as a keyword only if a `(` follows it.
        let is_function = keyword.flags().contains(KeywordFlags::FUNCTION);
        if format == Format::Jsonl {
            json::put_record(out, None, |object| {
                object.string("word", word).string("server", server);
                object.boolean("reserved", keyword.is_reserved()).boolean("function", is_function);
            });
        } else {
            let reserved = if keyword.is_reserved() { "reserved" } else { "" };
            let note = if is_function { "  (only before `(`)" } else { "" };
            writeln!(out, "{word:width$}  {reserved:8}  {server}{note}");
        }
    }
}

/// Prints the number of keywords, and the sizes of the parts of their table.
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
        json::put_record(out, None, |object| {
            for (name, figure) in figures {
                object.number(name, figure as u64);
            }
        });
    } else {
        for (name, figure) in figures {
            writeln!(out, "{:14} {figure:>6}", name.replace('_', " "));
        }
    }
}
