//! Times listing the tables of short queries, beside lexql's iterator and PostgreSQL's own parser.

use std::hint::black_box;

use lexql::{InstructionSet, tables};

use crate::consumers::Tally;
use crate::contenders;
use crate::corpus::File;
use crate::timing::Timer;

/// Prints how much longer it takes to list the tables of each query than to tokenize it.
pub(crate) fn compare(timer: &mut Timer, files: &[File]) {
    let iterate = contenders::iterator::<Tally>(InstructionSet::best());
    for file in files.iter().filter(|file| file.is_short) {
        let [iterator_seconds, tables_seconds] =
            timer.time_pair(|| iterate(file), || count_tables(file));
        println!(
            "the tables of {} take {:.2} times as long as the iterator: {:.2} µs a query, {} tables",
            file.name,
            tables_seconds / iterator_seconds,
            microseconds_per_query(file, tables_seconds),
            count_tables(file),
        );
        #[cfg(feature = "pg_query")]
        compare_with_pg_query(timer, file);
    }
}

fn microseconds_per_query(file: &File, seconds: f64) -> f64 {
    seconds * 1e6 / file.texts.len() as f64
}

/// Lists the tables of each query, and returns how many there are in all.
fn count_tables(file: &File) -> usize {
    let lists = file.texts.iter().flat_map(|text| tables::list(&file.dialect, text.bytes()));
    lists.map(|tables| black_box(tables).len()).sum()
}

/// Prints how much longer PostgreSQL's parser takes to list the tables, if `file` is in its
/// dialect.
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
    let [lexql_seconds, parser_seconds] = timer.time_pair(|| count_tables(file), count_with_parser);
    println!(
        "  pg_query takes {:.0} times as long as lexql: {:.1} µs a query, {} tables",
        parser_seconds / lexql_seconds,
        microseconds_per_query(file, parser_seconds),
        count_with_parser(),
    );
}
