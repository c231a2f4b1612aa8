//! The values of a `SET`, as far as they can be known without a server.

use std::borrow::Cow;

use crate::family::mode_names;
use crate::{Charset, Family};

/// Longer text counts as unknown. The list of every mode has less than 700 bytes.
pub(super) const MAX_TEXT_BYTES: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Text(Vec<u8>),
    /// A bare or quoted identifier. It is text when a setting is assigned, as in
    /// `SET sql_mode = ANSI`, but a column anywhere else.
    Identifier(Vec<u8>),
    Number(u64),
    /// The text of `@@sql_mode`, kept as the bits of the modes.
    Mode(u64),
    /// The text of `@@character_set_client`.
    Charset(Charset),
    /// The keyword `DEFAULT`.
    Default,
    Null,
    /// Only a server could tell the value.
    Unknown,
}

impl Value {
    /// Concatenates `parts`. The result is unknown if it would be too long to keep.
    pub(super) fn joined<P: AsRef<[u8]>>(parts: impl IntoIterator<Item = P>) -> Self {
        let mut text = Vec::new();
        for part in parts {
            if text.len() + part.as_ref().len() > MAX_TEXT_BYTES {
                return Self::Unknown;
            }
            text.extend_from_slice(part.as_ref());
        }
        Self::Text(text)
    }

    /// Converts the value to a string as the server would, if it has one.
    pub(super) fn text(&self, session: &impl Family) -> Option<Cow<'_, [u8]>> {
        match self {
            Self::Text(text) | Self::Identifier(text) => Some(Cow::Borrowed(text)),
            Self::Number(number) => Some(Cow::Owned(number.to_string().into_bytes())),
            Self::Mode(bits) => {
                let names: Vec<&str> = mode_names(session, *bits).collect();
                Some(Cow::Owned(names.join(",").into_bytes()))
            }
            Self::Charset(charset) => Some(Cow::Borrowed(charset.name().as_bytes())),
            Self::Default | Self::Null | Self::Unknown => None,
        }
    }

    /// Whether the value is still known as a function's argument or in a user variable. An
    /// identifier and `DEFAULT` have a known meaning only when they are assigned to a setting.
    pub(super) fn is_known_expression(&self) -> bool {
        !matches!(self, Self::Identifier(_) | Self::Default | Self::Unknown)
    }
}
