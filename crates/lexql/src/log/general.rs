//! Parses the entries of a general log.
//!
//! An entry starts with a time, a connection id and a command. The command's argument follows after
//! a tab, and can run over several lines:
//!
//! ```text
//! 2026-01-01T00:00:00.000000Z     8 Connect   ann@localhost on shop using Socket
//! 2026-01-01T00:00:01.000000Z     8 Query     SELECT a
//! FROM t
//! ```

use std::collections::HashMap;
use std::io::Read;

use super::banner::starts_banner;
use super::entry::{EntryInfo, EntryKind};
use super::fields::{is_truncated, split_number, used_database};
use super::lines::{Line, Lines};

/// The commands of the client protocol, as the log spells them. The most common come first.
const COMMANDS: &[&str] = &[
    "Query",
    "Execute",
    "Prepare",
    "Connect",
    "Quit",
    "Init DB",
    "Close stmt",
    "Reset stmt",
    "Connect Out",
    "Field List",
    "Long Data",
    "Fetch",
    "Statistics",
    "Processlist",
    "Ping",
    "Refresh",
    "Shutdown",
    "Kill",
    "Debug",
    "Set option",
    "Change user",
    "Reset Connection",
    "Create DB",
    "Drop DB",
    "Binlog Dump",
    "Binlog Dump GTID",
    "Register Slave",
    "Register Replica",
];
/// The tab after a command comes within this many bytes.
const MAX_COMMAND_BYTES: usize = 20;
/// Connections can end without a `Quit`. Once this many are known, their databases are forgotten.
const MAX_CONNECTIONS: usize = 100_000;
/// No server allows a longer name for a database: 64 characters of 4 bytes.
const MAX_DATABASE_BYTES: usize = 256;

/// Reads entries, and tracks the default database of each connection.
#[derive(Debug, Default)]
pub(super) struct GeneralParser {
    database_by_connection: HashMap<u64, Vec<u8>>,
}

impl GeneralParser {
    /// The default database of `connection`, if the log has named one.
    pub(super) fn database(&self, connection: Option<u64>) -> Option<&[u8]> {
        self.database_by_connection.get(&connection?).map(Vec::as_slice)
    }

    /// Reads the entry that starts at the next line. If none does, it consumes nothing.
    pub(super) fn read_entry<R: Read>(&mut self, lines: &mut Lines<R>) -> Option<EntryInfo> {
        let first = lines.peek()?;
        let head = EntryHead::parse(lines.text_of(first))?;
        let argument_start = first.end - head.argument_len as u64;
        let mut entry = EntryInfo::truncated(lines.line_number(), argument_start);
        entry.connection = Some(head.connection);
        let Some(last) = skip_to_end_of_entry(lines, first) else { return Some(entry) };

        entry.text = lines.trimmed(argument_start..last.end);
        let argument = lines.text(entry.text.clone());
        let is_query = matches!(head.command, "Query" | "Execute") && !argument.is_empty();
        entry.kind = if is_query { EntryKind::Query } else { EntryKind::Command };
        self.track_database(&head, argument);
        Some(entry)
    }

    /// Records the connection's new default database, if the command changes it.
    fn track_database(&mut self, head: &EntryHead, argument: &[u8]) {
        if self.database_by_connection.len() == MAX_CONNECTIONS {
            self.database_by_connection.clear();
        }
        let Some(database) = database_after(head.command, argument) else { return };
        if (1..=MAX_DATABASE_BYTES).contains(&database.len()) {
            self.database_by_connection.insert(head.connection, database.into());
        } else {
            self.database_by_connection.remove(&head.connection);
        }
    }
}

/// Consumes the lines from `first` up to the next entry or banner, and returns the last of them.
/// Returns `None` if the entry is truncated.
#[inline]
fn skip_to_end_of_entry<R: Read>(lines: &mut Lines<R>, first: Line) -> Option<Line> {
    let mut last = first;
    loop {
        lines.skip();
        if is_truncated(lines.text_of(last)) || !lines.has_line_feed(last) {
            return None;
        }
        let Some(next) = lines.peek() else {
            return if lines.has_failed() { None } else { Some(last) };
        };
        if EntryHead::parse(lines.text_of(next)).is_some() || starts_banner(lines, next) {
            return Some(last);
        }
        last = next;
    }
}

/// The default database after a command. It is empty if the connection then has none, and `None` if
/// the command does not change it.
fn database_after<'a>(command: &str, argument: &'a [u8]) -> Option<&'a [u8]> {
    match command {
        "Query" => used_database(argument),
        "Init DB" => Some(argument),
        "Connect" | "Change user" => Some(database_of_login(argument)),
        "Quit" => Some(b""),
        _ => None,
    }
}

/// The `shop` of `ann@localhost on shop using Socket`. It is empty if the login names no database.
fn database_of_login(argument: &[u8]) -> &[u8] {
    let Some(on) = memchr::memmem::find(argument, b" on ") else { return b"" };
    // The space after `on` is kept, because in `on using Socket` it also starts ` using `.
    let rest = &argument[on + " on".len()..];
    let end = memchr::memmem::rfind(rest, b" using ").unwrap_or(rest.len());
    rest[..end].trim_ascii()
}

/// What the first line of an entry says before its argument.
#[derive(Debug, PartialEq)]
struct EntryHead {
    connection: u64,
    command: &'static str,
    /// The length of the rest of the line, which is the start of the argument.
    argument_len: usize,
}

impl EntryHead {
    /// Returns `None` if `line` does not start an entry.
    fn parse(line: &[u8]) -> Option<Self> {
        let rest = strip_time(line)?;
        let padding = rest.iter().take_while(|&&byte| byte == b' ').count();
        let (connection, rest) = split_number(&rest[padding..])?;
        let rest = rest.strip_prefix(b" ")?;
        let tab = rest.iter().take(MAX_COMMAND_BYTES).position(|&byte| byte == b'\t')?;
        let command = COMMANDS.iter().find(|command| command.as_bytes() == &rest[..tab])?;
        Some(Self { connection, command, argument_len: rest.len() - tab - 1 })
    }
}

/// Returns what follows the time at the start of `line`, in either of its formats.
fn strip_time(line: &[u8]) -> Option<&[u8]> {
    if let Some(rest) = strip_pattern(line, "0000-00-00T00:00:00") {
        return strip_fraction_and_zone(rest);
    }
    // MariaDB and MySQL 5.6 write `260101  9:30:00`, or only tabs if the time has not changed.
    line.strip_prefix(b"\t\t").or_else(|| strip_pattern(line, "000000 _0:00:00\t"))
}

/// Strips the end of an ISO 8601 time, such as `.123456Z` or `+05:30`, and the tab if one follows.
fn strip_fraction_and_zone(mut text: &[u8]) -> Option<&[u8]> {
    if let Some((_, rest)) = text.strip_prefix(b".").and_then(split_number) {
        text = rest;
    }
    let rest = ["Z", "+00:00", "-00:00"].into_iter().find_map(|zone| strip_pattern(text, zone))?;
    Some(rest.strip_prefix(b"\t").unwrap_or(rest))
}

/// Like `strip_prefix`, but in `pattern` a `0` matches any digit, and a `_` a digit or a space.
fn strip_pattern<'a>(text: &'a [u8], pattern: &str) -> Option<&'a [u8]> {
    let (prefix, rest) = text.split_at_checked(pattern.len())?;
    for (&byte, expected) in prefix.iter().zip(pattern.bytes()) {
        let is_match = match expected {
            b'0' => byte.is_ascii_digit(),
            b'_' => byte.is_ascii_digit() || byte == b' ',
            _ => byte == expected,
        };
        if !is_match {
            return None;
        }
    }
    Some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_starts_with_any_format_of_time() {
        let expected = Some(EntryHead { connection: 8, command: "Query", argument_len: 4 });
        assert_eq!(EntryHead::parse(b"2026-01-01T09:30:00.123456Z\t    8 Query\tDO 1"), expected);
        assert_eq!(EntryHead::parse(b"2026-01-01T09:30:00+05:30    8 Query\tDO 1"), expected);
        assert_eq!(EntryHead::parse(b"260101  9:30:00\t     8 Query\tDO 1"), expected);
        assert_eq!(EntryHead::parse(b"\t\t     8 Query\tDO 1"), expected);
    }

    #[test]
    fn a_line_without_a_known_command_continues_the_argument() {
        assert_eq!(EntryHead::parse(b"\t\t8 Apples\tAS a"), None);
    }

    #[test]
    fn a_login_may_name_a_database() {
        assert_eq!(database_of_login(b"ann@localhost on shop using Socket"), b"shop");
        assert_eq!(database_of_login(b"ann@localhost on shop"), b"shop");
        assert_eq!(database_of_login(b"ann@localhost on using TCP/IP"), b"");
    }
}
