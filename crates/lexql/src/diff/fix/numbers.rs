//! The rule for numbers. One that the `to` side would misread, such as SQLite's `1_000` or `0x41`
//! in MySQL, is written in plain decimal digits.

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, first_token, replace_with};
use crate::diff::integers::{Digits, is_beyond_one_side};
use crate::diff::pair::Pair;
use crate::{Kind, Token};

/// Rewrites `number` in decimal, unless `to` reads it as one number where it stands.
pub(super) fn rewrite(
    pair: Pair<'_>,
    previous: Option<Token>,
    number: Token,
    out: &mut Vec<u8>,
) -> RuleResult {
    if is_beyond_one_side(pair, previous, number) {
        return rewrite_wide_integer(pair, number, out);
    }
    let is_number = |token: Token| matches!(token.kind(), Kind::Integer | Kind::Real);
    let starts_with_number = |text: &[u8], len: usize| {
        first_token(pair.to, text, len).is_some_and(|read| is_number(read) && read.end() == len)
    };
    let text = number.text(pair.text);
    if starts_with_number(&pair.text[number.start()..], text.len()) {
        return Ok(Rewrite::Unchanged);
    }
    match to_decimal(text) {
        Some(decimal) if starts_with_number(decimal.as_bytes(), decimal.len()) => {
            replace_with(decimal.as_bytes(), out)
        }
        _ => Err(Obstacle::NoSpelling),
    }
}

/// Rewrites SQLite's `0xFFFFFFFFFFFFFFFF` as `(-1)`. Any other integer beyond 63 bits is exact on
/// one side and rounded on the other.
fn rewrite_wide_integer(pair: Pair<'_>, number: Token, out: &mut Vec<u8>) -> RuleResult {
    // Only one side is limited to 64 bits. If that is `to`, it cannot hold the value. If it is
    // `from`, hexadecimal digits are the two's complement, and decimal ones get rounded.
    if pair.to.usage().diff().has_64_bit_integers() {
        return Err(Obstacle::NoSpelling);
    }
    let Digits { text, radix } = Digits::of(number.text(pair.text));
    match u64::from_str_radix(&text, radix) {
        Ok(bits) if radix != 10 => {
            replace_with(format!("({})", bits.cast_signed()).as_bytes(), out)
        }
        _ => Err(Obstacle::Ambiguous),
    }
}

/// Writes `number` without underscores and without a radix prefix. Returns `None` for a prefixed
/// integer that needs more than 128 bits.
fn to_decimal(number: &[u8]) -> Option<String> {
    match Digits::of(number) {
        Digits { text, radix: 10 } => Some(text),
        Digits { text, radix } => Some(u128::from_str_radix(&text, radix).ok()?.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::to_decimal;

    #[test]
    fn numbers_become_plain_decimals() {
        assert_eq!(to_decimal(b"1_000.5").as_deref(), Some("1000.5"));
        assert_eq!(to_decimal(b"0X41").as_deref(), Some("65"));
        assert_eq!(to_decimal(b"0o17").as_deref(), Some("15"));
        assert_eq!(to_decimal(b"0x8000000000000000").as_deref(), Some("9223372036854775808"));
    }
}
