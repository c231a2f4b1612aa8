//! Unpacking as `gzip` does: member after member, up to the end or to padding of `00` bytes.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

pub(crate) struct Members<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Members<R> {
    pub(crate) fn new(source: R) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(32 << 10, source))))
    }

    fn unpack(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            if let len @ 1.. = member.read(chunk)? {
                return Ok(len);
            }
            let has_more = skip_padding(member.get_mut())?;
            self.0 =
                self.0.take().filter(|_| has_more).map(|done| GzDecoder::new(done.into_inner()));
        }
        Ok(0)
    }
}

/// Whether anything follows it.
fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let buffer = source.fill_buf()?;
        match buffer.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!buffer.is_empty()),
            padding => source.consume(padding),
        }
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        self.unpack(chunk).map_err(|error| match error.kind() {
            kind
            @ (ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData) => {
                io::Error::new(kind, format!("the gzip data is truncated or damaged: {error}"))
            }
            _ => error,
        })
    }
}
