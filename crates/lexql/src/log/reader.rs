//! Reads a log of either kind, by offering each line to the parsers in turn.

use std::io::Read;

use super::banner::{BANNER_LINES, banner_version, is_port_line};
use super::entry::{Entry, EntryInfo, EntryKind, LogKind};
use super::error::LogError;
use super::general::{self, GeneralParser};
use super::lines::{Line, Lines};
use super::slow::{self, SlowParser};

/// About this many bytes of a file's start are kept, to say what it is if it is not a log.
const SAMPLE_BYTES: usize = 4096;
/// This many bytes of the first line are searched for lines that end with CR alone.
const FIRST_LINE_BYTES: usize = 1 << 20;

/// Reads the entries of a slow or general log, and holds one of them in memory at a time.
///
/// The log may start and end in the middle of an entry, and may contain any bytes. With the `gzip`
/// feature it may be compressed. The source needs no buffering.
#[derive(Debug)]
pub struct LogReader<R> {
    lines: Lines<R>,
    kind: Option<LogKind>,
    slow: SlowParser,
    general: GeneralParser,
    /// The first non-empty lines of the file, or those after its last banner. It is `None` once the
    /// file is known to have entries.
    sample: Option<Vec<u8>>,
    /// The line of the last entry, or 0.
    last_line: u64,
    has_started: bool,
}

impl<R: Read> LogReader<R> {
    /// Creates a reader, which does not read from `source` yet.
    pub fn new(source: R) -> Self {
        Self {
            lines: Lines::new(source),
            kind: None,
            slow: SlowParser::default(),
            general: GeneralParser::default(),
            sample: Some(Vec::new()),
            last_line: 0,
            has_started: false,
        }
    }

    /// Which kind of log it is. The first entry other than a banner decides that.
    pub fn kind(&self) -> Option<LogKind> {
        self.kind
    }

    /// Returns the next entry, or `None` at the end.
    ///
    /// # Errors
    /// If the source fails, is not a slow or general log, has a prefix before its lines, or has an
    /// entry of more than 1 GiB. No entry follows an error.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_>>, LogError> {
        if !self.has_started {
            self.has_started = true;
            self.refuse_carriage_returns();
        }
        // The entry in which a prefix was found only seems to be truncated.
        let Some(mut info) = self.find_entry().filter(|_| !self.lines.is_prefixed()) else {
            return match self.take_final_error() {
                Some(error) => Err(error),
                None => Ok(None),
            };
        };
        // An entry proves that the file is a log. A banner only excuses the text before it.
        if info.kind != EntryKind::Banner {
            self.sample = None;
        } else if let Some(sample) = &mut self.sample {
            sample.clear();
        }
        // An entry that starts on the same line as a truncated one counts from its next line.
        info.line = info.line.max(self.last_line + 1);
        self.last_line = info.line;
        let database = match self.kind {
            Some(LogKind::Slow) => self.slow.database(),
            _ => self.general.database(info.connection),
        };
        Ok(Some(Entry { text: self.lines.text(info.text.clone()), database, info }))
    }

    /// Refuses a log whose lines end with CR alone, before all of it is read as one line.
    fn refuse_carriage_returns(&mut self) {
        let first_line = self.lines.start_of_first_line(FIRST_LINE_BYTES);
        let mut later_lines = first_line.split(|&byte| byte == b'\r').skip(1);
        let is_log_line = |line: &[u8]| {
            slow::starts_header(line)
                || line.starts_with(b"SET timestamp=")
                || general::starts_entry(line)
                || is_port_line(line)
        };
        if later_lines.any(is_log_line) {
            self.lines.stop(LogError::carriage_returns());
        }
    }

    /// Skips lines until one starts an entry, and reads that entry. Until the kind of the log is
    /// known, both parsers are tried.
    fn find_entry(&mut self) -> Option<EntryInfo> {
        loop {
            self.lines.start_entry();
            let line = self.lines.peek()?;
            if let Some(version) = banner_version(&mut self.lines, line)
                && !self.is_truncated_header(line)
            {
                let banner = EntryInfo::new(EntryKind::Banner, self.lines.line_number(), version);
                for _ in 0..BANNER_LINES {
                    self.lines.skip();
                }
                return Some(banner);
            }
            if self.kind != Some(LogKind::General)
                && let Some(entry) = self.slow.read_entry(&mut self.lines, self.kind.is_some())
            {
                self.kind = Some(LogKind::Slow);
                return Some(entry);
            }
            if self.kind != Some(LogKind::Slow)
                && let Some(entry) = self.general.read_entry(&mut self.lines, self.kind.is_some())
            {
                self.kind = Some(LogKind::General);
                return Some(entry);
            }
            self.add_to_sample(line);
            self.lines.skip();
        }
    }

    /// Whether `line`, which ends as the first line of a banner does, starts with a header that the
    /// server did not finish.
    fn is_truncated_header(&self, line: Line) -> bool {
        self.kind == Some(LogKind::Slow) && slow::starts_header(self.lines.text_of(line))
    }

    /// Keeps a line that belongs to no entry, in case the file turns out not to be a log.
    fn add_to_sample(&mut self, line: Line) {
        let text = self.lines.text_of(line);
        if slow::starts_header(text) {
            // Even a fragment of a header shows that this is a log.
            self.sample = None;
        } else if let Some(sample) = &mut self.sample
            && sample.len() < SAMPLE_BYTES
            && !text.trim_ascii().is_empty()
        {
            sample.extend(text.iter().take(SAMPLE_BYTES));
            sample.push(b'\n');
        }
    }

    /// The error to return after the last entry: the reading failed, or the file had text but no
    /// sign of a log. It is returned only once.
    fn take_final_error(&mut self) -> Option<LogError> {
        let sample = self.sample.take().unwrap_or_default();
        match self.lines.take_error() {
            None if !sample.is_empty() => Some(LogError::not_a_log(&sample)),
            error => error,
        }
    }
}
