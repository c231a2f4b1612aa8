//! The values of a `SET`, as far as they can be known without a server.

use std::borrow::Cow;

use super::variables::Variables;
use crate::{Charset, MySql, SqlMode};

/// Longer text counts as unknown. The list of every mode has less than 400 bytes.
const MAX_TEXT_BYTES: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Text(Vec<u8>),
    /// A bare or quoted name: text for a setting, but a column anywhere else.
    Word(Vec<u8>),
    Number(u64),
    /// The text of `@@sql_mode`.
    Mode(SqlMode),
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

    pub(super) fn text(&self) -> Option<Cow<'_, [u8]>> {
        match self {
            Self::Text(text) | Self::Word(text) => Some(text.into()),
            Self::Number(number) => Some(number.to_string().into_bytes().into()),
            Self::Mode(mode) => Some(mode.to_string().into_bytes().into()),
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
}

impl Function {
    fn call(self, arguments: &[Value]) -> Value {
        if !arguments.iter().all(Value::is_known_expression) {
            return Value::Unknown;
        }
        // Only NULL has no text now.
        let texts: Vec<_> = arguments.iter().map(Value::text).collect();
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

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Constant(Value),
    Variable(Vec<u8>),
    SqlMode,
    Charset,
    /// Takes so many values off the stack, the first argument on top.
    Call(Function, usize),
}

/// Operations on a stack, so that no depth of nesting needs recursion. With none it is unknown.
#[derive(Clone, Debug)]
pub(super) struct Expression(pub(super) Vec<Operation>);

impl Expression {
    pub(super) fn evaluate(&self, session: &MySql, variables: &Variables) -> Value {
        let mut stack = Vec::new();
        let mut top = Value::Unknown;
        for (i, operation) in self.0.iter().enumerate() {
            if i > 0 {
                stack.push(top);
            }
            top = match operation {
                Operation::Constant(value) => value.clone(),
                Operation::Variable(name) => variables.get(name),
                Operation::SqlMode => Value::Mode(session.sql_mode()),
                Operation::Charset => Value::Charset(session.charset()),
                Operation::Call(function, count) => {
                    let arguments: Vec<_> = stack.drain(stack.len() - count..).rev().collect();
                    function.call(&arguments)
                }
            };
        }
        top
    }
}
