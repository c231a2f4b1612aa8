//! The types in which a client answers the tools that are built on pieces: the settings of its
//! session, the kind of a file, and the text to write around a statement.

use std::borrow::Cow;

/// The value of one of a session's [settings](super::Client::settings).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// A single value, such as the character set `gbk`.
    Name(&'static str),
    /// A list of values, such as the modes `ANSI_QUOTES` and `IGNORE_SPACE`.
    Names(Vec<&'static str>),
}

/// A kind of file that a client [recognises](super::Client::recognise).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A script or a dump.
    Script,
    /// A server's query log, which cannot be run as a script.
    Log,
}

/// The text that is [written around](super::Client::frame) a statement, so that the client sends
/// the statement whole.
///
/// For most statements it is only `;` and a line feed at the end. A MySQL routine needs
/// `DELIMITER $$` before it, and `$$` and `DELIMITER ;` after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub(crate) before: Cow<'static, str>,
    pub(crate) after: Cow<'static, str>,
}

impl Frame {
    /// Creates a frame. `after` must start with the terminator, and end with a line feed.
    pub fn new(before: impl Into<Cow<'static, str>>, after: impl Into<Cow<'static, str>>) -> Self {
        Self { before: before.into(), after: after.into() }
    }

    /// Returns the text that goes before the statement.
    pub fn before(&self) -> &str {
        &self.before
    }

    /// Returns the text that goes after the statement.
    pub fn after(&self) -> &str {
        &self.after
    }
}
