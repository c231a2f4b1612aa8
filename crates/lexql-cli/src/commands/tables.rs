//! `lexql tables` lists the tables of each script, with how they are accessed.
//!
//! For `INSERT INTO archive SELECT * FROM shop.orders` it prints:
//!
//! ```text
//! write              archive
//! read               shop.orders
//! ```

use lexql::script::ScriptError;
use lexql::tables::{Access, Table, TableSet};

use crate::args::{Format, TablesArgs};
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::json;
use crate::output::Output;
use crate::report::Checks;
use crate::run::{OpenScript, each_input};
use crate::session::Setup;
use crate::text::{DIMMED, escaped};

const UNSURE_MESSAGE: &str = "the list of tables may be wrong from here on, because the statement \
    nests more than 1,000 parentheses or there are more than 100,000 tables";

pub(crate) fn run(console: &Console, args: &TablesArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let inputs = Input::scripts(console, &args.read);
    each_input(console, &inputs, |script| list_tables(script, &setup, args.format));
    Ok(())
}

/// Collects the tables of all statements of a script, and then prints each of them once.
fn list_tables(script: OpenScript<'_>, setup: &Setup, format: Format) -> Result<(), ScriptError> {
    let console = script.console;
    let file = script.input.label();
    let mut set = TableSet::new();
    let outcome = script.each_piece(setup, Checks::STATEMENTS, |piece, report| {
        report.check_tokens(piece);
        // The error says from which offset on the list is unsure. What was found is still added.
        if piece.is_statement()
            && let Err(unsure) = set.add_query(piece.session(), piece.sent())
        {
            let span = piece.span_of_sent(unsure.offset()..unsure.offset() + 1);
            report.add(Severity::Error, "tables-unsure", piece, span, UNSURE_MESSAGE);
        }
    });
    for table in set.tables() {
        match format {
            Format::Jsonl => print_json(&mut console.out(), file, table),
            Format::Text => print_text(&mut console.out(), file, table),
        }
    }
    outcome.result
}

fn print_json(out: &mut Output, file: Option<&str>, table: &Table<'_>) {
    json::put_record(out, file, |object| {
        object.string("table", table.name());
        object.strings("access", table.accesses().map(Access::code));
        object.strings("parts", table.parts());
    });
}

/// Prints a table's accesses and name, and its file if there are several.
fn print_text(out: &mut Output, file: Option<&str>, table: &Table<'_>) {
    const ACCESS_WIDTH: usize = "read,write,schema".len();
    let accesses: Vec<&str> = table.accesses().map(Access::code).collect();
    write!(out, "{:ACCESS_WIDTH$}  {}", accesses.join(","), escaped(table.name()));
    if let Some(file) = file {
        out.styled(DIMMED, |out| write!(out, "  -- {}", escaped(file)));
    }
    out.put("\n");
}
