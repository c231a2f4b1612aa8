//! Client commands and data in the middle of a statement, which the server never gets.
//!
//! For `SELECT \p 1 \w;` the `mysql` client sends `SELECT  1`. The `\p` stays in the statement's
//! piece, as an [`Aside`]. The `\w` follows the last token, so it is *trailing*, and becomes a
//! piece of its own.

use std::mem;
use std::ops::Range;

use super::input::Text;
use super::progress::{Embedded, Trailing};
use super::state::{FoundPiece, Scanner};
use crate::{Aside, PieceKind, ScriptDialect};

impl<D: ScriptDialect> Scanner<D> {
    /// Records that `span` of the statement is not sent, and moves past it.
    pub(super) fn embed(&mut self, text: Text<'_>, what: Embedded, span: Range<usize>) {
        // Data can interrupt a comment, whose text must not be taken for code.
        let is_in_comment = self.enclosure.is_some_and(|enclosure| enclosure.is_comment());
        if !is_in_comment {
            self.update_code_end(text, span.start);
        }
        let extras = self.extras.get_or_insert_default();
        let before = &text.bytes[..span.start];
        let sent_offset = extras.sent_text(before).len();
        if extras.embedded.is_empty() {
            // Until now the text was sent as it is, and needed no copy.
            extras.sent = before.to_vec();
        }
        // The lexer must not read the embedded text, which is no SQL.
        if let Some(lexer) = &mut extras.lexer {
            lexer.jump_to(span.end);
        }
        self.position = span.end;
        self.statement.anchor = span.end;
        // `embed_with_unsent_text` goes back to this state, as at `psql`'s `\endif`.
        extras.after_embedded = self.statement;
        extras.depth_after_embedded = self.skipped.depth;
        extras.embedded.push(Aside {
            kind: if what == Embedded::Data { PieceKind::Data } else { PieceKind::Command },
            span,
            sent_offset,
            is_escape: what == Embedded::Escape,
            replay: self.context.replay.take(),
        });
    }

    /// Embeds the command at `span` together with all the text since the last thing that was
    /// embedded, and forgets the code and the parentheses in that text.
    pub(super) fn embed_with_unsent_text(&mut self, text: Text<'_>, mut span: Range<usize>) {
        if let Some(extras) = &self.extras
            && let Some(last) = extras.embedded.last()
        {
            span.start = last.span.end;
            self.statement = extras.after_embedded;
            self.skipped.depth = extras.depth_after_embedded;
        }
        self.embed(text, Embedded::Command, span);
    }

    /// Once a statement has ended, sets apart what belongs to the pieces after it: the trailing
    /// commands, and the replay line of its closer.
    #[cold]
    pub(super) fn split_off_trailing(&mut self, statement_len: usize) {
        let extras = self.extras.get_or_insert_default();
        extras.closer_replay = self.context.replay.take();
        let first_trailing =
            extras.embedded.partition_point(|embedded| embedded.span.start < statement_len);
        let mut previous_end = statement_len;
        for embedded in extras.embedded.drain(first_trailing..) {
            let trivia_len = embedded.span.start - previous_end;
            previous_end = embedded.span.end;
            extras.trailing.push_back(Trailing { trivia_len, embedded });
        }
        if extras.embedded.is_empty() {
            extras.sent = Vec::new();
        }
    }

    /// Returns the next trailing command, or first the trivia before it. It also puts back the
    /// replay line of the piece that comes next, be that such a command or the closer.
    #[cold]
    pub(super) fn next_trailing(&mut self) -> Option<FoundPiece> {
        let extras = self.extras.as_mut()?;
        if let Some(next) = extras.trailing.front_mut()
            && next.trivia_len > 0
        {
            return Some(FoundPiece::new(PieceKind::Trivia, mem::take(&mut next.trivia_len)));
        }
        // The gap includes the trailing commands, so none is left once it is used up.
        let is_closer_next = self.gap_len == 0;
        if is_closer_next {
            self.context.replay = extras.closer_replay.take();
        }
        let Trailing { embedded, .. } = extras.trailing.pop_front()?;
        self.context.replay = embedded.replay;
        Some(FoundPiece::new(embedded.kind, embedded.span.len()))
    }
}
