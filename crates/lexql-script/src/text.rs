//! The part of a stream that is still needed, converted to UTF-8 if it must be.

use std::{fmt, io};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use crate::piece::Cut;
use crate::scanner::{Scanner, Text, Wanted};
use crate::sniff::{Format, SNIFFED_BYTES, sniff};
use crate::{Piece, ScriptDialect, ScriptError, ScriptOptions};

enum Conversion {
    /// The first bytes, and the encoding to assume if they show none.
    Undecided(Vec<u8>, Option<&'static Encoding>),
    None,
    /// With the count of bytes converted so far.
    From(Decoder, u64),
}

/// Small enough to stay in the processor's cache while it is scanned.
const CHUNK_BYTES: usize = 128 << 10;
/// Chunks grow from this size, so that a short script does not pay for clearing a long one.
const FIRST_CHUNK_BYTES: usize = 2 << 10;

/// The text that a scanner may still need.
pub struct TextBuffer {
    /// The first `len` are the text. The rest is room that a source reads into.
    bytes: Vec<u8>,
    len: usize,
    /// The offset of `bytes` in the text.
    base: u64,
    conversion: Conversion,
    is_whole: bool,
    /// What went wrong after the last byte. It is reported once all before it is used up.
    error: Option<ScriptError>,
    has_failed: bool,
}

impl TextBuffer {
    /// An empty one.
    pub fn new(options: &ScriptOptions) -> Self {
        let conversion = if options.raw || options.is_utf8 || cfg!(lexql_utf8_only) {
            Conversion::None
        } else {
            Conversion::Undecided(Vec::new(), options.encoding)
        };
        Self {
            bytes: Vec::new(),
            len: 0,
            base: 0,
            conversion,
            is_whole: false,
            error: None,
            has_failed: false,
        }
    }

    /// The text from `offset` on, or from as near to it as is kept.
    #[inline]
    pub fn from(&self, offset: u64) -> &[u8] {
        &self.bytes[offset.saturating_sub(self.base) as usize..self.len]
    }

    /// The text from `offset` on, unless that offset is no longer kept or has not been read.
    #[inline]
    pub(crate) fn get_from(&self, offset: u64) -> Option<&[u8]> {
        let start = usize::try_from(offset.checked_sub(self.base)?).ok()?;
        self.bytes.get(start..self.len)
    }

    /// The piece with its bytes.
    #[inline]
    pub(crate) fn piece<D>(&self, cut: Cut<D>) -> Piece<'_, D> {
        Piece { bytes: &self.from(cut.start)[..cut.len], cut }
    }

    /// Whether nothing more will be added.
    pub fn has_ended(&self) -> bool {
        self.is_whole || self.has_failed || self.error.is_some()
    }

    /// Whether it has ended with an error that is yet to be taken.
    pub fn has_error(&self) -> bool {
        self.error.is_some()
    }

    /// That error, once.
    pub fn take_error(&mut self) -> Option<ScriptError> {
        self.has_failed |= self.error.is_some();
        self.error.take()
    }

    /// Lets go of the text before `offset`, once that is worth moving the rest.
    pub fn release(&mut self, offset: u64) {
        let unneeded = offset.saturating_sub(self.base) as usize;
        if unneeded > 0 && unneeded >= self.len / 2 {
            self.bytes.copy_within(unneeded..self.len, 0);
            self.len -= unneeded;
            self.base = offset;
        }
    }

    pub(crate) fn push(&mut self, chunk: &[u8], is_last: bool) {
        if !self.has_ended() {
            self.error = self.convert(chunk, is_last).err();
            self.is_whole = is_last && self.error.is_none();
        }
    }

    /// Adds what one call of `read` gives. Text that needs no conversion is not copied again.
    pub(crate) fn fill(
        &mut self,
        read: impl FnOnce(&mut [u8]) -> io::Result<usize>,
    ) -> io::Result<()> {
        let so_far = usize::try_from(self.base).unwrap_or(usize::MAX).saturating_add(self.len);
        let end = self.len + so_far.saturating_mul(8).clamp(FIRST_CHUNK_BYTES, CHUNK_BYTES);
        if self.bytes.len() < end {
            self.bytes.resize(end, 0);
        }
        let len = read(&mut self.bytes[self.len..end])?;
        if matches!(self.conversion, Conversion::None) && len > 0 {
            self.len += len;
        } else {
            let chunk = self.bytes[self.len..self.len + len].to_vec();
            self.push(&chunk, len == 0);
        }
        Ok(())
    }

    pub(crate) fn fail(&mut self, error: ScriptError) {
        self.error = Some(error);
    }

    /// The scanner's next piece. `None` if it needs more text, or there is no more.
    #[inline]
    pub(crate) fn cut<D: ScriptDialect>(
        &mut self,
        scanner: &mut Scanner<D>,
        wanted: Wanted,
    ) -> Result<Option<Cut<D>>, ScriptError> {
        if self.has_failed {
            return Ok(None);
        }
        if let Conversion::From(..) = self.conversion {
            scanner.force_utf8();
        }
        let text = Text { bytes: self.from(scanner.offset()), is_whole: self.is_whole };
        if let Some(head) = scanner.next(text, wanted) {
            return Ok(Some(scanner.cut(head)));
        }
        let error = scanner.take_error().or_else(|| self.error.take());
        self.has_failed = error.is_some();
        error.map_or(Ok(None), Err)
    }

    fn convert(&mut self, mut chunk: &[u8], is_last: bool) -> Result<(), ScriptError> {
        match &mut self.conversion {
            Conversion::None => {
                self.bytes.truncate(self.len);
                self.bytes.extend_from_slice(chunk);
                self.len += chunk.len();
            }
            _ if cfg!(lexql_utf8_only) => unreachable!("this build converts nothing"),
            Conversion::Undecided(start, assumed) => {
                let (first, rest) = chunk.split_at(chunk.len().min(SNIFFED_BYTES));
                start.extend_from_slice(first);
                let Format::Text(shown) = sniff(start, is_last)? else { return Ok(()) };
                let (start, encoding) = (std::mem::take(start), shown.or(*assumed));
                self.conversion = match encoding.filter(|&encoding| encoding != UTF_8) {
                    Some(encoding) => Conversion::From(encoding.new_decoder_with_bom_removal(), 0),
                    None => Conversion::None,
                };
                self.convert(&start, false)?;
                self.convert(rest, is_last)?;
            }
            Conversion::From(decoder, converted) => loop {
                let filled = self.len;
                self.bytes.resize(filled + chunk.len() + 16, 0);
                let (result, read, written) = decoder.decode_to_utf8_without_replacement(
                    chunk,
                    &mut self.bytes[filled..],
                    is_last,
                );
                self.len += written;
                *converted += read as u64;
                chunk = &chunk[read..];
                match result {
                    DecoderResult::InputEmpty => break,
                    DecoderResult::OutputFull => {}
                    DecoderResult::Malformed(bad, after) => {
                        let offset = converted.saturating_sub(u64::from(bad + after));
                        return Err(ScriptError::Malformed {
                            encoding: decoder.encoding().name(),
                            offset,
                        });
                    }
                }
            },
        }
        Ok(())
    }
}

impl fmt::Debug for TextBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TextBuffer({} bytes from {})", self.len, self.base)
    }
}
