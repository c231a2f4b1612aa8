//! Times lexql beside the real `sqlite3GetToken` and the Rust peers.
#![forbid(unsafe_code)]

mod chart;
mod consumers;
mod contenders;
mod corpus;
mod extras;
mod peers;
mod report;
mod tables;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lexql::{MariaDb, PostgreSql, Sqlite};

use timing::Timer;

/// Times lexql beside the real sqlite3GetToken. With no path it uses the project's samples.
#[derive(Debug, Parser)]
struct Args {
    /// A MySQL file, or a folder of them; may be repeated
    #[arg(long, value_name = "PATH")]
    mysql: Vec<PathBuf>,
    /// Likewise for MariaDB
    #[arg(long, value_name = "PATH")]
    mariadb: Vec<PathBuf>,
    /// Likewise for PostgreSQL. With the feature pg_query its own scanner is timed too
    #[arg(long, value_name = "PATH")]
    postgresql: Vec<PathBuf>,
    /// A SQLite file, or a folder of them; may be repeated
    #[arg(long, value_name = "PATH")]
    sqlite: Vec<PathBuf>,
    /// Each figure is the median of so many best-of-15 rounds
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Leave out the peers, the second consumer, keyword lookup and time against size
    #[arg(long)]
    quick: bool,
    /// Draw the geomeans to this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

fn main() -> ExitCode {
    run(&Args::parse()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(args: &Args) -> Result<(), String> {
    let files = corpus::load(&[
        (corpus::MYSQL, &args.mysql),
        (MariaDb::default().into(), &args.mariadb),
        (PostgreSql::default().into(), &args.postgresql),
        (Sqlite::default().into(), &args.sqlite),
    ])?;
    let mut timer = Timer::new(args.rounds.into());
    let contenders = contenders::all(args.quick);
    let results = report::Results::measure(&mut timer, &files, &contenders);
    results.print();
    extras::digests(&mut timer, &files);
    extras::redacting(&mut timer, &files);
    tables::compare(&mut timer, &files);
    if !args.quick {
        extras::keyword_lookup(&mut timer, &files);
        extras::time_against_size(&files);
    }
    if let Some(path) = &args.chart {
        let svg = chart::draw(&results.bars());
        std::fs::write(path, svg).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    println!("\n{}", results.headline());
    Ok(())
}
