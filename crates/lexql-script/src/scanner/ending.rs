//! The end of a statement: what the server gets of it, and the pieces up to its terminator.

use std::ops::Range;

use lexql_core::Fault;
use lexql_core::internal::count_lines;

use super::progress::Unusual;
use super::{Found, Phase, Scanner, Text};
use crate::client::{Ending, Statement};
use crate::piece::span_among;
use crate::{Aside, Notice, NoticeKind, PieceKind, ScriptDialect};

impl Unusual {
    /// The text up to `end` without the asides. Each byte is copied once, however often it is asked.
    fn sent<'a>(&'a mut self, text: &'a [u8], end: usize) -> &'a [u8] {
        let Some(last) = self.asides.last() else { return &text[..end] };
        let len = last.sent_at + (end - last.span.end);
        if let Some(missing) = len.checked_sub(self.sent.len()) {
            self.sent.extend_from_slice(&text[end - missing..end]);
        }
        self.sent.truncate(len);
        &self.sent
    }
}

/// The statement up to `end`, as a client is shown it.
#[inline(always)]
fn view<'a>(
    unusual: &'a mut Option<Box<Unusual>>,
    (text, end): (&'a [u8], usize),
    segment: Option<usize>,
    ending: Ending,
) -> Statement<'a> {
    let (head, bytes) = match unusual.as_deref_mut() {
        None => (None, &text[..end]),
        Some(unusual) if unusual.head.is_some() => (unusual.head.as_deref(), &text[..end]),
        Some(unusual) => (None, unusual.sent(text, end)),
    };
    let later_segment = segment.map(|start| bytes.get(start..).unwrap_or_default());
    Statement { bytes: head.unwrap_or(bytes), later_segment, ending }
}

impl<D: ScriptDialect> Scanner<D> {
    /// Takes `span` out of the statement, and moves past it.
    pub(super) fn set_aside(
        &mut self,
        text: Text<'_>,
        kind: PieceKind,
        span: Range<usize>,
        is_escape: bool,
    ) {
        if self.enclosed.is_none_or(|enclosed| !enclosed.is_comment()) {
            self.mark_code_end(text, span.start);
        }
        let unusual = self.unusual.get_or_insert_default();
        let sent_at = unusual.sent(text.bytes, span.start).len();
        if unusual.asides.is_empty() {
            unusual.sent = text.bytes[..span.start].to_vec();
        }
        if let Some(lexed) = &mut unusual.lexed {
            lexed.jump_to(span.end);
        }
        (self.at, self.open.anchor) = (span.end, span.end);
        unusual.asides.push(Aside {
            kind,
            span,
            sent_at,
            is_escape,
            replay: self.context.replay.take(),
        });
    }

    /// Whether the statement goes on after the terminator of `len` bytes at `self.at`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn stays_open(&mut self, text: Text<'_>, len: usize) -> bool {
        let statement =
            view(&mut self.unusual, (text.bytes, self.at), self.open.segment, Ending::Terminator);
        let stays_open = self.session.client().stays_open(&statement, &mut self.context);
        if stays_open {
            let last = self.unusual.as_ref().and_then(|unusual| unusual.asides.last());
            self.open.segment =
                Some(last.map_or(self.at, |last| last.sent_at + self.at - last.span.end) + len);
        }
        stays_open
    }

    /// Ends the statement before `closer`, which stands at `self.at`, and runs it.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn end(&mut self, text: Text<'_>, ending: Ending, closer: Found) -> Found {
        if let Some(opened) = self.open.version_comment {
            self.report_version_comment(opened, closer.len > 0);
        }
        self.mark_code_end(text, self.at);
        let len = self.open.code_end;
        self.start_ending(self.at - len, closer);
        if self.unusual.is_some() || self.context.replay.is_some() {
            self.sort_asides(len);
        }
        if len == 0 {
            return self.end_without_code();
        }
        let notices = self.context.notices.len();
        let mut unusual = self.unusual.take();
        let found = self.run(&view(&mut unusual, (text.bytes, len), self.open.segment, ending));
        if let Some(unusual) = &unusual {
            self.context.notices.move_from(notices, |span| span_among(&unusual.asides, span));
        }
        self.unusual = unusual;
        Found { len, ..found }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn run(&mut self, statement: &Statement<'_>) -> Found {
        self.session.client().run(statement, &mut self.context);
        self.keep_utf8();
        let was_command = std::mem::take(&mut self.context.was_command);
        Found::new(
            if was_command { PieceKind::Command } else { PieceKind::Statement },
            statement.bytes.len(),
        )
    }

    /// Only a lexer's own trivia, or the last part of a statement that was let go, has no code.
    #[cold]
    fn end_without_code(&mut self) -> Found {
        let closer = self.closer;
        self.next_of_ending().unwrap_or(closer)
    }

    /// Throws the statement away for the command of `len` bytes at `self.at`.
    pub(super) fn cancel(&mut self, text: Text<'_>, len: usize) -> Found {
        self.start_ending(0, Found::new(PieceKind::Command, len));
        self.sort_asides(self.at);
        view(&mut self.unusual, (text.bytes, self.at), None, Ending::Script);
        Found::new(PieceKind::Skipped, self.at)
    }

    #[inline(always)]
    pub(super) fn start_ending(&mut self, gap: usize, closer: Found) {
        (self.phase, self.gap, self.closer) = (Phase::Ending, gap, closer);
        self.ended.clone_from(&self.session);
    }

    /// Puts by what belongs to the pieces after the statement of `len` bytes.
    #[cold]
    fn sort_asides(&mut self, len: usize) {
        let unusual = self.unusual.get_or_insert_default();
        unusual.closer_replay = self.context.replay.take();
        let inside = unusual.asides.partition_point(|aside| aside.span.start < len);
        let mut end = len;
        for aside in unusual.asides.drain(inside..) {
            unusual
                .trailing
                .push_back((aside.span.start - std::mem::replace(&mut end, aside.span.end), aside));
        }
        if unusual.asides.is_empty() {
            unusual.sent = Vec::new();
        }
    }

    #[cold]
    fn report_version_comment(&mut self, opened: usize, has_terminator: bool) {
        let span = opened..opened + "/*!".len();
        self.context.notify(if has_terminator {
            Notice::new(
                NoticeKind::VersionCommentCutOpen,
                span,
                "the statement ends inside this version comment",
            )
        } else {
            Notice::new(NoticeKind::Unclosed, span, Fault::UnclosedVersionComment)
        });
    }

    /// The next of the pieces that follow a statement.
    #[inline(always)]
    pub(super) fn next_of_ending(&mut self) -> Option<Found> {
        if self.unusual.is_some()
            && let Some(found) = self.next_trailing()
        {
            self.gap -= found.len;
            Some(found)
        } else if self.gap > 0 {
            Some(Found::new(PieceKind::Trivia, std::mem::take(&mut self.gap)))
        } else {
            let closer = Found { len: std::mem::take(&mut self.closer.len), ..self.closer };
            (closer.len > 0).then_some(closer)
        }
    }

    #[cold]
    fn next_trailing(&mut self) -> Option<Found> {
        let unusual = self.unusual.as_mut()?;
        if let Some((trivia @ 1.., _)) = unusual.trailing.front_mut() {
            return Some(Found::new(PieceKind::Trivia, std::mem::take(trivia)));
        } else if self.gap == 0 {
            self.context.replay = unusual.closer_replay.take();
        }
        let (_, aside) = unusual.trailing.pop_front()?;
        self.context.replay = aside.replay;
        Some(Found::new(aside.kind, aside.span.len()))
    }

    /// How much of the statement that is being read is known to hold neither its end nor an aside.
    pub(crate) fn settled_len(&self) -> usize {
        let has_asides =
            self.unusual.as_ref().is_some_and(|u| !u.asides.is_empty() || u.data_start.is_some());
        if self.phase != Phase::Statement || has_asides || !self.context.blocks.is_empty() {
            return 0;
        }
        let lexed = self.unusual.as_ref().and_then(|unusual| unusual.lexed);
        let bounds =
            [self.enclosed.map(|enclosed| enclosed.opened), lexed.map(|lexed| lexed.offset())];
        bounds.into_iter().flatten().fold(self.skipped.at, usize::min)
    }

    /// Lets go of `part`, the start of the statement that is being read, which must be shorter than
    /// [`settled_len`](Self::settled_len). The next piece is the rest of it, and the client is shown
    /// only its first bytes.
    pub(crate) fn let_go(&mut self, part: &[u8]) {
        let (len, lines) = (part.len(), count_lines(self.options.isa, part));
        let unusual = self.unusual.get_or_insert_default();
        unusual.head.get_or_insert_with(|| part[..len.min(super::MAX_FILLER)].to_vec());
        if let Some(lexed) = &mut unusual.lexed {
            lexed.jump_to(lexed.offset() - len);
        }
        (self.offset, self.line) = (self.offset + len as u64, self.line + lines as u64);
        self.skipped.lines -= lines;
        self.context.notices.take(len);
        let open = &mut self.open;
        let offsets = [
            &mut self.at,
            &mut self.skipped.at,
            &mut self.waited,
            &mut open.code_end,
            &mut open.anchor,
        ];
        for offset in offsets.into_iter().chain(&mut open.segment).chain(&mut open.version_comment)
        {
            *offset = offset.saturating_sub(len);
        }
        if let Some(enclosed) = &mut self.enclosed {
            enclosed.move_back(len);
        }
    }
}
