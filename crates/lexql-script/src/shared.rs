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
#[doc(hidden)]
pub use crate::buffer::View;
use crate::piece::PieceInfo;
use crate::scanner::{Scanner, Wanted};
use crate::source::Source;
use crate::{Piece, PieceKind, ScriptDialect, ScriptError, ScriptOptions};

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
    /// How much of the text `next_piece_in_view` reads.
    view: View,
}

impl<D: ScriptDialect> SharedSplitter<D> {
    /// A splitter that starts in `session`, at the start of the text.
    pub fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            scanner: Scanner::new(session, options),
            after_part: None,
            min_known_len: LONG_STATEMENT_BYTES,
            view: View::All,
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
        // The caller has released text that this splitter still needs.
        if text.buffer.get_from(self.offset()).is_none() {
            return Ok(None);
        }
        let info = text.buffer.scan(&mut self.scanner, Wanted::All)?;
        Ok(info.map(|info| self.complete_piece(info, text)))
    }

    /// Joins what the scanner found with its bytes, and with the lexer's state if it follows a part.
    #[inline]
    fn complete_piece<'t, R>(
        &mut self,
        mut info: PieceInfo<D>,
        text: &'t SharedText<R>,
    ) -> Piece<'t, D> {
        if self.after_part.is_some() {
            Arc::make_mut(info.extras.get_or_insert_default()).after_part = self.after_part.take();
        }
        text.buffer.piece(info)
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
        // These are the checkpoints after the last three batches, the oldest first.
        let mut recent = [start; 3];
        while !lexer.next_batch(&mut batch).is_empty() {
            recent = [recent[1], recent[2], lexer.checkpoint()];
        }
        recent[0]
    }
}

/// With these, a diff keeps the side that a script was not written for from running away.
#[doc(hidden)]
impl<D: ScriptDialect> SharedSplitter<D> {
    /// Shows it only `view` of the text from now on.
    pub fn set_view(&mut self, view: View) {
        if self.view == View::All && view != View::All {
            self.scanner.forget_lookahead();
        }
        self.view = view;
    }

    /// Works like `next_piece` within the view. If the splitter [is stuck](Self::is_stuck), it
    /// returns `None`, and the text goes on for the other splitters.
    #[inline]
    pub fn next_piece_in_view<'t, R>(
        &mut self,
        text: &'t mut SharedText<R>,
    ) -> Result<Option<Piece<'t, D>>, ScriptError> {
        // The scanner cannot be shown less text than it has already read.
        if let View::PausedAt(end) | View::EndedAt(end) = self.view
            && end < self.read_end()
        {
            return Ok(None);
        }
        if let Some(info) = text.buffer.find_piece(&mut self.scanner, Wanted::All, self.view) {
            return Ok(Some(self.complete_piece(info, text)));
        }
        // An error ends the text for every splitter. So a stuck one reports none, and the source's
        // error, which lies at the end of the text, waits until all of it is in view.
        if !self.is_stuck() && (self.view == View::All || self.scanner.has_failed()) {
            text.buffer.check_failure(&mut self.scanner)?;
        }
        Ok(None)
    }

    /// Whether no more text can help it: its statement has too many client commands, or it has
    /// already read past the end of its view.
    pub fn is_stuck(&self) -> bool {
        self.scanner.has_too_many_embedded()
            || matches!(self.view, View::EndedAt(end) if end < self.read_end())
    }

    /// The offset up to which it has read in search of its next piece.
    pub fn read_end(&self) -> u64 {
        self.scanner.read_end()
    }

    /// Whether a block of data has been announced, and not yet read to its end.
    #[inline]
    pub fn awaits_data(&self) -> bool {
        self.scanner.awaits_data()
    }

    /// Gives up its piece, and goes on between statements at `offset`, with all the text in view.
    /// The text between there and its own offset must not have been released.
    pub fn restart_at<R>(&mut self, text: &SharedText<R>, offset: u64) {
        let len = offset.abs_diff(self.offset()) as usize;
        self.scanner.restart_at(offset, &text.bytes_from(offset.min(self.offset()))[..len]);
        self.after_part = None;
        self.min_known_len = LONG_STATEMENT_BYTES;
        self.view = View::All;
    }

    /// Returns a splitter that goes on from here by itself.
    pub fn fork(&self) -> Self {
        Self { scanner: self.scanner.clone(), ..*self }
    }

    /// Passes over the pieces before the next block of data, as far as the text has been read, and
    /// calls `measure` with the length of each. Returns a view that is known to hold no data. It
    /// reports no error.
    pub fn skip_to_data<R>(&mut self, text: &SharedText<R>, mut measure: impl FnMut(u64)) -> View {
        while let Some(info) = text.buffer.find_piece(&mut self.scanner, Wanted::All, View::All) {
            if info.flags.is(PieceKind::Data) {
                return View::EndedAt(info.start);
            }
            measure(info.len as u64);
        }
        if text.has_ended() || self.scanner.has_failed() {
            return View::All;
        }
        View::PausedAt(self.offset())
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
