//! Prints the results as tables, with a line for each file.

use crate::contenders::{PG_REFERENCE, REFERENCE, Table};
use crate::results::{FileResults, Headliners, Results, geomean};

/// The width of the first column, which has the name of the file.
const NAME_WIDTH: usize = 36;
/// The least width of a ratio, without the two spaces before it.
const RATIO_WIDTH: usize = 7;

/// Prints every table that has any contenders.
pub(crate) fn print(results: &Results<'_>) {
    print_speeds(results);
    for file in results.files.iter().filter(|file| !results.is_scored(file)) {
        let percent = 100.0 * results.count_gap(file);
        println!("{} is not scored: the counts of tokens differ by {percent:.0}%", file.file.name);
    }
    print_ratios(results, Table::Lexql, "lexql against sqlite3GetToken");
    let title = "peers against sqlite3GetToken (-: stopped early, not scored)";
    print_ratios(results, Table::Peers, title);
    print_ratios(results, Table::Branching, "with a consumer that branches on each token's kind");
    print_postgresql(results);
}

/// Returns the last line of the output. Its form must not change, so that runs can be compared.
pub(crate) fn headline(results: &Results<'_>) -> String {
    let Headliners { iterator, batch, split } = results.headliners();
    let iterator = show_ratio(results.geomean(iterator));
    let batch = show_ratio(results.geomean(batch));
    let split = show_ratio(results.geomean(split));
    format!("geomean vs {REFERENCE}: iterator {iterator}, batch {batch}, split {split}")
}

/// Prints the absolute speeds of the reference and the headline's contenders.
fn print_speeds(results: &Results<'_>) {
    let reference = results.reference(Table::Lexql);
    let Headliners { iterator, batch, split } = results.headliners();
    println!("{:NAME_WIDTH$}{REFERENCE:>20}{:>27}{:>27}{:>17}", "", "iterator", "batch", "split");
    let units = format!("{:>11}{:>9}", "MB/s", "Mtok/s");
    println!("{:NAME_WIDTH$}{units}{units}  ratio{units}  ratio{:>10}  ratio", "file", "MB/s");
    for file in &results.files {
        print!("{:NAME_WIDTH$}", file.file.name);
        for contender in [reference, iterator, batch, split] {
            let Some(measurement) = file.measurements[contender] else { continue };
            let megabytes = file.megabytes_per_second(measurement);
            // Splitting makes no tokens.
            if contender == split {
                print!("{megabytes:10.0}");
            } else {
                let million_tokens = measurement.tokens as f64 / measurement.seconds / 1e6;
                print!("{megabytes:11.0}{million_tokens:9.1}");
            }
            if contender != reference {
                print!("{:>RATIO_WIDTH$}", show_ratio(results.ratio(file, contender)));
            }
        }
        println!();
    }
}

/// Prints the ratios of the contenders of `table`: for each file, at worst, and as a geometric
/// mean.
fn print_ratios(results: &Results<'_>, table: Table, title: &str) {
    let mut columns = Vec::new();
    for (index, contender) in results.contenders.iter().enumerate() {
        if contender.table == table && !contender.is_reference() {
            columns.push(index);
        }
    }
    if columns.is_empty() {
        return;
    }
    let print_line = |label: &str, cell: &dyn Fn(usize) -> String| {
        print!("{label:NAME_WIDTH$}");
        for &contender in &columns {
            let width = results.contenders[contender].name.len().max(RATIO_WIDTH) + 2;
            print!("{:>width$}", cell(contender));
        }
        println!();
    };
    println!("\n{title}");
    print_line("file", &|contender| results.contenders[contender].name.clone());
    for file in &results.files {
        print_line(&file.file.name, &|contender| show_ratio(results.ratio(file, contender)));
    }
    print_line("worst file", &|contender| {
        show_ratio(results.scored_ratios(contender).into_iter().reduce(f64::min))
    });
    print_line("geomean", &|contender| show_ratio(results.geomean(contender)));
}

/// Prints lexql's ratios against PostgreSQL's own scanner, if there are files in that dialect.
fn print_postgresql(results: &Results<'_>) {
    let is_postgresql = |file: &&FileResults<'_>| file.file.dialect.name() == "postgresql";
    let files: Vec<_> = results.files.iter().filter(is_postgresql).collect();
    if files.is_empty() {
        return;
    }
    let Some(scanner) = results.find(PG_REFERENCE, Table::PostgreSql) else {
        println!("\nfor the figures against {PG_REFERENCE}, build with --features pg_query");
        return;
    };
    let print_line = |label: &str, scanner_speed: &str, iterator: &str, batch: &str| {
        println!("{label:NAME_WIDTH$}{scanner_speed:>10}{iterator:>10}{batch:>10}");
    };
    let Headliners { iterator, batch, .. } = results.headliners();

    println!("\nlexql against {PG_REFERENCE} (-: it finds a lexical error, not scored)");
    print_line("file", "its MB/s", "iterator", "batch");
    for file in &files {
        let scanner_speed = match file.measurements[scanner] {
            Some(measurement) => format!("{:.0}", file.megabytes_per_second(measurement)),
            None => "-".to_owned(),
        };
        let ratio = |contender| show_ratio(file.speedup(contender, scanner));
        print_line(&file.file.name, &scanner_speed, &ratio(iterator), &ratio(batch));
    }
    let mean = |contender| {
        let ratios: Vec<_> =
            files.iter().filter_map(|file| file.speedup(contender, scanner)).collect();
        show_ratio(geomean(&ratios))
    };
    print_line("geomean", "", &mean(iterator), &mean(batch));
}

fn show_ratio(ratio: Option<f64>) -> String {
    ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}x"))
}
