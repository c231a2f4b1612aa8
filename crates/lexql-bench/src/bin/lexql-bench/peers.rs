//! The peers, which are other lexers and splitters that lexql is compared with.
//!
//! All but sqlparser know only SQLite's rules, and are given every file anyway. Each function makes
//! one pass over a file, and returns `None` if the peer stops early, as most do at a lexical error.

use lexql::AnyDialect;
use logos::Logos;
use sqlite3_parser::lexer::Scanner;
use sqlite3_parser::lexer::sql::Tokenizer;
use sqlparser::dialect::{Dialect, MySqlDialect, SQLiteDialect};

use crate::consumers::Tally;
use crate::corpus::File;

type Pass = fn(&File) -> Option<Tally>;

/// The name and the pass of each peer.
pub(crate) const ALL: [(&str, Pass); 6] = [
    ("turso_parser", turso),
    ("sqlite3-parser", sqlite3_parser),
    ("sqlparser", sqlparser),
    ("logos", logos),
    ("sqlite3_complete", sqlite3_complete),
    ("memchr", find_semicolons),
];

/// Runs the lexer of the `turso_parser` crate.
fn turso(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        for token in turso_parser::lexer::Lexer::new(text.bytes()) {
            let token = token.ok()?;
            tally.add(token.token_type as u64, token.value.len());
        }
    }
    Some(tally)
}

/// Runs the scanner of the `sqlite3-parser` crate, which skips whitespace and comments by itself.
fn sqlite3_parser(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        let mut scanner = Scanner::new(Tokenizer::new());
        while let (_, Some((_, token_type)), end) = scanner.scan(text.bytes()).ok()? {
            tally.add(token_type as u64, end);
        }
    }
    Some(tally)
}

/// Runs the tokenizer of the `sqlparser` crate, which takes only UTF-8.
fn sqlparser(file: &File) -> Option<Tally> {
    let is_mysql = matches!(file.dialect, AnyDialect::MySql(_));
    let dialect: &dyn Dialect = if is_mysql { &MySqlDialect {} } else { &SQLiteDialect {} };
    let mut tally = Tally::default();
    for text in file.strings.as_ref()? {
        let tokens =
            sqlparser::tokenizer::Tokenizer::new(dialect, text).tokenize_with_location().ok()?;
        for token in &tokens {
            tally.add(token.span.end.line, token.span.end.column as usize);
        }
    }
    Some(tally)
}

/// Defines a `logos` lexer for SQLite. `build.rs` writes the call, with a variant for each keyword.
macro_rules! logos_lexer {
    ($($keywords:tt)*) => {
        #[derive(Logos, Clone, Copy)]
        #[logos(utf8 = false)]
        enum Token {
            #[regex(r"[ \t\n\f\r]+")]
            Whitespace,
            #[regex(r"(?-u)--[^\n]*", allow_greedy = true)]
            #[regex(r"(?-u)/\*[^*]*\*+([^/*][^*]*\*+)*/")]
            Comment,
            #[regex(r"(?-u)[A-Za-z_\x80-\xff][A-Za-z0-9_$\x80-\xff]*", priority = 1)]
            #[regex(r#"(?-u)("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]"#)]
            Identifier,
            #[regex(r"(?-u)('[^']*')+")]
            String,
            #[regex(r"[xX]'[0-9a-fA-F]*'")]
            Blob,
            #[regex(r"[0-9]+|0[xX][0-9a-fA-F]+")]
            Integer,
            #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+")]
            Float,
            #[regex(r"\?[0-9]*|[$@:#][A-Za-z0-9_$]+")]
            Variable,
            #[regex(r"[-(),;.+*/%=<>&|~]|==|<>|!=|<=|>=|<<|>>|\|\||->|->>")]
            Operator,
            $($keywords)*
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/logos.rs"));

/// Runs the `logos` lexer. Like `sqlite3GetToken`, it goes on after an illegal token.
fn logos(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        for (token, span) in Token::lexer(text.bytes()).spanned() {
            tally.add(token.map_or(0, |token| token as u64 + 1), span.end);
        }
    }
    Some(tally)
}

/// Calls `sqlite3_complete` once on the whole text. Splitting with it would take at least that
/// long.
fn sqlite3_complete(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        // It stops at a NUL. Looking for one costs about a hundredth of its time.
        if memchr::memchr(0, text.bytes()).is_some() {
            return None;
        }
        tally.add(text.is_complete().into(), 0);
    }
    Some(tally)
}

/// Finds every `;`, whether or not it is quoted. No splitter can be faster than this.
fn find_semicolons(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        memchr::memchr_iter(b';', text.bytes()).for_each(|offset| tally.add(0, offset));
    }
    Some(tally)
}
