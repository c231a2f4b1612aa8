//! Recognizes typical text: the statements of a dump, the first lines of dumps and logs, and a
//! `DELIMITER` that the client will not see as a command.

use lexql_script::client::{Form, Origin};

/// The statements of a dump that a table filter must tell apart, for
/// [`Client::dump_forms`](lexql_script::client::Client::dump_forms).
pub const DUMP_FORMS: &[Form] = &[
    Form::table("INSERT|REPLACE [LOW_PRIORITY] [HIGH_PRIORITY] [DELAYED] [IGNORE] [INTO] ?"),
    Form::table("LOCK TABLE|TABLES ?"),
    Form::sequel("UNLOCK TABLE|TABLES"),
    Form::table("CREATE FULLTEXT|SPATIAL INDEX * ON ?"),
    Form::table("CREATE [OR] [REPLACE] DEFINER * TRIGGER * ON ?"),
    Form::scope("USE ?"),
    Form::session("CREATE DATABASE|SCHEMA"),
    // These are left out, because they would change the whole server.
    Form::other("SET [@] [@] GLOBAL|PERSIST|PERSIST_ONLY"),
];

/// Returns a warning if `text`, which is part of a statement, looks like a `DELIMITER` command. It
/// implements [`Client::doubt`](lexql_script::client::Client::doubt).
#[doc(alias = "warning")]
pub fn doubt(text: &[u8]) -> Option<&'static str> {
    let (word, rest) = text.split_at_checked("delimiter".len())?;
    if !word.eq_ignore_ascii_case(b"delimiter") {
        return None;
    }
    match rest {
        // The command is spelled correctly, so it can be in a statement only by its position.
        [b' ' | b'\t', argument @ ..] => {
            let argument = argument.trim_ascii_start();
            (argument.is_empty() || starts_like_terminator(argument)).then_some(
                "the client sends this DELIMITER as SQL, because it does not start its line or the \
                 statement before it has no terminator; end that statement, and give DELIMITER a \
                 line of its own",
            )
        }
        // `DELIMITER$$` lacks its space.
        _ if starts_like_terminator(rest) => {
            Some("the client sends this DELIMITER as SQL; put a space after the word")
        }
        _ => None,
    }
}

/// Whether `text` starts like a usual terminator, such as `$$` or `//`. A column that is named
/// `delimiter` comes before a type, an operator or a comma instead.
#[inline]
fn starts_like_terminator(text: &[u8]) -> bool {
    matches!(text, [b';' | b'$' | b'|' | b'#', ..] | [b'/', b'/', ..])
}

/// How comments and statements start in the output of the usual dump tools.
const SCRIPT_PREFIXES: [&[u8]; 7] = [
    b"-- MySQL dump",
    b"-- phpMyAdmin SQL Dump",
    b"-- MySQL Workbench",
    b"-- MySQL Script generated",
    b"/*!40",
    b"DELIMITER ",
    b"LOCK TABLES `",
];
/// How lines start in the header of a log, and in the entries of a slow query log.
const LOG_PREFIXES: [&[u8]; 3] = [b"# User@Host: ", b"# Query_time: ", b"Tcp port: "];
/// The commonest commands in the entries of a general query log.
const GENERAL_LOG_COMMANDS: [&[u8]; 2] = [b" Query\t", b" Connect\t"];
/// No more of a line is searched for the signs of a log.
const MAX_LINE_BYTES: usize = 256;

/// Tells a script from a server's log by the start of one statement or comment, if that is a sure
/// sign. It implements [`Client::recognise`](lexql_script::client::Client::recognise).
#[doc(alias = "detect")]
pub fn recognise(text: &[u8]) -> Option<Origin> {
    if starts_like_log(text) {
        Some(Origin::Log)
    } else if SCRIPT_PREFIXES.iter().any(|prefix| text.starts_with(prefix)) {
        Some(Origin::Script)
    } else {
        None
    }
}

/// Whether `text` starts like a line of a general or slow query log.
#[inline]
fn starts_like_log(text: &[u8]) -> bool {
    match text {
        // A log opens with the server's path, such as `/usr/sbin/mysqld`, `mysqld` or `C:\...`.
        [b'/' | b'm' | b'.', ..] | [_, b':', ..] => {
            first_line(text).trim_ascii_end().ends_with(b"started with:")
        }
        // An entry of a general log starts with a time or a connection's number.
        [b'0'..=b'9', ..] => {
            let line = first_line(text);
            GENERAL_LOG_COMMANDS.iter().any(|command| memchr::memmem::find(line, command).is_some())
        }
        _ => LOG_PREFIXES.iter().any(|prefix| text.starts_with(prefix)),
    }
}

/// Returns the first line of `text`, truncated to [`MAX_LINE_BYTES`].
#[inline]
fn first_line(text: &[u8]) -> &[u8] {
    let start = &text[..text.len().min(MAX_LINE_BYTES)];
    start.split(|&byte| byte == b'\n').next().unwrap_or_default()
}
