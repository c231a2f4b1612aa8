//! Reads and writes the server's parameters by name, as `SHOW` and `SET` do.
//!
//! Only the three that change how text is tokenized are known, as in `SET backslash_quote = off`.

use lexql_core::ParseNameError;

use crate::{BackslashQuote, PostgreSql};

/// A configuration parameter of the server that changes how text is tokenized.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    StandardStrings,
    BackslashQuote,
    Encoding,
}

impl Parameter {
    pub(crate) const ALL: [Self; 3] = [Self::StandardStrings, Self::BackslashQuote, Self::Encoding];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::StandardStrings => "standard_conforming_strings",
            Self::BackslashQuote => "backslash_quote",
            Self::Encoding => "client_encoding",
        }
    }

    /// Returns the parameter with this name, in any case.
    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|parameter| name.eq_ignore_ascii_case(parameter.name().as_bytes()))
    }

    /// Returns its value in `session`, as `SHOW` prints it.
    pub(crate) fn get(self, session: &PostgreSql) -> &'static str {
        match self {
            Self::StandardStrings if session.standard_conforming_strings() => "on",
            Self::StandardStrings => "off",
            Self::BackslashQuote => match session.backslash_quote() {
                BackslashQuote::On => "on",
                BackslashQuote::Off => "off",
                BackslashQuote::SafeEncoding => "safe_encoding",
            },
            Self::Encoding => session.encoding().name(),
        }
    }

    /// Returns `session` with this parameter set to `value`, unless the server rejects the value.
    pub(crate) fn set(
        self,
        session: PostgreSql,
        value: &str,
    ) -> Result<PostgreSql, ParseNameError> {
        Ok(match self {
            Self::StandardStrings => {
                let is_on = parse_bool(value)?;
                if !is_on && session.version().has_only_standard_strings() {
                    let what = "value (standard_conforming_strings is always on since version 19)";
                    return Err(ParseNameError::new(what, value, ["on"]));
                }
                session.with_standard_conforming_strings(is_on)
            }
            Self::BackslashQuote => session.with_backslash_quote(parse_backslash_quote(value)?),
            Self::Encoding => session.with_encoding(value.parse()?),
        })
    }
}

/// Parses a Boolean value. The server and `psql` accept any unambiguous prefix, such as `t` or
/// `of`.
pub(crate) fn parse_bool(value: &str) -> Result<bool, ParseNameError> {
    let word = value.to_ascii_lowercase();
    let abbreviates = |full: &str| !word.is_empty() && full.starts_with(&word);
    if matches!(&*word, "1" | "on") || abbreviates("true") || abbreviates("yes") {
        Ok(true)
    } else if matches!(&*word, "0" | "of" | "off") || abbreviates("false") || abbreviates("no") {
        Ok(false)
    } else {
        Err(ParseNameError::new("value", value, ["on", "off"]))
    }
}

/// Parses a value of `backslash_quote`. That is no Boolean, so the server accepts no prefix.
fn parse_backslash_quote(value: &str) -> Result<BackslashQuote, ParseNameError> {
    match &*value.to_ascii_lowercase() {
        "1" | "on" | "true" | "yes" => Ok(BackslashQuote::On),
        "0" | "off" | "false" | "no" => Ok(BackslashQuote::Off),
        "safe_encoding" => Ok(BackslashQuote::SafeEncoding),
        _ => Err(ParseNameError::new("value", value, ["safe_encoding", "on", "off"])),
    }
}
