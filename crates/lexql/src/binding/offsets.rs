//! Offsets in another language's strings.

use std::ops::Range;

use crate::place::Unit;

/// Turns offsets in bytes into those of another language's string. Each answer takes time for the
/// distance from the one before. A character belongs to the span that has its first byte.
#[derive(Debug)]
pub struct Offsets<'a> {
    text: &'a [u8],
    unit: Unit,
    /// The last offset, in bytes and in units.
    known: (usize, usize),
}

impl<'a> Offsets<'a> {
    /// `text` is UTF-8, unless `unit` is bytes.
    pub fn new(text: &'a [u8], unit: Unit) -> Self {
        let unit = if unit == Unit::Bytes || text.is_ascii() { Unit::Bytes } else { unit };
        Self { text, unit, known: (0, 0) }
    }

    /// The units before the byte at `offset`.
    #[inline]
    pub fn of(&mut self, offset: usize) -> usize {
        if self.unit == Unit::Bytes {
            return offset;
        }
        let (last, units) = self.known;
        let width = |&byte: &u8| {
            usize::from(byte & 0xc0 != 0x80) + usize::from(byte >= 0xf0 && self.unit == Unit::Utf16)
        };
        let between: usize = self.text[last.min(offset)..last.max(offset)].iter().map(width).sum();
        self.known = (offset, if offset < last { units - between } else { units + between });
        self.known.1
    }

    /// Both ends of `span`.
    #[inline]
    pub fn span(&mut self, span: Range<u64>) -> (usize, usize) {
        (self.of(span.start as usize), self.of(span.end as usize))
    }
}
