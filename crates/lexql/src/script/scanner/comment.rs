//! Comments, in which no terminator counts.

use lexql_core::internal::{dashes_start_comment, find_either};

use super::{Scan, Scanner, Text};
use crate::Warning;
use crate::script::{NoticeKind, ScriptDialect};

/// The start of the first line of a MariaDB dump, which the client does not take for code.
const SANDBOX: &[u8] = br"/*!999999\-";

#[derive(Clone, Copy, Debug)]
pub(super) enum Comment {
    Line,
    Block { opened: usize },
}

impl<D: ScriptDialect> Scanner<D> {
    /// Steps into the comment that opens at `self.at`, if one does. A version comment is code.
    #[inline(always)]
    pub(super) fn open_comment(&mut self, text: Text<'_>, byte: u8) -> Scan<Option<Comment>> {
        let (at, mysql) = (self.at, self.is_mysql());
        let (comment, opener) = match byte {
            b'#' if mysql => (Comment::Line, 1),
            b'-' if text.has(at, b"--")?
                && dashes_start_comment(&self.session, text.byte(at + 2)?.unwrap_or(0)) =>
            {
                (Comment::Line, 2)
            }
            b'/' if text.has(at, b"/*")? => match text.byte(at + 2)? {
                Some(b'!') if mysql && !text.has(at, SANDBOX)? => return Ok(None),
                None | Some(0) if !mysql => return Ok(None),
                _ => (Comment::Block { opened: at }, 2),
            },
            _ => return Ok(None),
        };
        self.at += opener;
        Ok(Some(comment))
    }

    /// Moves past the end of the comment. If it is a fault for want of one, tells where it opened.
    #[inline]
    pub(super) fn close_comment(
        &mut self,
        text: Text<'_>,
        comment: Comment,
    ) -> Scan<Option<usize>> {
        let isa = self.options.isa;
        let Comment::Block { opened } = comment else {
            self.at = find_either(isa, text.bytes, self.at, b'\n', 0);
            return text.byte(self.at).map(|_| None);
        };
        let other_end = if self.is_mysql() { b'/' } else { 0 };
        loop {
            self.at = find_either(isa, text.bytes, self.at, b'/', other_end);
            if text.byte(self.at)? != Some(b'/') {
                break;
            }
            self.at += 1;
            if self.at >= opened + "/**/".len() && text.bytes[self.at - 2] == b'*' {
                return Ok(None);
            }
        }
        if !self.is_mysql() {
            self.notices.add(
                NoticeKind::OpenEndedComment,
                opened..self.at,
                Warning::UnclosedComment,
            );
        }
        Ok(self.is_mysql().then_some(opened))
    }
}
