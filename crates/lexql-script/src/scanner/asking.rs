//! The scanner's calls to the dialect's [`Client`](crate::client::Client).

use std::mem;

use super::input::{PAUSE, Scan, Text};
use super::limits::SHORT_WAIT_BYTES;
use super::progress::statement_as_sent;
use super::state::{FoundPiece, Phase, Scanner};
use crate::client::{Action, Ending, Statement, Step, Stop};
use crate::{PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Asks the client what starts at `position`. Unless the answer is to pass, its length is at
    /// least 1 and lies within the text.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn ask_client(&mut self, text: Text<'_>) -> Scan<Step> {
        // Asking again at each chunk of a long line would take quadratic time.
        if self.client_would_wait_again(text) {
            self.paused_len = text.bytes.len();
            return Err(PAUSE);
        }
        let stop = self.stop_here(text);
        let first_new_notice = self.context.notices.len();
        let answer = self.session.client().at_stop(&stop, &mut self.context);
        // The client counts spans from the stop, and a piece counts them from its start.
        self.context.notices.map_spans_from(first_new_notice, |span| {
            span.start + stop.position..span.end + stop.position
        });
        self.paused_len = 0;
        match answer {
            Ok(Step { action: Action::Pass, .. }) => Ok(Step::pass()),
            Ok(Step { action, len }) => {
                // The command may have changed the character set, as MySQL's `charset gbk` does.
                self.keep_utf8();
                Ok(Step { action, len: len.clamp(1, stop.rest().len()) })
            }
            // No more text will come, so waiting is of no use.
            Err(_) if text.is_whole => Ok(Step::pass()),
            Err(wait) => {
                self.paused_len = text.bytes.len();
                Err(wait)
            }
        }
    }

    /// Whether the client has been waiting for the end of a long line, which has still not come.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn client_would_wait_again(&self, text: Text<'_>) -> bool {
        self.paused_len > self.position + SHORT_WAIT_BYTES
            && !text.is_whole
            && !text.bytes[self.paused_len..].contains(&b'\n')
    }

    /// Describes `position` for the client.
    #[inline(always)]
    fn stop_here<'a>(&self, text: Text<'a>) -> Stop<'a> {
        let is_begun = self.phase == Phase::Statement;
        Stop {
            text: text.bytes,
            position: self.position,
            anchor: if is_begun { self.statement.anchor } else { self.position },
            is_whole: text.is_whole,
            is_begun,
            in_version_comment: is_begun && self.statement.version_comment_start.is_some(),
            line_before_text: self.line_so_far,
        }
    }

    /// Asks whether the statement goes on after the terminator at `position`, as it does in
    /// `CREATE TRIGGER g BEGIN SELECT 1;`. If so, a new segment starts after that terminator.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn stays_open(&mut self, text: Text<'_>, terminator_len: usize) -> bool {
        let statement = statement_as_sent(
            &text.bytes[..self.position],
            self.extras.as_deref_mut(),
            self.statement.segment_start,
            Ending::Terminator,
        );
        let stays_open = self.session.client().stays_open(&statement, &mut self.context);
        if stays_open {
            // The segment's start counts in the text that is sent, which lacks embedded commands.
            let sent_len = match &self.extras {
                Some(extras) => extras.sent_len(self.position),
                None => self.position,
            };
            self.statement.segment_start = Some(sent_len + terminator_len);
        }
        stays_open
    }

    /// Lets the client apply a finished statement to the session, and returns its piece. That is a
    /// command if the client recognises one only now, as in MySQL's `status;`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn run_statement(&mut self, statement: &Statement<'_>) -> FoundPiece {
        self.session.client().run(statement, &mut self.context);
        self.keep_utf8();
        let was_command = mem::take(&mut self.context.was_command);
        let kind = if was_command { PieceKind::Command } else { PieceKind::Statement };
        FoundPiece::new(kind, statement.bytes.len())
    }

    /// Reads the rest of the script as UTF-8, whatever character set it names.
    pub(crate) fn force_utf8(&mut self) {
        if !self.options.is_utf8 {
            self.options.is_utf8 = true;
            self.session.client().use_utf8();
        }
    }

    /// Undoes a change of character set, such as `SET NAMES latin1`, in text that is known to be
    /// UTF-8. A script that is written from the pieces must undo it too.
    #[inline]
    fn keep_utf8(&mut self) {
        if self.options.is_utf8
            && let Some(undo) = self.session.client().use_utf8()
        {
            // A statement that changed it is followed by `undo`. A command is left out instead.
            let was_statement = self.phase == Phase::Ending;
            self.context.replay = if was_statement { Some(undo.into()) } else { None };
        }
    }
}
