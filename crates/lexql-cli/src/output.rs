//! Buffered standard output, and standard error beside the progress bar.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::Arc;

use anstream::{AutoStream, ColorChoice};
use anstyle::Style;

use crate::line::{Line, MAX_LINE};
use crate::progress::Progress;

const CAPACITY: usize = 64 << 10;

/// What a thread has written, on its way to the real output.
pub(crate) enum Part {
    Output(Vec<u8>),
    Diagnostic(String),
}

/// Takes a part, and says whether anyone still listens.
pub(crate) type Relay = Box<dyn Fn(Part) -> bool>;

/// Writing never fails here: the first error is kept, and all after it is dropped.
pub(crate) struct Output {
    buffer: Box<[u8]>,
    len: usize,
    error: Option<io::Error>,
    relay: Option<Relay>,
    pub(crate) is_terminal: bool,
    pub(crate) has_colour: bool,
    pub(crate) progress: Option<Arc<Progress>>,
}

impl Output {
    pub(crate) fn new(relay: Option<Relay>) -> Self {
        Self {
            buffer: vec![0; CAPACITY].into(),
            len: 0,
            error: None,
            relay,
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

    /// Room to write into, some kB at least. [`fill`](Self::fill) says how much was used.
    #[inline]
    pub(crate) fn free(&mut self) -> &mut [u8] {
        if self.len > CAPACITY - CAPACITY / 16 {
            self.flush();
        }
        &mut self.buffer[self.len..]
    }

    #[inline]
    pub(crate) fn fill(&mut self, len: usize) {
        self.len += len;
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

    /// Writes two digits for each byte.
    pub(crate) fn hex(&mut self, bytes: &[u8]) {
        let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
        for group in bytes.chunks(32) {
            let mut digits = [[0; 2]; 32];
            for (pair, byte) in digits.iter_mut().zip(group) {
                *pair = [digit(byte >> 4), digit(byte & 15)];
            }
            self.put(digits[..group.len()].as_flattened());
        }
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
        } else if self.relay.is_some() {
            return bytes
                .chunks(CAPACITY)
                .for_each(|part| self.pass_on(Part::Output(part.to_vec())));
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
        if self.relay.is_some() {
            self.pass_on(Part::Diagnostic(message.to_owned()));
        } else if self.error.is_none() {
            self.without_progress(|| write_stderr(message));
        }
    }

    fn pass_on(&mut self, part: Part) {
        if self.relay.as_ref().is_some_and(|relay| !relay(part)) {
            self.error = Some(ErrorKind::BrokenPipe.into());
        }
    }

    fn without_progress<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.progress {
            Some(progress) => progress.hidden(write),
            None => write(),
        }
    }

    /// Before a wait for input: lets a reader see what there is, and says whether it still listens.
    pub(crate) fn is_heard(&mut self) -> bool {
        if self.relay.is_none() {
            self.flush();
        }
        self.error.is_none()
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
