//! Counts the bytes that `lexql log`, `lexql digest --summary` and `lexql check` allocate.
//!
//! Each command runs in a process of its own, because it uses threads and prints its results.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::process::{Command, Stdio};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

const MB: usize = 1_000_000;
/// The memory that any input may take, beside twice its longest statement.
const PROMISED_BYTES: usize = 64 * MB;
/// These variables tell the child process what to run, and on which file.
const ARGUMENTS_VARIABLE: &str = "LEXQL_MEASURED_ARGUMENTS";
const INPUT_VARIABLE: &str = "LEXQL_MEASURED_INPUT";

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        TOTAL.fetch_add(layout.size(), Relaxed);
        PEAK.fetch_max(LIVE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[derive(Debug)]
struct Usage {
    /// The most bytes that were allocated at once.
    peak: usize,
    /// The sum of all allocations.
    total: usize,
}

/// Runs the command on `input`. The calling test is started again as a child process, in which this
/// function does the run and does not return. So a test can call it only once.
fn measure(arguments: &str, input: impl FnOnce() -> String) -> Usage {
    if let Some(path) = std::env::var_os(INPUT_VARIABLE) {
        let arguments = std::env::var(ARGUMENTS_VARIABLE).unwrap();
        let status = lexql_cli::run(arguments.split(' ').map(Into::into).chain([path]));
        eprintln!("{} {}", PEAK.load(Relaxed), TOTAL.load(Relaxed));
        std::process::exit(status.into());
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input()).unwrap();
    let child = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", "--nocapture", std::thread::current().name().unwrap()])
        .env(ARGUMENTS_VARIABLE, format!("lexql {arguments}"))
        .env(INPUT_VARIABLE, file.path())
        .stdout(Stdio::null())
        .output()
        .unwrap();
    let messages = String::from_utf8(child.stderr).unwrap();
    assert!(matches!(child.status.code(), Some(0 | 1)), "{messages}");
    let (peak, total) = messages.lines().last().unwrap().split_once(' ').unwrap();
    Usage { peak: peak.parse().unwrap(), total: total.parse().unwrap() }
}

/// Joins the text that `item` makes of each number below `count`.
fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn a_long_database_name_is_not_copied_for_each_entry() {
    let usage = measure("log", || {
        let first = format!("# Query_time: 1\nuse {};\nDO 1;\n", "a".repeat(200_000));
        first + &numbered(2000, |number| format!("# Query_time: 1\nDO a{number};\n"))
    });
    assert!(usage.total < 20 * MB, "{usage:?}");
}

#[test]
fn the_databases_of_connections_are_bounded() {
    let name = "a".repeat(256);
    let usage =
        measure("log", || numbered(250_000, |number| format!("\t\t{number} Init DB\t{name}\n")));
    assert!(usage.peak < PROMISED_BYTES, "{usage:?}");
}

#[test]
fn a_log_of_truncated_entries_is_not_held() {
    let usage = measure("log", || "# Query_time: 1\nSET timestamp=1;\nDO 'a\n".repeat(100_000));
    assert!(usage.peak < 2 * MB, "{usage:?}");
}

#[test]
fn the_text_of_a_logs_groups_is_bounded() {
    let name = "a".repeat(900);
    let usage = measure("log --samples", || {
        numbered(40_000, |number| format!("# Query_time: 1\nDO a{number}, {name};\n"))
    });
    assert!(usage.peak < PROMISED_BYTES, "{usage:?}");
}

#[test]
fn the_groups_of_a_summary_are_bounded() {
    let usage = measure("digest --summary -d sqlite", || {
        numbered(400_000, |number| format!("DO a{number};\n"))
    });
    assert!(usage.peak < 32 * MB, "{usage:?}");
}

#[test]
fn the_text_of_a_summary_is_bounded() {
    let name = "a".repeat(2000);
    let usage = measure("digest --summary -d sqlite", || {
        numbered(35_000, |number| format!("DO {name}{number};\n"))
    });
    assert!(usage.peak < PROMISED_BYTES, "{usage:?}");
}

#[test]
fn a_concise_diagnostic_allocates_nothing() {
    let usage = measure("check -d sqlite --format concise", || "\x01".repeat(200_000));
    assert!(usage.total < 5 * MB, "{usage:?}");
}
