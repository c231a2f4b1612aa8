//! The settings that change how text is read.

use lexql_core::ParseNameError;

use crate::{BackslashQuote, PostgreSql};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    StandardStrings,
    BackslashQuote,
    Encoding,
}

impl Parameter {
    pub(crate) const ALL: [Self; 3] = [Self::StandardStrings, Self::BackslashQuote, Self::Encoding];

    pub(crate) fn name(self) -> &'static str {
        ["standard_conforming_strings", "backslash_quote", "client_encoding"][self as usize]
    }

    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|parameter| name.eq_ignore_ascii_case(parameter.name().as_bytes()))
    }

    /// Its value as `SHOW` has it.
    pub(crate) fn get(self, session: &PostgreSql) -> &'static str {
        match (self, session.backslash_quote()) {
            (Self::Encoding, _) => session.encoding().name(),
            (Self::StandardStrings, _) if session.standard_conforming_strings() => "on",
            (Self::StandardStrings, _) | (_, BackslashQuote::Off) => "off",
            (_, BackslashQuote::On) => "on",
            (_, BackslashQuote::SafeEncoding) => "safe_encoding",
        }
    }

    pub(crate) fn set(
        self,
        session: PostgreSql,
        value: &str,
    ) -> Result<PostgreSql, ParseNameError> {
        let lower = value.to_ascii_lowercase();
        let starts = |words: [&str; 2]| {
            !lower.is_empty() && words.iter().any(|word| word.starts_with(&lower))
        };
        Ok(match (self, &*lower) {
            (Self::Encoding, _) => session.with_encoding(value.parse()?),
            (Self::StandardStrings, word)
                if matches!(word, "1" | "on") || starts(["true", "yes"]) =>
            {
                session.with_standard_conforming_strings(true)
            }
            (Self::StandardStrings, word)
                if matches!(word, "0" | "of" | "off") || starts(["false", "no"]) =>
            {
                session.with_standard_conforming_strings(false)
            }
            (Self::StandardStrings, _) => {
                return Err(ParseNameError::new("value", value, ["on", "off"]));
            }
            (_, "1" | "on" | "true" | "yes") => session.with_backslash_quote(BackslashQuote::On),
            (_, "0" | "off" | "false" | "no") => session.with_backslash_quote(BackslashQuote::Off),
            (_, "safe_encoding") => session.with_backslash_quote(BackslashQuote::SafeEncoding),
            _ => return Err(ParseNameError::new("value", value, ["safe_encoding", "on", "off"])),
        })
    }
}
