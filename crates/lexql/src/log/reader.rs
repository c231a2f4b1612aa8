//! Reads the entries of either kind of log.

use std::io::Read;

use super::entry::{Entry, EntryKind, Found, LogKind};
use super::error::LogError;
use super::general::General;
use super::lines::{Line, Lines};
use super::slow::{self, Slow};

/// So much of a file's start is kept, to say what it is if it is no log.
const SAMPLE: usize = 4096;

/// Reads the entries of a log in the memory that the longest needs. It may start and end anywhere,
/// and hold any bytes. gzip is recognised with the `gzip` feature. The source needs no buffering.
#[derive(Debug)]
pub struct LogReader<R> {
    lines: Lines<R>,
    kind: Option<LogKind>,
    slow: Slow,
    general: General,
    /// Empty lines aside, the start of the file, until something shows it to be a log.
    sample: Option<Vec<u8>>,
}

impl<R: Read> LogReader<R> {
    /// Reads nothing yet.
    pub fn new(source: R) -> Self {
        Self {
            lines: Lines::new(source),
            kind: None,
            slow: Slow::default(),
            general: General::default(),
            sample: Some(Vec::new()),
        }
    }

    /// Which log it is. The first entry that is no banner decides.
    pub fn kind(&self) -> Option<LogKind> {
        self.kind
    }

    /// The next entry, or `None` at the end.
    ///
    /// # Errors
    /// If the source fails or is no such log, or an entry is over 1 GiB. No entry follows an error.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_>>, LogError> {
        let Some(found) = self.find() else {
            let sample = self.sample.take().filter(|sample| !sample.is_empty());
            return self
                .lines
                .take_error()
                .or(sample.map(|sample| LogError::not_a_log(&sample)))
                .map_or(Ok(None), Err);
        };
        self.sample = None;
        let database = match self.kind {
            Some(LogKind::Slow) => self.slow.database(),
            _ => self.general.database(found.connection),
        };
        Ok(Some(Entry { text: self.lines.text(found.text.clone()), database, found }))
    }

    fn find(&mut self) -> Option<Found> {
        loop {
            self.lines.release();
            let line = self.lines.peek()?;
            if let Some(banner) = self.lines.banner(line) {
                let found = Found::new(EntryKind::Banner, self.lines.number(), banner.version);
                (0..3).for_each(|_| self.lines.skip());
                return Some(found);
            } else if self.kind != Some(LogKind::General)
                && let Some(found) = self.slow.entry(&mut self.lines, self.kind.is_some())
            {
                self.kind = Some(LogKind::Slow);
                return Some(found);
            } else if self.kind != Some(LogKind::Slow)
                && let Some(found) = self.general.entry(&mut self.lines)
            {
                self.kind = Some(LogKind::General);
                return Some(found);
            }
            self.keep_sample(line);
            self.lines.skip();
        }
    }

    fn keep_sample(&mut self, line: Line) {
        let text = self.lines.of(line);
        if slow::starts_header(text) {
            self.sample = None;
        } else if let Some(sample) = self
            .sample
            .as_mut()
            .filter(|sample| sample.len() < SAMPLE && !text.trim_ascii().is_empty())
        {
            sample.extend(text.iter().take(SAMPLE).chain(b"\n"));
        }
    }
}
