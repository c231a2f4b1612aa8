//! Finds the end of a string or a quoted identifier, past escapes as in `'it''s'` and `'it\'s'`.

use super::Found;
use crate::{ByteClasses, InstructionSet, scan};

/// The search for a closing quote.
#[derive(Clone, Copy, Debug)]
pub struct QuoteSearch {
    /// The offset of the next byte to read.
    pub at: usize,
    /// The closing quote.
    pub closer: u8,
    /// Whether a doubled closing quote stands for itself, as in `'it''s'`.
    pub doubles: bool,
    /// Whether a backslash escapes the next byte, as in `'it\'s'`.
    pub escapes: bool,
    /// Whether a NUL byte ends the search. It must not be set together with `escapes`.
    pub nul_ends: bool,
    /// Whether the search has passed a doubled quote or a backslash escape.
    pub has_escapes: bool,
}

/// The offset at which the scan for the next unescaped quote has stopped.
enum Stop {
    /// There is a closing quote, though it may be the first of a doubled pair.
    AtCloser(usize),
    /// There is a NUL byte, the end of the input, or an escape or a character that is incomplete.
    WithoutCloser(usize),
}

impl QuoteSearch {
    /// A search that starts at the offset `at`, and in which doubling is the only escape.
    #[inline]
    pub fn new(at: usize, closer: u8) -> Self {
        Self { at, closer, doubles: true, escapes: false, nul_ends: false, has_escapes: false }
    }

    /// Moves past the closing quote, or as far as `input` allows. Unless `is_whole` is set, more
    /// input may follow.
    #[inline]
    pub fn advance(
        &mut self,
        classes: &ByteClasses,
        isa: InstructionSet,
        input: &[u8],
        is_whole: bool,
    ) -> Found {
        loop {
            let stop = if classes.has_ascii_trails() {
                self.scan_characters(classes, input, is_whole)
            } else {
                self.scan_bytes(isa, input)
            };
            match stop {
                Stop::AtCloser(offset) => self.at = offset,
                Stop::WithoutCloser(offset) => {
                    self.at = offset;
                    let is_at_nul = self.nul_ends && input.get(offset) == Some(&0);
                    return if is_at_nul { Found::Nul } else { Found::Nothing };
                }
            }
            match input.get(self.at + 1) {
                // The next byte to arrive may double this quote.
                None if self.doubles && !is_whole => return Found::Nothing,
                Some(&next) if self.doubles && next == self.closer => {
                    self.at += 2;
                    self.has_escapes = true;
                }
                _ => {
                    self.at += 1;
                    return Found::Closer;
                }
            }
        }
    }

    /// Scans for the next unescaped quote with the vector kernels.
    #[inline]
    fn scan_bytes(&mut self, isa: InstructionSet, input: &[u8]) -> Stop {
        // The search always takes two bytes, so the quote is repeated if no other byte matters.
        let also_stop_at = if self.escapes {
            b'\\'
        } else if self.nul_ends {
            0
        } else {
            self.closer
        };
        let offset = scan::find_any(isa, input, self.at, [self.closer, also_stop_at]);
        match input.get(offset) {
            Some(&byte) if byte == self.closer => Stop::AtCloser(offset),
            Some(b'\\') => {
                self.has_escapes = true;
                // From the first backslash on, another kernel skips the escapes. Without a closing
                // quote, it gives the end of the input, or the offset of a backslash that ends it.
                match scan::find_unescaped(isa, input, offset, self.closer) {
                    Ok(offset) => Stop::AtCloser(offset),
                    Err(offset) => Stop::WithoutCloser(offset),
                }
            }
            _ => Stop::WithoutCloser(offset),
        }
    }

    /// Scans for the next unescaped quote one character at a time. A character set such as GBK
    /// needs that, because the second byte of a character can look like `\` or a backtick.
    fn scan_characters(&mut self, classes: &ByteClasses, input: &[u8], is_whole: bool) -> Stop {
        let mut offset = self.at;
        loop {
            let rest = &input[offset..];
            match *rest {
                [byte, ..] if byte == self.closer => return Stop::AtCloser(offset),
                [0, ..] if self.nul_ends => return Stop::WithoutCloser(offset),
                [b'\\', _, ..] if self.escapes => {
                    self.has_escapes = true;
                    offset += 2;
                }
                // The escaped byte has not arrived, so a later call must start at this backslash.
                [b'\\'] if self.escapes => return Stop::WithoutCloser(offset),
                [] => return Stop::WithoutCloser(offset),
                _ if !is_whole && classes.is_partial_char(rest) => {
                    return Stop::WithoutCloser(offset);
                }
                _ => offset += classes.char_len(rest),
            }
        }
    }
}

/// A search for a dialect's own states.
impl ByteClasses {
    /// Returns the offset just after the quoted text that opens at the offset `open` and closes
    /// with `closer`, or `None` if it is never closed. A doubled `closer` stands for itself.
    ///
    /// ```
    /// use lexql::dialect::ByteClasses;
    ///
    /// assert_eq!(ByteClasses::builder().build().quote_end(b"[a]]b] c", 0, b']'), Some(6));
    /// ```
    pub fn quote_end(&self, input: &[u8], open: usize, closer: u8) -> Option<usize> {
        let body_start = open.saturating_add(1).min(input.len());
        let mut search = QuoteSearch::new(body_start, closer);
        let found = search.advance(self, InstructionSet::best(), input, true);
        (found == Found::Closer).then_some(search.at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_pauses_at_a_quote_that_may_yet_be_doubled() {
        let classes = ByteClasses::builder().build();
        let isa = InstructionSet::best();
        let mut search = QuoteSearch::new(1, b'\'');
        assert_eq!(search.advance(&classes, isa, b"'it'", false), Found::Nothing);
        assert_eq!(search.at, "'it".len());
        assert_eq!(search.advance(&classes, isa, b"'it''s' a", false), Found::Closer);
        assert_eq!(search.at, "'it''s'".len());
        assert!(search.has_escapes);
    }

    #[test]
    fn the_second_byte_of_a_character_is_no_backslash() {
        let utf8 = ByteClasses::builder().build();
        let gbk = ByteClasses::builder().sequences(&[&[&[0x81..=0xfe], &[0x40..=0xfe]]]).build();
        for (classes, expected) in [(utf8, Found::Nothing), (gbk, Found::Closer)] {
            let mut search = QuoteSearch { escapes: true, ..QuoteSearch::new(1, b'\'') };
            assert_eq!(
                search.advance(&classes, InstructionSet::best(), b"'\xbf\\'", true),
                expected
            );
        }
    }
}
