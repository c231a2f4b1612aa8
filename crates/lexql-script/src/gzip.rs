//! Decompresses as the `gzip` command does. A file may have several members, as `cat a.gz b.gz`
//! makes, and padding of NUL bytes after a member is ignored.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

const BUFFER_BYTES: usize = 32 << 10;

/// Reads the decompressed contents of all members of a gzip stream.
pub(crate) struct GzipReader<R> {
    /// The decoder of the current member, or `None` after the last one.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> GzipReader<R> {
    pub(crate) fn new(source: R) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, source))) }
    }

    /// Reads from the current member, and goes on to the next when that has ended.
    fn decompress(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let len = member.read(chunk)?;
            if len > 0 {
                return Ok(len);
            }
            let has_next_member = skip_padding(member.get_mut())?;
            self.member = match self.member.take() {
                Some(ended) if has_next_member => Some(GzDecoder::new(ended.into_inner())),
                _ => None,
            };
        }
        Ok(0)
    }
}

/// Moves past NUL bytes, and returns whether anything follows them.
fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let buffer = source.fill_buf()?;
        match buffer.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!buffer.is_empty()),
            padding => source.consume(padding),
        }
    }
}

impl<R: Read> Read for GzipReader<R> {
    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        self.decompress(chunk).map_err(explain_damage)
    }
}

/// Adds to an error of the decoder's that it is about gzip. Other errors are left as they are.
fn explain_damage(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            io::Error::new(error.kind(), format!("the gzip data is truncated or damaged: {error}"))
        }
        _ => error,
    }
}
