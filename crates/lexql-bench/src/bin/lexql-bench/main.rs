//! Times lexql beside SQLite's real tokenizer, `sqlite3GetToken`, and other Rust lexers, the
//! *peers*.
//!
//! `corpus` loads the files, `contenders` and `peers` have the ways to read one, and `timing` times
//! them. `results` computes the ratios, and `report` prints them. `extras`, `keywords` and `tables`
//! are smaller benchmarks. The last line of output gives the main figures, in a form that must not
//! change.
#![forbid(unsafe_code)]

mod chart;
mod consumers;
mod contenders;
mod corpus;
mod extras;
mod keywords;
mod peers;
mod report;
mod results;
mod tables;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lexql::{MariaDb, PostgreSql, Sqlite};

use corpus::Paths;
use results::Results;
use timing::Timer;

/// Times lexql beside the real sqlite3GetToken. With no path it uses the project's samples.
#[derive(Debug, Parser)]
struct Args {
    /// Time this MySQL file, or the files in this folder; the option may be repeated
    #[arg(long, value_name = "PATH")]
    mysql: Vec<PathBuf>,
    /// Time this MariaDB file, or the files in this folder; the option may be repeated
    #[arg(long, value_name = "PATH")]
    mariadb: Vec<PathBuf>,
    /// Time this PostgreSQL file or folder, also with the real scanner if the feature pg_query is
    /// on
    #[arg(long, value_name = "PATH")]
    postgresql: Vec<PathBuf>,
    /// Time this SQLite file, or the files in this folder; the option may be repeated
    #[arg(long, value_name = "PATH")]
    sqlite: Vec<PathBuf>,
    /// Take the median of this many rounds, each of which is the best of 15 passes
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Leave out the peers, the branching consumer, keyword lookup and time against size
    #[arg(long)]
    quick: bool,
    /// Draw the geometric means as a bar chart in this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Runs each benchmark in turn, and prints the headline last.
fn run(args: &Args) -> Result<(), String> {
    let files = corpus::load(&[
        Paths { dialect: corpus::MYSQL, paths: &args.mysql },
        Paths { dialect: MariaDb::default().into(), paths: &args.mariadb },
        Paths { dialect: PostgreSql::default().into(), paths: &args.postgresql },
        Paths { dialect: Sqlite::default().into(), paths: &args.sqlite },
    ])?;
    let mut timer = Timer::new(args.rounds.into());
    let mut contenders = contenders::basic();
    if !args.quick {
        contenders.extend(contenders::additional());
    }
    let results = Results::measure(&mut timer, &files, &contenders);
    report::print(&results);
    extras::digests(&mut timer, &files);
    extras::redacting(&mut timer, &files);
    tables::compare(&mut timer, &files);
    if !args.quick {
        keywords::compare_lookups(&mut timer, &files);
        extras::time_against_size(&files);
    }
    if let Some(path) = &args.chart {
        let svg = chart::draw(&results);
        std::fs::write(path, svg).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    println!("\n{}", report::headline(&results));
    Ok(())
}
