//! Reading chunks, through gzip if the stream starts like that.

use std::fmt;
use std::io::{self, ErrorKind, Read};

use crate::ScriptOptions;
use crate::text::TextBuffer;

/// The bytes that were read to tell the format, then the rest.
type Rewound<R> = io::Chain<io::Cursor<Vec<u8>>, R>;

enum Stream<R> {
    Unread(R),
    Plain(Rewound<R>),
    #[cfg(feature = "gzip")]
    Gzip(Box<crate::gzip::Members<Rewound<R>>>),
}

impl<R: Read> Stream<R> {
    fn opened(self) -> io::Result<Self> {
        let Self::Unread(mut reader) = self else { return Ok(self) };
        let mut start = Vec::new();
        reader.by_ref().take(crate::sniff::GZIP.len() as u64).read_to_end(&mut start)?;
        #[cfg(feature = "gzip")]
        if start == crate::sniff::GZIP {
            let decoder = crate::gzip::Members::new(io::Cursor::new(start).chain(reader));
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

/// Where a script's bytes come from.
pub struct Source<R> {
    /// `None` once opening it has failed.
    stream: Option<Stream<R>>,
}

impl<R: Read> Source<R> {
    /// Reads nothing yet.
    pub fn new(reader: R, options: &ScriptOptions) -> Self {
        let stream = if options.raw {
            Stream::Plain(io::Cursor::default().chain(reader))
        } else {
            Stream::Unread(reader)
        };
        Self { stream: Some(stream) }
    }

    /// Adds one chunk, the end, or an error to `text`.
    pub fn read_into(&mut self, text: &mut TextBuffer) {
        match text.fill(|chunk| self.read(chunk)) {
            Err(error) if error.kind() != ErrorKind::Interrupted => text.fail(error.into()),
            _ => {}
        }
    }

    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        self.stream = self.stream.take().map(Stream::opened).transpose()?;
        self.stream.as_mut().map_or(Ok(0), |stream| stream.read(chunk))
    }
}

impl<R> fmt::Debug for Source<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}
