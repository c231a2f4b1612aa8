//! Repeats short patterns of troublesome bytes, and fails if the work grows faster than the text.
//!
//! Work is the count of basic blocks that run, so the result does not depend on the clock.
//! `scripts/growth` builds this with the counter switched on.

use std::hint::black_box;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lexql::diff::{Diff, Fixer};
use lexql::mysql::{Charset, Digester, HintTokens};
use lexql::script::{Script, ScriptOptions, ScriptWriter, Splitter, TableFilter};
use lexql::{AnyDialect, Feed, InstructionSet, Lexer, guard};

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
    use ¦status¦delimiter ¦begin ¦end¦case ¦if ¦set ¦@a=¦concat(¦null ¦order by 1¦copy a from stdin;¦savepoint a;¦rollback to b;";
const STARTS: &str = "¦¦¦a ¦'¦`¦/*¦/*! ¦SELECT /*+ ¦DELIMITER $$\n¦DELIMITER aab\n¦SET sql_mode=¦CREATE PROCEDURE p() BEGIN ¦\
    CREATE TRIGGER ¦BEGIN;¦E'¦$a$";

/// Four times the text may take this many times the work.
const MAX_GROWTH: u64 = 5;
const LENGTHS: [usize; 3] = [1500, 6000, 24_000];

type Job = (&'static str, fn(&[AnyDialect; 2], &[u8]));

const LEX: Job = ("lex", |[session, _], text| {
    Lexer::new(session, text)
        .with_instruction_set(InstructionSet::portable())
        .for_each(|token| _ = black_box(token));
    Lexer::new(session, text).for_each(|token| _ = black_box(token.value(session, text)));
});

const JOBS: [Job; 9] = [
    LEX,
    ("feed", |[session, _], text| _ = black_box(Feed::new(session, text).count())),
    ("split", |[session, _], text| {
        let (mut writer, mut filter) = (ScriptWriter::new(), TableFilter::new("a"));
        for piece in Script::new(session, text).flatten() {
            writer.write(&piece, b"", |_, bytes| _ = black_box(bytes));
            filter.pass(&piece, |_| {});
        }
    }),
    ("split routines in chunks", |[session, _], text| {
        let mut splitter =
            Splitter::with_options(session, ScriptOptions::new().with_routines(true));
        for chunk in text.chunks(7) {
            splitter.push(chunk);
            while let Ok(Some(_)) = splitter.next_piece() {}
        }
    }),
    ("diff", |[from, to], text| _ = black_box(Diff::new(from, to, text).count())),
    ("fix", |[from, to], text| {
        let mut fixer = Fixer::new(to);
        Script::new(from, text)
            .flatten()
            .for_each(|piece| fixer.fix(&piece, |bytes| _ = black_box(bytes), drop));
    }),
    ("log", |_, text| {
        for start in ["", "# Query_time: 1\n", "\t\t 1 Query\t"] {
            let mut reader =
                lexql::log::LogReader::new(std::io::Read::chain(start.as_bytes(), text));
            while let Ok(Some(_)) = reader.next_entry() {}
        }
    }),
    ("guards", |[session, _], text| {
        let query = &[b"SELECT ", text].concat();
        guard::redact(session, text, &mut Vec::new());
        black_box((
            guard::ReadOnly::new().check(session, query).is_ok(),
            guard::verb(session, text),
        ));
        black_box((
            guard::fingerprint(session, text, &mut String::new()).is_some(),
            guard::quote_string(session, text).is_ok(),
        ));
    }),
    ("digest", |[session, _], text| {
        if let AnyDialect::MySql(session) = session {
            black_box(Digester::new().digest(session, text).is_ok());
            black_box(
                Lexer::new(session, text)
                    .flat_map(|token| HintTokens::new(session, text, token))
                    .count(),
            );
        }
    }),
];

/// Work that grows too fast at two sizes in a row. A limit or a buffer can make it do so at one.
fn grows_too_fast(job: Job, sessions: &[AnyDialect; 2], start: &[u8], pattern: &[u8]) -> bool {
    let mut steps = LENGTHS.into_iter().map(|len| {
        let text = [start, &pattern.repeat(len / pattern.len())].concat();
        let before = STEPS.load(Relaxed);
        job.1(sessions, &text);
        STEPS.load(Relaxed) - before
    });
    let mut last = steps.next().unwrap_or_default();
    steps.all(|steps| steps > MAX_GROWTH * std::mem::replace(&mut last, steps))
}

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

    let quadratic: Job =
        ("", |pair, text| (0..text.len()).step_by(500).for_each(|at| LEX.1(pair, &text[at..])));
    if !grows_too_fast(quadratic, &[sessions[0].clone(), sessions[0].clone()], b"", b"a ") {
        eprintln!("steps are not counted; run scripts/growth");
        return ExitCode::FAILURE;
    }

    let (mut runs, mut failures) = (0, 0);
    let mut check = |job: Job, pair: [AnyDialect; 2], start: &str, pattern: &[u8]| {
        runs += 1;
        if grows_too_fast(job, &pair, start.as_bytes(), pattern) {
            failures += 1;
            println!(
                "{} in {} and {}: {start:?}, then `{}` repeated",
                job.0,
                pair[0],
                pair[1],
                pattern.escape_ascii()
            );
        }
    };
    for session in &sessions {
        BYTES.chunks(1).for_each(|byte| check(LEX, [session.clone(), session.clone()], "", byte));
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
