//! What is wrong or doubtful in a piece of a script.

use std::fmt;
use std::ops::Range;

use lexql_core::Dialect;

/// What a [`Notice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// An error: a quote or comment is never closed. Its token has the fault too.
    Unclosed,
    /// The end of the file closes a comment, as some dialects allow. Its token has the warning too.
    OpenEndedComment,
    /// An error: a command to change the terminator has no usable one. The old one stays.
    BadDelimiter,
    /// A `;` ends a statement in the body of a routine.
    /// [`with_routines`](super::ScriptOptions::with_routines) keeps such a body whole.
    RoutineCutOpen,
    /// The statement ends in the body of a routine or trigger for want of an `END`.
    MissingEnd,
    /// The terminator ends a statement inside a version comment.
    VersionCommentCutOpen,
    /// A `SET` was not followed.
    Session,
    /// An error: the client stops at a command that it does not know.
    BadCommand,
    /// The client ignores a command, or reads it other than it looks.
    DoubtfulCommand,
    /// Code stands after the command that ends the script.
    AfterQuit,
}

impl NoticeKind {
    /// Its lasting name, as the command line prints it.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Unclosed => "unclosed",
            Self::OpenEndedComment => "open-ended-comment",
            Self::BadDelimiter => "bad-delimiter",
            Self::RoutineCutOpen => "routine-cut-open",
            Self::MissingEnd => "missing-end",
            Self::VersionCommentCutOpen => "version-comment-cut-open",
            Self::Session => "session",
            Self::BadCommand => "bad-command",
            Self::DoubtfulCommand => "doubtful-command",
            Self::AfterQuit => "after-quit",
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
    /// A notice for a [client](crate::client::Context::notify) to give.
    pub fn new(kind: NoticeKind, span: Range<usize>, message: impl ToString) -> Self {
        Self { kind, span, message: message.to_string() }
    }

    /// The notice that `statement` has a body with no `END`, at its first word.
    pub fn missing_end(session: &impl Dialect, statement: &[u8]) -> Self {
        let message = "this statement's body has no END, so it takes in all that follows";
        Self::new(NoticeKind::MissingEnd, 0..session.classes().word_end(statement, 0), message)
    }

    /// What it is about.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// Whether it is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        matches!(
            self.kind,
            NoticeKind::Unclosed | NoticeKind::BadDelimiter | NoticeKind::BadCommand
        )
    }

    /// The bytes that it is about, counted from the start of its piece as tokens are.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The notices of the piece that is being read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notices(Vec<Notice>);

impl Notices {
    /// Past this many, a piece gets only its first error.
    const MAX: usize = 100;

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Moves the spans of all but the first `kept` to where `place` says.
    #[inline]
    pub(crate) fn move_from(&mut self, kept: usize, place: impl Fn(Range<usize>) -> Range<usize>) {
        for notice in &mut self.0[kept..] {
            notice.span = place(notice.span());
        }
    }

    /// Those of the piece of `len` bytes that ends here. The rest are about the pieces after it.
    pub(crate) fn take(&mut self, len: usize) -> Vec<Notice> {
        let taken =
            self.0.extract_if(.., |notice| notice.span.start < len || notice.span.end <= len);
        let mut taken: Vec<Notice> = taken.collect();
        for Notice { span, .. } in &mut taken {
            *span = span.start.min(span.end).min(len)..span.end.min(len);
        }
        self.move_from(0, |span| span.start - len..span.end - len);
        taken
    }

    #[cold]
    pub(crate) fn add(&mut self, notice: Notice) {
        if self.0.len() < Self::MAX || notice.is_error() && !self.0.iter().any(Notice::is_error) {
            self.0.push(notice);
        }
    }
}
