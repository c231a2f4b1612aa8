//! The SQL functions that scripts use to edit a setting, as in
//! `SET sql_mode = REPLACE(@@sql_mode, 'ANSI_QUOTES', '')`.

use std::borrow::Cow;

use super::value::Value;
use crate::{Family, Habits};

#[derive(Clone, Copy, Debug)]
pub(super) enum Function {
    Concat,
    ConcatWithSeparator,
    Replace,
    /// `IFNULL` is its form for two arguments.
    Coalesce,
}

const FUNCTIONS: [(&str, Function); 5] = [
    ("CONCAT", Function::Concat),
    ("CONCAT_WS", Function::ConcatWithSeparator),
    ("REPLACE", Function::Replace),
    ("COALESCE", Function::Coalesce),
    ("IFNULL", Function::Coalesce),
];

impl Function {
    /// Looks a function up by its name in SQL, in any case.
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        for (known_name, function) in FUNCTIONS {
            if name.eq_ignore_ascii_case(known_name.as_bytes()) {
                return Some(function);
            }
        }
        None
    }

    /// Computes what the server would return for these arguments.
    pub(super) fn call(self, session: &impl Family, arguments: Vec<Value>) -> Value {
        if let Self::Coalesce = self {
            return coalesce(arguments);
        }
        if !arguments.iter().all(Value::is_known_expression) {
            return Value::Unknown;
        }
        let texts = self.argument_texts(session, &arguments);
        match (self, &texts[..]) {
            // `CONCAT_WS` skips a `NULL` after its separator. Any other `NULL` is the result.
            (Self::ConcatWithSeparator, [Some(separator), parts @ ..]) => {
                let each_after_separator =
                    parts.iter().flatten().flat_map(|part| [separator, part]);
                Value::joined(each_after_separator.skip(1))
            }
            _ if texts.contains(&None) => Value::Null,
            (Self::Concat, _) => Value::joined(texts.iter().flatten()),
            (Self::Replace, [Some(text), Some(from), Some(to)]) => replace(text, from, to),
            // `REPLACE` has the wrong number of arguments.
            _ => Value::Unknown,
        }
    }

    /// Converts known arguments to text, with `None` for `NULL`.
    ///
    /// In MariaDB's Oracle mode, `CONCAT` and `REPLACE` read `NULL` as an empty string instead.
    fn argument_texts<'v>(
        self,
        session: &impl Family,
        arguments: &'v [Value],
    ) -> Vec<Option<Cow<'v, [u8]>>> {
        let null_is_empty = session.habits().contains(Habits::NULL_IS_EMPTY)
            && !matches!(self, Self::ConcatWithSeparator);
        let text_of = |argument: &'v Value| match argument.text(session) {
            None if null_is_empty => Some(Cow::default()),
            text => text,
        };
        arguments.iter().map(text_of).collect()
    }
}

/// Returns the first argument that is not `NULL`. Those after it need not be known.
fn coalesce(arguments: Vec<Value>) -> Value {
    match arguments.into_iter().find(|argument| *argument != Value::Null) {
        Some(first) if first.is_known_expression() => first,
        Some(_) => Value::Unknown,
        None => Value::Null,
    }
}

/// Replaces each `from` in `text` with `to`. An empty `from` matches nowhere.
fn replace(text: &[u8], from: &[u8], to: &[u8]) -> Value {
    let mut parts = Vec::new();
    let mut copied_end = 0;
    if !from.is_empty() {
        for match_start in memchr::memmem::find_iter(text, from) {
            parts.extend([&text[copied_end..match_start], to]);
            copied_end = match_start + from.len();
        }
    }
    parts.push(&text[copied_end..]);
    Value::joined(parts)
}
