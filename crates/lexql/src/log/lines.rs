//! Reads a log line by line, with lookahead.
//!
//! A line is a span of offsets in the whole stream. Its text stays in memory until
//! [`Lines::start_entry`] is called, so an entry of many lines can be borrowed as one slice.

use std::io::Read;
use std::ops::Range;

use lexql_script::internal::{BYTE_ORDER_MARK, Source, TextBuffer};

use super::error::LogError;
use crate::script::ScriptOptions;

/// No server accepts a longer query: 1 GiB is the largest `max_allowed_packet`.
const MAX_ENTRY_BYTES: u64 = 1 << 30;

/// The offsets of one line in the stream.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) start: u64,
    /// The end of its text, before the LF or CR LF.
    pub(super) end: u64,
    /// The start of the next line, after the LF.
    pub(super) next: u64,
}

/// An offset in the stream, and the number of its line counted from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub(super) offset: u64,
    pub(super) line: u64,
}

impl Position {
    /// The position of another `offset` in the same line.
    pub(super) fn at(self, offset: u64) -> Self {
        Self { offset, ..self }
    }
}

/// A cursor over the lines of a stream, which is read as far as a caller looks.
#[derive(Debug)]
pub(super) struct Lines<R> {
    source: Source<R>,
    buffer: TextBuffer,
    /// The line that [`peek`](Self::peek) returns.
    next_line: Position,
    /// The first line of the current entry. The text before it may be dropped.
    entry_start: Position,
    /// The result of the last search, because callers ask for the same line several times.
    cached_line: Option<Line>,
    /// Whether the log was refused, after which no more lines are found.
    has_stopped: bool,
    /// The reason for that, until it is taken.
    refusal: Option<LogError>,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(source: R) -> Self {
        let options = ScriptOptions::new();
        let first_line = Position { offset: 0, line: 1 };
        Self {
            source: Source::new(source, &options),
            buffer: TextBuffer::new(&options),
            next_line: first_line,
            entry_start: first_line,
            cached_line: None,
            has_stopped: false,
            refusal: None,
        }
    }

    /// The number of the next line, counted from 1.
    pub(super) fn line_number(&self) -> u64 {
        self.next_line.line
    }

    /// The start of the next line.
    pub(super) fn position(&self) -> Position {
        self.next_line
    }

    /// Makes the next line start at `position`, which may be in the middle of a line. It must have
    /// been read, and must not be before the current entry.
    pub(super) fn move_to(&mut self, position: Position) {
        self.next_line = position;
    }

    /// Up to `max_len` bytes of the first line, without reading more of it. Call this first.
    pub(super) fn start_of_first_line(&mut self, max_len: usize) -> &[u8] {
        // This many bytes are known to belong to the first line.
        let mut len = 0;
        loop {
            let text = self.buffer.from(0);
            let text = &text[..text.len().min(max_len)];
            let line_feed = memchr::memchr(b'\n', &text[len..]);
            len = line_feed.map_or(text.len(), |index| len + index);
            if line_feed.is_some() || len == max_len || self.buffer.has_ended() {
                return self.text(0..len as u64);
            }
            self.read_more(len as u64);
        }
    }

    /// Refuses the rest of the log. No more lines are found.
    pub(super) fn stop(&mut self, error: LogError) {
        self.refusal.get_or_insert(error);
        self.has_stopped = true;
        self.cached_line = None;
    }

    /// Says that the text before the next line is no longer needed.
    pub(super) fn start_entry(&mut self) {
        self.entry_start = self.next_line;
    }

    /// The text of `span`, which must not start before the current entry.
    #[inline]
    pub(super) fn text(&self, span: Range<u64>) -> &[u8] {
        &self.buffer.from(span.start)[..(span.end - span.start) as usize]
    }

    /// The text of `line`, without its line ending.
    #[inline]
    pub(super) fn text_of(&self, line: Line) -> &[u8] {
        self.text(line.start..line.end)
    }

    /// Whether `line` ends with LF. Only the last line of a stream can lack one.
    #[inline]
    pub(super) fn has_line_feed(&self, line: Line) -> bool {
        self.text(line.start..line.next).ends_with(b"\n")
    }

    /// Shrinks `span` to exclude the whitespace at both its ends.
    pub(super) fn trimmed(&self, span: Range<u64>) -> Range<u64> {
        let rest = self.text(span.clone()).trim_ascii_start();
        let start = span.end - rest.len() as u64;
        start..start + rest.trim_ascii_end().len() as u64
    }

    /// Returns the next line without moving past it, or `None` at the end or after an error.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<Line> {
        self.line_at(self.next_line.offset)
    }

    /// Moves past the next line.
    #[inline]
    pub(super) fn skip(&mut self) {
        if let Some(line) = self.peek() {
            self.next_line = Position { offset: line.next, line: self.next_line.line + 1 };
        }
    }

    /// Looks ahead to the line at the offset `start`, which must not be before the next line.
    #[inline]
    pub(super) fn line_at(&mut self, start: u64) -> Option<Line> {
        if self.cached_line.is_none_or(|line| line.start != start) {
            self.cached_line = self.find_line(start);
        }
        self.cached_line
    }

    /// Reads from the source until the line at the offset `start` is complete, and returns it.
    fn find_line(&mut self, start: u64) -> Option<Line> {
        // This many bytes are known to have no LF, so that a long line is searched only once.
        let mut searched_len = 0;
        while !self.has_stopped {
            let rest = self.buffer.from(start);
            let line_feed = memchr::memchr(b'\n', &rest[searched_len..]);
            let line_with_ending = match line_feed {
                Some(index) => &rest[..=searched_len + index],
                None if self.buffer.has_ended() => rest,
                None => {
                    searched_len = rest.len();
                    self.read_more(start + searched_len as u64);
                    continue;
                }
            };
            if line_with_ending.is_empty() {
                return None;
            }
            // A byte-order mark is no part of the first line. The cursor moves past it for good.
            if start == 0 && line_with_ending.starts_with(BYTE_ORDER_MARK) {
                self.next_line.offset = BYTE_ORDER_MARK.len() as u64;
                return self.find_line(self.next_line.offset);
            }
            let text = line_with_ending.strip_suffix(b"\n").unwrap_or(line_with_ending);
            let text = text.strip_suffix(b"\r").unwrap_or(text);
            let end = start + text.len() as u64;
            return Some(Line { start, end, next: start + line_with_ending.len() as u64 });
        }
        None
    }

    /// Drops the text before the current entry, and reads another chunk after `buffered_end`. It
    /// stops the reading for good if the entry has grown too long.
    fn read_more(&mut self, buffered_end: u64) {
        if buffered_end - self.entry_start.offset > MAX_ENTRY_BYTES {
            self.stop(LogError::TooLong { line: self.entry_start.line });
        }
        self.buffer.release(self.entry_start.offset);
        self.source.read_into(&mut self.buffer);
    }

    /// Whether the log was refused for the text before its lines.
    pub(super) fn is_prefixed(&self) -> bool {
        matches!(self.refusal, Some(LogError::Prefixed { .. }))
    }

    /// Whether an error stopped the reading, so that the last entry may be incomplete.
    pub(super) fn has_failed(&self) -> bool {
        self.has_stopped || self.buffer.has_error()
    }

    /// Returns the error that stopped the reading, once.
    pub(super) fn take_error(&mut self) -> Option<LogError> {
        let read_error = self.buffer.take_error().map(LogError::Read);
        self.refusal.take().or(read_error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_no_byte_order_mark_and_no_line_ending() {
        let mut lines = Lines::new("\u{feff}a\r\n\nb".as_bytes());
        for expected in ["a", "", "b"] {
            let line = lines.peek().unwrap();
            assert_eq!(lines.text_of(line), expected.as_bytes());
            lines.skip();
        }
        assert!(lines.peek().is_none());
    }
}
