//! A real SQLite database in memory.
// Calling C is the whole job of this module.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};
use std::ptr::{null, null_mut};

use libsqlite3_sys as ffi;

/// An open connection.
#[derive(Debug)]
pub struct Database(*mut ffi::sqlite3);

impl Database {
    /// An empty database on which `schema` has run.
    ///
    /// # Panics
    /// If that fails.
    pub fn new(schema: &str) -> Self {
        let (mut database, schema) = (Self(null_mut()), CString::new(schema).expect("no NUL"));
        // SAFETY: both texts end with a `00`, and the handle is used only after it has been opened.
        let is_ready = unsafe {
            ffi::sqlite3_open(c":memory:".as_ptr(), &mut database.0) == ffi::SQLITE_OK
                && ffi::sqlite3_exec(database.0, schema.as_ptr(), None, null_mut(), null_mut())
                    == ffi::SQLITE_OK
        };
        assert!(is_ready);
        database
    }

    /// SQLite's message if `statement` does not compile.
    ///
    /// # Panics
    /// If it holds a NUL.
    pub fn compile_error(&self, statement: &str) -> Option<String> {
        let text = CString::new(statement).expect("no NUL");
        let mut compiled = null_mut();
        // SAFETY: `text` ends with a `00`. The message is copied before the next call, and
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

    /// What `sqlite3_stmt_readonly` says of each statement, up to the first that does not compile.
    pub fn are_read_only(&self, script: &str) -> Vec<bool> {
        let (text, mut answers) = ([script.as_bytes(), &[0]].concat(), Vec::new());
        let (mut rest, mut statement, mut tail) = (text.as_ptr().cast(), null_mut(), null());
        // SAFETY: `rest` stays inside `text`, which ends with a `00`. A statement is used only if there is one.
        unsafe {
            while ffi::sqlite3_prepare_v2(self.0, rest, -1, &mut statement, &mut tail)
                == ffi::SQLITE_OK
                && tail != rest
            {
                answers.extend(
                    (!statement.is_null()).then(|| ffi::sqlite3_stmt_readonly(statement) != 0),
                );
                ffi::sqlite3_finalize(statement);
                rest = tail;
            }
        }
        answers
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // SAFETY: the handle is open or null, and has no statements left.
        unsafe { ffi::sqlite3_close(self.0) };
    }
}
