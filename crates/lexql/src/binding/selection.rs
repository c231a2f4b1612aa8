//! Chooses what `split` and `read` return of a script, and reports what they leave out.
//!
//! By default they return only statements. So that nothing else is lost silently, each statement
//! also gets the notices for the text between it and the next statement:
//!
//! ```text
//! COPY t FROM stdin;    has a `data-left-out` notice for the next two lines
//! 1
//! \.
//! SELECT 1;             has a `command-left-out` notice for the next line
//! \i more.sql
//! ```
//!
//! The first statement also gets the notices for the text before it.

use std::mem;
use std::ops::Range;

use crate::script::{Piece, PieceKind, ScriptDialect};

/// The most notices that one statement gets for other text. One more stands for all the rest.
const MAX_NOTICES: usize = 100;

/// A reader does not keep a longer statement in memory while it reads the next one.
const MAX_HELD_BYTES: usize = 8 << 20;

/// The code and the message of a notice about text that is not returned.
struct Omission {
    code: &'static str,
    message: &'static str,
}

const DATA: Omission = Omission {
    code: "data-left-out",
    message: "these rows of data are left out; set the option `everything` to get them",
};
const COMMAND: Omission = Omission {
    code: "command-left-out",
    message: "this client command is left out, and what it would run or change is missing; \
              set the option `everything` to get it",
};
const OVERFLOW: Omission = Omission {
    code: "notices-left-out",
    message: "further notices for this text are left out; set the option `everything` to get them",
};

/// A notice whose position counts from the start of the script.
#[derive(Debug, PartialEq, Eq)]
pub struct ScriptNotice {
    /// Its stable code.
    pub code: &'static str,
    /// What is wrong, in words.
    pub message: String,
    /// Its byte offsets.
    pub span: Range<u64>,
    is_error: bool,
}

impl ScriptNotice {
    fn about(omission: &Omission, span: Range<u64>) -> Self {
        Self { code: omission.code, message: omission.message.to_owned(), span, is_error: false }
    }

    /// Its severity, as `lexql check` prints it.
    pub fn severity(&self) -> &'static str {
        if self.is_error { "error" } else { "warning" }
    }
}

/// A piece to return, in the binding's own form, with all its notices.
#[derive(Debug)]
pub struct Selected<T> {
    /// What the binding made of the piece.
    pub item: T,
    /// Its own notices, and those for the text around it that is left out.
    pub notices: Vec<ScriptNotice>,
}

/// Takes the pieces of a script in order, and holds each statement until its notices are complete.
#[derive(Debug)]
pub struct Selection<T> {
    /// Whether every piece is returned, so that nothing is left out.
    everything: bool,
    held: Option<T>,
    held_len: usize,
    /// The notices for the held statement, or for the next one if none is held.
    notices: Vec<ScriptNotice>,
    /// How many of those are about text that is not returned.
    other_notices: usize,
    /// Whether the client still expects rows of data.
    awaits_data: bool,
}

impl<T> Selection<T> {
    /// Selects the statements, or with `everything` all pieces.
    pub fn new(everything: bool) -> Self {
        Self {
            everything,
            held: None,
            held_len: 0,
            notices: Vec::new(),
            other_notices: 0,
            awaits_data: false,
        }
    }

    /// Takes the next piece. If that is one to return, this holds what `convert` makes of it, and
    /// returns the one that was held before.
    #[inline]
    pub fn push<D: ScriptDialect>(
        &mut self,
        piece: &Piece<'_, D>,
        convert: impl FnOnce() -> T,
    ) -> Option<Selected<T>> {
        self.awaits_data = piece.awaits_data();
        let is_selected = self.everything || piece.is_statement();
        let mut previous = None;
        if is_selected {
            previous = self.release();
            self.held = Some(convert());
            self.held_len = piece.bytes().len();
        }
        if !piece.notices().is_empty() {
            self.copy_notices(piece, is_selected);
        }
        if !self.everything {
            self.note_omissions(piece);
        }
        previous
    }

    /// Returns the piece that is held. Call it at the end of the script, and before an error.
    #[inline]
    pub fn release(&mut self) -> Option<Selected<T>> {
        let item = self.held.take()?;
        self.other_notices = 0;
        Some(Selected { item, notices: mem::take(&mut self.notices) })
    }

    /// Returns the piece that is held, if a reader should not read on to the next statement first.
    /// That could take any time if the source `is_live`, as a pipe is, and too much memory after a
    /// long statement. The notices for the text after it then go to the next statement.
    #[inline]
    pub fn release_early(&mut self, is_live: bool) -> Option<Selected<T>> {
        let is_urgent = is_live || self.held_len > MAX_HELD_BYTES;
        if self.everything || (is_urgent && !self.awaits_data) { self.release() } else { None }
    }

    /// After the last [`release`](Self::release), returns the notices that no statement has got, as
    /// in a script that is only `\i a.sql`. The binding must warn of them.
    pub fn take_unclaimed(&mut self) -> Vec<ScriptNotice> {
        mem::take(&mut self.notices)
    }

    /// Keeps the errors and warnings that the client has for `piece`.
    #[cold]
    fn copy_notices<D: ScriptDialect>(&mut self, piece: &Piece<'_, D>, is_selected: bool) {
        for notice in piece.notices() {
            let notice = ScriptNotice {
                code: notice.kind().code(),
                message: notice.to_string(),
                span: span_in_script(piece, notice.span()),
                is_error: notice.is_error(),
            };
            // A piece that is returned keeps all its own notices. Only the others are limited.
            if is_selected {
                self.notices.push(notice);
            } else {
                self.add(notice);
            }
        }
    }

    /// Adds a notice for each part of `piece` that does work, and that no statement sends.
    #[inline]
    fn note_omissions<D: ScriptDialect>(&mut self, piece: &Piece<'_, D>) {
        for embedded in piece.asides() {
            self.note_part(piece, embedded.kind(), embedded.span());
        }
        match piece.kind() {
            // In `COPY t FROM stdin; SELECT 1;` the next statement comes before the rows. So the
            // notice is added now, and gets its span if the rows come next.
            PieceKind::Statement if self.awaits_data => {
                self.note_data(piece.span().end..piece.span().end);
            }
            // A statement is returned, and the server never runs the other two.
            PieceKind::Statement | PieceKind::Trivia | PieceKind::Skipped => {}
            PieceKind::Terminator if piece.bytes() == b";" => {}
            kind => self.note_part(piece, kind, 0..piece.bytes().len()),
        }
    }

    /// Adds a notice for the data, command or terminator at `span` of `piece`, if it matters.
    fn note_part<D: ScriptDialect>(
        &mut self,
        piece: &Piece<'_, D>,
        kind: PieceKind,
        span: Range<usize>,
    ) {
        if kind == PieceKind::Data {
            self.note_data(span_in_script(piece, span));
        } else if !piece.session().clone().client().can_omit(&piece.bytes()[span.clone()]) {
            self.add(ScriptNotice::about(&COMMAND, span_in_script(piece, span)));
        }
    }

    /// Adds a notice for rows of data. A long block comes in many pieces, which share one notice.
    fn note_data(&mut self, span: Range<u64>) {
        match self.notices.iter_mut().rfind(|notice| notice.code == DATA.code) {
            // An empty span marks rows that a statement has announced, and that have come only now.
            Some(notice) if notice.span.is_empty() => notice.span = span,
            Some(notice) if notice.span.end == span.start => notice.span.end = span.end,
            _ => self.add(ScriptNotice::about(&DATA, span)),
        }
    }

    /// Adds a notice for text that is not returned. Past the limit it widens the last one instead,
    /// which becomes an error if it stands for any.
    fn add(&mut self, notice: ScriptNotice) {
        if self.other_notices < MAX_NOTICES {
            self.other_notices += 1;
            self.notices.push(notice);
            return;
        }
        match self.notices.iter_mut().rfind(|notice| notice.code == OVERFLOW.code) {
            Some(overflow) => {
                overflow.span.end = overflow.span.end.max(notice.span.end);
                overflow.is_error |= notice.is_error;
            }
            None => {
                let overflow = ScriptNotice::about(&OVERFLOW, notice.span);
                self.notices.push(ScriptNotice { is_error: notice.is_error, ..overflow });
            }
        }
    }
}

fn span_in_script<D: ScriptDialect>(piece: &Piece<'_, D>, span: Range<usize>) -> Range<u64> {
    let piece_start = piece.span().start;
    piece_start + span.start as u64..piece_start + span.end as u64
}
