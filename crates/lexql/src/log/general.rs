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
use super::error::LogError;
use super::fields::{is_truncated, possible_database, split_number, used_database};
use super::lines::{Line, Lines, Position};
use super::quotes::quotes_an_entry;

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
/// The longest time is `2026-01-01T00:00:00.000000+05:30` and a tab.
const MAX_TIME_BYTES: usize = 33;
/// Servers pad the connection id to at least this width.
const MIN_CONNECTION_WIDTH: usize = 5;

/// Reads entries, and tracks the default database of each connection.
#[derive(Debug, Default)]
pub(super) struct GeneralParser {
    database_by_connection: HashMap<u64, Vec<u8>>,
    /// The length of the last text that stood before an entry on its line, and may be a prefix.
    last_prefix_len: Option<usize>,
}

impl GeneralParser {
    /// The default database of `connection`, if the log has named one.
    pub(super) fn database(&self, connection: Option<u64>) -> Option<&[u8]> {
        self.database_by_connection.get(&connection?).map(Vec::as_slice)
    }

    /// Reads the entry that starts in the next line. If none does, it consumes nothing.
    ///
    /// Text before it on that line is a truncated entry if the file `is_known_general_log`.
    pub(super) fn read_entry<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        is_known_general_log: bool,
    ) -> Option<EntryInfo> {
        let mut first = lines.peek()?;
        let head = match EntryHead::parse(lines.text_of(first)) {
            Some(head) => head,
            None => {
                // An entry may start in the middle of the line. Move to it, so that either this
                // call or the next one reads it.
                let column = embedded_entry(lines.text_of(first), 0)?;
                let truncated = EntryInfo::truncated(lines.line_number(), first.start);
                self.refuse_repeated_prefix(lines, first, column);
                lines.move_to(lines.position().at(first.start + column as u64));
                first = lines.peek()?;
                if is_known_general_log {
                    return Some(truncated);
                }
                EntryHead::parse(lines.text_of(first))?
            }
        };
        let argument_start = first.end - head.argument_len as u64;
        let mut entry = EntryInfo::truncated(lines.line_number(), argument_start);
        entry.connection = Some(head.connection);
        // If the argument has no end, the entry is returned as a truncated one.
        let Some(end) = self.read_argument(lines, first, argument_start) else {
            return Some(entry);
        };

        entry.text = lines.trimmed(argument_start..end);
        let argument = lines.text(entry.text.clone());
        let is_query = matches!(head.command, "Query" | "Execute") && !argument.is_empty();
        entry.kind = if is_query { EntryKind::Query } else { EntryKind::Command };
        self.track_database(&head, argument);
        Some(entry)
    }

    /// Consumes the entry whose first line is `first`, and returns the offset at which its argument
    /// ends. Returns `None` if the entry is truncated.
    #[inline]
    fn read_argument<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        first: Line,
        start: u64,
    ) -> Option<u64> {
        let mut inner_entry = None;
        let end = skip_to_end_of_entry(lines, first, start, &mut inner_entry);
        let Some((line, position)) = inner_entry else { return end };
        // Text inside the argument looks like the start of an entry. If it is only part of a string
        // or comment, the argument is whole.
        if let Some(end) = end
            && quotes_an_entry(lines.text(start..end), (position.offset - start) as usize)
        {
            return Some(end);
        }
        // Otherwise the log broke off there. Go back, so that the inner entry is read next.
        lines.move_to(position);
        // On the first line, the text before the inner entry is this entry, and so no prefix.
        if line.start != first.start {
            self.refuse_repeated_prefix(lines, line, (position.offset - line.start) as usize);
        }
        None
    }

    /// Takes note of the `len` bytes before an entry in `line`. They may be the remains of a
    /// truncated entry. But if they end with a separator and their length repeats, a program has
    /// put them there, and the log is refused.
    fn refuse_repeated_prefix<R: Read>(&mut self, lines: &mut Lines<R>, line: Line, len: usize) {
        let is_separated = !lines.text_of(line)[len - 1].is_ascii_alphanumeric();
        if is_separated && self.last_prefix_len.replace(len) == Some(len) {
            lines.stop(LogError::Prefixed { line: lines.line_number() });
        }
    }

    /// Records the connection's new default database, if the command changes it.
    fn track_database(&mut self, head: &EntryHead, argument: &[u8]) {
        if self.database_by_connection.len() == MAX_CONNECTIONS {
            self.database_by_connection.clear();
        }
        let Some(database) = database_after(head.command, argument) else { return };
        match possible_database(database) {
            // An empty name means that the connection has no database now.
            [] => self.database_by_connection.remove(&head.connection),
            name => self.database_by_connection.insert(head.connection, name.into()),
        };
    }
}

/// Consumes the lines from `first` up to the next entry or banner, and returns the offset at which
/// they end. Returns `None` if the entry is truncated.
///
/// `inner_entry` gets the line and position of an entry that seems to start inside this one.
#[inline]
fn skip_to_end_of_entry<R: Read>(
    lines: &mut Lines<R>,
    first: Line,
    argument_start: u64,
    inner_entry: &mut Option<(Line, Position)>,
) -> Option<u64> {
    let mut last = first;
    loop {
        // On the first line, the search skips the entry's own head. On later lines this is 0.
        let head_len = argument_start.saturating_sub(last.start) as usize;
        if let Some(column) = embedded_entry(lines.text_of(last), head_len) {
            // A query is trusted to quote only one entry. The caller goes back to the first.
            if inner_entry.is_some() {
                return None;
            }
            *inner_entry = Some((last, lines.position().at(last.start + column as u64)));
        }
        lines.skip();
        // The server ends every entry with a line feed, so without one it was still writing.
        if is_truncated(lines.text_of(last)) || !lines.has_line_feed(last) {
            return None;
        }
        let Some(next) = lines.peek() else {
            return if lines.has_failed() { None } else { Some(last.end) };
        };
        let text = lines.text_of(next);
        if starts_entry(text) || starts_truncated_entry(text) || starts_banner(lines, next) {
            return Some(last.end);
        }
        last = next;
    }
}

/// Whether `line` starts an entry.
#[inline]
pub(super) fn starts_entry(line: &[u8]) -> bool {
    EntryHead::parse(line).is_some()
}

/// Whether `line` starts with a part of a time, and then goes on with another entry.
fn starts_truncated_entry(line: &[u8]) -> bool {
    (line.first().is_some_and(u8::is_ascii_digit) || line.starts_with(b"\t\t "))
        && embedded_entry(line, 0).is_some()
}

/// The offset of the last entry that starts in the middle of `line`. A log that breaks off and then
/// goes on has `SELECT a FR2026-01-01T00:00:01.000000Z  8 Query  …`. Only a command that ends
/// after the offset `from` counts.
#[inline]
fn embedded_entry(line: &[u8], from: usize) -> Option<usize> {
    // A tab follows the command of every entry, so each tab may end a head.
    memchr::memrchr_iter(b'\t', &line[from..]).find_map(|tab| {
        let start = start_of_head(&line[..from + tab])?;
        // More tabs before `8 Query` are the indentation of a query.
        let is_indentation = line[..start].iter().rev().all(|&byte| byte == b'\t');
        if is_indentation { None } else { Some(start) }
    })
}

/// If `text` ends with a time, a connection id and a command, returns the offset of the time.
fn start_of_head(text: &[u8]) -> Option<usize> {
    // Every command ends with a letter, so this rejects most text quickly.
    if !text.last()?.is_ascii_alphabetic() {
        return None;
    }
    let before_command =
        COMMANDS.iter().find_map(|name| text.strip_suffix(name.as_bytes())?.strip_suffix(b" "))?;
    let is_in_id = |byte: &&u8| byte.is_ascii_digit() || **byte == b' ';
    let width = before_command.iter().rev().take_while(is_in_id).count();
    if width < MIN_CONNECTION_WIDTH {
        return None;
    }
    let time_end = before_command.len() - width;
    // Times differ in length, so try each start, and take the longest text that is just a time.
    let start = (time_end.saturating_sub(MAX_TIME_BYTES)..time_end)
        .find(|&start| strip_time(&text[start..time_end]) == Some(b""))?;
    let (_, rest) = split_number(before_command[time_end..].trim_ascii_start())?;
    rest.is_empty().then_some(start)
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
