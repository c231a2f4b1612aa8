//! Blocks of data, which start on the line after the statement that reads them.

use super::progress::Open;
use super::{Found, MAX_FILLER, PAUSE, Phase, Scan, Scanner, Text};
use crate::client::LineSoFar;
use crate::{PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// As `scan`, while data is due. The rest of the line is all that is seen until that is past.
    #[cold]
    pub(super) fn scan_before_data(&mut self, text: Text<'_>) -> Scan<Found> {
        self.ahead.forget();
        if self.phase == Phase::Ending {
            if let Some(found) = self.next_of_ending() {
                return Ok(found);
            }
            self.phase = Phase::Between;
        }
        let is_skipping = self.unusual.as_ref().is_some_and(|unusual| unusual.data_start.is_some());
        if self.phase == Phase::Between && self.at == 0 && self.line_so_far == LineSoFar::Nothing {
            self.phase = Phase::Data;
        }
        if self.phase == Phase::Data {
            return self.data(text);
        } else if !is_skipping {
            let from = self.line_end.saturating_sub(self.offset) as usize;
            let from = from.max(self.at.saturating_sub(1));
            let line_end = memchr::memchr(b'\n', &text.bytes[from..]).map(|len| from + len);
            self.line_end = self.offset + line_end.unwrap_or(text.bytes.len()) as u64;
            let Some(line_end) = line_end else { return self.scan(text) };
            let line = Text { bytes: &text.bytes[..=line_end], is_whole: false };
            if let Ok(found) = self.scan(line) {
                return Ok(found);
            }
            (self.at, self.waited) = (line.bytes.len(), 0);
            match self.phase {
                Phase::Between if self.enclosed.is_none() => {
                    return Ok(Found::new(PieceKind::Trivia, self.at));
                }
                Phase::Between => (self.phase, self.open) = (Phase::Statement, Open::default()),
                Phase::Statement => {}
                _ => {
                    self.context.blocks.clear();
                    return self.scan(text);
                }
            }
            self.unusual.get_or_insert_default().data_start = Some(self.at);
        }
        self.skip_data_in_statement(text)?;
        self.scan(text)
    }

    /// The blocks that are due stand in the middle of a statement.
    fn skip_data_in_statement(&mut self, text: Text<'_>) -> Scan<()> {
        while let Some(start) = self.unusual.as_ref().and_then(|unusual| unusual.data_start) {
            let end = self.find_block_end(text, usize::MAX)?.unwrap_or(text.bytes.len());
            self.context.blocks.pop_front();
            if end > start {
                self.set_aside(text, PieceKind::Data, start..end, false);
            }
            self.unusual.get_or_insert_default().data_start =
                self.context.blocks.front().map(|_| end);
        }
        Ok(())
    }

    fn data(&mut self, text: Text<'_>) -> Scan<Found> {
        let len = match self.find_block_end(text, MAX_FILLER)? {
            Some(end) => {
                self.context.blocks.pop_front();
                self.phase = Phase::Between;
                end
            }
            None if text.bytes.len() <= MAX_FILLER => text.bytes.len(),
            None => memchr::memrchr(b'\n', &text.bytes[..MAX_FILLER])
                .map_or(MAX_FILLER, |last| last + 1),
        };
        if len == 0 { Err(PAUSE) } else { Ok(Found::new(PieceKind::Data, len)) }
    }

    /// The end of the line that ends the first block, if that starts from `self.at` on and before
    /// `limit`.
    fn find_block_end(&mut self, text: Text<'_>, limit: usize) -> Scan<Option<usize>> {
        let bytes = &text.bytes[..text.bytes.len().min(limit)];
        if let Some(&Some(last_line)) = self.context.blocks.front() {
            while let Some(len) = memchr::memchr(last_line[0], &bytes[self.at..]) {
                self.at += len;
                let starts_line = match self.at.checked_sub(1) {
                    Some(before) => bytes[before] == b'\n',
                    None => self.line_so_far == LineSoFar::Nothing,
                };
                if starts_line && text.has(self.at, last_line)? {
                    let after = self.at + last_line.len();
                    for line_end in [&b"\n"[..], b"\r\n"] {
                        if text.has(after, line_end)? {
                            return Ok(Some(after + line_end.len()));
                        }
                    }
                }
                self.at += 1;
            }
        }
        self.at = bytes.len();
        text.byte(bytes.len()).map(|_| None)
    }
}
