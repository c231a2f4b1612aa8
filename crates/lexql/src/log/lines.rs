//! The lines of a stream, with a look at those ahead.

use std::io::Read;
use std::ops::Range;

use lexql_script::internal::{BYTE_ORDER_MARK, Source, TextBuffer};

use super::error::LogError;
use crate::script::ScriptOptions;

/// A server takes no longer query.
const MAX_ENTRY: u64 = 1 << 30;
/// A download by portions puts this where it has cut a line.
pub(super) const TRUNCATED: &[u8] = b"[Your log message was truncated]";

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) start: u64,
    /// Before its LF or CR LF, and after that.
    pub(super) end: u64,
    pub(super) next: u64,
}

pub(super) struct Banner {
    pub(super) version: Range<u64>,
}

#[derive(Debug)]
pub(super) struct Lines<R> {
    source: Source<R>,
    text: TextBuffer,
    /// The offset and number of the next line, and of the first that is still needed.
    at: (u64, u64),
    kept: (u64, u64),
    /// The last line that was looked for.
    last: Option<Line>,
    too_long: Option<LogError>,
    has_stopped: bool,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(source: R) -> Self {
        let options = &ScriptOptions::new();
        let (source, text) = (Source::new(source, options), TextBuffer::new(options));
        Self {
            source,
            text,
            at: (0, 1),
            kept: (0, 1),
            last: None,
            too_long: None,
            has_stopped: false,
        }
    }

    /// The number of the next line.
    pub(super) fn number(&self) -> u64 {
        self.at.1
    }

    /// Lets go of the lines before the next.
    pub(super) fn release(&mut self) {
        self.kept = self.at;
    }

    #[inline]
    pub(super) fn text(&self, span: Range<u64>) -> &[u8] {
        &self.text.from(span.start)[..(span.end - span.start) as usize]
    }

    #[inline]
    pub(super) fn of(&self, line: Line) -> &[u8] {
        self.text(line.start..line.end)
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Option<Line> {
        self.starting_at(self.at.0)
    }

    #[inline]
    pub(super) fn skip(&mut self) {
        if let Some(line) = self.peek() {
            self.at = (line.next, self.at.1 + 1);
        }
    }

    /// The line at the offset `start`, which is not before the next line.
    #[inline]
    pub(super) fn starting_at(&mut self, start: u64) -> Option<Line> {
        if self.last.is_none_or(|last| last.start != start) {
            self.last = self.search(start);
        }
        self.last
    }

    fn search(&mut self, start: u64) -> Option<Line> {
        let mut searched = 0;
        while !self.has_stopped {
            let rest = self.text.from(start);
            let feed = memchr::memchr(b'\n', &rest[searched..]).map(|len| searched + len);
            if feed.is_some() || self.text.has_ended() {
                let text = &rest[..feed.unwrap_or(rest.len())];
                let (end, next) = (
                    text.strip_suffix(b"\r").unwrap_or(text).len(),
                    text.len() + usize::from(feed.is_some()),
                );
                if start == 0 && text.starts_with(BYTE_ORDER_MARK) {
                    self.at.0 = BYTE_ORDER_MARK.len() as u64;
                    return self.search(self.at.0);
                }
                return (next > 0).then_some(Line {
                    start,
                    end: start + end as u64,
                    next: start + next as u64,
                });
            }
            searched = rest.len();
            if start + searched as u64 - self.kept.0 > MAX_ENTRY {
                (self.too_long, self.has_stopped) =
                    (Some(LogError::TooLong { line: self.kept.1 }), true);
            }
            self.text.release(self.kept.0);
            self.source.read_into(&mut self.text);
        }
        None
    }

    /// Whether the last text that was read may be the start of more.
    pub(super) fn is_broken_off(&self) -> bool {
        self.has_stopped || self.text.has_error()
    }

    pub(super) fn take_error(&mut self) -> Option<LogError> {
        self.too_long.take().or(self.text.take_error().map(LogError::Read))
    }

    /// Only all three lines together are one.
    #[inline]
    pub(super) fn banner(&mut self, first: Line) -> Option<Banner> {
        self.of(first).ends_with(b" started with:").then(|| self.whole_banner(first))?
    }

    fn whole_banner(&mut self, first: Line) -> Option<Banner> {
        const KEY: &[u8] = b", Version: ";
        let start = memchr::memmem::rfind(self.of(first), KEY)? + KEY.len();
        let len = self.of(first)[start..].iter().position(|&byte| byte == b' ')?;
        let second = self.starting_at(first.next)?;
        self.of(second).get(..9).filter(|start| start.eq_ignore_ascii_case(b"Tcp port:"))?;
        let third = self.starting_at(second.next)?;
        let headings =
            self.of(third).split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let start = first.start + start as u64;
        headings
            .eq(["Time", "Id", "Command", "Argument"].map(str::as_bytes))
            .then_some(Banner { version: start..start + len as u64 })
    }

    /// `span` without the blanks at its ends.
    pub(super) fn trimmed(&self, span: Range<u64>) -> Range<u64> {
        let rest = self.text(span.clone()).trim_ascii_start();
        let start = span.end - rest.len() as u64;
        start..start + rest.trim_ascii_end().len() as u64
    }
}

/// The number that `text` starts with, and the rest. One that is too large is the largest.
pub(super) fn number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let add =
        |number: u64, digit: &u8| number.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
    (!digits.is_empty()).then(|| (digits.iter().fold(0, add), rest))
}

/// The name in `use NAME`, with or without backticks.
pub(super) fn used_database(text: &[u8]) -> Option<&[u8]> {
    let (_, name) =
        text.split_at_checked(4).filter(|(word, _)| word.eq_ignore_ascii_case(b"use "))?;
    let name = name.strip_suffix(b";").unwrap_or(name).trim_ascii();
    Some(name.strip_prefix(b"`").and_then(|name| name.strip_suffix(b"`")).unwrap_or(name))
}
