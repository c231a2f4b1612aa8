//! Checks that no vector kernel reads outside its input, and that lexing does not allocate.
//!
//! These tests are here because they need `unsafe`, which the published crates allow only in their
//! kernels.
#![cfg(unix)]
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lexql::script::{Script, ScriptOptions};
use lexql::{AnyDialect, Batch, InstructionSet, Lexer};

const DIALECTS: [&str; 3] = ["mysql", "mysql,gbk", "sqlite"];
const SAMPLE: &[u8] = include_bytes!("../../../samples/shop.mysql.sql");

/// Returns a page of memory between two that cannot be accessed, so that a read past it crashes.
fn guarded_page() -> &'static mut [u8] {
    // SAFETY: the mapping is new, private and never unmapped, and the slice covers only the page
    // that was made readable and writable.
    unsafe {
        let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let pages = libc::mmap(std::ptr::null_mut(), 3 * size, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        let middle = pages.byte_add(size);
        assert_eq!(libc::mprotect(middle, size, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(middle.cast(), size)
    }
}

/// Reads `input` with the iterator, in batches and as a script, and checks that each reaches its
/// end.
fn read_every_way(dialect: &AnyDialect, input: &[u8], set: InstructionSet, batch: &mut Batch) {
    let mut lexer = Lexer::new(dialect, input).with_instruction_set(set);
    let iterated: usize = lexer.clone().map(|token| token.span().len()).sum();
    assert_eq!(iterated, input.len());

    let mut batched = 0;
    while let [.., last] = lexer.next_batch(batch) {
        batched = last.end();
    }
    assert_eq!(batched, input.len());

    let options = ScriptOptions::new().with_instruction_set(set);
    let pieces = Script::with_options(dialect, input, options);
    let split: usize = pieces.map(|piece| piece.unwrap().bytes().len()).sum();
    assert_eq!(split, input.len());
}

/// Inputs are tried at every length below this, which is over three vectors of 64 bytes.
const MAX_LEN: usize = 200;

/// Returns the sample, and a long run for each kind of token that a kernel scans.
fn texts() -> Vec<Vec<u8>> {
    let run =
        |opening: &str, repeated: &str| (opening.to_owned() + &repeated.repeat(MAX_LEN)).into();
    vec![
        run("", "a"),
        run("", "a "),
        run("", "1"),
        run("", " "),
        run("'", "a"),
        run("'", "\\a"),
        run("x'", "f"),
        run("0x", "f"),
        run("/*", "a"),
        run("-- ", "a"),
        run("[", "a"),
        run("@", "a"),
        SAMPLE.to_vec(),
    ]
}

/// Reads `text` with each instruction set, once at the very start of `page` and once at its very
/// end.
fn read_at_both_edges(page: &mut [u8], dialect: &AnyDialect, text: &[u8], batch: &mut Batch) {
    for start in [0, page.len() - text.len()] {
        let input = &mut page[start..start + text.len()];
        input.copy_from_slice(text);
        for set in InstructionSet::available() {
            read_every_way(dialect, input, set, batch);
        }
    }
}

#[test]
fn no_kernel_reads_outside_its_input() {
    let page = guarded_page();
    let mut batch = Batch::new();
    for dialect in DIALECTS.map(|name| name.parse().unwrap()) {
        for text in texts() {
            for len in 0..MAX_LEN {
                read_at_both_edges(page, &dialect, &text[..len], &mut batch);
            }
        }
    }
}

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

/// An allocator that counts each thread's allocations.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn lexing_allocates_nothing() {
    for dialect in DIALECTS.map(|name| name.parse::<AnyDialect>().unwrap()) {
        let mut batch = Batch::new();
        let before = ALLOCATIONS.get();
        assert!(before > 0, "allocations are not counted");
        let named = Lexer::new(&dialect, SAMPLE)
            .filter_map(|token| token.server_name(&dialect, SAMPLE))
            .count();
        assert_eq!(Lexer::new(&dialect, SAMPLE).significant().next_batch(&mut batch).len(), named);
        assert_eq!(ALLOCATIONS.get(), before);
    }
}
