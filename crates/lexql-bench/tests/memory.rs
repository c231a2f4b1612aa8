//! What only the operating system and the allocator can show. It lives here because it needs
//! `unsafe`, which the published crates keep out of all but their kernels.
#![cfg(unix)]
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lexql::script::{Script, ScriptOptions};
use lexql::{AnyDialect, Batch, InstructionSet, Lexer};

const DIALECTS: [&str; 3] = ["mysql", "mysql,gbk", "sqlite"];
const SAMPLE: &[u8] = include_bytes!("../../../samples/shop.mysql.sql");

/// One page between two that cannot be read.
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

/// Runs every kernel over `input`, and returns how much of it each path covered.
fn read_every_way(
    dialect: &AnyDialect,
    input: &[u8],
    set: InstructionSet,
    batch: &mut Batch,
) -> [usize; 3] {
    let mut lexer = Lexer::new(dialect, input).with_instruction_set(set);
    let iterated = lexer.clone().map(|token| token.span().len()).sum();
    let mut batched = 0;
    while let [.., last] = lexer.next_batch(batch) {
        batched = last.end();
    }
    let script =
        Script::with_options(dialect, input, ScriptOptions::new().with_instruction_set(set));
    [iterated, batched, script.map(|piece| piece.unwrap().bytes().len()).sum()]
}

#[test]
fn no_kernel_reads_outside_its_input() {
    let (page, mut batch) = (guarded_page(), Batch::new());
    let runs = [
        ("", "a"),
        ("", "a "),
        ("", "1"),
        ("", " "),
        ("'", "a"),
        ("'", "\\a"),
        ("x'", "f"),
        ("0x", "f"),
        ("/*", "a"),
        ("-- ", "a"),
        ("[", "a"),
        ("@", "a"),
    ];
    let texts = runs.map(|(opener, run)| (opener.to_owned() + &run.repeat(200)).into_bytes());
    for dialect in DIALECTS.map(|name| name.parse().unwrap()) {
        for (text, len) in texts
            .iter()
            .map(Vec::as_slice)
            .chain([SAMPLE])
            .flat_map(|t| (0..200).map(move |n| (t, n)))
        {
            for start in [0, page.len() - len] {
                let input = &mut page[start..start + len];
                input.copy_from_slice(&text[..len]);
                for set in InstructionSet::available() {
                    assert_eq!(read_every_way(&dialect, input, set, &mut batch), [len; 3]);
                }
            }
        }
    }
}

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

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
        assert!(before > 0);
        let named = Lexer::new(&dialect, SAMPLE)
            .filter_map(|token| token.server_name(&dialect, SAMPLE))
            .count();
        assert_eq!(Lexer::new(&dialect, SAMPLE).significant().next_batch(&mut batch).len(), named);
        assert_eq!(ALLOCATIONS.get(), before);
    }
}
