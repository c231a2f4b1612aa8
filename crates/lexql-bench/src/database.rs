//! A real SQLite database in memory, which tests ask what a statement would do.
// Calling C is the whole job of this module.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};
use std::ptr::{null, null_mut};

use libsqlite3_sys as ffi;

/// An open connection.
#[derive(Debug)]
pub struct Database(*mut ffi::sqlite3);

impl Database {
    /// Opens a new database, and runs `schema` on it.
    ///
    /// # Panics
    /// If that fails.
    pub fn new(schema: &str) -> Self {
        let mut database = Self(null_mut());
        let schema = CString::new(schema).expect("no NUL");
        // SAFETY: both texts end with a NUL, and the handle is used only after it has been opened.
        let is_ready = unsafe {
            ffi::sqlite3_open(c":memory:".as_ptr(), &mut database.0) == ffi::SQLITE_OK
                && ffi::sqlite3_exec(database.0, schema.as_ptr(), None, null_mut(), null_mut())
                    == ffi::SQLITE_OK
        };
        assert!(is_ready);
        database
    }

    /// Returns SQLite's error message if `statement` does not compile.
    ///
    /// # Panics
    /// If it holds a NUL.
    pub fn compile_error(&self, statement: &str) -> Option<String> {
        let text = CString::new(statement).expect("no NUL");
        let mut compiled = null_mut();
        // SAFETY: `text` ends with a NUL. The message is copied before the next call, and
        // finalizing a null statement does nothing.
        unsafe {
            let status =
                ffi::sqlite3_prepare_v2(self.0, text.as_ptr(), -1, &mut compiled, null_mut());
            let message =
                CStr::from_ptr(ffi::sqlite3_errmsg(self.0)).to_string_lossy().into_owned();
            ffi::sqlite3_finalize(compiled);
            (status != ffi::SQLITE_OK).then_some(message)
        }
    }

    /// Returns what `sqlite3_stmt_readonly` says of each statement of `script`, up to the first
    /// that does not compile. No statement is run.
    pub fn are_read_only(&self, script: &str) -> Vec<bool> {
        let text = [script.as_bytes(), &[0]].concat();
        let mut rest = text.as_ptr().cast();
        let mut answers = Vec::new();
        loop {
            let mut statement = null_mut();
            let mut tail = null();
            // SAFETY: `rest` stays inside `text`, which ends with a NUL. A statement is used only
            // if there is one, and finalizing a null statement does nothing.
            unsafe {
                let status = ffi::sqlite3_prepare_v2(self.0, rest, -1, &mut statement, &mut tail);
                // `tail` is set to the text after the statement, and stays put at the end.
                if status != ffi::SQLITE_OK || tail == rest {
                    return answers;
                }
                // Whitespace or a comment compiles to no statement.
                if !statement.is_null() {
                    answers.push(ffi::sqlite3_stmt_readonly(statement) != 0);
                }
                ffi::sqlite3_finalize(statement);
            }
            rest = tail;
        }
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // SAFETY: the handle is open or null, and has no statements left.
        unsafe { ffi::sqlite3_close(self.0) };
    }
}
