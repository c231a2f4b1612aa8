//! The scanner's fields, and the types for a piece that it has found.

use std::sync::Arc;

use lexql_core::internal::Skipped;

use super::input::{Scan, Text};
use super::lookahead::Lookahead;
use super::progress::{Enclosure, StatementExtras, StatementProgress};
use crate::client::{ClientRules, Context, LineSoFar, Step};
use crate::piece::{PieceExtras, PieceFlags};
use crate::{PieceKind, ScriptDialect, ScriptOptions};

/// What the scanner is in the middle of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// No statement has begun.
    Between,
    /// It is looking for the end of a statement.
    Statement,
    /// A statement has ended. The trivia after it and its closer have yet to be returned.
    Ending,
    /// It is in the rows after a statement such as `COPY t FROM stdin`.
    Data,
    /// It has met code after `quit`, so all the rest is skipped.
    AfterQuit,
    /// The whole input is one statement.
    Raw,
}

/// A piece whose end has been found. It starts at position 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct FoundPiece {
    pub(super) flags: PieceFlags,
    pub(super) len: usize,
}

impl FoundPiece {
    /// The closer of a statement that the end of the script ends.
    pub(super) const NO_CLOSER: Self = Self::new(PieceKind::Terminator, 0);

    #[inline]
    pub(super) const fn new(kind: PieceKind, len: usize) -> Self {
        Self { flags: PieceFlags::of(kind), len }
    }

    #[inline]
    pub(super) const fn is(self, kind: PieceKind) -> bool {
        self.flags.is(kind)
    }
}

/// A piece that has been found, with its location in the script.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocatedPiece {
    pub(super) flags: PieceFlags,
    pub(crate) start: u64,
    pub(crate) len: usize,
    pub(super) line: u64,
}

/// Splits one script into pieces.
#[derive(Clone, Debug)]
pub(crate) struct Scanner<D> {
    /// The dialect, with the settings that the statements so far have left.
    pub(super) session: D,
    pub(super) rules: ClientRules,
    pub(super) options: ScriptOptions,
    pub(super) context: Context,
    pub(super) phase: Phase,

    /// The offset in the script at which the current piece starts.
    pub(super) piece_offset: u64,
    /// The line on which it starts, counted from 1.
    pub(super) piece_line: u64,
    /// What precedes it on that line.
    pub(super) line_so_far: LineSoFar,

    /// The next byte to read.
    pub(super) position: usize,
    /// Where the kernel last stopped, with the line feeds and the open parentheses before that.
    pub(super) skipped: Skipped,
    /// The quote or comment that is open at `position`.
    pub(super) enclosure: Option<Enclosure>,
    /// How long the text was when a search that looks past `position` had to wait, or else 0.
    pub(super) paused_len: usize,
    pub(super) statement: StatementProgress,
    pub(super) extras: Option<Box<StatementExtras>>,

    /// In `Ending`: the session from before the statement ran. It holds through the terminator.
    pub(super) ending_session: D,
    /// In `Ending`: how many bytes before the closer have yet to be returned.
    pub(super) gap_len: usize,
    /// In `Ending`: the terminator or command that ended the statement. Its length is 0 if there is
    /// none, or if it has been returned.
    pub(super) closer: FoundPiece,

    /// While data is pending: the offset in the script up to which the current line is known to
    /// have no line feed.
    pub(super) line_searched_to: u64,
    /// Whether the last pause was only to announce that data has become pending, or no longer is.
    pub(super) has_new_data: bool,
    /// While data is pending: a piece that has been found, and that may be the last of the script.
    pub(super) held_piece: Option<FoundPiece>,

    /// What the kernel has found beyond the current piece.
    pub(super) lookahead: Lookahead,
    /// The client's answer for the first byte, if the fast path has asked and then given up. The
    /// client must not be asked twice, because answering may change the session.
    pub(super) pending_step: Option<Step>,
    /// The extras of the piece that was just found.
    pub(super) piece_extras: Option<Arc<PieceExtras>>,
    /// Whether a [`TooLong`](crate::ScriptError::TooLong) error is waiting to be taken.
    pub(super) is_too_long: bool,
}

impl<D: ScriptDialect> Scanner<D> {
    /// Creates a scanner at the start of a script.
    #[inline]
    pub(crate) fn new(session: &D, options: ScriptOptions) -> Self {
        let mut session = session.clone();
        if options.is_utf8 {
            session.client().use_utf8();
        }
        Self {
            rules: session.client().rules(),
            ending_session: session.clone(),
            session,
            phase: if options.raw { Phase::Raw } else { Phase::Between },
            context: Context::new(options.routines),
            options,
            piece_offset: 0,
            piece_line: 1,
            line_so_far: LineSoFar::Nothing,
            position: 0,
            skipped: Skipped::default(),
            enclosure: None,
            paused_len: 0,
            statement: StatementProgress::default(),
            extras: None,
            gap_len: 0,
            closer: FoundPiece::NO_CLOSER,
            line_searched_to: 0,
            has_new_data: false,
            held_piece: None,
            lookahead: Lookahead::default(),
            pending_step: None,
            piece_extras: None,
            is_too_long: false,
        }
    }

    /// The offset in the script at which the text for the next call must start.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.piece_offset
    }

    /// The session after the statements so far.
    pub(crate) fn session(&self) -> &D {
        &self.session
    }

    /// Makes the current piece a statement, of which nothing is known yet.
    #[inline(always)]
    pub(super) fn begin_statement(&mut self) {
        self.phase = Phase::Statement;
        self.statement = StatementProgress::default();
    }

    /// Whether the current piece needs no [`PieceExtras`], as nearly none does.
    #[inline(always)]
    pub(super) fn has_no_extras(&self) -> bool {
        self.context.notices.len() == 0
            && self.context.replay.is_none()
            && !self.context.has_pending_data()
            && self.extras.is_none()
    }

    /// Returns the length of the terminator if it starts at `position`, where the text has `byte`.
    #[inline(always)]
    pub(super) fn terminator_here(&self, text: Text<'_>, byte: u8) -> Scan<Option<usize>> {
        let terminator = self.context.terminator();
        let is_here = byte == terminator[0]
            && (terminator.len() == 1 || text.has(self.position, terminator)?);
        Ok(is_here.then_some(terminator.len()))
    }
}
