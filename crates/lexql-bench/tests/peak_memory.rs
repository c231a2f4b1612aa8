//! Checks that a job takes no more memory than a constant plus twice the longest statement.
//!
//! The inputs are far smaller than the 64 MB that the manual allows, so each test has a constant of
//! its own. They are here because counting allocated bytes needs `unsafe`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lexql::AnyDialect;
use lexql::diff::{Diff, Fixer};
use lexql::script::{ScriptReader, TableFilter};

const MB: usize = 1_000_000;

thread_local! {
    /// The bytes that this thread has allocated and not freed.
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
    static PEAK_BYTES: Cell<isize> = const { Cell::new(0) };
}

fn count(bytes: isize) {
    LIVE_BYTES.set(LIVE_BYTES.get() + bytes);
    PEAK_BYTES.set(PEAK_BYTES.get().max(LIVE_BYTES.get()));
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(pointer, layout, new_size) }
    }
}

/// Runs `job`, checks that it never holds more than `limit` bytes, and returns its result.
#[track_caller]
fn within<T>(limit: usize, job: impl FnOnce() -> T) -> T {
    let before = LIVE_BYTES.get();
    PEAK_BYTES.set(before);
    let result = job();
    let peak = (PEAK_BYTES.get() - before) as usize;
    assert!(0 < peak && peak <= limit, "it took {peak} bytes, and may take {limit}");
    result
}

fn dialect(name: &str) -> AnyDialect {
    name.parse().unwrap()
}

/// Returns `before`, about `len` bytes of `unit` over and over, and `after`.
fn repeated(before: &str, unit: &[u8], len: usize, after: &str) -> Vec<u8> {
    [before.as_bytes(), &unit.repeat(len / unit.len()), after.as_bytes()].concat()
}

/// Returns how many differences in meaning there are.
fn diff(from: &str, to: &str, script: &[u8]) -> usize {
    let differences = Diff::new(&dialect(from), &dialect(to), script).map(Result::unwrap);
    differences.filter(|difference| difference.class().changes_meaning()).count()
}

/// Returns how many things are left unfixed.
fn fix(from: &str, to: &str, script: &[u8]) -> usize {
    let mut reader = ScriptReader::new(&dialect(from), script);
    let mut fixer = Fixer::new(&dialect(to));
    let mut unfixed = 0;
    while let Some(piece) = reader.next_piece().unwrap() {
        fixer.fix(&piece, |_| {}, |_| unfixed += 1);
    }
    unfixed
}

/// Returns how many statements are kept for the table `t`.
fn extract(script: &[u8]) -> usize {
    let mut reader = ScriptReader::new(&dialect("postgresql"), script);
    let mut filter = TableFilter::new("t");
    let mut kept = 0;
    while let Some(piece) = reader.next_piece().unwrap() {
        filter.pass(&piece, |piece| kept += usize::from(piece.is_statement()));
    }
    assert!(filter.is_complete());
    kept
}

#[test]
fn a_long_value_is_fixed_without_a_copy() {
    const LEN: usize = 4 * MB;
    for (from, to, before, unit, after) in [
        ("mysql", "sqlite", "SELECT '", &br"abcdefghijklmnopqrstuvwxyz\n"[..], "'"),
        ("mysql", "postgresql", "SELECT _binary '", b"\xffabcdefghijklmnopqrstuvwxyz\\0", "'"),
        ("mysql,latin1", "sqlite", "SELECT '", b"\x80abcdefghijklmnopqrstuvwxyz", "'"),
        ("mysql", "sqlite", "SELECT 0x", b"ab", ""),
        ("mysql", "sqlite", "SELECT ", b"'abcdefghijklmnopqrstuvwxyz' ", ""),
        ("mysql", "sqlite", "SELECT 1 #", b"a", "\n, 2"),
        ("postgresql", "mysql", "SELECT $$", b"abcdefghijklmnopqrstuvwxyz'", "$$"),
    ] {
        let script = repeated(before, unit, LEN, after);
        assert_eq!(within(2 * LEN, || fix(from, to, &script)), 0, "{before}");
    }
}

#[test]
fn a_long_value_is_compared_without_a_copy() {
    const LEN: usize = 12 * MB;
    let alike = repeated("SELECT '", b"abcdefghijklmnopqrstuvwxyz''", LEN, "'");
    assert_eq!(within(2 * LEN, || diff("mysql", "sqlite", &alike)), 0);
    let escaped = repeated("SELECT '", br"abcdefghijklmnopqrstuvwxyz\n", LEN, "'");
    assert_eq!(within(2 * LEN, || diff("mysql", "sqlite", &escaped)), 1);
}

#[test]
fn a_trigger_that_never_ends_for_the_other_client_is_not_held() {
    let trigger = "CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET NEW.a = 1;\n";
    let statement = format!("UPDATE t SET a = '{}';\n", "a".repeat(1000));
    let script = repeated(trigger, statement.as_bytes(), 8 * MB, "");
    assert_eq!(within(3 * MB, || fix("mysql", "sqlite", &script)), 0);
}

#[test]
fn an_apostrophe_in_data_holds_nothing() {
    let script = repeated("COPY t FROM stdin;\nO'Brien\n", b"a row\n", 20 * MB, "\\.\nSELECT 1;");
    assert_eq!(within(8 * MB, || diff("postgresql", "sqlite", &script)), 1);
    assert_eq!(within(3 * MB, || fix("postgresql", "sqlite", &script)), 1);
}

#[test]
fn a_quote_that_stays_open_on_one_side_is_given_up() {
    let statement = format!("SELECT \"{}\";\n", "a".repeat(10_000));
    let script = repeated("SELECT 'it\\'s';\n", statement.as_bytes(), 32 * MB, "");
    assert!(within(28 * MB, || diff("mysql", "sqlite", &script)) > 1000);
}

#[test]
fn held_definitions_cost_little_more_than_their_text() {
    let sequences = (0..100_000).map(|number| format!("CREATE SEQUENCE s{number};\n"));
    let script = sequences.collect::<String>() + "CREATE TABLE t (a int DEFAULT nextval('s7'));";
    assert_eq!(within(8 * MB, || extract(script.as_bytes())), 2);
}

#[test]
fn a_long_name_is_not_taken_apart() {
    let script = repeated("INSERT INTO '", b".", 4 * MB, "' VALUES (1);");
    assert_eq!(within(8 * MB, || extract(&script)), 0);
}
