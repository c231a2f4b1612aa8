//! Calls SQLite's real tokenizer, and compares lexql's tokens with its tokens.
// Calling C is the whole job of this module.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::ops::Range;

use lexql::{Kind, Lexer, Sqlite, Token};

unsafe extern "C" {
    /// Exported because `.cargo/config.toml` builds SQLite with `SQLITE_PRIVATE` empty.
    fn sqlite3GetToken(text: *const u8, token_type: *mut c_int) -> i64;
}

/// Text with a NUL byte after it, as SQLite's C functions need.
#[derive(Clone, Debug)]
pub struct Terminated(Vec<u8>);

impl Terminated {
    /// Copies `text`, which may hold NUL bytes of its own.
    pub fn new(text: &[u8]) -> Self {
        Self([text, &[0]].concat())
    }

    /// Returns the text without the added NUL.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0[..self.0.len() - 1]
    }

    /// Returns the type and the span of each token, as `sqlite3GetToken` finds them. A NUL inside
    /// the text is a token of one byte.
    #[inline]
    pub fn tokens(&self) -> impl Iterator<Item = (c_int, Range<usize>)> {
        let mut offset = 0;
        std::iter::from_fn(move || {
            // The text has ended when only the added NUL is left.
            let rest = self.0.get(offset..).filter(|rest| rest.len() > 1)?;
            let mut token_type = 0;
            // SAFETY: `rest` ends with a NUL, past which SQLite does not read.
            let len = unsafe { sqlite3GetToken(rest.as_ptr(), &mut token_type) };
            let start = offset;
            // SQLite gives a NUL the length 0, which would never move past it.
            offset += (len as usize).max(1);
            Some((token_type, start..offset))
        })
    }

    /// Whether `sqlite3_complete` finds that the text ends with a whole statement.
    pub fn is_complete(&self) -> bool {
        // SAFETY: the text ends with a NUL.
        unsafe { libsqlite3_sys::sqlite3_complete(self.0.as_ptr().cast()) != 0 }
    }
}

/// Returns SQLite's number for the type of the token that `text` starts with. Its header does not
/// define these numbers, so they can only be learned by example.
pub fn token_type(text: &str) -> c_int {
    Terminated::new(text.as_bytes()).tokens().next().map_or(0, |(token_type, _)| token_type)
}

/// Checks that lexql and `sqlite3GetToken` split `text` into the same tokens of the same types.
///
/// # Panics
/// If they do not.
pub fn assert_same_tokens(text: &[u8]) {
    let sqlite = Sqlite::default();
    let ours: Vec<_> = Lexer::new(&sqlite, text)
        .map(|token| (token_type(example_of_type(&sqlite, text, token)), token.span()))
        .collect();
    let theirs: Vec<_> = Terminated::new(text).tokens().collect();
    assert_eq!(ours, theirs, "{}", text.escape_ascii());
}

/// Returns text to which SQLite gives the token type that lexql has given `token` of `text`.
fn example_of_type<'a>(sqlite: &Sqlite, text: &'a [u8], token: Token) -> &'a str {
    let spelling = str::from_utf8(token.text(text)).unwrap_or_default();
    match token.server_name(sqlite, text) {
        // Only whitespace and comments have no name, because the parser never sees them.
        None if token.kind() == Kind::Blank => " ",
        None => "--",
        // `sqlite3GetToken` always calls these keywords. Its caller decides if they are
        // identifiers.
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
        // A keyword or an operator is its own example.
        Some(_) => spelling,
    }
}
