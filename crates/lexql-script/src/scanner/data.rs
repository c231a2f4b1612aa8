//! Blocks of data, which `psql` reads from the line after the statement that asks for them.
//!
//! ```text
//! COPY t FROM stdin; SELECT 1; SELECT
//! 1   first row
//! \.
//! 2;
//! ```
//!
//! The rest of the first line is still SQL. While it is read, the data is *pending*. If a statement
//! is open at the end of that line, as `SELECT 2` is here, the data is embedded in the statement.
//! Otherwise it becomes pieces of its own.

use super::input::{PAUSE, Scan, Text};
use super::limits::MAX_FILLER_BYTES;
use super::progress::Embedded;
use super::state::{FoundPiece, Phase, Scanner};
use crate::client::{DataEnd, LineSoFar};
use crate::{PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Does the job of [`scan`](Self::scan) while data is pending. It shows `scan` only the rest of
    /// the current line, so that no data is taken for SQL.
    #[cold]
    pub(super) fn scan_with_data_pending(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        self.lookahead.forget();
        if let Some(found) = self.continue_ending() {
            return Ok(found);
        }
        let is_at_line_start = self.position == 0 && self.line_so_far == LineSoFar::Nothing;
        if self.phase == Phase::Between && is_at_line_start {
            self.phase = Phase::Data;
        }
        if self.phase == Phase::Data {
            return self.scan_data(text);
        }
        if self.embedded_data_start().is_none()
            && let Some(line_feed) = self.find_line_feed(text)
        {
            let line = Text { bytes: &text.bytes[..=line_feed], is_whole: false };
            if let Ok(found) = self.scan(line) {
                return Ok(found);
            }
            if let Some(trivia) = self.reach_data(line.bytes.len()) {
                return Ok(trivia);
            }
        }
        self.skip_embedded_data(text)?;
        self.scan(text)
    }

    /// Returns the position of the line feed that ends the current line, if it has arrived.
    fn find_line_feed(&mut self, text: Text<'_>) -> Option<usize> {
        // No byte is searched twice, and the last byte that was read may be the line feed.
        let searched_len = self.line_searched_to.saturating_sub(self.piece_offset) as usize;
        let from = searched_len.max(self.position.saturating_sub(1));
        let line_feed = memchr::memchr(b'\n', &text.bytes[from..]).map(|len| from + len);
        self.line_searched_to = self.piece_offset + line_feed.unwrap_or(text.bytes.len()) as u64;
        line_feed
    }

    /// Handles a piece that has not ended where the data starts. Whitespace and closed comments end
    /// there, and are returned. A statement or an open comment gets the data embedded in it.
    fn reach_data(&mut self, data_start: usize) -> Option<FoundPiece> {
        self.position = data_start;
        self.paused_len = 0;
        match self.phase {
            Phase::Between if self.enclosure.is_none() => {
                return Some(FoundPiece::new(PieceKind::Trivia, data_start));
            }
            Phase::Between => self.begin_statement(),
            Phase::Statement => {}
            // The client has quit, so the data is skipped with all the rest.
            _ => {
                self.context.pending_data.clear();
                return None;
            }
        }
        self.extras.get_or_insert_default().data_start = Some(data_start);
        None
    }

    /// Where the block starts that is being skipped in the middle of a statement.
    fn embedded_data_start(&self) -> Option<usize> {
        self.extras.as_ref()?.data_start
    }

    /// If the statement has reached the pending blocks, moves past them all and embeds them in it.
    fn skip_embedded_data(&mut self, text: Text<'_>) -> Scan<()> {
        while let Some(start) = self.embedded_data_start() {
            let end = self.find_block_end(text, usize::MAX)?.unwrap_or(text.bytes.len());
            self.context.pending_data.pop_front();
            if end > start {
                self.embed(text, Embedded::Data, start..end);
            }
            let next_start = self.context.has_pending_data().then_some(end);
            self.extras.get_or_insert_default().data_start = next_start;
        }
        Ok(())
    }

    /// Returns the next piece of the first pending block: all the rest of it, or else as many whole
    /// lines as fit into [`MAX_FILLER_BYTES`]. A longer line is split.
    fn scan_data(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        let len = match self.find_block_end(text, MAX_FILLER_BYTES)? {
            Some(end) => {
                self.context.pending_data.pop_front();
                self.phase = Phase::Between;
                end
            }
            None if text.bytes.len() <= MAX_FILLER_BYTES => text.bytes.len(),
            None => match memchr::memrchr(b'\n', &text.bytes[..MAX_FILLER_BYTES]) {
                Some(line_feed) => line_feed + 1,
                None => MAX_FILLER_BYTES,
            },
        };
        if len == 0 { Err(PAUSE) } else { Ok(FoundPiece::new(PieceKind::Data, len)) }
    }

    /// Searches from `position` for the last line of the first pending block, such as `\.`, and
    /// returns the position after it. Returns `None` if no such line starts before `limit`, or
    /// before the end of the script.
    fn find_block_end(&mut self, text: Text<'_>, limit: usize) -> Scan<Option<usize>> {
        let searched = &text.bytes[..text.bytes.len().min(limit)];
        if let Some(&DataEnd::Line(last_line)) = self.context.pending_data.front() {
            while let Some(len) = memchr::memchr(last_line[0], &searched[self.position..]) {
                self.position += len;
                if let Some(end) = self.whole_line_here(text, last_line)? {
                    return Ok(Some(end));
                }
                self.position += 1;
            }
        }
        self.position = searched.len();
        text.wait_for(searched.len())?;
        Ok(None)
    }

    /// If a line starts at `position` and is exactly `line`, returns the end of its LF or CRLF.
    fn whole_line_here(&self, text: Text<'_>, line: &[u8]) -> Scan<Option<usize>> {
        let starts_line = match self.position.checked_sub(1) {
            Some(previous) => text.bytes[previous] == b'\n',
            None => self.line_so_far == LineSoFar::Nothing,
        };
        if !starts_line || !text.has(self.position, line)? {
            return Ok(None);
        }
        let after = self.position + line.len();
        for line_end in [&b"\n"[..], b"\r\n"] {
            if text.has(after, line_end)? {
                return Ok(Some(after + line_end.len()));
            }
        }
        Ok(None)
    }
}
