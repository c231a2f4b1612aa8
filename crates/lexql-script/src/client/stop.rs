//! What a client is shown where the scanner stops for it.

/// What precedes a position on its line. Many client commands count only at the start of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineSoFar {
    Nothing,
    /// Only spaces and tabs.
    Whitespace,
    /// Only whitespace and comments, outside a statement.
    Comments,
    Code,
}

impl LineSoFar {
    /// Returns what the last line holds once `text` is appended. A comment in it counts as code.
    #[inline]
    pub(crate) fn after(self, text: &[u8]) -> Self {
        // The last byte that is no space or tab decides. Without one, the same line goes on.
        match text.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')) {
            Some(last) if text[last] != b'\n' => Self::Code,
            Some(line_feed) if line_feed + 1 == text.len() => Self::Nothing,
            Some(_) => Self::Whitespace,
            None if self == Self::Nothing && !text.is_empty() => Self::Whitespace,
            None => self,
        }
    }

    /// Whether the line is empty so far, or holds only spaces and tabs.
    #[inline]
    pub(crate) fn is_whitespace(self) -> bool {
        matches!(self, Self::Nothing | Self::Whitespace)
    }
}

/// The answer needs text that has not arrived yet.
///
/// The methods of [`Stop`] return it. Pass it on with `?`, and the client is asked again at the
/// same stop when there is more text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wait(pub(crate) ());

/// A position in a script at which the scanner [asks the client](super::Client::at_stop) what
/// starts there, such as the `\` of `SELECT 1\G`.
///
/// A script may arrive in chunks, so the text can end anywhere after the stop. The methods that
/// look ahead return [`Wait`] when they cannot tell yet. Their parameter `ahead` counts bytes from
/// the stop, which is at 0.
#[derive(Clone, Copy, Debug)]
pub struct Stop<'a> {
    /// The text from the start of the current piece on.
    pub(crate) text: &'a [u8],
    /// The position of the stop in `text`.
    pub(crate) position: usize,
    /// The end of the last comment, or of the last thing that the client answered for.
    pub(crate) anchor: usize,
    /// Whether the script ends with `text`.
    pub(crate) is_whole: bool,
    pub(crate) is_begun: bool,
    pub(crate) in_version_comment: bool,
    pub(crate) line_before_text: LineSoFar,
}

impl<'a> Stop<'a> {
    /// Returns the text from the stop on, as far as it has arrived. It is never empty.
    ///
    /// Its length depends on the chunks, so an answer must not depend on where it ends.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.position..]
    }

    /// Returns the code before the stop, back to the last comment or to the end of the client's
    /// last answer. At the quote of `SELECT /* a */ E'b'`, that is ` E`.
    pub fn before(&self) -> &'a [u8] {
        &self.text[self.anchor..self.position]
    }

    /// Returns the byte at `ahead`, or `None` if the script ends before it.
    ///
    /// # Errors
    /// Returns [`Wait`] if the byte may still arrive.
    #[inline]
    pub fn byte(&self, ahead: usize) -> Result<Option<u8>, Wait> {
        match self.rest().get(ahead) {
            None if !self.is_whole => Err(Wait(())),
            byte => Ok(byte.copied()),
        }
    }

    /// Returns whether the text has exactly the bytes `wanted` at `ahead`.
    ///
    /// # Errors
    /// Returns [`Wait`] if the bytes so far match, and the others may still arrive.
    #[inline]
    pub fn has(&self, ahead: usize, wanted: &[u8]) -> Result<bool, Wait> {
        for (index, &byte) in wanted.iter().enumerate() {
            if self.byte(ahead + index)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Searches from `ahead` for a byte for which `is_wanted` is true, and returns its distance
    /// from the stop. If there is none, returns the distance to the end of the script.
    ///
    /// # Errors
    /// Returns [`Wait`] if neither such a byte nor the end has arrived.
    #[inline]
    pub fn find(&self, mut ahead: usize, is_wanted: impl Fn(u8) -> bool) -> Result<usize, Wait> {
        while self.byte(ahead)?.is_some_and(|byte| !is_wanted(byte)) {
            ahead += 1;
        }
        Ok(ahead.min(self.rest().len()))
    }

    /// Returns the text from the stop to the end of its line, without the LF or CRLF.
    ///
    /// # Errors
    /// Returns [`Wait`] if the end of the line has not arrived.
    pub fn line(&self) -> Result<&'a [u8], Wait> {
        let rest = self.rest();
        let line = match memchr::memchr(b'\n', rest) {
            Some(line_feed) => &rest[..line_feed],
            None if self.is_whole => rest,
            None => return Err(Wait(())),
        };
        Ok(line.strip_suffix(b"\r").unwrap_or(line))
    }

    /// Returns whether the stop is inside a statement. If not, a statement would start here.
    #[inline]
    pub fn is_begun(&self) -> bool {
        self.is_begun
    }

    /// Returns whether the stop is inside a version comment, such as `/*!50000 … */`. That needs
    /// [`with_version_comments_as_code`](super::ClientRules::with_version_comments_as_code).
    pub fn in_version_comment(&self) -> bool {
        self.in_version_comment
    }

    /// Returns whether the stop is the very first byte of its line, as the `.` of a command must be
    /// in the `sqlite3` shell.
    #[inline]
    pub fn is_at_column_one(&self) -> bool {
        self.line_so_far() == LineSoFar::Nothing
    }

    /// Returns whether only spaces and tabs precede the stop on its line.
    #[inline]
    pub fn starts_line(&self) -> bool {
        self.line_so_far().is_whitespace()
    }

    /// Returns whether the stop [starts its line](Self::starts_line), or else no statement has
    /// begun and only comments precede it there, as in `/* a */ status`.
    #[inline]
    pub fn starts_line_but_for_comments(&self) -> bool {
        self.line_so_far() != LineSoFar::Code
    }

    /// What precedes the stop on its line.
    #[inline]
    fn line_so_far(&self) -> LineSoFar {
        self.line_before_text.after(&self.text[..self.position])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_line_counts() {
        assert_eq!(LineSoFar::Code.after(b"SELECT 1;\n"), LineSoFar::Nothing);
        assert_eq!(LineSoFar::Code.after(b"SELECT 1;\n\t"), LineSoFar::Whitespace);
        assert_eq!(LineSoFar::Nothing.after(b"\nSELECT "), LineSoFar::Code);
        assert_eq!(LineSoFar::Comments.after(b"  "), LineSoFar::Comments);
    }
}
