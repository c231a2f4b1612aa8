//! Checks that lexql takes linear time and memory. It repeats short patterns of troublesome bytes,
//! such as `/*` or `'a' `, and fails if the work grows faster than the text.
//!
//! Work is the number of basic blocks that run and of bytes that are allocated, so the result does
//! not depend on the clock. `scripts/growth` builds this program with the counter switched on.

use std::alloc::{GlobalAlloc, Layout, System};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;
use lexql::AnyDialect;
use lexql::mysql::Charset;
use lexql_bench::growth::{JOBS, Job, LEX, Shape, Trial, Work};

const DEFAULT_PATTERNS: u64 = 6000;
const DEFAULT_SEED: u64 = 1;

static STEPS: AtomicU64 = AtomicU64::new(0);

/// The compiler calls this in each basic block, except in those of this function itself.
#[allow(unsafe_code)]
// SAFETY: no other symbol of the program has this name.
#[unsafe(no_mangle)]
extern "C" fn __sanitizer_cov_trace_pc() {
    STEPS.store(STEPS.load(Relaxed) + 1, Relaxed);
}

static ALLOCATED_BYTES: AtomicU64 = AtomicU64::new(0);

/// An allocator that adds up the bytes that it is asked for.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[allow(unsafe_code)]
// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED_BYTES.fetch_add(layout.size() as u64, Relaxed);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn work() -> Work {
    Work { steps: STEPS.load(Relaxed), bytes: ALLOCATED_BYTES.load(Relaxed) }
}

/// Bytes that start a token or a state, and bytes that start or continue a multi-byte character.
const BYTES: &[u8] =
    b"\0\n\r !\"#$%&'()*+,-./0:;<=>?@[\\]_`abenx|\x81\x8e\x8f\x95\xa0\xa1\xbf\xc3\xe4\xed\xf0\xff";

/// Fragments that make a lexer, a client or the outline look ahead or remember something.
#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "/*", "*/", "/*!", "/*M!", "/*!99999", "/*+", "-- ", "$$", "$a$", "$a", "'\n'", "\\;",
    "\\copy a from stdin\n", "\\.\n", "1.e", "0x", "é", "window ", "over(", "count ", "with ",
    "not ", "E'", "U&'", "\\d ", "\\c", "\\p", "\\g", "\\C gbk", "use ", "status", "delimiter ",
    "begin ", "end", "case ", "if ", "set ", "@a=", "concat(", "null ", "order by 1",
    "copy a from stdin;", "savepoint a;", "rollback to b;", "a as (table b),", "(with a as ",
    "t.a=1,", " join ", "from ", "select ",
];

/// What may come before the repeats, to put the reader in another state. The empty prefix is listed
/// three times, to make it more likely.
#[rustfmt::skip]
const PREFIXES: &[&str] = &[
    "", "", "", "a ", "'", "`", "/*", "/*! ", "SELECT /*+ ", "DELIMITER $$\n", "DELIMITER aab\n",
    "SET sql_mode=", "CREATE PROCEDURE p() BEGIN ", "CREATE TRIGGER ", "BEGIN;", "E'", "$a$",
];

/// Patterns that a fuzzer found: adjacent strings, which can or cannot be joined into one.
const FOUND_BY_FUZZING: [&[u8]; 2] = [b"'a' ", b"'\xc8' "];

/// Things that a reader remembers, each as a start, a pattern that makes it large, and an end.
const REMEMBERED: &[[&str; 3]] = &[
    ["", "COPY a FROM stdin\\;", ";"],
    ["SELECT ", "a", " "],
    ["SELECT 1", "\\p", ";"],
    ["-- ", "a", "\n"],
    ["DELIMITER ", "a", "\n"],
    ["\\restrict ", "a", "\n"],
    ["", "\\if a\n", ""],
    ["USE ", "a", ";"],
    ["SET @a='", "a", "';"],
    ["SET client_encoding='", "a", "';"],
    ["BEGIN;SAVEPOINT ", "a", ";"],
    ["BEGIN;", "SAVEPOINT b{n};", ""],
    ["CREATE SEQUENCE ", "a", ";"],
    ["", "CREATE SEQUENCE s{n};", ""],
    ["CREATE FUNCTION f() RETURNS int AS '", "a ", "';"],
    ["CREATE TRIGGER ", "a ", ";"],
    ["WITH ", "a", " AS (SELECT 1) SELECT 1 FROM a"],
    ["# Query_time: 1\nuse ", "a", ";\nSELECT 1;\n"],
    ["# Schema: ", "a", "\n# Query_time: 1\nSELECT 1;\n"],
    ["\t\t 1 Init DB\t", "a", "\n"],
];

/// Things that may make a reader copy or search what it remembers.
const USES_OF_MEMORY: &[&str] = &[
    "\\g ",
    "\\endif\n",
    "SELECT 1;",
    "ROLLBACK TO a;",
    "SET sql_mode=@a;",
    "CREATE TABLE a (n int DEFAULT nextval('s'));",
    ",a",
    "\x01",
    "# Query_time: 1\nSELECT a{n};\n",
    "\t\t 1 Query\tSELECT a{n}\n",
];

/// Returns each dialect in each character set that it has.
fn sessions_in_every_charset() -> Vec<AnyDialect> {
    let mut charset_names = Vec::new();
    for charset in Charset::all() {
        charset_names.extend([charset.name(), charset.label().unwrap_or_default()]);
    }
    // The empty name gives a dialect's default.
    charset_names.push("");

    let mut sessions = Vec::new();
    for dialect in AnyDialect::NAMES {
        for charset in &charset_names {
            // MySQL's names and the web's are all tried, and a dialect refuses those that it lacks.
            if let Ok(session) = format!("{dialect},{charset}").parse()
                && !sessions.contains(&session)
            {
                sessions.push(session);
            }
        }
    }
    sessions
}

/// Returns each dialect with its defaults, and the versions and modes that have rules of their own.
fn sessions_with_distinct_rules() -> Vec<AnyDialect> {
    let variants = [
        "mysql:5.7",
        "mysql:9.7",
        "mariadb,ORACLE,MSSQL",
        "postgresql,standard_conforming_strings=off",
    ];
    AnyDialect::NAMES.iter().chain(&variants).flat_map(|name| name.parse()).collect()
}

fn session_named(name: &str) -> AnyDialect {
    name.parse().expect("a dialect")
}

fn choose<'a, T>(random: &mut Rng, items: &'a [T]) -> &'a T {
    &items[random.usize(..items.len())]
}

/// Runs trials, prints those that fail, and counts them.
#[derive(Default)]
struct Trials {
    count: u64,
    failures: u64,
}

impl Trials {
    /// Runs `job` on `prefix` followed by more and more repeats of `pattern`.
    fn run(&mut self, job: Job, sessions: [AnyDialect; 2], prefix: &str, pattern: &[u8]) {
        let shape = Shape { start: prefix.as_bytes(), first: pattern, ..Shape::default() };
        self.run_shape(job, sessions, shape);
    }

    fn run_shape(&mut self, job: Job, sessions: [AnyDialect; 2], shape: Shape<'_>) {
        self.count += 1;
        let trial = Trial { job, sessions, shape, work };
        if trial.grows_too_fast() {
            self.failures += 1;
            println!("{trial}");
        }
    }

    /// Runs the lexer on repeats of each single byte, in each of `sessions`.
    fn run_single_bytes(&mut self, sessions: &[AnyDialect]) {
        for session in sessions {
            for byte in BYTES.chunks(1) {
                self.run(LEX, [session.clone(), session.clone()], "", byte);
            }
        }
    }

    /// Runs every job on each large thing that is remembered, followed by many uses of it.
    fn run_remembered(&mut self) {
        for remembered in REMEMBERED {
            let [start, first, middle] = remembered.map(str::as_bytes);
            for second in USES_OF_MEMORY {
                let shape = Shape { start, first, middle, second: second.as_bytes() };
                // The first dialect reads the text, and the second is the target of a diff or a
                // fix.
                for pair in [["mysql", "sqlite"], ["postgresql", "mysql"]] {
                    for job in JOBS {
                        self.run_shape(job, pair.map(session_named), shape);
                    }
                }
            }
        }
    }

    fn run_found_by_fuzzing(&mut self) {
        for job in JOBS {
            for pattern in FOUND_BY_FUZZING {
                self.run(job, ["mysql,swe7", "sqlite"].map(session_named), "SELECT ", pattern);
            }
        }
    }

    /// Runs `count` random jobs, each on a pattern of one to three bytes or fragments.
    fn run_random(&mut self, count: u64, random: &mut Rng, in_every_charset: &[AnyDialect]) {
        let with_distinct_rules = sessions_with_distinct_rules();
        let fragments = FRAGMENTS.iter().map(|fragment| fragment.as_bytes());
        let parts: Vec<&[u8]> = BYTES.chunks(1).chain(fragments).collect();
        for _ in 0..count {
            let mut pattern = Vec::new();
            for _ in 0..random.u8(1..=3) {
                pattern.extend_from_slice(choose::<&[u8]>(random, &parts));
            }
            // The character set matters only to a pattern that is not ASCII.
            let sessions = if pattern.is_ascii() { &with_distinct_rules } else { in_every_charset };
            let pair = [choose(random, sessions).clone(), choose(random, sessions).clone()];
            let job = *choose(random, &JOBS);
            let prefix = *choose(random, PREFIXES);
            self.run(job, pair, prefix, &pattern);
        }
    }
}

fn main() -> ExitCode {
    let mut arguments = std::env::args()
        .skip(1)
        .map(|number| number.parse().expect("usage: lexql-growth [PATTERNS [SEED]]"));
    let pattern_count = arguments.next().unwrap_or(DEFAULT_PATTERNS);
    let seed = arguments.next().unwrap_or(DEFAULT_SEED);
    // Two jobs that are quadratic on purpose must be caught, or every trial would pass unmeasured.
    if !Trial::sees_quadratic_steps(work) || !Trial::sees_quadratic_bytes(work) {
        eprintln!("this build does not count its work; run it through scripts/growth");
        return ExitCode::FAILURE;
    }

    let sessions = sessions_in_every_charset();
    let mut trials = Trials::default();
    trials.run_single_bytes(&sessions);
    trials.run_found_by_fuzzing();
    trials.run_remembered();
    trials.run_random(pattern_count, &mut Rng::with_seed(seed), &sessions);

    let Trials { count, failures } = trials;
    println!(
        "{count} patterns in {} sessions; {failures} grow faster than the text",
        sessions.len()
    );
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
