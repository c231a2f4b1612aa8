//! Parses the entries of a slow log.
//!
//! An entry has a header of `#` lines, up to two lines of preamble, and then the query:
//!
//! ```text
//! # Time: 2026-01-01T00:00:00.000000Z
//! # User@Host: ann[ann] @ localhost []  Id: 8
//! # Query_time: 1.500000  Lock_time: 0.000002  Rows_sent: 1  Rows_examined: 9
//! use shop;
//! SET timestamp=1767225600;
//! SELECT a FROM t;
//! ```
//!
//! Nothing is escaped, and a query can have `#` comments of its own. So `#` lines start the next
//! entry only if they follow a line that ends with `;`, and one of them has a `Query_time`.

use std::io::Read;
use std::ops::Range;
use std::time::Duration;

use super::banner::starts_banner;
use super::entry::{EntryInfo, EntryKind};
use super::fields::{is_truncated, split_number, used_database};
use super::lines::{Line, Lines};

/// This stands in place of the query if the client sent a command such as `Ping`.
const COMMAND_PREFIX: &[u8] = b"# administrator command: ";

/// What a run of consecutive `#` lines turns out to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum CommentBlock {
    /// Comments in a query, or no `#` lines at all.
    #[default]
    NotHeader,
    /// The header of an entry, because it has a `Query_time`.
    Header,
    /// A header that the log breaks off before its `Query_time`.
    TruncatedHeader,
}

/// Which lines of the preamble can still come before the query.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Preamble {
    UseOrTimestamp,
    Timestamp,
    Finished,
}

/// The log breaks off inside an entry.
struct Truncated;

/// Reads entries, and tracks their default database.
#[derive(Debug, Default)]
pub(super) struct SlowParser {
    /// The database of the last `use` line. The server writes one only when the database changes.
    used_database: Vec<u8>,
    /// The `Schema` field of the current entry, which Percona Server and MariaDB write.
    schema: Option<Vec<u8>>,
    /// The last block of `#` lines that was classified, and the offset up to which it was read.
    last_block: CommentBlock,
    last_block_end: u64,
}

impl SlowParser {
    /// The default database of the entry that was read last, if the log has named one.
    pub(super) fn database(&self) -> Option<&[u8]> {
        let database = self.schema.as_ref().unwrap_or(&self.used_database);
        if database.is_empty() { None } else { Some(database) }
    }

    /// Reads the entry that starts at the next line. If none does, it consumes nothing.
    ///
    /// A truncated header counts as an entry only if the file `is_known_slow_log`, because in any
    /// other file it may be a plain comment.
    pub(super) fn read_entry<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        is_known_slow_log: bool,
    ) -> Option<EntryInfo> {
        let first = lines.peek()?;
        let block = self.block_at(lines, first);
        let starts_entry = match block {
            CommentBlock::NotHeader => false,
            CommentBlock::Header => true,
            CommentBlock::TruncatedHeader => is_known_slow_log,
        };
        if !starts_entry {
            return None;
        }
        let mut entry = EntryInfo::truncated(lines.line_number(), first.start);
        if self.read_header(lines, &mut entry).is_ok()
            && block == CommentBlock::Header
            && let Ok(query) = self.read_query(lines)
        {
            entry.kind = kind_of_entry(lines.text(query.clone()));
            entry.text = query;
        }
        Some(entry)
    }

    /// Classifies the `#` lines from `first` on, without consuming them. The answer is remembered
    /// for each of those lines, which keeps the time linear.
    fn block_at<R: Read>(&mut self, lines: &mut Lines<R>, first: Line) -> CommentBlock {
        if first.start >= self.last_block_end {
            (self.last_block, self.last_block_end) = classify_block(lines, first.start);
        }
        self.last_block
    }

    /// Consumes the header, and stores its fields in `entry`.
    fn read_header<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        entry: &mut EntryInfo,
    ) -> Result<(), Truncated> {
        self.schema = None;
        while let Some(line) = lines.peek() {
            let text = lines.text_of(line);
            if !is_comment_line(text) {
                break;
            }
            let is_first_of_header = starts_header(text);
            if entry.query_time.is_some() && (is_first_of_header || is_query_time_line(text)) {
                // The next header has started, so this entry has no query.
                return Err(Truncated);
            }
            // A user's name and the plan in MariaDB's `# explain` lines could look like fields.
            if !is_first_of_header && !text.starts_with(b"# explain") {
                self.read_fields(text, entry);
            }
            let is_truncated = is_truncated(text);
            lines.skip();
            if is_truncated {
                return Err(Truncated);
            }
        }
        Ok(())
    }

    /// Stores the `Key: value` fields of a header line, such as `# Rows_sent: 1  Rows_examined: 9`.
    fn read_fields(&mut self, line: &[u8], entry: &mut EntryInfo) {
        for colon in memchr::memchr_iter(b':', line) {
            let mut words_before = line[..colon].rsplit(|&byte| matches!(byte, b' ' | b':'));
            let key = words_before.next().unwrap_or_default();
            // This runs to the end of the line. Each parser takes what it needs from the start.
            let value = line.get(colon + ": ".len()..).unwrap_or_default();
            match key {
                b"Query_time" if entry.query_time.is_none() => {
                    entry.query_time = parse_seconds(value);
                }
                b"Lock_time" => entry.lock_time = parse_seconds(value),
                b"Rows_sent" => entry.rows_sent = parse_count(value),
                b"Rows_examined" => entry.rows_examined = parse_count(value),
                b"Log_slow_rate_limit" => entry.rate_limit = parse_count(value),
                b"Stored_routine" => entry.is_in_routine = true,
                b"Schema" if self.schema.is_none() => self.schema = Some(parse_name(value).into()),
                _ => {}
            }
        }
    }

    /// Consumes the lines after the header. Returns the span of the query, without the `;` that the
    /// log adds to it.
    fn read_query<R: Read>(&mut self, lines: &mut Lines<R>) -> Result<Range<u64>, Truncated> {
        let query_lines = self.read_body_lines(lines)?;
        let span = lines.trimmed(query_lines);
        let may_be_incomplete = lines.peek().is_none() && lines.has_failed();
        if may_be_incomplete || !lines.text(span.clone()).ends_with(b";") {
            return Err(Truncated);
        }
        Ok(span.start..span.end - 1)
    }

    /// Consumes lines up to the next header or banner. Returns the span of those after the preamble.
    #[inline]
    fn read_body_lines<R: Read>(&mut self, lines: &mut Lines<R>) -> Result<Range<u64>, Truncated> {
        let mut preamble = Preamble::UseOrTimestamp;
        let mut query_lines: Option<Range<u64>> = None;
        // Whether the last line that was not empty ended with `;`.
        let mut follows_semicolon = false;
        while let Some(line) = lines.peek() {
            if starts_banner(lines, line)
                || (follows_semicolon && self.block_at(lines, line) != CommentBlock::NotHeader)
            {
                break;
            }
            lines.skip();
            let text = lines.text_of(line);
            if is_truncated(text) {
                return Err(Truncated);
            }
            if !text.is_empty() {
                follows_semicolon = text.ends_with(b";");
            }

            if preamble == Preamble::UseOrTimestamp && is_use_line(text) {
                self.used_database.clear();
                self.used_database.extend_from_slice(used_database(text).unwrap_or_default());
                preamble = Preamble::Timestamp;
            } else if preamble != Preamble::Finished && is_timestamp_line(text) {
                preamble = Preamble::Finished;
            } else {
                preamble = Preamble::Finished;
                let start = query_lines.map_or(line.start, |earlier| earlier.start);
                query_lines = Some(start..line.end);
            }
        }
        query_lines.ok_or(Truncated)
    }
}

/// Reads ahead from the offset `start` until it is clear what the `#` lines there are. Returns that,
/// and the offset after the last of them that was read.
fn classify_block<R: Read>(lines: &mut Lines<R>, start: u64) -> (CommentBlock, u64) {
    let mut end = start;
    // A `#` line that ends with `;` is a comment at the end of a query, so it breaks off no header.
    let mut may_be_inside_header = false;
    let log_breaks_off = loop {
        let Some(line) = lines.line_at(end) else { break true };
        let text = lines.text_of(line);
        if !is_comment_line(text) {
            // A banner means that the server has restarted.
            break may_be_inside_header && starts_banner(lines, line);
        }
        end = line.next;
        if is_query_time_line(text) {
            return (CommentBlock::Header, end);
        }
        if is_truncated(text) {
            return (CommentBlock::TruncatedHeader, end);
        }
        may_be_inside_header = !text.ends_with(b";");
    };
    if may_be_inside_header && log_breaks_off {
        (CommentBlock::TruncatedHeader, end)
    } else {
        (CommentBlock::NotHeader, end)
    }
}

/// Tells a query from `# administrator command: Ping`, and from the server's note on the queries
/// that it did not log: `throttle: 9 'index not used' warning(s) suppressed.`
#[inline]
fn kind_of_entry(text: &[u8]) -> EntryKind {
    let is_throttle_note = text.starts_with(b"throttle:") && text.ends_with(b"suppressed.");
    let is_command = text.starts_with(COMMAND_PREFIX) && !text.contains(&b'\n');
    if is_throttle_note || is_command { EntryKind::Command } else { EntryKind::Query }
}

/// Whether `line` is one of the two with which a header can start.
pub(super) fn starts_header(line: &[u8]) -> bool {
    line.starts_with(b"# Time: ") || line.starts_with(b"# User@Host: ")
}

fn is_query_time_line(line: &[u8]) -> bool {
    matches!(line.strip_prefix(b"# Query_time: "), Some([b'0'..=b'9', ..]))
}

/// Whether `line` can be part of a header. An administrator command is the entry's text instead.
fn is_comment_line(line: &[u8]) -> bool {
    line.starts_with(b"#") && !line.starts_with(COMMAND_PREFIX)
}

fn is_use_line(line: &[u8]) -> bool {
    line.starts_with(b"use ") && line.ends_with(b";")
}

/// Whether `line` is the preamble's `SET timestamp=1767225600;`. In its longest form that is
/// `SET last_insert_id=1,insert_id=2,timestamp=1767225600.5;`.
fn is_timestamp_line(line: &[u8]) -> bool {
    let Some(mut rest) = line.strip_prefix(b"SET ") else { return false };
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

/// Parses the seconds that `text` starts with, such as `1.5`, rounded down to a microsecond.
fn parse_seconds(text: &[u8]) -> Option<Duration> {
    const MICROS_PER_SECOND: u64 = 1_000_000;
    const DECIMALS: usize = 6;
    let (seconds, rest) = split_number(text)?;
    let fraction = rest.strip_prefix(b".").unwrap_or_default();
    let digits = fraction.iter().take_while(|byte| byte.is_ascii_digit());
    let mut micros = 0;
    for digit in digits.chain(&[b'0'; DECIMALS]).take(DECIMALS) {
        micros = 10 * micros + u64::from(digit - b'0');
    }
    Some(Duration::from_micros(seconds.saturating_mul(MICROS_PER_SECOND).saturating_add(micros)))
}

fn parse_count(text: &[u8]) -> Option<u64> {
    split_number(text).map(|(count, _)| count)
}

/// Returns the name that `text` starts with. It can contain a space, because two end the field.
fn parse_name(text: &[u8]) -> &[u8] {
    let end = memchr::memmem::find(text, b"  ").unwrap_or(text.len());
    text[..end].trim_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block(log: &str) -> CommentBlock {
        classify_block(&mut Lines::new(log.as_bytes()), 0).0
    }

    #[test]
    fn only_a_query_time_makes_a_header() {
        assert_eq!(block("# Time: 1\n# Query_time: 1\nDO 1;\n"), CommentBlock::Header);
        assert_eq!(block("# Time: 1\nDO 1;\n"), CommentBlock::NotHeader);
        assert_eq!(block("# Time: 1\n# User@Ho"), CommentBlock::TruncatedHeader);
        assert_eq!(block("# the query's last comment;\n"), CommentBlock::NotHeader);
    }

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
