//! The errors and warnings that the scanner and the client attach to a piece, such as for the quote
//! that is never closed in `SELECT 'a`.

use std::fmt;
use std::ops::Range;

use lexql_core::Dialect;

/// What a [`Notice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// An error: a quote or comment is never closed. Its token has the lexical error too.
    Unclosed,
    /// The end of the file closes a comment, as some dialects allow. Its token has the warning too,
    /// under the same code.
    OpenEndedComment,
    /// An error: a `DELIMITER` command names no usable terminator. The old one stays.
    BadDelimiter,
    /// A `;` ends a statement in the body of a routine.
    /// [`with_routines`](super::ScriptOptions::with_routines) keeps such a body whole.
    RoutineCutOpen,
    /// The body of a routine or trigger has no `END`, so the statement ends inside it.
    MissingEnd,
    /// A terminator ends the statement inside a version comment, as in `/*! SELECT 1; */`.
    VersionCommentCutOpen,
    /// A statement such as `SET` did not change the session, because the server would refuse it or
    /// its effect is unknown.
    Session,
    /// An error: the client stops at a command that it does not know.
    BadCommand,
    /// The client ignores a command, or does not read some text the way it looks.
    DoubtfulCommand,
    /// Code follows the command that ends the script.
    AfterQuit,
    /// A block of data lacks the line that ends it, such as the `\.` after `COPY t FROM stdin`.
    CutShort,
}

impl NoticeKind {
    /// Returns its stable code, as the command line prints it.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Unclosed => "unclosed",
            Self::OpenEndedComment => "unclosed-comment",
            Self::BadDelimiter => "bad-delimiter",
            Self::RoutineCutOpen => "routine-cut-open",
            Self::MissingEnd => "missing-end",
            Self::VersionCommentCutOpen => "version-comment-cut-open",
            Self::Session => "session",
            Self::BadCommand => "bad-command",
            Self::DoubtfulCommand => "doubtful-command",
            Self::AfterQuit => "after-quit",
            Self::CutShort => "cut-short",
        }
    }
}

/// A problem in a [`Piece`](super::Piece). Reading goes on after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    kind: NoticeKind,
    span: Range<usize>,
    message: String,
}

impl Notice {
    /// Creates a notice, for a client to [report](crate::client::Context::notify).
    pub fn new(kind: NoticeKind, span: Range<usize>, message: impl ToString) -> Self {
        Self { kind, span, message: message.to_string() }
    }

    /// Creates the notice that the body of `statement` has no `END`. It points at the first word.
    pub fn missing_end(session: &impl Dialect, statement: &[u8]) -> Self {
        let message = "the body of this statement has no END, so all that follows becomes part of it; \
                       add the missing END";
        let first_word = 0..session.classes().word_end(statement, 0);
        Self::new(NoticeKind::MissingEnd, first_word, message)
    }

    /// Returns what it is about.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// Returns whether it is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        matches!(
            self.kind,
            NoticeKind::Unclosed | NoticeKind::BadDelimiter | NoticeKind::BadCommand
        )
    }

    /// Returns the bytes that it is about. Like a token's span, it counts from the start of the
    /// piece.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The notices that no piece has taken yet. Their spans count from the start of the current piece.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notices(Vec<Notice>);

impl Notices {
    /// The most notices that are kept, which bounds the memory for them.
    const MAX: usize = 100;

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds `notice` if there is room. There is always room for the first error, so that a piece
    /// with many warnings does not pass for a valid one.
    #[cold]
    pub(crate) fn add(&mut self, notice: Notice) {
        if self.0.len() < Self::MAX || (notice.is_error() && !self.0.iter().any(Notice::is_error)) {
            self.0.push(notice);
        }
    }

    /// Replaces the span of each notice from the index `first` on.
    #[inline]
    pub(crate) fn map_spans_from(
        &mut self,
        first: usize,
        new_span: impl Fn(Range<usize>) -> Range<usize>,
    ) {
        for notice in &mut self.0[first..] {
            notice.span = new_span(notice.span());
        }
    }

    /// Takes the notices of the current piece, and truncates their spans to it. The spans of the
    /// others then count from the start of the next piece.
    pub(crate) fn take(&mut self, piece_len: usize) -> Vec<Notice> {
        // An empty span at the very end of the piece belongs to it too.
        let is_in_piece =
            |notice: &mut Notice| notice.span.start < piece_len || notice.span.end <= piece_len;
        let mut taken: Vec<Notice> = self.0.extract_if(.., is_in_piece).collect();
        for Notice { span, .. } in &mut taken {
            span.end = span.end.min(piece_len);
            span.start = span.start.min(span.end);
        }
        self.map_spans_from(0, |span| span.start - piece_len..span.end - piece_len);
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans(notices: &[Notice]) -> Vec<Range<usize>> {
        notices.iter().map(Notice::span).collect()
    }

    #[test]
    fn a_piece_takes_the_notices_that_start_in_it() {
        let mut notices = Notices::default();
        for span in [0..2, 8..12, 10..11, 14..16] {
            notices.add(Notice::new(NoticeKind::Session, span, ""));
        }
        assert_eq!(spans(&notices.take(10)), [0..2, 8..10]);
        assert_eq!(spans(&notices.0), [0..1, 4..6]);
    }
}
