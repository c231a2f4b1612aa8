//! Offsets in another language's strings.

use std::ops::Range;

use crate::place::Unit;

/// Turns offsets in bytes into those of another language's string. Each answer takes time for the
/// distance from the one before. A character belongs to the span that has its first byte.
#[derive(Debug)]
pub struct Offsets<'a> {
    text: &'a [u8],
    unit: Unit,
    /// An offset, in bytes and in units.
    known: (usize, usize),
    /// From there up to here each byte is a unit.
    ascii_end: usize,
}

impl<'a> Offsets<'a> {
    /// `text` is UTF-8, unless `unit` is bytes.
    pub fn new(text: &'a [u8], unit: Unit) -> Self {
        let ascii_end = if unit == Unit::Bytes { usize::MAX } else { 0 };
        Self { text, unit, known: (0, 0), ascii_end }
    }

    /// The units before the byte at `offset`.
    #[inline]
    pub fn of(&mut self, offset: usize) -> usize {
        if !(self.known.0..=self.ascii_end).contains(&offset) {
            self.move_to(offset);
        }
        self.known.1 + (offset - self.known.0)
    }

    fn move_to(&mut self, offset: usize) {
        let (last, units) = self.known;
        let width = |&byte: &u8| {
            usize::from(byte & 0xc0 != 0x80) + usize::from(byte >= 0xf0 && self.unit == Unit::Utf16)
        };
        let text = &self.text[last.min(offset)..last.max(offset)];
        let between = if text.is_ascii() { text.len() } else { text.iter().map(width).sum() };
        self.known = (offset, if offset < last { units - between } else { units + between });
        // Only so far, or a caller who goes back and forth would have it scan the same text each time.
        let ahead = &self.text[offset..self.text.len().min(offset + 1024)];
        self.ascii_end = offset + encoding_rs::Encoding::ascii_valid_up_to(ahead);
    }

    /// Both ends of `span`.
    #[inline]
    pub fn span(&mut self, span: Range<u64>) -> (usize, usize) {
        (self.of(span.start as usize), self.of(span.end as usize))
    }
}
