//! The part of a stream that has been read and is still needed, converted to UTF-8 if it must be.
//!
//! Chunks are added at the end, and the text before the scanner's current piece is released from
//! the start. Offsets count from the start of the whole text, so releasing does not change them.

use std::{fmt, io, mem};

use encoding_rs::{Encoding, UTF_8};

use crate::decoding::Utf8Converter;
use crate::piece::PieceInfo;
use crate::scanner::{Scanner, Text, Wanted};
use crate::sniff::{SNIFFED_BYTES, Sniffed, sniff};
use crate::{Piece, ScriptDialect, ScriptError, ScriptOptions};

/// The most that is read at once. It is small enough to stay in the processor's cache.
const MAX_CHUNK_BYTES: usize = 128 << 10;
/// Chunks grow from this size, so that a short script does not pay for clearing a large buffer.
const FIRST_CHUNK_BYTES: usize = 2 << 10;
/// Between those bounds, a chunk is this many times as long as all the text before it.
const CHUNK_GROWTH: usize = 8;

/// Makes room for `additional` more items. A large vector grows by a quarter: doubling it would by
/// itself use up the memory that a statement is allowed.
pub(crate) fn make_room<T>(items: &mut Vec<T>, additional: usize) {
    if items.capacity() - items.len() < additional {
        items.reserve_exact(additional.max(items.len() / 4));
    }
}

/// How much of the text a splitter is shown.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// All that has been read.
    All,
    /// The text before this offset, as if no more had been read yet.
    PausedAt(u64),
    /// The text before this offset, as if the script ended there.
    EndedAt(u64),
}

/// How the bytes of the stream become text.
enum Conversion {
    /// Too few bytes have arrived to tell their encoding.
    Undecided {
        first_bytes: Vec<u8>,
        /// The encoding that the user named, which holds if the bytes show none.
        fallback: Option<&'static Encoding>,
    },
    Unneeded,
    ToUtf8(Utf8Converter),
}

/// The text that a scanner may still need.
pub struct TextBuffer {
    /// The first `len` bytes are the text. The rest is room that a source reads into.
    bytes: Vec<u8>,
    len: usize,
    /// The offset in the whole text at which `bytes` starts.
    start_offset: u64,
    conversion: Conversion,
    /// Whether the stream has ended without an error.
    is_whole: bool,
    /// What went wrong after the last byte. It is reported once the text before it is used up.
    error: Option<ScriptError>,
    /// Whether an error has been reported. Nothing follows that.
    has_failed: bool,
}

impl TextBuffer {
    /// Creates an empty buffer.
    pub fn new(options: &ScriptOptions) -> Self {
        let conversion = if options.raw || options.is_utf8 || cfg!(lexql_utf8_only) {
            Conversion::Unneeded
        } else {
            Conversion::Undecided { first_bytes: Vec::new(), fallback: options.encoding }
        };
        Self {
            bytes: Vec::new(),
            len: 0,
            start_offset: 0,
            conversion,
            is_whole: false,
            error: None,
            has_failed: false,
        }
    }

    /// Returns the text from `offset` on. If that offset has been released, returns all that is
    /// left.
    #[inline]
    pub fn from(&self, offset: u64) -> &[u8] {
        &self.bytes[offset.saturating_sub(self.start_offset) as usize..self.len]
    }

    /// Returns the text from `offset` on, unless that offset has been released or not yet read.
    #[inline]
    pub(crate) fn get_from(&self, offset: u64) -> Option<&[u8]> {
        let start = usize::try_from(offset.checked_sub(self.start_offset)?).ok()?;
        self.bytes.get(start..self.len)
    }

    /// Joins what the scanner found with the bytes of that piece.
    #[inline]
    pub(crate) fn piece<D>(&self, info: PieceInfo<D>) -> Piece<'_, D> {
        Piece { bytes: &self.from(info.start)[..info.len], info }
    }

    /// Returns whether nothing more will be added.
    pub fn has_ended(&self) -> bool {
        self.is_whole || self.has_failed || self.error.is_some()
    }

    /// Returns whether the text has ended with an error that has yet to be taken.
    pub fn has_error(&self) -> bool {
        self.error.is_some()
    }

    /// Takes the error with which the text has ended. Later calls return `None`.
    pub fn take_error(&mut self) -> Option<ScriptError> {
        self.has_failed |= self.error.is_some();
        self.error.take()
    }

    /// Says that the text before `offset` is no longer needed. It is dropped only once it is half
    /// of the buffer, so that moving the rest takes linear time in all.
    pub fn release(&mut self, offset: u64) {
        let unneeded = offset.saturating_sub(self.start_offset) as usize;
        if unneeded > 0 && unneeded >= self.len / 2 {
            self.bytes.copy_within(unneeded..self.len, 0);
            self.len -= unneeded;
            self.start_offset = offset;
        }
    }

    /// Adds the next bytes of the stream, unless the text has ended.
    pub(crate) fn push(&mut self, chunk: &[u8]) {
        if !self.has_ended() {
            let is_last = false;
            self.error = self.append(chunk, is_last).err();
        }
    }

    /// Ends the text. That is an error if it ends in the middle of a character that is converted.
    pub(crate) fn finish(&mut self) {
        if !self.has_ended() {
            let is_last = true;
            self.error = self.append(&[], is_last).err();
            self.is_whole = self.error.is_none();
        }
    }

    /// Adds the bytes that one call of `read` gives, or ends the text if there are none. They are
    /// read straight into the buffer, and copied only if they may need converting.
    pub(crate) fn fill(
        &mut self,
        read: impl FnOnce(&mut [u8]) -> io::Result<usize>,
    ) -> io::Result<()> {
        let room_end = self.len + self.next_chunk_len();
        if self.bytes.len() < room_end {
            let missing = room_end - self.bytes.len();
            make_room(&mut self.bytes, missing);
            self.bytes.resize(room_end, 0);
        }
        let read_len = read(&mut self.bytes[self.len..room_end])?;
        if read_len == 0 {
            self.finish();
        } else if matches!(self.conversion, Conversion::Unneeded) {
            self.len += read_len;
        } else {
            let chunk = self.bytes[self.len..self.len + read_len].to_vec();
            self.push(&chunk);
        }
        Ok(())
    }

    /// How many bytes to ask the source for.
    fn next_chunk_len(&self) -> usize {
        let released_len = usize::try_from(self.start_offset).unwrap_or(usize::MAX);
        let total_len = released_len.saturating_add(self.len);
        total_len.saturating_mul(CHUNK_GROWTH).clamp(FIRST_CHUNK_BYTES, MAX_CHUNK_BYTES)
    }

    /// Ends the text with an error of its source.
    pub(crate) fn fail(&mut self, error: ScriptError) {
        self.error = Some(error);
    }

    /// Lets `scanner` find its next piece in the text. Returns `None` if it needs more text, or the
    /// text has ended. An error is returned once, after all pieces before it.
    #[inline]
    pub(crate) fn scan<D: ScriptDialect>(
        &mut self,
        scanner: &mut Scanner<D>,
        wanted: Wanted,
    ) -> Result<Option<PieceInfo<D>>, ScriptError> {
        match self.find_piece(scanner, wanted, View::All) {
            Some(info) => Ok(Some(info)),
            None => self.check_failure(scanner).map(|()| None),
        }
    }

    /// Lets `scanner` find its next piece in a `view` of the text, and leaves any error untaken.
    /// The view must hold all that the scanner has already read.
    #[inline(always)]
    pub(crate) fn find_piece<D: ScriptDialect>(
        &self,
        scanner: &mut Scanner<D>,
        wanted: Wanted,
        view: View,
    ) -> Option<PieceInfo<D>> {
        if self.has_failed {
            return None;
        }
        if matches!(self.conversion, Conversion::ToUtf8(_)) {
            scanner.force_utf8();
        }
        let bytes = self.from(scanner.offset());
        let before = |end: u64| &bytes[..(end - scanner.offset()) as usize];
        let text = match view {
            View::All => Text { bytes, is_whole: self.is_whole },
            View::PausedAt(end) => Text { bytes: before(end), is_whole: false },
            View::EndedAt(end) => Text { bytes: before(end), is_whole: true },
        };
        let located = scanner.next(text, wanted)?;
        Some(scanner.take_info(located))
    }

    /// Returns the error that has kept `scanner` from finding a piece, if there is one.
    pub(crate) fn check_failure<D: ScriptDialect>(
        &mut self,
        scanner: &mut Scanner<D>,
    ) -> Result<(), ScriptError> {
        if self.has_failed {
            return Ok(());
        }
        let Some(error) = scanner.take_error().or_else(|| self.error.take()) else { return Ok(()) };
        self.has_failed = true;
        Err(error)
    }

    /// Converts `chunk` if it must be, and appends it to the text. The first bytes of the stream
    /// are held back until they show what kind of file it is.
    fn append(&mut self, chunk: &[u8], is_last: bool) -> Result<(), ScriptError> {
        match &mut self.conversion {
            Conversion::Unneeded => {
                // This drops the room that `fill` has left after the text.
                self.bytes.truncate(self.len);
                make_room(&mut self.bytes, chunk.len());
                self.bytes.extend_from_slice(chunk);
                self.len += chunk.len();
                Ok(())
            }
            // This lets the compiler leave the decoders out of the npm package.
            _ if cfg!(lexql_utf8_only) => unreachable!("this build converts nothing"),
            Conversion::ToUtf8(converter) => {
                self.bytes.truncate(self.len);
                let result = converter.convert(chunk, is_last, &mut self.bytes);
                self.len = self.bytes.len();
                result
            }
            Conversion::Undecided { first_bytes, fallback } => {
                // It collects the first bytes until `sniff` can decide, and then appends them and
                // the rest of the chunk under the conversion that was chosen.
                let (sniffed, rest) = chunk.split_at(chunk.len().min(SNIFFED_BYTES));
                first_bytes.extend_from_slice(sniffed);
                let Sniffed::Text { encoding } = sniff(first_bytes, is_last)? else {
                    return Ok(());
                };
                let held_back = mem::take(first_bytes);
                self.conversion = match encoding.or(*fallback) {
                    Some(encoding) if encoding != UTF_8 => {
                        Conversion::ToUtf8(Utf8Converter::new(encoding))
                    }
                    _ => Conversion::Unneeded,
                };
                self.append(&held_back, false)?;
                self.append(rest, is_last)
            }
        }
    }
}

impl fmt::Debug for TextBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TextBuffer({} bytes from {})", self.len, self.start_offset)
    }
}
