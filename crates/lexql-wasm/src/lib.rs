//! The WebAssembly half of the npm package. `js/engine.ts` is the other end of these three
//! functions: it writes a request and then the SQL into one buffer, and reads JSON back.
// The only unsafe code is the `no_mangle` on the exports.
#![allow(unsafe_code)]
#![expect(clippy::result_large_err, reason = "a failure is returned only once for each call")]

mod jobs;
mod limits;
mod scripts;
mod tokens;
mod trace;

use std::cell::RefCell;

thread_local! {
    /// Holds the input until `answer` is called, and then the answer.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Allocates `len` bytes for the input, and returns their address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; len];
        buffer.as_mut_ptr()
    })
}

/// Answers the request in the first `request_len` bytes of the input, the rest of which is the SQL.
/// Returns the address of the answer.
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
