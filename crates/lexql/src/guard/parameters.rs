//! The places that a prepared statement's values go to.

use std::collections::HashMap;
use std::ops::Range;

use lexql_core::{ByteFlags, State};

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

/// Each use of a parameter in `query`, in order. `?` is one unless the dialect has such an operator,
/// whether or not the session is for prepared statements.
///
/// One that has no number of its own gets the next after the highest so far, and a name keeps its number.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::parameters;
///
/// let found = parameters(&Sqlite::default(), "SELECT :a, '?', ?5, ?, :a -- ?");
/// assert_eq!(found.iter().map(|p| p.number()).collect::<Vec<_>>(), [1, 5, 6, 1]);
/// assert_eq!(found[0].span(), 7..9);
/// ```
pub fn parameters(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Parameter> {
    find(dialect, query.as_ref())
}

fn find(dialect: &dyn Dialect, query: &[u8]) -> Vec<Parameter> {
    let (classes, mut named, mut highest) = (dialect.classes(), HashMap::new(), 0u64);
    let has_markers = !classes.is(b'?', ByteFlags::OPERATOR);
    let tokens = Lexer::new(dialect, query);
    let found = tokens.filter(|token| {
        token.kind() == Kind::Parameter || has_markers && token.mark() == Some(Mark::Question)
    });
    let numbered = found.map(|token| {
        let (text, next) = (token.text(query), highest.saturating_add(1));
        let number = match text {
            [] | [_] => next,
            [first, digits @ ..]
                if classes.state(*first) != State::NamedParameter && digits[0].is_ascii_digit() =>
            {
                let add = |number: u64, digit: &u8| {
                    number.saturating_mul(10).saturating_add(u64::from(digit - b'0'))
                };
                digits.iter().filter(|byte| byte.is_ascii_digit()).fold(0, add)
            }
            _ => *named.entry(text).or_insert(next),
        };
        highest = highest.max(number);
        Parameter { span: token.span(), number }
    });
    numbered.collect()
}
