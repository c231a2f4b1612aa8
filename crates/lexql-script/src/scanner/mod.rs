//! Finds where the next piece of a script ends.
//!
//! The scanner never sees a source. It is shown the text from the start of the current piece on,
//! and can pause at any byte. It goes on from there when it is shown more, so all that it decides
//! must be the same however the text arrives.

mod between;
mod data;
mod enclosed;
mod ending;
mod lexed;
mod plain;
mod progress;
mod statement;

use std::sync::Arc;

use lexql_core::internal::{Skipped, count_lines};

use crate::client::{ClientRules, Context, LineSoFar, Move, Step, Stop, Wait};
use crate::piece::{Cut, Rare, Traits};
use crate::{PieceKind, ScriptDialect, ScriptError, ScriptOptions};
use progress::{Ahead, Enclosed, Open, Unusual};

/// Trivia, data and skipped text are cut into pieces of about this size, so that memory stays bounded.
const MAX_FILLER: usize = 64 << 10;
/// So many commands may stand inside one statement, which bounds the memory for them.
const MAX_ASIDES: usize = 50_000;
/// A client or lexer that needs more than this is not asked again for each new byte.
const SHORT_WAIT: usize = 1024;

/// Which pieces the caller wants to see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    /// All but some plain endings: a `;` and the line ends after it, of which there is at least one.
    Notable,
    Statements,
}

/// The text from the start of the current piece on.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) bytes: &'a [u8],
    /// No more will come.
    pub(crate) is_whole: bool,
}

/// It fails when more text is needed, or else the script has ended.
type Scan<T> = Result<T, Wait>;

const PAUSE: Wait = Wait(());

impl Text<'_> {
    /// The byte at `at`, or `None` past the end of the script.
    #[inline(always)]
    fn byte(self, at: usize) -> Scan<Option<u8>> {
        match self.bytes.get(at) {
            None if !self.is_whole => Err(PAUSE),
            byte => Ok(byte.copied()),
        }
    }

    #[inline(always)]
    fn has(self, at: usize, wanted: &[u8]) -> Scan<bool> {
        for (i, &byte) in wanted.iter().enumerate() {
            if self.byte(at + i)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The piece that ends here.
#[derive(Clone, Copy, Debug)]
struct Found {
    traits: Traits,
    len: usize,
}

impl Found {
    #[inline]
    const fn new(kind: PieceKind, len: usize) -> Self {
        Self { traits: Traits::of(kind), len }
    }

    #[inline]
    const fn is(self, kind: PieceKind) -> bool {
        self.traits.is(kind)
    }
}

/// A piece that was found, and where it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    traits: Traits,
    pub(crate) start: u64,
    pub(crate) len: usize,
    line: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Between,
    Statement,
    /// After a statement: `gap`, then `closer`.
    Ending,
    Data,
    /// After `quit` and the comments that follow it.
    Abandoned,
    /// The whole text is one statement.
    Raw,
}

/// Cuts one script.
#[derive(Clone, Debug)]
pub(crate) struct Scanner<D> {
    session: D,
    /// The session of the statement that has ended, which holds until its terminator is past.
    ended: D,
    rules: ClientRules,
    options: ScriptOptions,
    context: Context,
    phase: Phase,

    /// Where the current piece starts.
    offset: u64,
    line: u64,
    line_so_far: LineSoFar,
    /// How far it has been read. The line feeds before `skipped.at` are counted.
    at: usize,
    skipped: Skipped,
    enclosed: Option<Enclosed>,
    /// The length of the text when a client last had to wait.
    waited: usize,
    open: Open,
    unusual: Option<Box<Unusual>>,
    /// The bytes between the statement that has ended and the piece that ended it.
    gap: usize,
    closer: Found,
    /// While data is due: no line feed stands before this offset in the script but the one there.
    line_end: u64,
    ahead: Ahead,
    /// What the client has already said of the piece's first byte.
    answer: Option<Step>,
    /// Of the piece that was just found.
    rare: Option<Arc<Rare>>,
    is_too_long: bool,
    /// It has paused only because a command inside the statement reads data.
    has_new_data: bool,
}

impl<D: ScriptDialect> Scanner<D> {
    /// A scanner at the start of a script.
    #[inline]
    pub(crate) fn new(session: &D, options: ScriptOptions) -> Self {
        let mut session = session.clone();
        if options.is_utf8 {
            session.client().use_utf8();
        }
        Self {
            rules: session.client().rules(),
            ended: session.clone(),
            session,
            phase: if options.raw { Phase::Raw } else { Phase::Between },
            context: Context::new(options.routines),
            options,
            offset: 0,
            line: 1,
            line_so_far: LineSoFar::Nothing,
            at: 0,
            skipped: Skipped::default(),
            enclosed: None,
            waited: 0,
            open: Open::default(),
            unusual: None,
            gap: 0,
            closer: Found::new(PieceKind::Terminator, 0),
            line_end: 0,
            ahead: Ahead::default(),
            answer: None,
            rare: None,
            is_too_long: false,
            has_new_data: false,
        }
    }

    /// The offset at which the text for the next piece must start.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// The session after the statements so far.
    pub(crate) fn session(&self) -> &D {
        &self.session
    }

    /// Reads the text as UTF-8 whatever character set the script names.
    pub(crate) fn force_utf8(&mut self) {
        if !std::mem::replace(&mut self.options.is_utf8, true) {
            self.session.client().use_utf8();
        }
    }

    /// Finds the next piece that is `wanted`, for [`cut`](Self::cut). `None` if more text is needed,
    /// the script has ended, or there is an [error](Self::take_error).
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(crate) fn next(&mut self, mut text: Text<'_>, wanted: Wanted) -> Option<Head> {
        loop {
            if let head @ Some(_) = self.plain_statement(&mut text, wanted) {
                return head;
            }
            let found = if self.context.blocks.is_empty() {
                self.scan(text)
            } else {
                self.scan_before_data(text)
            };
            if self.at.max(self.waited) > self.options.max_statement
                && self.is_over_limit(found.ok())
            {
                self.is_too_long = true;
                return None;
            }
            let Ok(found) = found else {
                (std::mem::take(&mut self.has_new_data) && !self.has_too_many_asides())
                    .then_some(())?;
                continue;
            };
            let (head, (piece, rest)) = (self.head(found), text.bytes.split_at(found.len));
            self.pass(found, piece, text);
            if found.is(PieceKind::Statement) || wanted != Wanted::Statements {
                return Some(head);
            }
            (self.rare, text.bytes) = (None, rest);
        }
    }

    #[inline(always)]
    fn head(&mut self, found: Found) -> Head {
        if !self.is_plain() {
            self.rare = self.gather_rare(found);
        }
        let has_terminator = found.is(PieceKind::Statement)
            & self.closer.is(PieceKind::Terminator)
            & (self.closer.len > 0);
        let traits = found.traits.with(self.line_so_far.is_blank(), has_terminator);
        Head { traits, start: self.offset, len: found.len, line: self.line }
    }

    /// The piece that was just found. It is made last, so that it need not be moved about.
    #[inline(always)]
    pub(crate) fn cut(&mut self, Head { traits, start, len, line }: Head) -> Cut<D> {
        let session = if self.phase == Phase::Ending { &self.ended } else { &self.session }.clone();
        Cut { traits, start, len, line, session, rare: self.rare.take() }
    }

    #[inline]
    pub(crate) fn take_error(&mut self) -> Option<ScriptError> {
        let (offset, line, limit) = (self.offset, self.line, self.options.max_statement);
        if std::mem::take(&mut self.is_too_long) {
            return Some(ScriptError::TooLong { offset, line, limit });
        }
        self.has_too_many_asides()
            .then_some(ScriptError::TooManyCommands { line, limit: MAX_ASIDES })
    }

    fn has_too_many_asides(&self) -> bool {
        self.unusual.as_ref().is_some_and(|unusual| unusual.asides.len() > MAX_ASIDES)
    }

    /// `self.at` is left at the furthest byte read.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn scan(&mut self, text: Text<'_>) -> Scan<Found> {
        if self.phase == Phase::Ending {
            if let Some(found) = self.next_of_ending() {
                return Ok(found);
            }
            self.phase = Phase::Between;
        }
        if self.phase == Phase::Between
            && let Some(found) = self.between(text)?
        {
            return Ok(found);
        }
        match self.phase {
            Phase::Statement => self.statement(text),
            Phase::Raw => {
                self.at = text.bytes.len();
                text.byte(self.at)?;
                if self.at == 0 {
                    Err(PAUSE)
                } else {
                    Ok(Found { traits: Traits::RAW, len: self.at })
                }
            }
            _ => self.abandoned(text),
        }
    }

    /// Moves on to the start of the next piece.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn pass(&mut self, found: Found, piece: &[u8], text: Text<'_>) {
        let (isa, Skipped { at: counted, lines, .. }) = (self.options.isa, self.skipped);
        let lines = match piece.get(counted..) {
            Some(uncounted) => lines + count_lines(isa, uncounted),
            None => lines - count_lines(isa, &text.bytes[piece.len()..counted]),
        };
        self.line += lines as u64;
        self.offset += piece.len() as u64;
        self.line_so_far = match (found.is(PieceKind::Trivia), self.line_so_far.after(piece)) {
            _ if found.traits == Traits::BYTE_ORDER_MARK => self.line_so_far,
            (true, LineSoFar::Code) if lines > 0 || self.line_so_far != LineSoFar::Code => {
                LineSoFar::Comments
            }
            (_, so_far) => so_far,
        };
        (self.at, self.skipped, self.waited) = (0, Skipped::default(), 0);
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        let Context { notices, replay, blocks, .. } = &self.context;
        notices.len() == 0 && replay.is_none() && blocks.is_empty() && self.unusual.is_none()
    }

    #[cold]
    fn gather_rare(&mut self, found: Found) -> Option<Arc<Rare>> {
        let mut rare = Rare {
            notices: self.context.notices.take(found.len),
            replay: self.context.replay.take(),
            awaits_data: !self.context.blocks.is_empty(),
            ..Rare::default()
        };
        if let Some(unusual) = &mut self.unusual {
            (rare.asides, rare.sent) =
                (std::mem::take(&mut unusual.asides), std::mem::take(&mut unusual.sent));
            (unusual.lexed, unusual.head) = (None, None);
            if unusual.trailing.is_empty() && unusual.closer_replay.is_none() {
                self.unusual = None;
            }
        }
        (rare != Rare::default()).then(|| Arc::new(rare))
    }

    #[cold]
    fn is_over_limit(&self, found: Option<Found>) -> bool {
        let limit = self.options.max_statement;
        let in_statement = match self.phase {
            Phase::Statement | Phase::Raw => true,
            Phase::Ending => self.at > 0,
            Phase::Between => false,
            Phase::Data | Phase::Abandoned => return false,
        };
        let is_data = found.is_some_and(|found| found.is(PieceKind::Data));
        in_statement && self.at > limit
            || !is_data && self.at.max(self.waited) - limit > 2 * MAX_FILLER
    }

    /// The length of the terminator, if it stands at `self.at`, where the text has `byte`.
    #[inline(always)]
    fn terminator_here(&self, text: Text<'_>, byte: u8) -> Scan<Option<usize>> {
        let terminator = self.context.terminator();
        let is_here =
            byte == terminator[0] && (terminator.len() == 1 || text.has(self.at, terminator)?);
        Ok(is_here.then_some(terminator.len()))
    }

    /// What the client makes of the byte at `self.at`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn ask(&mut self, text: Text<'_>) -> Scan<Step> {
        if self.waited > self.at + SHORT_WAIT
            && !text.is_whole
            && !text.bytes[self.waited..].contains(&b'\n')
        {
            self.waited = text.bytes.len();
            return Err(PAUSE);
        }
        let is_begun = self.phase == Phase::Statement;
        let stop = Stop {
            text: text.bytes,
            at: self.at,
            anchor: if is_begun { self.open.anchor } else { self.at },
            is_whole: text.is_whole,
            is_begun,
            in_version_comment: is_begun && self.open.version_comment.is_some(),
            line: self.line_so_far,
        };
        let notices = self.context.notices.len();
        let answer = self.session.client().at_stop(&stop, &mut self.context);
        self.context.notices.move_from(notices, |span| span.start + stop.at..span.end + stop.at);
        self.waited = 0;
        match answer {
            Ok(Step(Move::Pass, _)) => Ok(Step::pass()),
            Ok(Step(what, len)) => {
                self.keep_utf8();
                Ok(Step(what, len.clamp(1, stop.rest().len())))
            }
            Err(_) if text.is_whole => Ok(Step::pass()),
            Err(wait) => {
                self.waited = text.bytes.len();
                Err(wait)
            }
        }
    }

    /// Undoes a change of character set in text that was converted.
    #[inline]
    fn keep_utf8(&mut self) {
        if self.options.is_utf8
            && let Some(statement) = self.session.client().use_utf8()
        {
            // A command that changed it is left out.
            self.context.replay = (self.phase == Phase::Ending).then(|| statement.into());
        }
    }
}
