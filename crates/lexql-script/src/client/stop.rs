//! What a client is shown, and what it answers.

/// What stands before a place on its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineSoFar {
    Nothing,
    Blanks,
    Comments,
    Code,
}

impl LineSoFar {
    /// After `code` too, in which comments count as code.
    #[inline]
    pub(crate) fn after(self, code: &[u8]) -> Self {
        match code.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')) {
            Some(last) if code[last] != b'\n' => Self::Code,
            Some(last) if last + 1 == code.len() => Self::Nothing,
            Some(_) => Self::Blanks,
            None if self == Self::Nothing && !code.is_empty() => Self::Blanks,
            None => self,
        }
    }

    #[inline]
    pub(crate) fn is_blank(self) -> bool {
        matches!(self, Self::Nothing | Self::Blanks)
    }
}

/// The text does not reach far enough yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wait(pub(crate) ());

/// A byte of a script at which the client is [asked](super::Client::at_stop).
#[derive(Clone, Copy, Debug)]
pub struct Stop<'a> {
    /// From the start of the piece on.
    pub(crate) text: &'a [u8],
    pub(crate) at: usize,
    /// The end of the last comment, or of the last thing that the client answered for.
    pub(crate) anchor: usize,
    pub(crate) is_whole: bool,
    pub(crate) is_begun: bool,
    pub(crate) in_version_comment: bool,
    pub(crate) line: LineSoFar,
}

impl<'a> Stop<'a> {
    /// The text from the stop on, as far as it has come. It is never empty.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The code before the stop, back to the last comment or the end of the client's last answer.
    pub fn before(&self) -> &'a [u8] {
        &self.text[self.anchor..self.at]
    }

    /// The byte `ahead` of the stop. `None` past the end of the script.
    ///
    /// # Errors
    /// If it has yet to come.
    #[inline]
    pub fn byte(&self, ahead: usize) -> Result<Option<u8>, Wait> {
        match self.rest().get(ahead) {
            None if !self.is_whole => Err(Wait(())),
            byte => Ok(byte.copied()),
        }
    }

    /// Whether `wanted` stands `ahead` of the stop.
    ///
    /// # Errors
    /// If the text so far does not tell.
    #[inline]
    pub fn has(&self, ahead: usize, wanted: &[u8]) -> Result<bool, Wait> {
        for (i, &byte) in wanted.iter().enumerate() {
            if self.byte(ahead + i)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How far ahead the first byte from `ahead` on is that `is_wanted`, or else the script's end.
    ///
    /// # Errors
    /// If neither has come yet.
    #[inline]
    pub fn find(&self, mut ahead: usize, is_wanted: impl Fn(u8) -> bool) -> Result<usize, Wait> {
        while self.byte(ahead)?.is_some_and(|byte| !is_wanted(byte)) {
            ahead += 1;
        }
        Ok(ahead.min(self.rest().len()))
    }

    /// The rest of the line, without its LF or CRLF.
    ///
    /// # Errors
    /// If its end has yet to come.
    pub fn line(&self) -> Result<&'a [u8], Wait> {
        let rest = self.rest();
        let end = memchr::memchr(b'\n', rest).or(self.is_whole.then_some(rest.len()));
        let line = &rest[..end.ok_or(Wait(()))?];
        Ok(line.strip_suffix(b"\r").unwrap_or(line))
    }

    /// Whether a statement is begun. If not, one would start here.
    #[inline]
    pub fn is_begun(&self) -> bool {
        self.is_begun
    }

    /// Whether a [version comment](super::ClientRules::with_version_comments_as_code) is open.
    pub fn in_version_comment(&self) -> bool {
        self.in_version_comment
    }

    /// Whether it is the very first byte of its line.
    #[inline]
    pub fn is_at_column_one(&self) -> bool {
        self.line_so_far() == LineSoFar::Nothing
    }

    /// Whether only spaces and tabs stand before it on its line.
    #[inline]
    pub fn starts_line(&self) -> bool {
        self.line_so_far().is_blank()
    }

    /// Whether it starts its line, or no statement is begun and only comments stand before it there.
    #[inline]
    pub fn starts_line_but_for_comments(&self) -> bool {
        self.line_so_far() != LineSoFar::Code
    }

    #[inline]
    fn line_so_far(&self) -> LineSoFar {
        self.line.after(&self.text[..self.at])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Pass,
    Code,
    Escape,
    Command,
    Send,
    Cancel,
    Quit,
    Remark,
    BlockComment,
    Statement { remark_end: usize },
    Quote { closer: u8, escapes: bool, doubles: bool },
    DollarQuote,
}

/// A client's answer at a [`Stop`]. Lengths count from the stop, and are raised to 1 or cut to the
/// text if need be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(pub(crate) Move, pub(crate) usize);

impl Step {
    /// Nothing special: the scanner reads on as if it had not stopped.
    pub const fn pass() -> Self {
        Self(Move::Pass, 0)
    }

    /// So many bytes are plain code, whatever they hold.
    pub const fn code(len: usize) -> Self {
        Self(Move::Code, len)
    }

    /// This byte is not sent, and makes plain code of the next.
    pub const fn escape() -> Self {
        Self(Move::Escape, 2)
    }

    /// A command. A statement that was begun goes on after it.
    pub const fn command(len: usize) -> Self {
        Self(Move::Command, len)
    }

    /// A terminator, which ends the statement whatever is open in it.
    pub const fn send(len: usize) -> Self {
        Self(Move::Send, len)
    }

    /// A command that throws away the statement that was begun.
    pub const fn cancel(len: usize) -> Self {
        Self(Move::Cancel, len)
    }

    /// A command before which the script ends.
    pub const fn quit(len: usize) -> Self {
        Self(Move::Quit, len)
    }

    /// Where no statement is begun: a comment that only the client knows.
    pub const fn remark(len: usize) -> Self {
        Self(Move::Remark, len)
    }

    /// A `/*` that opens a plain comment, whatever follows it.
    pub const fn block_comment() -> Self {
        Self(Move::BlockComment, 2)
    }

    /// Where none is begun: a whole statement that needs no terminator, and after it a
    /// [remark](Self::remark) up to `remark_end`, if that is further.
    pub const fn statement(len: usize, remark_end: usize) -> Self {
        Self(Move::Statement { remark_end }, len)
    }

    /// This byte opens a string that `closer` ends. It may have backslash `escapes`, and may take
    /// the closer for itself where it `doubles`.
    pub const fn quote(closer: u8, escapes: bool, doubles: bool) -> Self {
        Self(Move::Quote { closer, escapes, doubles }, 1)
    }

    /// So many bytes open a string that the same bytes end.
    pub const fn dollar_quote(len: usize) -> Self {
        Self(Move::DollarQuote, len)
    }
}

/// What follows a [`Statement`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// [The terminator](super::Context::terminator).
    Terminator,
    /// What the client took for a [command to send](Step::send).
    Send,
    /// The end of the script.
    Script,
}

/// A statement as far as it has been read, as the server would get it.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) later_segment: Option<&'a [u8]>,
    pub(crate) ending: Ending,
}

impl<'a> Statement<'a> {
    /// Its text from its first token on, without the commands in it.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The text after the last terminator at which it [stayed open](super::Client::stays_open), if
    /// there was one.
    #[inline]
    pub fn later_segment(&self) -> Option<&'a [u8]> {
        self.later_segment
    }

    /// What follows it.
    #[inline]
    pub fn ending(&self) -> Ending {
        self.ending
    }
}
