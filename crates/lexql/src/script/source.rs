//! Reading chunks, through gzip if the stream starts like that.

use std::fmt;
use std::io::{self, ErrorKind, Read};

use super::ScriptOptions;
use super::text::TextBuffer;

/// Small enough to stay in the processor's cache while it is copied and scanned.
const CHUNK_BYTES: usize = 128 << 10;
/// Chunks grow from this size, so that a short script does not pay for clearing a long one.
const FIRST_CHUNK_BYTES: usize = 2 << 10;

/// The bytes that were read to tell the format, then the rest.
type Rewound<R> = io::Chain<io::Cursor<Vec<u8>>, R>;

enum Stream<R> {
    Unread(R),
    Plain(Rewound<R>),
    #[cfg(feature = "gzip")]
    Gzip(Box<flate2::read::MultiGzDecoder<Rewound<R>>>),
}

impl<R: Read> Stream<R> {
    fn opened(self) -> io::Result<Self> {
        let Self::Unread(mut reader) = self else { return Ok(self) };
        let mut start = Vec::new();
        reader.by_ref().take(super::sniff::GZIP.len() as u64).read_to_end(&mut start)?;
        #[cfg(feature = "gzip")]
        if start == super::sniff::GZIP {
            let decoder = flate2::read::MultiGzDecoder::new(io::Cursor::new(start).chain(reader));
            return Ok(Self::Gzip(Box::new(decoder)));
        }
        Ok(Self::Plain(io::Cursor::new(start).chain(reader)))
    }

    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Unread(reader) => reader.read(chunk),
            Self::Plain(reader) => reader.read(chunk),
            #[cfg(feature = "gzip")]
            Self::Gzip(reader) => reader.read(chunk).map_err(|error| match error.kind() {
                kind @ (ErrorKind::UnexpectedEof
                | ErrorKind::InvalidInput
                | ErrorKind::InvalidData) => {
                    io::Error::new(kind, format!("the gzip data is truncated or damaged: {error}"))
                }
                _ => error,
            }),
        }
    }
}

pub(crate) struct Source<R> {
    /// `None` once opening it has failed.
    stream: Option<Stream<R>>,
    chunk: Vec<u8>,
}

impl<R: Read> Source<R> {
    pub(crate) fn new(reader: R, options: &ScriptOptions) -> Self {
        let stream = if options.raw {
            Stream::Plain(io::Cursor::default().chain(reader))
        } else {
            Stream::Unread(reader)
        };
        Self { stream: Some(stream), chunk: vec![0; FIRST_CHUNK_BYTES] }
    }

    /// Adds one chunk, the end, or an error to `text`.
    pub(crate) fn read_into(&mut self, text: &mut TextBuffer) {
        match self.read() {
            Ok(len) => {
                text.push(&self.chunk[..len], len == 0);
                if len == self.chunk.len() {
                    self.chunk.resize(CHUNK_BYTES.min(8 * len), 0);
                }
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => text.fail(error.into()),
        }
    }

    fn read(&mut self) -> io::Result<usize> {
        self.stream = self.stream.take().map(Stream::opened).transpose()?;
        self.stream.as_mut().map_or(Ok(0), |stream| stream.read(&mut self.chunk))
    }
}

impl<R> fmt::Debug for Source<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}
