//! Finds and numbers the parameters of a prepared statement, such as `?`, `$2` and `:name`.

use std::collections::HashMap;
use std::ops::Range;

use lexql_core::{ByteClasses, ByteFlags, State};

use crate::{Dialect, Kind, Lexer, Mark};

/// One use of a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    span: Range<usize>,
    number: u64,
}

impl Parameter {
    /// Its bytes in the query: `?`, `$2` or `:name`.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Which value the server binds to it, counted from 1.
    pub const fn number(&self) -> u64 {
        self.number
    }
}

/// Lists each use of a parameter in `query`, in order. A `?` counts as one even if the session is not
/// for prepared statements, unless the dialect has `?` operators, as PostgreSQL does.
///
/// A parameter without a number of its own gets the highest number so far plus one. A named
/// parameter that is used again keeps its number.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::parameters;
///
/// let found = parameters(&Sqlite::default(), "SELECT :a, '?', ?5, ?, :a -- ?");
/// assert_eq!(found.iter().map(|p| p.number()).collect::<Vec<_>>(), [1, 5, 6, 1]);
/// assert_eq!(found[0].span(), 7..9);
/// ```
#[doc(alias = "placeholders")]
pub fn parameters(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Parameter> {
    find_parameters(dialect, query.as_ref())
}

fn find_parameters(dialect: &dyn Dialect, query: &[u8]) -> Vec<Parameter> {
    let classes = dialect.classes();
    // Outside a prepared statement, MySQL's `?` is lexed as punctuation. It still counts, unless
    // `?` is an operator character, as in PostgreSQL's `data ? 'key'`.
    let question_is_parameter = !classes.is(b'?', ByteFlags::OPERATOR);
    let mut parameters = Vec::new();
    let mut number_by_name = HashMap::new();
    let mut highest_number: u64 = 0;
    for token in Lexer::new(dialect, query) {
        let is_parameter = token.kind() == Kind::Parameter
            || (question_is_parameter && token.mark() == Some(Mark::Question));
        if !is_parameter {
            continue;
        }
        let text = token.text(query);
        let next_number = highest_number.saturating_add(1);
        // A bare `?` takes the next number, `?5` has its own, and `:a` keeps that of its first use.
        let number = if text.len() <= 1 {
            next_number
        } else if let Some(number) = explicit_number(classes, text) {
            number
        } else {
            *number_by_name.entry(text).or_insert(next_number)
        };
        highest_number = highest_number.max(number);
        parameters.push(Parameter { span: token.span(), number });
    }
    parameters
}

/// The number in PostgreSQL's `$2` or SQLite's `?2`. One that overflows becomes `u64::MAX`.
///
/// Returns `None` for a named parameter. To SQLite, `$2` and `:2` are parameters whose name is `2`.
fn explicit_number(classes: &ByteClasses, parameter: &[u8]) -> Option<u64> {
    let [prefix, digits @ ..] = parameter else { return None };
    if classes.state(*prefix) == State::NamedParameter || !digits.first()?.is_ascii_digit() {
        return None;
    }
    let mut number: u64 = 0;
    // Only digits follow the prefix in the built-in dialects: PostgreSQL refuses `$1_0`, and SQLite
    // ends `?1_0` after the `1`. A custom dialect may allow other bytes, such as a separator. They
    // are skipped, because subtracting `b'0'` is valid only for a digit.
    for digit in digits.iter().filter(|byte| byte.is_ascii_digit()) {
        number = number.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
    }
    Some(number)
}

#[cfg(all(test, feature = "sqlite", feature = "postgresql"))]
mod tests {
    use super::*;
    use crate::{PostgreSql, Sqlite};

    fn numbers(dialect: &impl Dialect, query: &str) -> Vec<u64> {
        parameters(dialect, query).iter().map(Parameter::number).collect()
    }

    #[test]
    fn a_dollar_starts_a_number_in_postgresql_and_a_name_in_sqlite() {
        assert_eq!(numbers(&PostgreSql::default(), "SELECT $7, $3, $7"), [7, 3, 7]);
        assert_eq!(numbers(&Sqlite::default(), "SELECT $7, $3, $7"), [1, 2, 1]);
    }
}
