//! The WebAssembly half of the npm package. `js/engine.ts` is the other end of these three
//! functions: it writes a request and then the SQL into one buffer, and reads JSON back.
// Only for the names of the exports.
#![allow(unsafe_code)]

mod jobs;
mod scripts;
mod tokens;
mod trace;

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// The address of room for `len` bytes of input.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; len];
        buffer.as_mut_ptr()
    })
}

/// Answers the request in the input, and returns the address of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn answer(request_len: usize) -> *const u8 {
    BUFFER.with_borrow_mut(|buffer| {
        let (request, sql) = buffer.split_at(request_len.min(buffer.len()));
        *buffer = jobs::answer(request, sql);
        buffer.as_ptr()
    })
}

/// The length of the last answer.
#[unsafe(no_mangle)]
pub extern "C" fn answer_len() -> usize {
    BUFFER.with_borrow(Vec::len)
}
