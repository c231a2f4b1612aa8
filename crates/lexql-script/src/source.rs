//! Reads a stream in chunks, and decompresses it if it starts with gzip's signature.

use std::fmt;
use std::io::{self, ErrorKind, Read};

use crate::ScriptOptions;
use crate::buffer::TextBuffer;
use crate::sniff::GZIP_SIGNATURE;

/// A reader with the bytes that were read to tell its format put back in front.
type Rewound<R> = io::Chain<io::Cursor<Vec<u8>>, R>;

/// A reader, with what is known of its compression.
enum Stream<R> {
    Unread(R),
    Plain(Rewound<R>),
    #[cfg(feature = "gzip")]
    Gzip(Box<crate::gzip::GzipReader<Rewound<R>>>),
}

impl<R: Read> Stream<R> {
    /// If nothing has been read yet, reads just enough to tell whether the stream is gzip.
    fn opened(self) -> io::Result<Self> {
        let Self::Unread(mut reader) = self else { return Ok(self) };
        let mut start = Vec::new();
        reader.by_ref().take(GZIP_SIGNATURE.len() as u64).read_to_end(&mut start)?;
        #[cfg(feature = "gzip")]
        if start == GZIP_SIGNATURE {
            let decoder = crate::gzip::GzipReader::new(io::Cursor::new(start).chain(reader));
            return Ok(Self::Gzip(Box::new(decoder)));
        }
        Ok(Self::Plain(io::Cursor::new(start).chain(reader)))
    }

    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Unread(reader) => reader.read(chunk),
            Self::Plain(reader) => reader.read(chunk),
            #[cfg(feature = "gzip")]
            Self::Gzip(reader) => reader.read(chunk),
        }
    }
}

/// The reader that a script's bytes come from.
pub struct Source<R> {
    /// `None` once opening it has failed.
    stream: Option<Stream<R>>,
}

impl<R: Read> Source<R> {
    /// Wraps `reader`, and reads nothing yet.
    pub fn new(reader: R, options: &ScriptOptions) -> Self {
        let stream = if options.raw {
            Stream::Plain(io::Cursor::default().chain(reader))
        } else {
            Stream::Unread(reader)
        };
        Self { stream: Some(stream) }
    }

    /// Reads once, and adds a chunk, the end of the stream or an error to `text`. If the read is
    /// interrupted, it adds nothing.
    pub fn read_into(&mut self, text: &mut TextBuffer) {
        if let Err(error) = text.fill(|chunk| self.read(chunk))
            && error.kind() != ErrorKind::Interrupted
        {
            text.fail(error.into());
        }
    }

    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        let Some(stream) = self.stream.take() else { return Ok(0) };
        self.stream.insert(stream.opened()?).read(chunk)
    }
}

impl<R> fmt::Debug for Source<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}
