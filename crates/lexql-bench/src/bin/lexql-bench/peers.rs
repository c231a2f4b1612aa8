//! Other lexers. All but sqlparser know only SQLite's rules, and are given every file anyway.

use lexql::AnyDialect;
use logos::Logos;
use sqlite3_parser::lexer::Scanner;
use sqlite3_parser::lexer::sql::Tokenizer;
use sqlparser::dialect::{Dialect, MySqlDialect, SQLiteDialect};

use crate::consumers::Tally;
use crate::corpus::File;

type Pass = fn(&File) -> Option<Tally>;

pub(crate) const ALL: [(&str, Pass); 6] = [
    ("turso_parser", turso),
    ("sqlite3-parser", sqlite3_parser),
    ("sqlparser", sqlparser),
    ("logos", logos),
    ("sqlite3_complete", complete),
    ("memchr", ceiling),
];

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

/// It skips blanks and comments by itself.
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

fn sqlparser(file: &File) -> Option<Tally> {
    let is_mysql = matches!(file.dialect, AnyDialect::MySql(_));
    let dialect: &dyn Dialect = if is_mysql { &MySqlDialect {} } else { &SQLiteDialect {} };
    let mut tally = Tally::default();
    for text in file.strings.as_ref()? {
        let tokens =
            sqlparser::tokenizer::Tokenizer::new(dialect, text).tokenize_with_location().ok()?;
        tokens
            .iter()
            .for_each(|token| tally.add(token.span.end.line, token.span.end.column as usize));
    }
    Some(tally)
}

macro_rules! logos_lexer {
    ($($keywords:tt)*) => {
        #[derive(Logos, Clone, Copy)]
        #[logos(utf8 = false)]
        enum Token {
            #[regex(r"[ \t\n\f\r]+")]
            Blank,
            #[regex(r"(?-u)--[^\n]*", allow_greedy = true)]
            #[regex(r"(?-u)/\*[^*]*\*+([^/*][^*]*\*+)*/")]
            Comment,
            #[regex(r"(?-u)[A-Za-z_\x80-\xff][A-Za-z0-9_$\x80-\xff]*", priority = 1)]
            #[regex(r#"(?-u)("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]"#)]
            Name,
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
            Mark,
            $($keywords)*
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/logos.rs"));

/// Like `sqlite3GetToken` it goes on after an illegal token.
fn logos(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        for (token, span) in Token::lexer(text.bytes()).spanned() {
            tally.add(token.map_or(0, |token| token as u64 + 1), span.end);
        }
    }
    Some(tally)
}

/// One call that follows the whole text, which is the least that splitting with it takes.
fn complete(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        // It stops at a `00`. Looking for one costs about a hundredth of its time.
        memchr::memchr(0, text.bytes())
            .is_none()
            .then(|| tally.add(text.is_complete().into(), 0))?;
    }
    Some(tally)
}

/// Every `;`, quoted or not: no splitter can be faster.
fn ceiling(file: &File) -> Option<Tally> {
    let mut tally = Tally::default();
    for text in &file.texts {
        memchr::memchr_iter(b';', text.bytes()).for_each(|at| tally.add(0, at));
    }
    Some(tally)
}
