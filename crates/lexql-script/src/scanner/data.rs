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

use std::ops::Range;

use super::input::{PAUSE, Scan, Text};
use super::limits::MAX_FILLER_BYTES;
use super::progress::Embedded;
use super::state::{FoundPiece, Phase, Scanner};
use crate::client::{DataEnd, LineSoFar};
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Does the job of [`scan`](Self::scan) while data is pending. It shows `scan` only the rest of
    /// the current line, so that no data is taken for SQL.
    #[cold]
    pub(super) fn scan_with_data_pending(&mut self, text: Text<'_>) -> Scan<FoundPiece> {
        self.lookahead.forget();
        // `warn_if_data_is_missing` held this piece back at the last call.
        if let Some(found) = self.held_piece.take() {
            return Ok(found);
        }
        // The pause lets the caller take the error for this limit.
        if self.context.has_too_many_pending() {
            return Err(PAUSE);
        }
        if let Some(found) = self.continue_ending() {
            return Ok(found);
        }
        // The line that announced the data has ended with no statement open, so the data starts.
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
            // If `scan` pauses, it has used up the line, and the current piece has reached the
            // data.
            if let Ok(found) = self.scan(line) {
                return Ok(found);
            }
            if let Some(trivia) = self.reach_data(line.bytes.len()) {
                return Ok(trivia);
            }
        }
        // Either the line has not ended yet, or a statement goes on after the data.
        self.skip_embedded_data(text)?;
        self.scan(text)
    }

    /// Warns if the script ends with the piece `found`, which reaches to the end of `text`,
    /// although data is pending. It holds the piece back until it is known whether more text
    /// follows.
    #[cold]
    pub(super) fn warn_if_data_is_missing(
        &mut self,
        text: Text<'_>,
        found: FoundPiece,
    ) -> Scan<()> {
        if !text.is_whole {
            self.held_piece = Some(found);
            return Err(PAUSE);
        }
        self.report_end_of_script(text);
        Ok(())
    }

    /// Warns that the script ends in the first pending block, unless the block is meant to end so.
    fn report_end_of_script(&mut self, text: Text<'_>) {
        let Some(&DataEnd::Line { last_line, .. }) = self.context.pending_data.front() else {
            return;
        };
        let last_line = String::from_utf8_lossy(last_line);
        let message = format!(
            "the file ends before the line `{last_line}` that ends a block of data; \
             if it was truncated, copy or dump it again"
        );
        let end = text.bytes.trim_ascii_end().len();
        self.report_cut_short(end..end, message);
    }

    fn report_cut_short(&mut self, span: Range<usize>, message: impl ToString) {
        self.context.notify(Notice::new(NoticeKind::CutShort, span, message));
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
            // A block without an end takes the rest of the script.
            let end = self.find_block_end(text, usize::MAX)?.unwrap_or_else(|| {
                self.report_end_of_script(text);
                self.context.pending_data.clear();
                text.bytes.len()
            });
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
                self.phase = Phase::Between;
                // A command can end the data before its first byte, and is then the next piece.
                self.has_new_data = end == 0;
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

    /// Searches from `position` for the end of the first pending block, which is then no longer
    /// pending. Returns `None` if no line that ends it starts before `limit`, or before the end of
    /// the script.
    fn find_block_end(&mut self, text: Text<'_>, limit: usize) -> Scan<Option<usize>> {
        let searched = &text.bytes[..text.bytes.len().min(limit)];
        if let Some(&DataEnd::Line { last_line, commands }) = self.context.pending_data.front() {
            // The commands have the same first byte as `last_line`, so one search finds both.
            while let Some(len) = memchr::memchr(last_line[0], &searched[self.position..]) {
                self.position += len;
                if let Some(end) = self.last_line_here(text, last_line)? {
                    self.context.pending_data.pop_front();
                    return Ok(Some(end));
                }
                if let Some(command_len) = self.command_here(text, commands)? {
                    let message = "the data before this command has no line that ends it; add one";
                    self.report_cut_short(self.position..self.position + command_len, message);
                    self.context.pending_data.clear();
                    return Ok(Some(self.position));
                }
                self.position += 1;
            }
        }
        self.position = searched.len();
        text.wait_for(searched.len())?;
        Ok(None)
    }

    /// If a line starts at `position` and is exactly `last_line`, returns the end of its LF or
    /// CRLF, or of the script. It warns of a line that has whitespace besides, and so ends nothing.
    fn last_line_here(&mut self, text: Text<'_>, last_line: &[u8]) -> Scan<Option<usize>> {
        if !text.has(self.position, last_line)? {
            return Ok(None);
        }
        // `before` is what precedes it on its line. `line_end` is `None` if whitespace follows.
        let before = self.line_so_far.after(&text.bytes[..self.position]);
        let after = self.position + last_line.len();
        let line_end = match text.byte(after)? {
            None => Some(after),
            Some(b'\n') => Some(after + "\n".len()),
            Some(b'\r') if text.has(after, b"\r\n")? => Some(after + "\r\n".len()),
            Some(byte) if byte.is_ascii_whitespace() => None,
            Some(_) => return Ok(None),
        };
        if before == LineSoFar::Nothing && line_end.is_some() {
            return Ok(line_end);
        }
        if before.is_whitespace() {
            let message = "this does not end the data, so the lines after it are data too; \
                           put it alone on its line, without whitespace";
            self.report_cut_short(self.position..after, message);
        }
        Ok(None)
    }

    /// If one of `commands` is at `position`, with at most whitespace before it on its line,
    /// returns its length.
    fn command_here(&self, text: Text<'_>, commands: &[&[u8]]) -> Scan<Option<usize>> {
        for command in commands {
            if text.has(self.position, command)?
                && self.line_so_far.after(&text.bytes[..self.position]).is_whitespace()
            {
                return Ok(Some(command.len()));
            }
        }
        Ok(None)
    }
}
