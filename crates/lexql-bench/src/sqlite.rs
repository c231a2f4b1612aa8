//! The real SQLite tokenizer.
// Calling C is the whole job of this module.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::ops::Range;

use lexql::{Kind, Lexer, Sqlite};

unsafe extern "C" {
    /// Exported because `.cargo/config.toml` builds SQLite with `SQLITE_PRIVATE` empty.
    fn sqlite3GetToken(text: *const u8, token_type: *mut c_int) -> i64;
}

/// Bytes with the `00` after them that SQLite wants.
#[derive(Clone, Debug)]
pub struct Terminated(Vec<u8>);

impl Terminated {
    /// Copies `text`, which may hold `00` bytes of its own.
    pub fn new(text: &[u8]) -> Self {
        Self([text, &[0]].concat())
    }

    /// The text without its last `00`.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0[..self.0.len() - 1]
    }

    /// The type and span of each token by `sqlite3GetToken`. A `00` is a token of one byte.
    #[inline]
    pub fn tokens(&self) -> impl Iterator<Item = (c_int, Range<usize>)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let rest = self.0.get(at..).filter(|rest| rest.len() > 1)?;
            let mut token_type = 0;
            // SAFETY: `rest` ends with a `00`, past which SQLite does not read.
            let len = unsafe { sqlite3GetToken(rest.as_ptr(), &mut token_type) };
            let start = at;
            at += (len as usize).max(1);
            Some((token_type, start..at))
        })
    }

    /// Whether `sqlite3_complete` finds that the text ends with a whole statement.
    pub fn is_complete(&self) -> bool {
        // SAFETY: the text ends with a `00`.
        unsafe { libsqlite3_sys::sqlite3_complete(self.0.as_ptr().cast()) != 0 }
    }
}

/// SQLite's number for the token that `text` starts with. The numbers are not in its header.
pub fn token_type(text: &str) -> c_int {
    Terminated::new(text.as_bytes()).tokens().next().map_or(0, |(token_type, _)| token_type)
}

/// Checks that lexql and `sqlite3GetToken` cut `text` into the same tokens of the same types.
///
/// # Panics
/// If they do not.
pub fn assert_same_tokens(text: &[u8]) {
    let sqlite = Sqlite::default();
    let ours = Lexer::new(&sqlite, text).map(|token| {
        let spelling = str::from_utf8(token.text(text)).unwrap_or_default();
        let example = match token.server_name(&sqlite, text) {
            None if token.kind() == Kind::Blank => " ",
            None => "--",
            // The real tokenizer leaves the rules for these three to its caller.
            Some("TK_ID") if ["window", "over", "filter"].contains(&&*spelling.to_lowercase()) => {
                spelling
            }
            Some("TK_ID") => "a",
            Some("TK_STRING") => "''",
            Some("TK_INTEGER") => "1",
            Some("TK_FLOAT") => "1.0",
            Some("TK_QNUMBER") => "1_0",
            Some("TK_BLOB") => "x''",
            Some("TK_VARIABLE") => "?",
            Some("TK_ILLEGAL") => "^",
            Some(_) => spelling,
        };
        (token_type(example), token.span())
    });
    let theirs: Vec<_> = Terminated::new(text).tokens().collect();
    assert_eq!(ours.collect::<Vec<_>>(), theirs, "{}", text.escape_ascii());
}
