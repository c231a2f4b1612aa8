//! A guard that lets through one plain `SELECT` and refuses everything else.
//!
//! `cargo run -p lexql --example read_only_guard -- mysql:8.0.37,gbk "SELECT 1"`
//!
//! # What a lexer cannot promise
//!
//! - **That the `SELECT` has no effects.** A stored function, a view over one, `SLEEP`, `GET_LOCK`
//!   or `LOAD_FILE` are only names to a lexer. Give the account no more rights than it needs.
//! - **That it reads only what it should**, or that it is valid at all. That takes a parser, and
//!   the schema.
//! - **Anything, under the wrong session.** The version, `sql_mode` and character set must be the
//!   connection's own, and the server must get the very bytes that were checked.

use std::fmt;
use std::process::ExitCode;

use lexql::mysql::keyword;
use lexql::{AnyDialect, Kind, Lexer, Mark, MySql, Token};

/// Why a query is refused, and at which byte.
#[derive(Debug, PartialEq, Eq)]
struct Refusal(Reason, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    NoSelect,
    SecondStatement,
    /// The server refuses it, or reads it other than it looks.
    Unclear,
    /// What runs depends on the server's version, and a hint can change settings.
    ActiveComment,
    WritesOrLocks,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self.0 {
            Reason::NoSelect => "it does not start with SELECT",
            Reason::SecondStatement => "a second statement follows",
            Reason::Unclear => "the server refuses this token, or reads it other than it looks",
            Reason::ActiveComment => "version comments and hints are not allowed",
            Reason::WritesOrLocks => "this writes or takes locks",
        };
        write!(f, "refused at byte {}: {reason}", self.1)
    }
}

fn check(session: &MySql, query: &[u8]) -> Result<(), Refusal> {
    let mut previous: Option<Token> = None;
    for token in Lexer::new(session, query) {
        if let Some(reason) = objection(token, token.text(query), previous) {
            return Err(Refusal(reason, token.start()));
        }
        previous = if token.is_trivia() { previous } else { Some(token) };
    }
    previous.map(drop).ok_or(Refusal(Reason::NoSelect, 0))
}

fn objection(token: Token, text: &[u8], previous: Option<Token>) -> Option<Reason> {
    // MariaDB runs the body of `/*M!`, so that goes too.
    let is_versioned = text.starts_with(b"/*!") || text.starts_with(b"/*M!");
    let takes_locks = match token.keyword() {
        Some(keyword::UPDATE | keyword::LOCK) => true,
        Some(keyword::SHARE) => previous.and_then(Token::keyword) == Some(keyword::FOR),
        _ => false,
    };
    if token.fault().is_some() || token.warning().is_some() {
        Some(Reason::Unclear)
    } else if is_versioned || token.kind() == Kind::Hint {
        Some(Reason::ActiveComment)
    } else if token.is_trivia() {
        None
    } else if previous.is_none() && token.keyword() != Some(keyword::SELECT) {
        Some(Reason::NoSelect)
    } else if previous.and_then(Token::mark) == Some(Mark::Semicolon) {
        Some(Reason::SecondStatement)
    } else if takes_locks
        || token.keyword() == Some(keyword::INTO)
        || token.mark() == Some(Mark::Assign)
    {
        Some(Reason::WritesOrLocks)
    } else {
        None
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (Some(Ok(AnyDialect::MySql(session))), [_, query]) =
        (arguments.first().map(|dialect| dialect.to_string_lossy().parse()), &arguments[..])
    else {
        eprintln!("usage: read_only_guard mysql[:VERSION][,MODE...][,CHARSET] QUERY");
        return ExitCode::from(2);
    };
    let verdict = check(&session, query.as_encoded_bytes());
    println!("{}", verdict.as_ref().map_or_else(Refusal::to_string, |()| "allowed".into()));
    ExitCode::from(u8::from(verdict.is_err()))
}

#[cfg(test)]
mod tests {
    use super::Reason::*;
    use super::*;

    fn reason(session: &str, query: &[u8]) -> Option<Reason> {
        check(&session.parse().unwrap(), query).err().map(|refusal| refusal.0)
    }

    #[test]
    fn plain_selects_pass() {
        assert_eq!(reason("mysql", b"/* c */ select t.update, 'INTO; x' FROM t; -- ; DROP"), None);
    }

    #[test]
    fn other_statements_do_not() {
        assert_eq!(reason("mysql", b"DELETE FROM t"), Some(NoSelect));
        assert_eq!(reason("mysql", b" # SELECT"), Some(NoSelect));
    }

    #[test]
    fn code_in_a_version_comment() {
        assert_eq!(reason("mysql", b"SELECT 1 /*! INTO OUTFILE 'f' */"), Some(ActiveComment));
        assert_eq!(reason("mysql:8.0", b"SELECT 1 /*!80400 INTO @a */"), Some(ActiveComment));
    }

    #[test]
    fn two_dashes_that_are_no_comment() {
        assert_eq!(reason("mysql", b"SELECT 1--1; DROP TABLE t"), Some(SecondStatement));
        assert_eq!(reason("mysql", b"SELECT 1-- 1; DROP TABLE t"), None);
    }

    #[test]
    fn a_backslash_that_hides_nothing() {
        let query = br"SELECT 'a\'; DROP TABLE t; -- '";
        assert_eq!(reason("mysql", query), None);
        assert_eq!(reason("mysql,NO_BACKSLASH_ESCAPES", query), Some(SecondStatement));
    }

    #[test]
    fn a_backslash_that_is_half_of_a_gbk_character() {
        let query = b"SELECT '\xbf\\'; DROP TABLE t; -- '";
        assert_eq!(reason("mysql,latin1", query), None);
        assert_eq!(reason("mysql,gbk", query), Some(SecondStatement));
    }

    #[test]
    fn a_number_that_the_server_drops() {
        assert_eq!(reason("mysql", b"SELECT sleep 1.e(9)"), Some(Unclear));
    }

    #[test]
    fn writing_and_locking() {
        for tail in
            ["INTO OUTFILE 'f'", "+1e0INTO DUMPFILE 'f'", "FOR UPDATE", "FOR SHARE", ", @a := 1"]
        {
            assert_eq!(
                reason("mysql", format!("SELECT 1 {tail}").as_bytes()),
                Some(WritesOrLocks),
                "{tail}"
            );
        }
    }
}
