//! Buffers standard output, and keeps it in order with standard error and the progress bar.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::Arc;

use anstream::{AutoStream, ColorChoice};
use anstyle::Style;

use crate::line::{LINE_BUFFER, Line};
use crate::progress::Progress;

/// The size of the buffer, which is that of a pipe on Linux.
const CAPACITY: usize = 64 * 1024;
/// [`Output::spare_room`] returns at least this many bytes.
const MIN_SPARE_ROOM: usize = CAPACITY / 16;

/// Output of a worker thread, on its way to the main thread.
pub(crate) enum Chunk {
    Stdout(Vec<u8>),
    Stderr(String),
}

/// Sends a chunk to the main thread. It returns false if that has stopped receiving.
pub(crate) type Relay = Box<dyn Fn(Chunk) -> bool>;

/// The writer for all that the command prints.
///
/// Its methods never fail, so that the code that prints needs no `?`. The first error is kept
/// instead, and all that is written after it is dropped.
pub(crate) struct Output {
    buffer: Box<[u8]>,
    /// The number of bytes in the buffer that have not been sent.
    len: usize,
    error: Option<io::Error>,
    /// On a worker thread, this takes the place of the real streams.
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

    /// Writes `bytes` to standard output, through the buffer.
    #[inline(always)]
    pub(crate) fn put(&mut self, bytes: impl AsRef<[u8]>) {
        let bytes = bytes.as_ref();
        match self.buffer.get_mut(self.len..self.len + bytes.len()) {
            Some(room) => {
                room.copy_from_slice(bytes);
                self.len += bytes.len();
            }
            None => self.flush_and_put(bytes),
        }
    }

    /// Writes `bytes` that do not fit in the rest of the buffer. Very long ones bypass it.
    #[cold]
    fn flush_and_put(&mut self, bytes: &[u8]) {
        self.flush();
        if bytes.len() < CAPACITY { self.put(bytes) } else { self.send(bytes) }
    }

    /// Lets `write` build a short text in the buffer itself, which is faster than a `put` for each
    /// of its parts. No line feed is added.
    #[inline(always)]
    pub(crate) fn put_line(&mut self, write: impl FnOnce(&mut Line<'_>)) {
        if self.len + LINE_BUFFER > CAPACITY {
            self.flush();
        }
        // This takes `LINE_BUFFER` bytes, and always succeeds after the flush above.
        if let Some(room) = self.buffer[self.len..].first_chunk_mut() {
            let mut line = Line::new(room);
            write(&mut line);
            self.len += line.len();
        }
    }

    /// Returns the unused end of the buffer. After writing into it, call [`commit`](Self::commit).
    #[inline]
    pub(crate) fn spare_room(&mut self) -> &mut [u8] {
        if self.len > CAPACITY - MIN_SPARE_ROOM {
            self.flush();
        }
        &mut self.buffer[self.len..]
    }

    /// Adds the first `len` bytes of the [spare room](Self::spare_room) to the output.
    #[inline]
    pub(crate) fn commit(&mut self, len: usize) {
        self.len += len;
    }

    #[inline]
    pub(crate) fn put_number(&mut self, number: u64) {
        self.put_line(|line| {
            line.put_number(number);
        });
    }

    /// Writes two lower-case hex digits for each byte.
    pub(crate) fn put_hex(&mut self, bytes: &[u8]) {
        /// The bytes are converted this many at a time, which is the size of a digest.
        const GROUP_LEN: usize = 32;
        let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
        for group in bytes.chunks(GROUP_LEN) {
            let mut pairs = [[0; 2]; GROUP_LEN];
            for (pair, byte) in pairs.iter_mut().zip(group) {
                *pair = [digit(byte >> 4), digit(byte & 0x0f)];
            }
            self.put(pairs[..group.len()].as_flattened());
        }
    }

    /// `write!` calls this in preference to the method of `Write`, and so has no result to handle.
    pub(crate) fn write_fmt(&mut self, text: std::fmt::Arguments<'_>) {
        let _ = Write::write_fmt(self, text);
    }

    /// Runs `write`, and gives what it writes `style` if the output is coloured.
    #[inline]
    pub(crate) fn styled(&mut self, style: Style, write: impl FnOnce(&mut Self)) {
        if !self.has_colour {
            write(self);
            return;
        }
        write!(self, "{style}");
        write(self);
        write!(self, "{style:#}");
    }

    /// Writes text that contains colour codes, and strips them if the output is not coloured.
    pub(crate) fn put_coloured(&mut self, text: &str) {
        if self.has_colour {
            self.put(text);
        } else {
            for plain in anstream::adapter::strip_str(text) {
                self.put(plain);
            }
        }
    }

    /// Writes to standard error. Standard output is flushed first, so that the two stay in order.
    pub(crate) fn put_stderr(&mut self, message: &str) {
        self.flush();
        if self.relay.is_some() {
            self.relay_chunk(Chunk::Stderr(message.to_owned()));
        } else if self.error.is_none() {
            self.without_progress_bar(|| write_stderr(message));
        }
    }

    /// Sends what is in the buffer, and empties it.
    pub(crate) fn flush(&mut self) {
        // The buffer is moved out for a moment, because `send` borrows all of `self`.
        let buffer = std::mem::take(&mut self.buffer);
        self.send(&buffer[..self.len]);
        self.buffer = buffer;
        self.len = 0;
    }

    /// Flushes before a read that may block, so that the results so far appear at once. A worker
    /// thread has no need to, because it reads only regular files.
    pub(crate) fn flush_before_wait(&mut self) {
        if self.relay.is_none() {
            self.flush();
        }
    }

    /// Sends `bytes` to the relay or to standard output, unless the output has stopped.
    fn send(&mut self, bytes: &[u8]) {
        if self.error.is_some() || bytes.is_empty() {
            return;
        }
        if self.relay.is_some() {
            // The queue limits the number of chunks, so their size must be limited too.
            for part in bytes.chunks(CAPACITY) {
                self.relay_chunk(Chunk::Stdout(part.to_vec()));
            }
        } else if self.is_terminal {
            // The progress bar is on standard error, and is in the way only if both are a terminal.
            self.error = self.without_progress_bar(|| self.write_stdout(bytes)).err();
        } else {
            self.error = self.write_stdout(bytes).err();
        }
    }

    fn write_stdout(&self, bytes: &[u8]) -> io::Result<()> {
        // `Always` prepares old Windows consoles for colour. `AlwaysAnsi` passes the bytes on
        // untouched, whereas `Never` would strip any escape codes from the user's own SQL.
        let choice = if self.has_colour { ColorChoice::Always } else { ColorChoice::AlwaysAnsi };
        let mut stdout = AutoStream::new(io::stdout().lock(), choice);
        stdout.write_all(bytes)?;
        stdout.flush()
    }

    /// Sends a chunk to the main thread. If that has stopped receiving, this output stops too.
    fn relay_chunk(&mut self, chunk: Chunk) {
        let Some(relay) = &self.relay else { return };
        let is_received = relay(chunk);
        if !is_received {
            self.error = Some(ErrorKind::BrokenPipe.into());
        }
    }

    fn without_progress_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.progress {
            Some(progress) => progress.hide_during(write),
            None => write(),
        }
    }

    /// Whether a write has failed, for example because the reader closed the pipe.
    #[inline]
    pub(crate) fn has_stopped(&self) -> bool {
        self.error.is_some()
    }

    /// Returns the error that stopped the output.
    pub(crate) fn error(&self) -> Option<&io::Error> {
        self.error.as_ref()
    }
}

/// Writes to standard error. A failure is ignored, because there is nowhere left to report it.
pub(crate) fn write_stderr(message: &str) {
    let _ = anstream::stderr().write_all(message.as_bytes());
}

/// This serves only [`Output::write_fmt`].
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
