//! Looks ahead from a line to tell whether a header starts there.

use std::io::Read;
use std::ops::Range;

use super::header::{
    MainLine, embedded_main_line, ends_with_semicolon, is_comment_line, is_timestamp_line,
    is_use_line, starts_free_text,
};
use crate::log::banner::starts_banner;
use crate::log::fields::is_truncated;
use crate::log::lines::{Line, Lines};

/// No header is nearly this long. The lines that are looked at stay in memory.
const MAX_HEADER_BYTES: u64 = 16 << 20;

/// What a run of consecutive `#` lines turns out to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum CommentBlock {
    /// Comments in a query, or no `#` lines at all.
    #[default]
    NotHeader,
    /// The header of an entry, because it has a `Query_time`.
    Header,
    /// A header that the log breaks off before its `Query_time`.
    TruncatedHeader,
}

/// Remembers each answer for all the lines that were read to find it, which keeps the time linear.
#[derive(Debug, Default)]
pub(super) struct Lookahead {
    last_block: CommentBlock,
    last_block_span: Range<u64>,
    /// No header with a preamble starts at these offsets.
    searched: Range<u64>,
}

impl Lookahead {
    /// Classifies the `#` lines from `first` on.
    #[inline]
    pub(super) fn block_at<R: Read>(&mut self, lines: &mut Lines<R>, first: Line) -> CommentBlock {
        if !self.last_block_span.contains(&first.start) {
            let (block, end) = classify_block(lines, first.start);
            self.last_block = block;
            self.last_block_span = first.start..end;
        }
        self.last_block
    }

    /// Finds a header that starts anywhere in `line` and has a preamble. Returns its offset.
    #[inline]
    pub(super) fn entry_in<R: Read>(&mut self, lines: &mut Lines<R>, line: Line) -> Option<u64> {
        let text = lines.text_of(line);
        let column = if MainLine::of(text).is_some() { 0 } else { embedded_main_line(text)? };
        let start = line.start + column as u64;
        // An earlier search has read past this offset, and found no preamble.
        if self.searched.contains(&start) {
            return None;
        }
        let (is_entry, end) = search_preamble(lines, start);
        if is_entry {
            return Some(start);
        }
        self.searched = start..end;
        None
    }
}

/// Reads ahead from the offset `start` until it is clear what the `#` lines there are. Returns that,
/// and the offset after the last of them that was read.
fn classify_block<R: Read>(lines: &mut Lines<R>, start: u64) -> (CommentBlock, u64) {
    let mut end = start;
    while end - start < MAX_HEADER_BYTES {
        let Some(line) = lines.line_at(end) else {
            // The log ends here. If it ends in `#` lines, they are an unfinished header.
            let block =
                if end > start { CommentBlock::TruncatedHeader } else { CommentBlock::NotHeader };
            return (block, end);
        };
        let is_comment = is_comment_line(lines.text_of(line));
        // A banner means that the server has restarted.
        if (is_comment || end > start) && starts_banner(lines, line) {
            return (CommentBlock::TruncatedHeader, end);
        }
        if !is_comment {
            break;
        }
        end = line.next;
        let text = lines.text_of(line);
        if has_query_time(text) {
            return (CommentBlock::Header, end);
        }
        if is_truncated(text) {
            return (CommentBlock::TruncatedHeader, end);
        }
        // This is a comment at the end of a query.
        if ends_with_semicolon(text) {
            break;
        }
    }
    (CommentBlock::NotHeader, end)
}

/// Says whether the `#` lines at the offset `start` have a `Query_time` and then a preamble, or
/// free text that leads up to one. It also returns the offset after those that were read.
fn search_preamble<R: Read>(lines: &mut Lines<R>, start: u64) -> (bool, u64) {
    let mut end = start;
    let mut is_header = false;
    while end - start < MAX_HEADER_BYTES
        && let Some(line) = lines.line_at(end)
    {
        let text = lines.text_of(line);
        if is_header && (is_use_line(text) || is_timestamp_line(text) || starts_free_text(text)) {
            return (true, end);
        }
        // A line that ends with `;` ends a query, such as `… LIKE '# Time: %';`.
        if !is_comment_line(text) || (!is_header && ends_with_semicolon(text)) {
            break;
        }
        is_header |= has_query_time(text);
        end = line.next;
    }
    (false, end)
}

/// Whether `line` is a `Query_time` line, perhaps after the remains of a truncated line.
#[inline]
fn has_query_time(line: &[u8]) -> bool {
    let is_query_time = |text| MainLine::of(text) == Some(MainLine::QueryTime);
    is_query_time(line)
        || (embedded_main_line(line).is_some_and(|offset| is_query_time(&line[offset..]))
            && !ends_with_semicolon(line))
}

/// If `line` and the next are lines of an entry with a prefix of the same length, returns that
/// length:
///
/// ```text
/// db-1  | # Query_time: 1.500000
/// db-1  | SET timestamp=1767225600;
/// ```
#[inline]
pub(super) fn prefix_len<R: Read>(lines: &mut Lines<R>, line: Line) -> Option<usize> {
    let text = lines.text_of(line);
    let column = embedded_main_line(text)?;
    // A line of JSON needs other advice, which it gets once the file proves to have no entry.
    if MainLine::of(&text[column..]) != Some(MainLine::QueryTime) || text.starts_with(b"{") {
        return None;
    }
    let next = lines.line_at(line.next)?;
    let rest = lines.text_of(next).get(column..)?;
    let goes_on = rest.starts_with(b"# ") || is_use_line(rest) || is_timestamp_line(rest);
    goes_on.then_some(column)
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
}
