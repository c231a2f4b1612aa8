//! What is wrong or doubtful in a piece of a script.

use std::fmt;
use std::ops::Range;

/// What a [`Notice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// An error: a quote or comment is never closed. Its token has the fault too.
    Unclosed,
    /// SQLite lets the end of the file close a comment. Its token has the warning too.
    OpenEndedComment,
    /// An error: `DELIMITER` has no usable terminator. The old one stays.
    BadDelimiter,
    /// A `;` ends a statement in the body of a MySQL routine.
    /// [`with_routines`](super::ScriptOptions::with_routines) keeps such a body whole.
    RoutineCutOpen,
    /// The statement ends in the body of a routine or trigger for want of an `END`.
    MissingEnd,
    /// The terminator ends a statement inside a version comment.
    VersionCommentCutOpen,
    /// A `SET` was not followed.
    Session,
}

/// A problem in a [`Piece`](super::Piece). Reading goes on after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    kind: NoticeKind,
    span: Range<usize>,
    message: String,
}

impl Notice {
    /// What it is about.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// Whether it is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        matches!(self.kind, NoticeKind::Unclosed | NoticeKind::BadDelimiter)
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
pub(super) struct Notices(Vec<Notice>);

impl Notices {
    /// Past this many, a piece gets only its first error.
    const MAX: usize = 100;

    /// Those of the piece of `len` bytes that ends here. The rest are about the comments after it.
    #[inline(always)]
    pub(super) fn take(&mut self, len: usize) -> Vec<Notice> {
        if self.0.is_empty() { Vec::new() } else { self.take_some(len) }
    }

    #[cold]
    fn take_some(&mut self, len: usize) -> Vec<Notice> {
        let taken =
            self.0.extract_if(.., |notice| notice.span.start < len || notice.span.end <= len);
        let mut taken: Vec<Notice> = taken.collect();
        taken.iter_mut().for_each(|notice| notice.span.end = notice.span.end.min(len));
        for notice in &mut self.0 {
            notice.span = notice.span.start - len..notice.span.end - len;
        }
        taken
    }

    #[cold]
    pub(super) fn add(&mut self, kind: NoticeKind, span: Range<usize>, message: impl ToString) {
        let notice = Notice { kind, span, message: message.to_string() };
        if self.0.len() < Self::MAX || notice.is_error() && !self.0.iter().any(Notice::is_error) {
            self.0.push(notice);
        }
    }
}
