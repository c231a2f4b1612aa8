//! Splits one stream under several dialects at once, as a diff does.
//!
//! A [`SharedText`] reads the stream and keeps one copy of it. Each [`SharedSplitter`] takes pieces
//! from that text at its own pace. The caller decides when to read more and what to release, so it
//! can also look at the text around the pieces.
//!
//! ```
//! use lexql::script::ScriptOptions;
//! use lexql::script::shared::{SharedSplitter, SharedText};
//! use lexql::{MySql, Sqlite};
//!
//! let options = ScriptOptions::new();
//! let mut text = SharedText::new(&b"SELECT 1 # ; SELECT 2"[..], &options);
//! let mut mysql = SharedSplitter::new(&MySql::default(), options.clone());
//! let mut sqlite = SharedSplitter::new(&Sqlite::default(), options);
//! let mut in_mysql = 0;
//! let mut in_sqlite = 0;
//! while !text.has_ended() {
//!     text.release(mysql.offset().min(sqlite.offset()));
//!     text.read_more();
//!     while let Some(piece) = mysql.next_piece(&mut text)? {
//!         in_mysql += usize::from(piece.is_statement());
//!     }
//!     while let Some(piece) = sqlite.next_piece(&mut text)? {
//!         in_sqlite += usize::from(piece.is_statement());
//!     }
//! }
//! assert_eq!((in_mysql, in_sqlite), (1, 2));
//! # Ok::<(), lexql::script::ScriptError>(())
//! ```

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use lexql_core::{Batch, Checkpoint, Lexer};

use crate::buffer::TextBuffer;
use crate::scanner::{Scanner, Wanted};
use crate::source::Source;
use crate::{Piece, ScriptDialect, ScriptError, ScriptOptions};

/// A statement that is longer than this can be taken in parts.
const LONG_STATEMENT_BYTES: usize = 4 << 20;

/// The part of a script's text that has been read and not yet released. It is decompressed and
/// converted as a [`ScriptReader`](crate::ScriptReader) does it, and offsets count the result.
#[derive(Debug)]
pub struct SharedText<R> {
    source: Source<R>,
    buffer: TextBuffer,
}

impl<R: Read> SharedText<R> {
    /// The text of `source`, of which nothing is read yet.
    pub fn new(source: R, options: &ScriptOptions) -> Self {
        Self { source: Source::new(source, options), buffer: TextBuffer::new(options) }
    }

    /// Reads one more chunk. If that fails, the text ends, and the first splitter that gets to its
    /// end returns the error.
    pub fn read_more(&mut self) {
        if !self.has_ended() {
            self.source.read_into(&mut self.buffer);
        }
    }
}

impl<R> SharedText<R> {
    /// Whether there is nothing more to read.
    #[inline]
    pub fn has_ended(&self) -> bool {
        self.buffer.has_ended()
    }

    /// The text from `offset` to the end of what has been read. It is empty if `offset` is not
    /// held.
    #[inline]
    pub fn bytes_from(&self, offset: u64) -> &[u8] {
        self.buffer.get_from(offset).unwrap_or_default()
    }

    /// Says that the text before `offset` is no longer needed. A splitter whose own
    /// [offset](SharedSplitter::offset) is released may give no more pieces.
    pub fn release(&mut self, offset: u64) {
        if self.buffer.get_from(offset).is_some() {
            self.buffer.release(offset);
        }
    }
}

/// Splits a [`SharedText`] under one dialect. Give it the same text in every call.
#[derive(Debug)]
pub struct SharedSplitter<D> {
    scanner: Scanner<D>,
    /// The lexer's state at the end of the last part, until the rest of its statement is taken.
    after_part: Option<Checkpoint>,
    /// This many bytes of a statement must be known before a part is taken.
    min_known_len: usize,
}

impl<D: ScriptDialect> SharedSplitter<D> {
    /// A splitter that starts in `session`, at the start of the text.
    pub fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            scanner: Scanner::new(session, options),
            after_part: None,
            min_known_len: LONG_STATEMENT_BYTES,
        }
    }

    /// The session after the statements that were taken so far.
    pub fn session(&self) -> &D {
        self.scanner.session()
    }

    /// Where the next piece or part starts. The splitter needs no text before that.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.scanner.offset()
    }

    /// The next piece, or `None` if more text must be read first or the script has ended.
    ///
    /// # Errors
    /// If the source fails or is not SQL text, or a statement is too long. An error ends the text
    /// for all of its splitters.
    #[inline]
    pub fn next_piece<'t, R>(
        &mut self,
        text: &'t mut SharedText<R>,
    ) -> Result<Option<Piece<'t, D>>, ScriptError> {
        if text.buffer.get_from(self.offset()).is_none() {
            return Ok(None);
        }
        let Some(mut info) = text.buffer.scan(&mut self.scanner, Wanted::All)? else {
            return Ok(None);
        };
        if self.after_part.is_some() {
            Arc::make_mut(info.extras.get_or_insert_default()).after_part = self.after_part.take();
        }
        Ok(Some(text.buffer.piece(info)))
    }

    /// Takes the start of a statement whose end has not been read yet, if that start is several
    /// megabytes long. Call it when [`next_piece`](Self::next_piece) gives `None`.
    ///
    /// A script for another dialect can be one endless statement for this one. Taking it in parts
    /// keeps the memory bounded. The piece that follows the parts is the rest of the statement, and
    /// the dialect's client sees only the first bytes of such a statement.
    pub fn next_part<R>(&mut self, text: &SharedText<R>) -> Option<StatementPart> {
        let known_len = self.scanner.settled_len();
        if known_len < self.min_known_len {
            return None;
        }
        let start = self.offset();
        let known = text.bytes_from(start).get(..known_len)?;
        let checkpoint = self.after_part.unwrap_or_default();
        let end = self.last_safe_checkpoint(known, checkpoint);
        let len = end.offset();
        // What is left over is lexed again, so waiting for twice as much keeps the time linear.
        self.min_known_len = LONG_STATEMENT_BYTES.max(2 * (known_len - len));
        if len == 0 {
            return None;
        }
        self.scanner.release_part(&known[..len]);
        self.after_part = Some(end.with_offset(0));
        Some(StatementPart {
            span: start..start + len as u64,
            lookahead_end: start + known_len as u64,
            checkpoint,
        })
    }

    /// The lexer's state two batches before the end of `known`. Unread text changes no token that
    /// lies so far back.
    fn last_safe_checkpoint(&self, known: &[u8], start: Checkpoint) -> Checkpoint {
        let mut lexer = Lexer::resume(self.session(), known, start);
        let mut batch = Batch::new();
        let mut recent = [start; 3];
        while !lexer.next_batch(&mut batch).is_empty() {
            recent = [recent[1], recent[2], lexer.checkpoint()];
        }
        recent[0]
    }
}

/// Some whole tokens of a very long statement, from [`SharedSplitter::next_part`].
///
/// To read them, [resume](Lexer::resume) a lexer under the splitter's session at the
/// [checkpoint](Self::checkpoint), on the text from the start of the span to the
/// [end of the lookahead](Self::lookahead_end). Stop at the end of the span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementPart {
    span: Range<u64>,
    lookahead_end: u64,
    checkpoint: Checkpoint,
}

impl StatementPart {
    /// Its offsets in the script.
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The end of the text that its last tokens can depend on. It lies past the span.
    pub fn lookahead_end(&self) -> u64 {
        self.lookahead_end
    }

    /// The lexer's state at its first byte.
    pub fn checkpoint(&self) -> Checkpoint {
        self.checkpoint
    }
}
