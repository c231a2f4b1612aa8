//! Checks that a client and its session keep and copy little, by counting the bytes that are
//! allocated while a script in memory is split.
//!
//! This test is here because an allocator needs `unsafe`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lexql::AnyDialect;
use lexql::script::Script;

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
    static PEAK_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// An allocator that counts each thread's bytes.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size());
        PEAK_BYTES.set(PEAK_BYTES.get().max(LIVE_BYTES.get()));
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get().saturating_sub(layout.size()));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

const MEGABYTE: usize = 1 << 20;

/// Returns the most bytes that were allocated at once while `sql` was split.
fn peak_bytes(dialect: &str, sql: &str) -> usize {
    let session: AnyDialect = dialect.parse().unwrap();
    let before = LIVE_BYTES.get();
    assert!(before > 0, "bytes are not counted");
    PEAK_BYTES.set(before);
    Script::new(&session, sql).for_each(drop);
    PEAK_BYTES.get() - before
}

/// Replaces the `…` in `template` with a megabyte of `filler`.
fn filled(template: &str, filler: &str) -> String {
    template.replace('…', &filler.repeat(MEGABYTE / filler.len()))
}

#[test]
fn long_values_and_long_runs_are_not_kept() {
    for (dialect, template, filler) in [
        ("postgresql", "BEGIN; SAVEPOINT …; RELEASE …;", "A"),
        ("postgresql,LATIN1", "BEGIN; SAVEPOINT \"…\";", "é\"\""),
        ("postgresql", "BEGIN; SAVEPOINT '…';", "a"),
        ("postgresql", "BEGIN; …", "SAVEPOINT a;"),
        ("postgresql", "SET client_encoding = '…';", "a''"),
        ("postgresql", "SELECT set_config('client_encoding', '…', false);", "a''"),
        ("postgresql", "SELECT '…';", "a''"),
        ("postgresql", "COPY t FROM stdin (NULL '…');", "a''"),
        ("postgresql", "\\echo …", "a "),
        ("postgresql", "…", "\\if 1\n"),
        ("postgresql", "COPY t FROM stdin;\n…", "\\. \n"),
        ("mysql", "SET sql_mode = '…';", "a''"),
        ("mysql", "charset …", "é"),
        ("mysql", "DELIMITER …", "a"),
    ] {
        let peak = peak_bytes(dialect, &filled(template, filler));
        assert!(peak < MEGABYTE / 8, "{template} takes {peak} bytes");
    }
}

#[test]
fn a_command_that_later_statements_need_is_copied_once() {
    for (dialect, template) in [
        ("postgresql", "\\encoding …"),
        ("postgresql", "\\restrict …\n\\unrestrict …"),
        ("postgresql", "\\set AUTOCOMMIT …"),
        ("mysql", "connect …"),
    ] {
        let peak = peak_bytes(dialect, &filled(template, "a"));
        assert!(peak < MEGABYTE + MEGABYTE / 8, "{template} takes {peak} bytes");
    }
}

#[test]
fn announced_blocks_of_data_are_bounded() {
    let repeated = "COPY a FROM stdin\\;".repeat(2000) + ";" + &"\\g ".repeat(12_000);
    for sql in [repeated, "COPY a FROM stdin;".repeat(200_000)] {
        let peak = peak_bytes("postgresql", &sql);
        assert!(peak < 4 * MEGABYTE, "it takes {peak} bytes");
    }
}
