//! Numbers and parameters.

use lexql_core::{CustomStep, Dialect, Fault, Kind};

use super::words::is_letter;
use crate::PostgreSql;

/// The end of the digits from `at` on. From 16 on, one `_` may stand between two.
fn digits_end(session: &PostgreSql, text: &[u8], mut at: usize, radix: u32) -> usize {
    let (start, is_digit) =
        (at, |at: usize| text.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix)));
    while is_digit(at)
        || at > start
            && text.get(at) == Some(&b'_')
            && is_digit(at + 1)
            && session.version().major() >= 16
    {
        at += 1;
    }
    at
}

fn radix_of(text: &[u8]) -> Option<u32> {
    match text {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    }
}

pub(super) fn number(session: &PostgreSql, rest: &[u8]) -> CustomStep {
    // The furthest that a decimal form, also a shorter one, reaches with a word after it.
    let mut junk_end = 0;
    let mut digits = |start: usize| {
        let end = digits_end(session, rest, start, 10);
        let first_cut =
            rest[start..end].iter().position(|&byte| byte == b'_').map(|len| start + len);
        let word = first_cut.or(rest.get(end).is_some_and(|&byte| is_letter(byte)).then_some(end));
        junk_end = junk_end.max(word.map_or(0, |word| session.classes().word_end(rest, word)));
        end
    };
    let (mut end, mut kind) = (digits(0), Kind::Integer);
    if matches!(rest[end..], [b'.', ..]) && !matches!(rest[end..], [_, b'.', ..]) {
        (end, kind) = (digits(end + 1), Kind::Real);
    }
    match rest[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => (end, kind) = (digits(end + 1), Kind::Real),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => (end, kind) = (digits(end + 2), Kind::Real),
        _ => {}
    }
    if let Some(radix) = radix_of(rest).filter(|_| session.version().major() >= 16) {
        let start = 2 + usize::from(rest.get(2) == Some(&b'_'));
        end =
            Some(digits_end(session, rest, start, radix)).filter(|&end| end > start).unwrap_or(end);
    }
    if junk_end > end {
        CustomStep::fault(Fault::MalformedNumber, junk_end)
    } else {
        CustomStep::token(kind, end)
    }
}

/// Whether the whole number `text` is at most 2^31 - 1.
pub(crate) fn fits_an_integer(text: &[u8]) -> bool {
    let (radix, digits) = radix_of(text).map_or((10, text), |radix| (radix, &text[2..]));
    let mut digits = digits.iter().filter_map(|&byte| char::from(byte).to_digit(radix));
    digits
        .try_fold(0i32, |value, digit| value.checked_mul(radix as i32)?.checked_add(digit as i32))
        .is_some()
}

pub(super) fn parameter(session: &PostgreSql, rest: &[u8]) -> CustomStep {
    let end = 1 + rest[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    if rest.get(end).is_some_and(|&byte| is_letter(byte)) {
        CustomStep::fault(Fault::MalformedVariable, session.classes().word_end(rest, end))
    } else if session.version().major() >= 18 && !fits_an_integer(&rest[1..end]) {
        CustomStep::fault(Fault::MalformedVariable, end)
    } else {
        CustomStep::token(Kind::Parameter, end)
    }
}
