//! A statement as the scanner shows it to a client.

/// What ends a [`Statement`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The current [terminator](super::Context::terminator), as in `SELECT 1;`.
    Terminator,
    /// A [command that sends it](super::Step::send), as in `SELECT 1\G`.
    Send,
    /// The end of the script, or a [command that quits](super::Step::quit).
    Script,
}

/// A statement as far as it has been read, in the form that the server would get.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) later_segment: Option<&'a [u8]>,
    pub(crate) ending: Ending,
}

impl<'a> Statement<'a> {
    /// Returns its text from the first token on, without the client commands embedded in it.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Returns the text after the last terminator at which the statement
    /// [stayed open](super::Client::stays_open), or `None` if there was none. A client that reads
    /// only this reads each byte once.
    ///
    /// In `CREATE TRIGGER g BEGIN SELECT 1; END;` it is `None` at the first `;`, and ` END` at the
    /// second.
    #[inline]
    pub fn later_segment(&self) -> Option<&'a [u8]> {
        self.later_segment
    }

    /// Returns what ends it.
    #[inline]
    pub fn ending(&self) -> Ending {
        self.ending
    }
}
