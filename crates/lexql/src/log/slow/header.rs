//! Recognises the lines of a slow log's header and preamble, and parses their fields.

use std::time::Duration;

use crate::log::entry::EntryInfo;
use crate::log::fields::{possible_database, split_number};

/// This stands in place of the query if the client sent a command such as `Ping`.
pub(super) const COMMAND_PREFIX: &[u8] = b"# administrator command: ";

/// The lines with which a header can start, in the order in which it has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MainLine {
    Time,
    User,
    QueryTime,
}

impl MainLine {
    /// The main line that `text` starts with, if any.
    #[inline]
    pub(super) fn of(text: &[u8]) -> Option<Self> {
        if text.starts_with(b"# Time: ") {
            Some(Self::Time)
        } else if text.starts_with(b"# User@Host: ") {
            Some(Self::User)
        } else if matches!(text.strip_prefix(b"# Query_time: "), Some([b'0'..=b'9', ..])) {
            Some(Self::QueryTime)
        } else {
            None
        }
    }
}

/// The offset of the last main line that starts in the middle of `line`. A log that breaks off and
/// then goes on has `SELECT a FR# Time: …`.
#[inline]
pub(super) fn embedded_main_line(line: &[u8]) -> Option<usize> {
    memchr::memrchr_iter(b'#', line).find(|&offset| {
        let (before, rest) = line.split_at(offset);
        match MainLine::of(rest) {
            None => false,
            Some(MainLine::User) if ends_with_old_time(before) => false,
            Some(_) => offset > 0,
        }
    })
}

/// Old servers may write `# User@Host` on the same line as the time.
fn ends_with_old_time(text: &[u8]) -> bool {
    const LEN: usize = "# Time: 071218 11:48:27 ".len();
    text.last_chunk::<LEN>()
        .is_some_and(|time| time.starts_with(b"# Time: ") && time.ends_with(b" "))
}

/// Whether `line` can be part of a header. An administrator command is the entry's text instead.
#[inline]
pub(super) fn is_comment_line(line: &[u8]) -> bool {
    line.starts_with(b"#") && !line.starts_with(COMMAND_PREFIX)
}

/// Whether `line` starts MariaDB's plan or warnings. They quote identifiers and data as they are,
/// so the rest of the header can have any lines.
#[inline]
pub(super) fn starts_free_text(line: &[u8]) -> bool {
    line.starts_with(b"# explain: ") || starts_warnings(line)
}

/// Whether `line` is `# Warnings`, or one of them: `# Warning 1292 Truncated incorrect…`.
#[inline]
pub(super) fn starts_warnings(line: &[u8]) -> bool {
    line.trim_ascii_end() == b"# Warnings"
        || matches!(line.strip_prefix(b"# Warning "), Some([b'0'..=b'9', ..]))
}

#[inline]
pub(super) fn ends_with_semicolon(line: &[u8]) -> bool {
    line.trim_ascii_end().ends_with(b";")
}

pub(super) fn is_use_line(line: &[u8]) -> bool {
    line.starts_with(b"use ") && ends_with_semicolon(line)
}

/// Whether `line` is the preamble's `SET timestamp=1767225600;`. In its longest form that is
/// `SET last_insert_id=1,insert_id=2,timestamp=1767225600.5;`.
pub(super) fn is_timestamp_line(line: &[u8]) -> bool {
    let Some(mut rest) = line.trim_ascii_end().strip_prefix(b"SET ") else { return false };
    for optional in ["last_insert_id=", "insert_id="] {
        if let Some([b',', after_comma @ ..]) = strip_assignment(rest, optional) {
            rest = after_comma;
        }
    }
    matches!(strip_assignment(rest, "timestamp="), Some([b';'] | [b'.', .., b';']))
}

/// If `text` starts with `prefix` and an integer, returns what follows them.
fn strip_assignment<'a>(text: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    let (_, rest) = split_number(text.strip_prefix(prefix.as_bytes())?)?;
    Some(rest)
}

/// Stores the `Key: value` fields of a header line, such as `# Rows_sent: 1  Rows_examined: 9`.
pub(super) fn read_fields(line: &[u8], entry: &mut EntryInfo, schema: &mut Option<Vec<u8>>) {
    for colon in memchr::memchr_iter(b':', line) {
        let mut words_before = line[..colon].rsplit(|&byte| matches!(byte, b' ' | b'\t' | b':'));
        let key = words_before.next().unwrap_or_default();
        // This runs to the end of the line. Each parser takes what it needs from the start.
        let value = &line[colon + 1..];
        match key {
            // The real `Query_time` starts its line, and the real `Schema` is the first. Later ones
            // may be a part of a name.
            b"Query_time" if colon == "# Query_time".len() => {
                entry.query_time = parse_seconds(value);
            }
            b"Lock_time" => entry.lock_time = parse_seconds(value),
            b"Rows_sent" => entry.rows_sent = parse_count(value),
            b"Rows_examined" => entry.rows_examined = parse_count(value),
            b"Log_slow_rate_limit" => entry.rate_limit = parse_count(value),
            b"Stored_routine" => entry.is_in_routine = true,
            b"Schema" if schema.is_none() => {
                *schema = Some(possible_database(parse_name(value)).into());
            }
            _ => {}
        }
    }
}

/// Parses the seconds that `text` starts with, such as `1.5`, rounded down to a microsecond.
fn parse_seconds(text: &[u8]) -> Option<Duration> {
    const MICROS_PER_SECOND: u64 = 1_000_000;
    const DECIMALS: usize = 6;
    let (seconds, rest) = split_number(text.trim_ascii_start())?;
    let fraction = rest.strip_prefix(b".").unwrap_or_default();
    let digits = fraction.iter().take_while(|byte| byte.is_ascii_digit());
    let mut micros = 0;
    for digit in digits.chain(&[b'0'; DECIMALS]).take(DECIMALS) {
        micros = 10 * micros + u64::from(digit - b'0');
    }
    Some(Duration::from_micros(seconds.saturating_mul(MICROS_PER_SECOND).saturating_add(micros)))
}

fn parse_count(text: &[u8]) -> Option<u64> {
    split_number(text.trim_ascii_start()).map(|(count, _)| count)
}

/// Returns the name that `text` starts with. It can be empty or contain spaces, so it runs up to
/// the next key.
///
/// Where two spaces follow, a word such as `Key:` before them is part of the name, unless it has
/// the underscore that nearly all keys have.
fn parse_name(text: &[u8]) -> &[u8] {
    let text = text.strip_prefix(b" ").unwrap_or(text).trim_ascii_end();
    let two_spaces = memchr::memmem::find(text, b"  ");
    let field = &text[..two_spaces.unwrap_or(text.len())];
    let mut name_len = 0;
    for word in field.split_inclusive(u8::is_ascii_whitespace) {
        // In `shop Last_errno: 0  Killed: 0` the name is `shop`. Percona Server's `Killed` is a key
        // too, although it has no underscore.
        if let [b'A'..=b'Z', key @ .., b':'] = word.trim_ascii_end()
            && (two_spaces.is_none() || key.contains(&b'_') || word.starts_with(b"Killed:"))
        {
            break;
        }
        name_len += word.len();
    }
    field[..name_len].trim_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_preamble_sets_only_ids_and_the_timestamp() {
        assert!(is_timestamp_line(b"SET timestamp=1;"));
        assert!(is_timestamp_line(b"SET last_insert_id=1,insert_id=2,timestamp=3.5;"));
        assert!(!is_timestamp_line(b"SET timestamp=1, @a=2;"));
    }

    #[test]
    fn seconds_are_rounded_down_to_a_microsecond() {
        assert_eq!(parse_seconds(b"1.5  Lock_time: 2"), Some(Duration::from_millis(1500)));
        assert_eq!(parse_seconds(b"0.0000019"), Some(Duration::from_micros(1)));
        assert_eq!(parse_seconds(b"none"), None);
    }
}
