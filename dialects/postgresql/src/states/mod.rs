//! PostgreSQL's own states. Words, blanks, comments and most marks are the machine's.

mod numbers;
mod operators;
pub(crate) mod quotes;
pub(crate) mod words;

use lexql_core::{CustomStep, Dialect, Kind, Mark, Neighbours, State};

use crate::{PostgreSql, keyword};
pub(crate) use numbers::fits_an_integer;
use quotes::Style;
use words::name_end;

#[inline]
pub(crate) fn read(session: &PostgreSql, state: Option<u8>, around: Neighbours<'_>) -> CustomStep {
    let rest = around.rest();
    match *rest {
        [b'-', b'-', ..] => CustomStep::defer(State::Comment),
        [b'+' | b'-', ..] if state.is_some() => operators::dropped_sign(rest),
        _ if state.is_some() => CustomStep::by_class_map(),
        [b'n' | b'N', b'\'', ..] => {
            let nchar = session.keywords().get(keyword::NCHAR);
            nchar.map_or(CustomStep::defer(State::Ident), |nchar| CustomStep::keyword(nchar, 1))
        }
        [b'\'', ..] | [b'a'..=b'z' | b'A'..=b'Z', b'\'', ..] | [b'u' | b'U', b'&', b'\'', ..] => {
            match Style::of(session, rest) {
                Some(style) => quotes::string(session, rest, style),
                None => CustomStep::defer(State::Ident),
            }
        }
        [b'"', ..] => quotes::name(session, rest, 0),
        [b'u' | b'U', b'&', b'"', ..] => quotes::name(session, rest, 2),
        [b'a'..=b'z' | b'A'..=b'Z', ..] => CustomStep::defer(State::Ident),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => numbers::number(session, rest),
        [b'$', b'0'..=b'9', ..] => numbers::parameter(session, rest),
        [b'$', ..] => quotes::dollar(session, rest),
        [b'.', b'.', ..] => CustomStep::mark(Mark::DotDot, 2),
        [b'.', ..] => CustomStep::mark(Mark::Dot, 1),
        [b':', b':', ..] => CustomStep::mark(Mark::DoubleColon, 2),
        [b':', b'=', ..] => CustomStep::mark(Mark::Assign, 2),
        [b':', ..] => {
            let len = around.in_script().then(|| variable_len(session, rest)).flatten();
            len.map_or(CustomStep::mark(Mark::Colon, 1), |len| {
                CustomStep::token(Kind::Variable, len)
            })
        }
        [b'/', b'*', ..] => CustomStep::defer(State::LongComment),
        _ => operators::operator(rest),
    }
}

/// One of `psql`'s `:name`, `:'name'`, `:"name"` and `:{?name}`.
fn variable_len(session: &PostgreSql, rest: &[u8]) -> Option<usize> {
    let (start, closer): (usize, &[u8]) = match rest {
        [_, b'\'' | b'"', ..] => (2, &rest[1..2]),
        [_, b'{', b'?', ..] => (3, b"}"),
        _ => (1, b""),
    };
    let end = name_end(session, rest, start);
    (end > start && rest[end..].starts_with(closer)).then_some(end + closer.len())
}
