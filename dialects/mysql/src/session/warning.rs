//! The warnings about a `SET` that the tracker did not apply.

use std::fmt;
use std::ops::Range;

/// Why a `SET` was not applied to the session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SessionWarningKind {
    /// The server refuses the whole statement, so the session is still right.
    Refused,
    /// Only a server could tell the value. The old one is kept, and may be wrong now.
    UnknownValue,
    /// The statement is past a limit. The session is kept, and may be wrong now.
    TooComplex,
}

/// A `SET` that a [`SessionTracker`](crate::SessionTracker) did not apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SessionWarning {
    pub(super) kind: SessionWarningKind,
    pub(super) span: Range<usize>,
    /// The name of the setting for `UnknownValue`, and the reason for the other kinds.
    pub(super) detail: String,
}

impl SessionWarning {
    /// Why the `SET` was not applied.
    pub fn kind(&self) -> SessionWarningKind {
        self.kind
    }

    /// The bytes of the value, or of the statement, in the query.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for SessionWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let detail = &self.detail;
        match self.kind {
            SessionWarningKind::Refused => {
                write!(f, "the server refuses this SET, so it changes nothing: {detail}")
            }
            SessionWarningKind::UnknownValue => write!(
                f,
                "this value cannot be known without a server, so the old {detail} is kept; \
                 assign a literal if later statements depend on it"
            ),
            SessionWarningKind::TooComplex => write!(f, "this SET is not tracked: {detail}"),
        }
    }
}
