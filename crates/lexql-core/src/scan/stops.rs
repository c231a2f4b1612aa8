//! Skipping over the plain code and the quotes of a script, to the next byte that could end a
//! statement or start a comment: what a caller asks for and gets.

use super::AsciiSet;

/// What the caller wants to see, besides `--`, `/*` and quotes that need care.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stops {
    /// Bytes to stop at outside quotes.
    pub bytes: AsciiSet,
    /// A letter and another byte to stop at where they stand together outside quotes.
    pub pair: Option<[u8; 2]>,
    /// Bytes after which to stop at a `'` that opens a string.
    pub prefixes: Option<AsciiSet>,
    /// Whether to stop at each byte from `80` up outside quotes.
    pub beyond_ascii: bool,
    /// Whether to stop, inside quotes too, before a character whose last byte may look like a stop.
    pub ascii_trails: bool,
    /// Whether a backslash hides the next byte in a `'` string. If not, a `00` is a stop there.
    pub escapes: bool,
    /// Whether a `00` is a stop inside quotes in spite of `escapes`: it can still end a name.
    pub nuls: bool,
    /// Whether `[` opens a quote.
    pub brackets: bool,
    /// Whether to follow the depth of parentheses.
    pub parentheses: bool,
    /// Whether a comment that starts with `-- ` may be skipped. One before a `;` never is.
    pub dash_comments: bool,
    /// Whether `/*!` and `*/` are among the [`Ends`].
    pub version_marks: bool,
}

/// The `;`s outside parentheses that were skipped, and maybe the marks of version comments.
#[derive(Clone, Debug, Default)]
pub struct Ends {
    /// The offset of each, and the line feeds before it.
    pub items: [[u32; 2]; Self::CAPACITY],
    /// How many of the items count.
    pub len: usize,
    /// Skipping ends at once when there are so many.
    pub wanted: usize,
}

impl Ends {
    /// More are never kept.
    pub const CAPACITY: usize = 32;

    /// Adds those of `bits` in the block at `p`, while there is room.
    #[inline(always)]
    pub(super) fn add(&mut self, mut bits: u64, p: Skipped, line_feeds: u64) {
        while let (1.., Some(item)) = (bits, self.items.get_mut(self.len)) {
            let lines = p.lines + (line_feeds & (bits ^ (bits - 1))).count_ones() as usize;
            *item = [p.at as u32 + bits.trailing_zeros(), lines as u32];
            (self.len, bits) = (self.len + 1, bits & (bits - 1));
        }
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.len >= self.wanted
    }
}

/// How far skipping has come. It may end early, but never passes a byte that the caller must see.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    /// The first byte that was not skipped, or the length of the input.
    pub at: usize,
    /// The line feeds that were skipped.
    pub lines: usize,
    /// The parentheses that are open.
    pub depth: usize,
    /// The start and end of the last run of comments that was skipped, or zeros.
    pub comments: (usize, usize),
}
