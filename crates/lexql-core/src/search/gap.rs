//! Finds out whether a string continues after its closing quote.
//!
//! PostgreSQL joins two strings into one token if the *gap* between them holds a line break, and
//! nothing but whitespace and `--` comments:
//!
//! ```sql
//! SELECT 'one ' -- a comment
//!        'string'
//! ```

use crate::{ByteClasses, ByteFlags};

/// The search through the gap after a string, for a quote that continues the string.
#[derive(Clone, Copy, Debug, Default)]
pub struct GapSearch {
    /// How many bytes of the gap have been read.
    pub len: usize,
    has_line_break: bool,
    in_comment: bool,
}

impl GapSearch {
    /// Reads the gap at the start of `after`, and says whether the string continues. If it does,
    /// its next quote is at `after[self.len]`.
    ///
    /// Unless `is_whole` is set, more input may follow, and `None` means that it is needed.
    #[inline]
    pub fn advance(&mut self, classes: &ByteClasses, after: &[u8], is_whole: bool) -> Option<bool> {
        loop {
            match after[self.len..] {
                [] if is_whole => return Some(false),
                [] => return None,
                [b'\n' | b'\r', ..] => {
                    self.has_line_break = true;
                    self.in_comment = false;
                }
                // A NUL byte ends the gap, even in a comment.
                [0, ..] => return Some(false),
                [byte, ..] if self.in_comment || classes.is(byte, ByteFlags::BLANK) => {}
                [b'-'] if !is_whole => return None,
                [b'-', b'-', ..] => self.in_comment = true,
                [byte, ..] => return Some(byte == b'\'' && self.has_line_break),
            }
            self.len += 1;
        }
    }
}

/// A search for a dialect's own states.
impl ByteClasses {
    /// Returns the offset of the `'` that continues the string which ends at the offset `end`.
    ///
    /// As in PostgreSQL, only whitespace and `--` comments may stand between the two parts, and
    /// there must be a CR or LF among them.
    ///
    /// ```
    /// use lexql::dialect::ByteClasses;
    ///
    /// let classes = ByteClasses::builder().build();
    /// assert_eq!(classes.continuation(b"'a' -- why\n'b'", 3), Some(11));
    /// assert_eq!(classes.continuation(b"'a' 'b'", 3), None);
    /// ```
    pub fn continuation(&self, input: &[u8], end: usize) -> Option<usize> {
        let mut gap = GapSearch::default();
        let continues = gap.advance(self, input.get(end..)?, true)?;
        continues.then_some(end + gap.len)
    }
}
