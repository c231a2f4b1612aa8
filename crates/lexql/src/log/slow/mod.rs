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
//! entry only if one of them has a `Query_time`, and they follow a line that ends with `;`. Anywhere
//! else they need a preamble too, and then the entry before them is truncated.

mod header;
mod lookahead;

use std::io::Read;
use std::ops::Range;

use header::{
    COMMAND_PREFIX, MainLine, embedded_main_line, ends_with_semicolon, is_comment_line,
    is_timestamp_line, is_use_line, read_fields, starts_free_text, starts_warnings,
};
use lookahead::{CommentBlock, Lookahead, prefix_len};

use super::banner::starts_banner;
use super::entry::{EntryInfo, EntryKind};
use super::error::LogError;
use super::fields::{is_truncated, possible_database, used_database};
use super::lines::{Line, Lines, Position};
use super::quotes::{Ending, ending_of, is_balanced, quotes_an_entry};

/// In an entry with warnings, this many lines are tried as the real `SET timestamp`.
const MAX_TIMESTAMPS_TRIED: usize = 16;

/// The log breaks off inside an entry.
struct Truncated;

/// The lines of a query so far.
#[derive(Default)]
struct QueryLines {
    span: Option<Range<u64>>,
    /// The start of a header among them. The end of the query shows whether it is only quoted.
    inner_header: Option<Position>,
}

/// Reads entries, and tracks their default database.
#[derive(Debug, Default)]
pub(super) struct SlowParser {
    /// The database of the last `use` line. The server writes one only when the database changes.
    used_database: Vec<u8>,
    /// The `Schema` field of the current entry, which Percona Server and MariaDB write.
    schema: Option<Vec<u8>>,
    lookahead: Lookahead,
    /// Whether the last entry was whole. If not, stray `#` lines after it are its own remains.
    follows_whole_entry: bool,
    /// Whether the current entry has text before its header that belongs to no entry.
    has_prefix: bool,
}

impl SlowParser {
    /// The default database of the entry that was read last, if the log has named one.
    pub(super) fn database(&self) -> Option<&[u8]> {
        let database = self.schema.as_ref().unwrap_or(&self.used_database);
        if database.is_empty() { None } else { Some(database) }
    }

    /// Reads the entry that starts in the next line. If none does, it consumes nothing.
    ///
    /// A truncated header counts as an entry only if the file `is_known_slow_log`, because in any
    /// other file it may be a plain comment.
    pub(super) fn read_entry<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        is_known_slow_log: bool,
    ) -> Option<EntryInfo> {
        let first = lines.peek()?;
        match self.lookahead.block_at(lines, first) {
            CommentBlock::Header => {}
            CommentBlock::TruncatedHeader if is_known_slow_log => {}
            _ => self.move_to_embedded_header(lines, first)?,
        }
        let mut entry = EntryInfo::truncated(lines.line_number(), lines.position().offset);
        // If the log breaks off, the entry keeps its initial kind, which says that it is truncated.
        if let Ok(query) = self.read_header_and_query(lines, &mut entry) {
            entry.kind = kind_of_entry(lines.text(query.clone()));
            entry.text = query;
            self.has_prefix = false;
        }
        self.follows_whole_entry = entry.kind != EntryKind::Cut;
        Some(entry)
    }

    /// Skips the text before a header that starts in the middle of `line`, if one does.
    fn move_to_embedded_header<R: Read>(&mut self, lines: &mut Lines<R>, line: Line) -> Option<()> {
        if prefix_len(lines, line).is_some() {
            lines.stop(LogError::Prefixed { line: lines.line_number() });
            return None;
        }
        let offset = self.lookahead.entry_in(lines, line)?;
        lines.move_to(lines.position().at(offset));
        self.has_prefix = true;
        Some(())
    }

    /// Consumes an entry. Returns the span of its query, without the `;` that the log adds to it.
    fn read_header_and_query<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        entry: &mut EntryInfo,
    ) -> Result<Range<u64>, Truncated> {
        self.read_header(lines, entry)?;
        let has_warnings = self.skip_free_text(lines)?;
        self.read_preamble(lines);
        let mut query = self.read_query(lines)?;
        // A warning can quote data that looks like the preamble. The rest of the warnings has then
        // been read as the start of the query, and is removed here.
        if has_warnings {
            query.start = query.end - without_warnings(lines.text(query.clone())).len() as u64;
        }
        let span = lines.trimmed(query);
        Ok(span.start..span.end - ";".len() as u64)
    }

    /// Consumes the header up to any free text, and stores its fields in `entry`.
    fn read_header<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        entry: &mut EntryInfo,
    ) -> Result<(), Truncated> {
        self.schema = None;
        let start = lines.position().offset;
        let mut last_main_line = None;
        while let Some(line) = lines.peek() {
            let text = lines.text_of(line);
            if !is_comment_line(text) || (entry.query_time.is_some() && starts_free_text(text)) {
                break;
            }
            if starts_banner(lines, line) {
                // Without the `#`, the rest of the line is read as the banner.
                lines.move_to(lines.position().at(line.start + 1));
                return Err(Truncated);
            }
            let text = lines.text_of(line);
            let main_line = MainLine::of(text);
            // A header has `Time`, `User@Host` and `Query_time` in that order. A line that breaks
            // the order starts the next header, so this one is truncated.
            let is_out_of_order = match (main_line, last_main_line) {
                (None, _) => false,
                (Some(this), Some(last)) => this <= last,
                (Some(MainLine::QueryTime), None) => false,
                // Other `#` lines came first. After a whole entry they are a truncated header of
                // their own, and otherwise the remains of the entry that was reported already.
                (Some(_), None) => line.start > start && self.follows_whole_entry,
            };
            if is_out_of_order {
                return Err(Truncated);
            }
            last_main_line = main_line.or(last_main_line);
            // Another header starts in the middle of this line: `# User@Ho# Time: …`. Move to it.
            // The text before it is a truncated entry, unless it is only such remains.
            if let Some(column) = embedded_main_line(text) {
                lines.move_to(lines.position().at(line.start + column as u64));
                if last_main_line.is_some() || self.follows_whole_entry {
                    return Err(Truncated);
                }
                continue;
            }
            // A user's name could look like a field.
            if !matches!(main_line, Some(MainLine::Time | MainLine::User)) {
                read_fields(text, entry, &mut self.schema);
            }
            let is_truncated = is_truncated(text);
            lines.skip();
            if is_truncated {
                return Err(Truncated);
            }
        }
        if entry.query_time.is_some() { Ok(()) } else { Err(Truncated) }
    }

    /// Consumes MariaDB's plan and warnings, if they come next. They end at the preamble, which
    /// MariaDB always writes. Returns whether there were warnings.
    fn skip_free_text<R: Read>(&mut self, lines: &mut Lines<R>) -> Result<bool, Truncated> {
        if !lines.peek().is_some_and(|line| starts_free_text(lines.text_of(line))) {
            return Ok(false);
        }
        // Each `break` means that the entry ends before its preamble: at a banner, at the next
        // entry, or at a line that the download has truncated.
        let mut has_warnings = false;
        while let Some(line) = lines.peek() {
            if starts_banner(lines, line) {
                break;
            }
            if let Some(offset) = self.lookahead.entry_in(lines, line) {
                lines.move_to(lines.position().at(offset));
                break;
            }
            if starts_preamble(lines, line) {
                return Ok(has_warnings);
            }
            lines.skip();
            if is_truncated(lines.text_of(line)) {
                break;
            }
            has_warnings |= starts_warnings(lines.text_of(line));
        }
        Err(Truncated)
    }

    /// Consumes the `use` line and the `SET timestamp` line, each if it is there.
    fn read_preamble<R: Read>(&mut self, lines: &mut Lines<R>) {
        if let Some(line) = lines.peek()
            && is_use_line(lines.text_of(line))
        {
            let name = used_database(lines.text_of(line)).unwrap_or_default();
            self.used_database.clear();
            self.used_database.extend_from_slice(possible_database(name));
            lines.skip();
        }
        if lines.peek().is_some_and(|line| is_timestamp_line(lines.text_of(line))) {
            lines.skip();
        }
    }

    /// Consumes the lines of the query, and returns their span, which ends with `;`.
    fn read_query<R: Read>(&mut self, lines: &mut Lines<R>) -> Result<Range<u64>, Truncated> {
        let mut query = QueryLines::default();
        let result = self.read_query_lines(lines, &mut query);
        let Some(span) = query.span else { return Err(Truncated) };
        let text = lines.text(span.clone());
        let is_whole = result.is_ok() && ends_with_semicolon(text);
        // A header among the lines is data only if the query is whole and has it inside quotes or a
        // comment. Otherwise the log broke off there, and that header is read next.
        if let Some(header) = query.inner_header {
            let offset = (header.offset - span.start) as usize;
            if !is_whole || !quotes_an_entry(text, offset) {
                let is_prefixed = ends_with_stray_line(&text[..offset]);
                self.go_back_to(lines, header, is_prefixed);
                return Err(Truncated);
            }
        }
        if is_whole { Ok(span) } else { Err(Truncated) }
    }

    /// Consumes lines up to the next header or banner, and adds them to `query`.
    #[inline]
    fn read_query_lines<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        query: &mut QueryLines,
    ) -> Result<(), Truncated> {
        // Whether the last line that was not blank ended with `;`, as the preamble does.
        let mut follows_semicolon = true;
        let mut has_quoted_prefix = false;
        while let Some(line) = lines.peek() {
            if starts_banner(lines, line)
                || (follows_semicolon
                    && self.lookahead.block_at(lines, line) != CommentBlock::NotHeader)
            {
                return Ok(());
            }
            let start = query.span.as_ref().map_or(line.start, |earlier| earlier.start);
            query.span = Some(start..line.end);

            if memchr::memchr(b'#', lines.text_of(line)).is_some() {
                // This looks for a header behind a prefix, such as `db-1  | # Query_time: 1`.
                // Outside quotes and comments it shows that a program has rewritten the log. That
                // test scans the query from its start, so it is made only once.
                if !has_quoted_prefix && let Some(column) = prefix_len(lines, line) {
                    if ending_of(lines.text(start..line.start + column as u64)) == Ending::Code {
                        lines.stop(LogError::Prefixed { line: lines.line_number() });
                        return Err(Truncated);
                    }
                    has_quoted_prefix = true;
                }
                // A header with a preamble starts in this line. The query may only quote it, so
                // read on, and let `read_query` decide. A second one ends the query as truncated.
                if let Some(offset) = self.lookahead.entry_in(lines, line) {
                    if query.inner_header.is_some() {
                        return Err(Truncated);
                    }
                    query.inner_header = Some(lines.position().at(offset));
                    query.span = Some(start..skip_inner_header(lines, line));
                    follows_semicolon = false;
                    continue;
                }
            }
            lines.skip();
            let text = lines.text_of(line).trim_ascii_end();
            if is_truncated(text) {
                return Err(Truncated);
            }
            if !text.is_empty() {
                follows_semicolon = text.ends_with(b";");
            }
        }
        if lines.has_failed() { Err(Truncated) } else { Ok(()) }
    }

    /// Makes the `header` that interrupts a query the next entry. If stray text stands before two
    /// headers in a row, a program has put it before each, and the log is refused.
    fn go_back_to<R: Read>(&mut self, lines: &mut Lines<R>, header: Position, is_prefixed: bool) {
        lines.move_to(header);
        if is_prefixed && self.has_prefix {
            lines.stop(LogError::Prefixed { line: header.line });
        }
        self.has_prefix = is_prefixed;
    }
}

/// Consumes the line `first`, in which a header starts, and the `#` lines after it. Returns the
/// offset at which they end.
fn skip_inner_header<R: Read>(lines: &mut Lines<R>, first: Line) -> u64 {
    let mut end = first.end;
    lines.skip();
    while let Some(line) = lines.peek()
        && is_comment_line(lines.text_of(line))
        && !starts_free_text(lines.text_of(line))
    {
        end = line.end;
        lines.skip();
    }
    end
}

/// Whether `line` is `SET timestamp`, or a `use` before that.
fn starts_preamble<R: Read>(lines: &mut Lines<R>, line: Line) -> bool {
    if is_use_line(lines.text_of(line)) {
        return lines.line_at(line.next).is_some_and(|next| is_timestamp_line(lines.text_of(next)));
    }
    is_timestamp_line(lines.text_of(line))
}

/// Whether the last line of `text` follows one that may have ended the query. A CSV export has more
/// text after the `;`.
fn ends_with_stray_line(text: &[u8]) -> bool {
    let mut lines = text.rsplit(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
    lines.nth(1).is_some_and(|line| line.contains(&b';'))
}

/// Removes the rest of a warning whose data has a line like `SET timestamp=1;`. The real such line
/// is the last one that a whole query follows.
fn without_warnings(text: &[u8]) -> &[u8] {
    let text_end = text.trim_ascii_end().len();
    let mut next_line_start = text_end;
    let mut tried = 0;
    for line in text[..text_end].split_inclusive(|&byte| byte == b'\n').rev() {
        if next_line_start < text_end && is_timestamp_line(line) && tried < MAX_TIMESTAMPS_TRIED {
            if is_balanced(&text[next_line_start..]) {
                return &text[next_line_start..];
            }
            tried += 1;
        }
        next_line_start -= line.len();
    }
    text
}

/// Tells a query from `# administrator command: Ping`, and from the server's note on the queries
/// that it did not log: `throttle: 9 'index not used' warning(s) suppressed.`
#[inline]
fn kind_of_entry(text: &[u8]) -> EntryKind {
    let is_throttle_note = text.starts_with(b"throttle:") && text.ends_with(b"suppressed.");
    let is_command = text.starts_with(COMMAND_PREFIX) && !text.contains(&b'\n');
    if is_throttle_note || is_command { EntryKind::Command } else { EntryKind::Query }
}

/// Whether `line` is one of those with which a header can start.
pub(super) fn starts_header(line: &[u8]) -> bool {
    MainLine::of(line).is_some()
}
