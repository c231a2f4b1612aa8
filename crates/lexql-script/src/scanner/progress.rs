//! What the scanner remembers of the statement that it is reading.

use std::collections::VecDeque;
use std::ops::Range;

use lexql_core::internal::{
    CommentSearch, DollarSearch, Ends, GapSearch, QuoteSearch, Skipped, Stops,
};
use lexql_core::{Checkpoint, Fault, Syntax};

use crate::Aside;

/// The statement that is being read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Open {
    /// The end of the last code before `anchor`, which is the end of the last comment or answer.
    pub(super) code_end: usize,
    pub(super) anchor: usize,
    /// In the text that is sent: the offset after the last terminator that left it open.
    pub(super) segment: Option<usize>,
    pub(super) version_comment: Option<usize>,
}

/// What few statements need.
#[derive(Clone, Debug, Default)]
pub(super) struct Unusual {
    pub(super) asides: Vec<Aside>,
    /// The text without the asides, as far as it has been needed.
    pub(super) sent: Vec<u8>,
    /// The asides after the statement's last token, each with the length of the trivia before it.
    pub(super) trailing: VecDeque<(usize, Aside)>,
    pub(super) closer_replay: Option<Vec<u8>>,
    pub(super) lexed: Option<Lexed>,
    /// Where the data that is being skipped starts.
    pub(super) data_start: Option<usize>,
    /// The statement's first bytes, once they were let go.
    pub(super) head: Option<Vec<u8>>,
}

/// The quote or comment that is open.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosed {
    pub(super) opened: usize,
    pub(super) by: By,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum By {
    LineComment,
    BlockComment {
        search: CommentSearch,
        is_hint: bool,
    },
    Quote {
        search: QuoteSearch,
        unclosed: Fault,
    },
    DollarQuote {
        search: DollarSearch,
        opener_len: usize,
    },
    /// A string that the client opened, and that may go on after a gap. Once a part of it has ended,
    /// `gap` is the search after that.
    Continued {
        search: QuoteSearch,
        gap: Option<GapSearch>,
    },
}

impl Enclosed {
    /// The text before it has become `len` bytes shorter.
    pub(super) fn move_back(&mut self, len: usize) {
        self.opened -= len;
        if let By::BlockComment { search, .. } = &mut self.by {
            search.body -= len;
        }
    }

    pub(super) fn is_comment(&self) -> bool {
        matches!(self.by, By::LineComment | By::BlockComment { is_hint: false, .. })
    }
}

/// How far the lexer has read the statement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexed {
    pub(super) settled: Checkpoint,
    pub(super) tries: u8,
    pub(super) retry_at: usize,
}

impl Lexed {
    pub(super) fn at(settled: Checkpoint) -> Self {
        Self { settled, tries: 0, retry_at: 0 }
    }

    pub(super) fn offset(self) -> usize {
        self.settled.offset()
    }

    pub(super) fn jump_to(&mut self, offset: usize) {
        *self = Self::at(self.settled.with_offset(offset));
    }
}

/// What the kernel has found beyond the current piece.
#[derive(Clone, Debug, Default)]
pub(super) struct Ahead {
    pub(super) ends: Option<Box<Ends>>,
    /// The ends that are still to come, and how many to look for next.
    pub(super) due: Range<usize>,
    pub(super) wanted: usize,
    /// The offset and line from which its findings count, and the rules that they hold under.
    pub(super) base: (u64, u64),
    pub(super) stops: Stops,
    /// What those rules were made from: the address of the class map, and the syntax.
    pub(super) source: (usize, Syntax),
    /// The stop after the last end, and the quote that is open there.
    pub(super) stop: Option<(Skipped, Option<usize>)>,
}

impl Ahead {
    #[inline]
    pub(super) fn forget(&mut self) {
        if !self.due.is_empty() {
            (self.wanted, self.due) = (0, 0..0);
        }
        self.stop = None;
    }
}
