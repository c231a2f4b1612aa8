//! What the scanner remembers of the statement that it is reading, so that it can pause anywhere.

use std::collections::VecDeque;

use lexql_core::internal::{CommentSearch, DollarSearch, GapSearch, QuoteSearch};
use lexql_core::{Checkpoint, Fault};

use crate::Aside;
use crate::client::{Ending, Statement};

/// What is known of every statement that is being read.
///
/// A statement's piece ends with its last token, so the scanner must know where code ends and
/// trailing comments begin. It works that out only at stops:
///
/// ```text
/// SELECT 1 /* why */ + 2
///         ▲         ▲   ▲
///  code_end    anchor   position
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StatementProgress {
    /// The end of the last code before `anchor`.
    pub(super) code_end: usize,
    /// The end of the last comment, or of the last text that the client answered for. There is no
    /// comment between this and the scanner's position.
    pub(super) anchor: usize,
    /// The end of the last terminator at which the statement stayed open. It counts in the text
    /// that is sent, which lacks the embedded commands.
    pub(super) segment_start: Option<usize>,
    /// The position of the `/*!` that is open.
    pub(super) version_comment_start: Option<usize>,
}

impl StatementProgress {
    /// Records that the text just before `end` is code.
    #[inline(always)]
    pub(super) fn set_code_end(&mut self, end: usize) {
        self.code_end = end;
        self.anchor = end;
    }
}

/// What only a few statements need. It is boxed, so that the others pay one test for it.
#[derive(Clone, Debug, Default)]
pub(super) struct StatementExtras {
    /// The commands and data inside the statement, in order.
    pub(super) embedded: Vec<Aside>,
    /// What was known just after the last of them.
    pub(super) after_embedded: StatementProgress,
    /// The number of parentheses that were open there.
    pub(super) depth_after_embedded: usize,
    /// The text without them, as far as it has been needed.
    pub(super) sent: Vec<u8>,
    /// Once the statement has ended: those that came after its last token.
    pub(super) trailing: VecDeque<Trailing>,
    /// The [replay](crate::client::Context::replay) line of the closer, until that is returned.
    pub(super) closer_replay: Option<Vec<u8>>,
    pub(super) lexer: Option<LexerProgress>,
    /// The start of the embedded block of data that is being skipped.
    pub(super) data_start: Option<usize>,
    /// The first bytes of a long statement whose start has been released.
    pub(super) first_bytes: Option<Vec<u8>>,
}

impl StatementExtras {
    /// How many of the bytes before `end` are sent. All that is embedded must lie before `end`.
    #[inline]
    pub(super) fn sent_len(&self, end: usize) -> usize {
        match self.embedded.last() {
            Some(last) => last.sent_offset + (end - last.span.end),
            None => end,
        }
    }

    /// Returns `text` without what is embedded in it. Each byte is copied once, however often this
    /// is called while the statement grows.
    pub(super) fn sent_text<'a>(&'a mut self, text: &'a [u8]) -> &'a [u8] {
        if self.embedded.is_empty() {
            return text;
        }
        let len = self.sent_len(text.len());
        // Nothing is embedded after the end of the copy, so it lacks only the end of `text`. It is
        // too long instead once `text` has lost its trailing whitespace.
        if let Some(missing) = len.checked_sub(self.sent.len()) {
            self.sent.extend_from_slice(&text[text.len() - missing..]);
        }
        self.sent.truncate(len);
        &self.sent
    }
}

/// Returns the statement `text` as a client is shown it: without embedded commands and data. Of a
/// statement whose start has been released, the client sees only the first bytes.
#[inline(always)]
pub(super) fn statement_as_sent<'a>(
    text: &'a [u8],
    extras: Option<&'a mut StatementExtras>,
    segment_start: Option<usize>,
    ending: Ending,
) -> Statement<'a> {
    let (first_bytes, sent) = match extras {
        None => (None, text),
        Some(StatementExtras { first_bytes: Some(first_bytes), .. }) => {
            (Some(first_bytes.as_slice()), text)
        }
        Some(extras) => (None, extras.sent_text(text)),
    };
    let later_segment = segment_start.map(|start| sent.get(start..).unwrap_or_default());
    Statement { bytes: first_bytes.unwrap_or(sent), later_segment, ending }
}

/// What can stand in the middle of a statement without being sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Embedded {
    Command,
    /// The backslash of `psql`'s `\;`.
    Escape,
    Data,
}

/// A command or data between a statement's last token and its terminator, as in `SELECT 1 \p;`.
#[derive(Clone, Debug)]
pub(super) struct Trailing {
    /// The length of the trivia before it, or 0 once that has been returned.
    pub(super) trivia_len: usize,
    pub(super) embedded: Aside,
}

/// A quote or comment that is open.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosure {
    /// The position of its opener.
    pub(super) start: usize,
    pub(super) kind: EnclosureKind,
}

/// The kind of an [`Enclosure`], with the state of the search for its end.
#[derive(Clone, Copy, Debug)]
pub(super) enum EnclosureKind {
    /// `-- a` or `# a`.
    LineComment,
    /// `/* a */`.
    BlockComment { search: CommentSearch, role: BlockComment },
    /// A string or a quoted identifier.
    Quote { search: QuoteSearch, if_unclosed: Fault },
    /// `$tag$ a $tag$`.
    DollarQuote { search: DollarSearch, opener_len: usize },
    /// One part of a string that the client opened, and that may be continued on a later line.
    StringPart { search: QuoteSearch },
    /// The whitespace after such a part. `search` has the rules for the next part.
    StringGap { search: QuoteSearch, gap: GapSearch },
}

/// What a `/* */` is to its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockComment {
    Plain,
    /// An optimizer hint, as in `SELECT /*+ BKA(t) */`. It is code.
    Hint,
}

impl EnclosureKind {
    /// The lexical error that it is if it has no closer.
    pub(super) fn fault_if_unclosed(self) -> Fault {
        match self {
            Self::LineComment | Self::BlockComment { .. } => Fault::UnclosedComment,
            Self::Quote { if_unclosed, .. } => if_unclosed,
            Self::DollarQuote { .. } | Self::StringPart { .. } | Self::StringGap { .. } => {
                Fault::UnclosedString
            }
        }
    }
}

impl Enclosure {
    /// Adjusts its positions after `len` bytes before it have been released.
    pub(super) fn move_back(&mut self, len: usize) {
        self.start -= len;
        if let EnclosureKind::BlockComment { search, .. } = &mut self.kind {
            search.body -= len;
        }
    }

    /// Whether it is a comment, and so no code. A hint is code.
    pub(super) fn is_comment(&self) -> bool {
        matches!(
            self.kind,
            EnclosureKind::LineComment
                | EnclosureKind::BlockComment { role: BlockComment::Plain, .. }
        )
    }
}

/// How far the lexer has read the statement.
#[derive(Clone, Copy, Debug)]
pub(super) struct LexerProgress {
    /// The lexer's state after the last token that more text cannot change.
    pub(super) settled: Checkpoint,
    /// How often the long token after that has been read without finding its end.
    pub(super) tries: u8,
    /// That token is not read again until the text is this long.
    pub(super) retry_len: usize,
}

impl LexerProgress {
    pub(super) fn at(settled: Checkpoint) -> Self {
        Self { settled, tries: 0, retry_len: 0 }
    }

    /// The position at which the lexer goes on.
    pub(super) fn position(self) -> usize {
        self.settled.offset()
    }

    /// Makes the lexer go on at `position`, in the state that it has now.
    pub(super) fn jump_to(&mut self, position: usize) {
        *self = Self::at(self.settled.with_offset(position));
    }
}
