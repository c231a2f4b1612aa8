//! Repeats short patterns of troublesome bytes, and fails if the work grows faster than the text.
//!
//! Work is the count of basic blocks that run, so the result does not depend on the clock.
//! `scripts/growth` builds this with the counter switched on.

use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lexql::AnyDialect;
use lexql::mysql::Charset;
use lexql_bench::growth::{JOBS, Job, LEX, Trial};

static STEPS: AtomicU64 = AtomicU64::new(0);

/// The compiler calls this in each basic block, but for those of the function itself.
#[allow(unsafe_code)]
// SAFETY: no other symbol of the program has this name.
#[unsafe(no_mangle)]
extern "C" fn __sanitizer_cov_trace_pc() {
    STEPS.store(STEPS.load(Relaxed) + 1, Relaxed);
}

const BYTES: &[u8] =
    b"\0\n\r !\"#$%&'()*+,-./0:;<=>?@[\\]_`abenx|\x81\x8e\x8f\x95\xa0\xa1\xbf\xc3\xe4\xed\xf0\xff";
const WORDS: &str = "/*¦*/¦/*!¦/*M!¦/*!99999¦/*+¦-- ¦$$¦$a$¦$a¦'\n'¦\\;¦\\copy a from stdin\n¦\\.\n¦1.e¦0x¦é¦window ¦over(¦count ¦with ¦not ¦E'¦U&'¦\\d ¦\\c¦\\p¦\\g¦\\C gbk¦\
    use ¦status¦delimiter ¦begin ¦end¦case ¦if ¦set ¦@a=¦concat(¦null ¦order by 1¦copy a from stdin;¦savepoint a;¦rollback to b;¦\
    a as (table b),¦(with a as ¦t.a=1,¦ join ¦from ¦select ";
const STARTS: &str = "¦¦¦a ¦'¦`¦/*¦/*! ¦SELECT /*+ ¦DELIMITER $$\n¦DELIMITER aab\n¦SET sql_mode=¦CREATE PROCEDURE p() BEGIN ¦\
    CREATE TRIGGER ¦BEGIN;¦E'¦$a$";

/// Patterns that a fuzzer found: rows of strings, which can or cannot be joined.
const FOUND: [&[u8]; 2] = [b"'a' ", b"'\xc8' "];

/// Each dialect in each character set that it has.
fn sessions() -> Vec<AnyDialect> {
    let sets =
        || Charset::all().flat_map(|set| [set.name(), set.label().unwrap_or_default()]).chain([""]);
    let mut sessions = Vec::new();
    for name in AnyDialect::NAMES {
        for session in sets().flat_map(|set| format!("{name},{set}").parse()) {
            if !sessions.contains(&session) {
                sessions.push(session);
            }
        }
    }
    sessions
}

fn main() -> ExitCode {
    let mut numbers = std::env::args()
        .skip(1)
        .map(|number| number.parse().expect("usage: lexql-growth [PATTERNS [SEED]]"));
    let (count, seed): (u64, u64) = (numbers.next().unwrap_or(6000), numbers.next().unwrap_or(1));
    let (sessions, mut random) = (sessions(), fastrand::Rng::with_seed(seed));
    let variants = [
        "mysql:5.7",
        "mysql:9.7",
        "mariadb,ORACLE,MSSQL",
        "postgresql,standard_conforming_strings=off",
    ];
    let defaults: Vec<AnyDialect> =
        AnyDialect::NAMES.iter().chain(&variants).flat_map(|name| name.parse()).collect();

    let work = || STEPS.load(Relaxed);
    if !Trial::sees_quadratic_work(work) {
        eprintln!("steps are not counted; run scripts/growth");
        return ExitCode::FAILURE;
    }

    let (mut runs, mut failures) = (0, 0);
    let mut check = |job: Job, pair: [AnyDialect; 2], start: &str, pattern: &[u8]| {
        runs += 1;
        let trial = Trial { job, sessions: pair, text: [start.as_bytes(), pattern, b""], work };
        if trial.grows_too_fast() {
            failures += 1;
            println!("{trial}");
        }
    };
    for session in &sessions {
        BYTES.chunks(1).for_each(|byte| check(LEX, [session.clone(), session.clone()], "", byte));
    }
    for (job, pattern) in JOBS.into_iter().flat_map(|job| FOUND.map(|pattern| (job, pattern))) {
        let pair = ["mysql,swe7", "sqlite"].map(|name| name.parse().expect("a dialect"));
        check(job, pair, "SELECT ", pattern);
    }
    let parts: Vec<&[u8]> = BYTES.chunks(1).chain(WORDS.split('¦').map(str::as_bytes)).collect();
    let starts: Vec<&str> = STARTS.split('¦').collect();
    for _ in 0..count {
        let pattern: Vec<u8> = (0..random.u8(1..=3))
            .flat_map(|_| parts[random.usize(..parts.len())])
            .copied()
            .collect();
        let among = if pattern.is_ascii() { &defaults } else { &sessions };
        let pair = [(); 2].map(|()| among[random.usize(..among.len())].clone());
        check(
            JOBS[random.usize(..JOBS.len())],
            pair,
            starts[random.usize(..starts.len())],
            &pattern,
        );
    }
    println!(
        "{runs} patterns in {} sessions; {failures} grow faster than the text",
        sessions.len()
    );
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
