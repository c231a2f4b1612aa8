//! Reads numbers such as `1_000`, `.5e3` and `0xff`, and parameters such as `$1`.
//!
//! The server rejects a number that runs into an identifier, as in `1from`, and calls that
//! "trailing junk". It reads the text in both ways, as a number and as a decimal number with an
//! identifier after it. The longer reading wins, and the number wins a tie. So `0xff` is a number,
//! although it is also `0` and `xff`, and `0xfg` is a lexical error.
//!
//! Before version 15 there is no such rule: `1from` is `1` and `from`.

use lexql_core::{CustomStep, Dialect, Fault, Kind};

use super::identifiers::is_letter;
use crate::PostgreSql;

/// The length of `0x`, `0o` and `0b`.
const RADIX_PREFIX_LEN: usize = 2;

/// Reads a number, which starts with a digit, or with a point and a digit.
pub(super) fn number(session: &PostgreSql, rest: &[u8]) -> CustomStep {
    let decimal = Decimal::read(session, rest);
    let end = non_decimal_end(session, rest).unwrap_or(decimal.end);
    if decimal.junk_end > end && session.version().rejects_trailing_junk() {
        CustomStep::fault(Fault::MalformedNumber, decimal.junk_end)
    } else {
        CustomStep::token(decimal.kind, end)
    }
}

/// Returns `word` without the numbers and parameters at its start, where those are tokens of their
/// own. Before version 15, the `e` of `1e'a'` is the prefix of a string.
pub(crate) fn after_leading_numbers<'a>(session: &PostgreSql, mut word: &'a [u8]) -> &'a [u8] {
    if session.version().rejects_trailing_junk() {
        return word;
    }
    loop {
        let len = match word {
            [b'0'..=b'9', ..] => Decimal::read(session, word).end,
            [b'$', b'0'..=b'9', ..] => digits_end(session, word, 1, 10),
            _ => return word,
        };
        word = &word[len..];
    }
}

/// The decimal number that a text starts with.
struct Decimal {
    /// [`Kind::Real`] if it has a point or an exponent, and else [`Kind::Integer`].
    kind: Kind,
    end: usize,
    /// The end of the longest reading as a decimal number with an identifier after it, or 0 if
    /// there is none. That number may be shorter than this one: `1e5x` is `1` and `e5x`.
    junk_end: usize,
}

impl Decimal {
    /// Reads the integer part, the fraction and the exponent, each of which may be missing.
    #[inline]
    fn read(session: &PostgreSql, text: &[u8]) -> Self {
        let mut number = Self { kind: Kind::Integer, end: 0, junk_end: 0 };
        number.read_digits(session, text, 0);
        // In `1..5` the points are a token of their own.
        if text[number.end..].starts_with(b".") && !text[number.end..].starts_with(b"..") {
            number.kind = Kind::Real;
            number.read_digits(session, text, number.end + 1);
        }
        let exponent_start = match text[number.end..] {
            [b'e' | b'E', b'0'..=b'9', ..] => number.end + 1,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => number.end + 2,
            _ => return number,
        };
        number.kind = Kind::Real;
        number.read_digits(session, text, exponent_start);
        number
    }

    /// Extends the number by the digits from `start` on, and notes an identifier that starts among
    /// them or right after them. One can start at a `_`: `1_0$` is `1` and `_0$`.
    fn read_digits(&mut self, session: &PostgreSql, text: &[u8], start: usize) {
        self.end = digits_end(session, text, start, 10);
        let first_underscore = text[start..self.end].iter().position(|&byte| byte == b'_');
        let identifier_start = match first_underscore {
            Some(index) => start + index,
            None if text.get(self.end).is_some_and(|&byte| is_letter(byte)) => self.end,
            None => return,
        };
        self.junk_end = self.junk_end.max(session.classes().word_end(text, identifier_start));
    }
}

/// Returns the end of the hexadecimal, octal or binary integer that `text` starts with, if it does.
/// One `_` may follow the prefix, as in `0x_ff`.
#[inline]
fn non_decimal_end(session: &PostgreSql, text: &[u8]) -> Option<usize> {
    let radix = prefix_radix(text)?;
    if !session.version().has_non_decimal_integers() {
        return None;
    }
    let has_underscore = text.get(RADIX_PREFIX_LEN) == Some(&b'_');
    let start = RADIX_PREFIX_LEN + usize::from(has_underscore);
    let end = digits_end(session, text, start, radix);
    (end > start).then_some(end)
}

/// Returns the radix if `text` starts with `0x`, `0o` or `0b`.
fn prefix_radix(text: &[u8]) -> Option<u32> {
    match text {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    }
}

/// Returns the end of the digits from `start` on. Since version 16, one `_` may stand between two.
fn digits_end(session: &PostgreSql, text: &[u8], start: usize, radix: u32) -> usize {
    let is_digit =
        |offset: usize| text.get(offset).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let is_separator = |offset: usize| {
        offset > start
            && text.get(offset) == Some(&b'_')
            && is_digit(offset + 1)
            && session.version().has_digit_separators()
    };
    let mut end = start;
    while is_digit(end) || is_separator(end) {
        end += 1;
    }
    end
}

/// Whether the integer literal `text` fits the server's type `integer`, which has 32 bits.
pub(crate) fn fits_in_i32(text: &[u8]) -> bool {
    let (radix, digits) = match prefix_radix(text) {
        Some(radix) => (radix, &text[RADIX_PREFIX_LEN..]),
        None => (10, text),
    };
    let mut value = 0u64;
    for &byte in digits {
        // Any other byte is a `_`.
        let Some(digit) = char::from(byte).to_digit(radix) else { continue };
        value = value * u64::from(radix) + u64::from(digit);
        if i32::try_from(value).is_err() {
            return false;
        }
    }
    true
}

/// Reads a parameter such as `$1`. As with a number, no identifier may follow it directly.
pub(super) fn parameter(session: &PostgreSql, rest: &[u8]) -> CustomStep {
    let end = 1 + rest[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let has_junk = rest.get(end).is_some_and(|&byte| is_letter(byte));
    if has_junk && session.version().rejects_trailing_junk() {
        CustomStep::fault(Fault::MalformedVariable, session.classes().word_end(rest, end))
    } else if session.version().limits_parameter_numbers() && !fits_in_i32(&rest[1..end]) {
        CustomStep::fault(Fault::MalformedVariable, end)
    } else {
        CustomStep::token(Kind::Parameter, end)
    }
}
