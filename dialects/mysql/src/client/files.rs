//! What the family's dumps, logs and commonest mistakes look like.

use lexql_script::client::{Form, Origin};

/// For [`Client::dump_forms`](lexql_script::client::Client::dump_forms).
pub const DUMP_FORMS: &[Form] = &[
    Form::table("INSERT|REPLACE [LOW_PRIORITY] [HIGH_PRIORITY] [DELAYED] [IGNORE] [INTO] ?"),
    Form::table("LOCK TABLE|TABLES ?"),
    Form::sequel("UNLOCK TABLE|TABLES"),
    Form::table("CREATE FULLTEXT|SPATIAL INDEX * ON ?"),
    Form::table("CREATE [OR] [REPLACE] DEFINER * TRIGGER * ON ?"),
    Form::scope("USE ?"),
    Form::session("CREATE DATABASE|SCHEMA"),
    // They would change the whole server.
    Form::other("SET [@] [@] GLOBAL|PERSIST|PERSIST_ONLY"),
];

/// For [`Client::doubt`](lexql_script::client::Client::doubt).
pub fn doubt(text: &[u8]) -> Option<&'static str> {
    let (_, rest) = text
        .split_at_checked("delimiter".len())
        .filter(|(word, _)| word.eq_ignore_ascii_case(b"delimiter"))?;
    // A column of that name comes before a type, an operator or a comma.
    let is_terminator =
        |text: &[u8]| matches!(text, [] | [b';' | b'$' | b'|' | b'#', ..] | [b'/', b'/', ..]);
    match rest {
        [b' ' | b'\t', argument @ ..] if is_terminator(argument.trim_ascii_start()) => Some(
            "the client takes this DELIMITER for SQL, because it does not start its line, or the statement before it has no terminator",
        ),
        [b' ' | b'\t', ..] => None,
        _ if is_terminator(rest) && !rest.is_empty() => {
            Some("the client takes this DELIMITER for SQL; put a space after the word")
        }
        _ => None,
    }
}

/// For [`Client::recognise`](lexql_script::client::Client::recognise).
pub fn recognise(text: &[u8]) -> Option<Origin> {
    const LOGS: [&[u8]; 3] = [b"# User@Host: ", b"# Query_time: ", b"Tcp port: "];
    const SCRIPTS: [&[u8]; 7] = [
        b"-- MySQL dump",
        b"-- phpMyAdmin SQL Dump",
        b"-- MySQL Workbench",
        b"-- MySQL Script generated",
        b"/*!40",
        b"DELIMITER ",
        b"LOCK TABLES `",
    ];
    let line =
        || text[..text.len().min(256)].split(|&byte| byte == b'\n').next().unwrap_or_default();
    let is_log = match text {
        // The first line of a log is the server's path and version.
        [b'/' | b'm' | b'.', ..] | [_, b':', ..] => {
            line().trim_ascii_end().ends_with(b"started with:")
        }
        // An entry of a general log starts with a time or a connection's number.
        [b'0'..=b'9', ..] => [&b" Query\t"[..], b" Connect\t"]
            .iter()
            .any(|verb| memchr::memmem::find(line(), verb).is_some()),
        _ => LOGS.iter().any(|start| text.starts_with(start)),
    };
    if is_log {
        return Some(Origin::Log);
    }
    SCRIPTS.iter().any(|start| text.starts_with(start)).then_some(Origin::Script)
}
