//! The tables of short queries, beside the iterator and PostgreSQL's own parser.

use std::hint::black_box;

use lexql::{InstructionSet, tables};

use crate::consumers::Tally;
use crate::contenders;
use crate::corpus::File;
use crate::timing::Timer;

pub(crate) fn compare(timer: &mut Timer, files: &[File]) {
    let iterate = contenders::iterator::<Tally>(InstructionSet::best());
    for file in files.iter().filter(|file| file.is_short) {
        let seconds = timer.time(2, |contender| match contender {
            0 => _ = black_box(iterate(file)),
            _ => _ = black_box(count_tables(file)),
        });
        println!(
            "the tables of {} take {:.2} times as long as the iterator: {:.2} µs a query, {} tables",
            file.name,
            seconds[1] / seconds[0],
            microseconds_per_query(file, seconds[1]),
            count_tables(file),
        );
        #[cfg(feature = "pg_query")]
        compare_with_pg_query(timer, file);
    }
}

fn microseconds_per_query(file: &File, seconds: f64) -> f64 {
    seconds * 1e6 / file.texts.len() as f64
}

fn count_tables(file: &File) -> usize {
    let lists = file.texts.iter().flat_map(|text| tables::list(&file.dialect, text.bytes()));
    lists.map(|tables| black_box(tables).len()).sum()
}

#[cfg(feature = "pg_query")]
fn compare_with_pg_query(timer: &mut Timer, file: &File) {
    let (lexql::AnyDialect::PostgreSql(_), Some(queries)) = (&file.dialect, &file.strings) else {
        return;
    };
    let count_with_parser = || -> usize {
        let trees = queries
            .iter()
            .flat_map(|query| pg_query::parse(query, pg_query::ParserOptions::DEFAULT));
        trees.map(|tree| tree.tables().len()).sum()
    };
    let seconds = timer.time(2, |contender| match contender {
        0 => count_tables(file),
        _ => count_with_parser(),
    });
    println!(
        "  pg_query takes {:.0} times as long as lexql: {:.1} µs a query, {} tables",
        seconds[1] / seconds[0],
        microseconds_per_query(file, seconds[1]),
        count_with_parser(),
    );
}
