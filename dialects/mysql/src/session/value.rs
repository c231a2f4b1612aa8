//! The values of a `SET`, as far as they can be known without a server.

use std::borrow::Cow;

use crate::{Charset, Family, Habits};

/// Longer text counts as unknown. The list of every mode has less than 700 bytes.
const MAX_TEXT_BYTES: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Text(Vec<u8>),
    /// A bare or quoted name: text for a setting, but a column anywhere else.
    Word(Vec<u8>),
    Number(u64),
    /// The text of `@@sql_mode`.
    Mode(u64),
    /// The text of `@@character_set_client`.
    Charset(Charset),
    Default,
    Null,
    Unknown,
}

impl Value {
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

    pub(super) fn text(&self, session: &impl Family) -> Option<Cow<'_, [u8]>> {
        match self {
            Self::Text(text) | Self::Word(text) => Some(text.into()),
            Self::Number(number) => Some(number.to_string().into_bytes().into()),
            Self::Mode(bits) => {
                let on = session.known_modes().filter(|(_, bit)| bits & bit != 0);
                Some(on.map(|(name, _)| name).collect::<Vec<_>>().join(",").into_bytes().into())
            }
            Self::Charset(charset) => Some(charset.name().as_bytes().into()),
            Self::Default | Self::Null | Self::Unknown => None,
        }
    }

    /// Whether it can stand in a function call or a user variable.
    pub(super) fn is_known_expression(&self) -> bool {
        !matches!(self, Self::Word(_) | Self::Default | Self::Unknown)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Function {
    Concat,
    ConcatWithSeparator,
    Replace,
    /// `IFNULL` is its form for two arguments.
    Coalesce,
}

impl Function {
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        let all = [
            ("CONCAT", Self::Concat),
            ("CONCAT_WS", Self::ConcatWithSeparator),
            ("REPLACE", Self::Replace),
            ("COALESCE", Self::Coalesce),
            ("IFNULL", Self::Coalesce),
        ];
        all.into_iter()
            .find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()))
            .map(|found| found.1)
    }

    pub(super) fn call(self, session: &impl Family, arguments: Vec<Value>) -> Value {
        if let Self::Coalesce = self {
            let first =
                arguments.into_iter().find(|value| *value != Value::Null).unwrap_or(Value::Null);
            return if first.is_known_expression() { first } else { Value::Unknown };
        } else if !arguments.iter().all(Value::is_known_expression) {
            return Value::Unknown;
        }
        // Only NULL has no text now.
        let is_lenient = session.habits().contains(Habits::NULL_IS_EMPTY)
            && !matches!(self, Self::ConcatWithSeparator);
        let texts: Vec<_> = arguments
            .iter()
            .map(|value| value.text(session).or(is_lenient.then(Cow::default)))
            .collect();
        match (self, &texts[..]) {
            (Self::ConcatWithSeparator, [Some(separator), parts @ ..]) => {
                Value::joined(parts.iter().flatten().flat_map(|part| [separator, part]).skip(1))
            }
            _ if texts.contains(&None) => Value::Null,
            (Self::Concat, _) => Value::joined(texts.iter().flatten()),
            (Self::Replace, [Some(text), Some(from), Some(to)]) => replace(text, from, to),
            _ => Value::Unknown,
        }
    }
}

fn replace(text: &[u8], from: &[u8], to: &[u8]) -> Value {
    let (mut parts, mut copied) = (Vec::new(), 0);
    if !from.is_empty() {
        for at in memchr::memmem::find_iter(text, from) {
            parts.extend([&text[copied..at], to]);
            copied = at + from.len();
        }
    }
    Value::joined(parts.into_iter().chain([&text[copied..]]))
}
