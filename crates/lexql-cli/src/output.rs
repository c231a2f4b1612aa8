//! Buffered standard output, and standard error beside the progress bar.

use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::Style;
use indicatif::ProgressBar;

use crate::line::{Line, MAX_LINE};

const CAPACITY: usize = 64 << 10;

/// Writing never fails here: the first error is kept, and all after it is dropped.
pub(crate) struct Output {
    buffer: Box<[u8]>,
    len: usize,
    error: Option<io::Error>,
    pub(crate) is_terminal: bool,
    pub(crate) has_colour: bool,
    pub(crate) progress: Option<ProgressBar>,
}

impl Output {
    pub(crate) fn new() -> Self {
        Self {
            buffer: vec![0; CAPACITY].into(),
            len: 0,
            error: None,
            is_terminal: io::stdout().is_terminal(),
            has_colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never,
            progress: None,
        }
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, bytes: impl AsRef<[u8]>) {
        let bytes = bytes.as_ref();
        match self.buffer.get_mut(self.len..self.len + bytes.len()) {
            Some(free) => {
                free.copy_from_slice(bytes);
                self.len += bytes.len();
            }
            None => self.put_with_flush(bytes),
        }
    }

    /// Writes less than [`MAX_LINE`] bytes in many small parts.
    #[inline(always)]
    pub(crate) fn line(&mut self, write: impl FnOnce(&mut Line<'_>)) {
        if self.len + 2 * MAX_LINE > CAPACITY {
            self.flush();
        }
        if let Some(free) = self.buffer[self.len..].first_chunk_mut() {
            let mut line = Line::new(free);
            write(&mut line);
            self.len += line.len();
        }
    }

    #[cold]
    fn put_with_flush(&mut self, bytes: &[u8]) {
        self.flush();
        if bytes.len() < CAPACITY { self.put(bytes) } else { self.send(bytes) }
    }

    #[inline]
    pub(crate) fn number(&mut self, number: u64) {
        self.line(|line| _ = line.number(number));
    }

    /// For `write!`.
    pub(crate) fn write_fmt(&mut self, text: std::fmt::Arguments<'_>) {
        let _ = Write::write_fmt(self, text);
    }

    /// Writes with `style`, if output is coloured.
    #[inline]
    pub(crate) fn styled(&mut self, style: Style, write: impl FnOnce(&mut Self)) {
        if !self.has_colour {
            return write(self);
        }
        write!(self, "{style}");
        write(self);
        write!(self, "{style:#}");
    }

    /// Writes text that has its colours in it, without them if output is plain.
    pub(crate) fn put_coloured(&mut self, text: &str) {
        if self.has_colour {
            return self.put(text);
        }
        anstream::adapter::strip_str(text).for_each(|plain| self.put(plain));
    }

    pub(crate) fn flush(&mut self) {
        let (buffer, len) = (std::mem::take(&mut self.buffer), std::mem::take(&mut self.len));
        self.send(&buffer[..len]);
        self.buffer = buffer;
    }

    fn send(&mut self, bytes: &[u8]) {
        if self.error.is_some() || bytes.is_empty() {
            return;
        }
        let write = || {
            // Without colour the bytes pass untouched; with it, old Windows consoles are prepared.
            let choice =
                if self.has_colour { ColorChoice::Always } else { ColorChoice::AlwaysAnsi };
            let mut stdout = AutoStream::new(io::stdout().lock(), choice);
            stdout.write_all(bytes).and_then(|()| stdout.flush())
        };
        let result = if self.is_terminal { self.without_progress(write) } else { write() };
        self.error = result.err();
    }

    /// Writes to standard error, after all that came before on standard output.
    pub(crate) fn diagnostic(&mut self, message: &str) {
        self.flush();
        if self.error.is_none() {
            self.without_progress(|| write_stderr(message));
        }
    }

    fn without_progress<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.progress {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Why output has stopped, if it has.
    pub(crate) fn error(&self) -> Option<&io::Error> {
        self.error.as_ref()
    }
}

/// There is nowhere to report a failure of this.
pub(crate) fn write_stderr(message: &str) {
    let _ = anstream::stderr().write_all(message.as_bytes());
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
