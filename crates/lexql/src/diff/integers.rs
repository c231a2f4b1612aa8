//! Finds the integers that change at the edge of 64 bits. `0xFFFFFFFFFFFFFFFF` is -1 in SQLite and
//! positive in PostgreSQL, and SQLite rounds `18446744073709551615`.

use super::pair::Pair;
use crate::{Mark, Token};

/// The length of `0x8000000000000000`. Any shorter integer fits into 63 bits.
pub(super) const MIN_WIDE_INTEGER_BYTES: usize = 18;

/// The prefixes of integers that are not decimal, each with its radix.
const RADIX_PREFIXES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];

/// The text of a number without its underscores and its radix prefix.
pub(super) struct Digits {
    pub(super) text: String,
    pub(super) radix: u32,
}

impl Digits {
    pub(super) fn of(number: &[u8]) -> Self {
        let plain = String::from_utf8_lossy(number).replace('_', "").to_ascii_lowercase();
        for (prefix, radix) in RADIX_PREFIXES {
            if let Some(digits) = plain.strip_prefix(prefix) {
                return Self { text: digits.to_owned(), radix };
            }
        }
        Self { text: plain, radix: 10 }
    }
}

/// Whether `number` is an integer beyond 63 bits, and only one side is limited to those.
pub(super) fn is_beyond_one_side(pair: Pair<'_>, previous: Option<Token>, number: Token) -> bool {
    if number.span().len() < MIN_WIDE_INTEGER_BYTES
        || pair.from.usage().diff().has_64_bit_integers()
            == pair.to.usage().diff().has_64_bit_integers()
    {
        return false;
    }
    let Digits { text, radix } = Digits::of(number.text(pair.text));
    // A number such as `1.5` or `1e30` is no integer.
    if !text.chars().all(|digit| digit.is_digit(radix)) {
        return false;
    }
    // The lowest integer is written as a minus sign before a number that does not fit on its own.
    let is_negated = radix == 10 && previous.and_then(Token::mark) == Some(Mark::Minus);
    let limit = if is_negated { i64::MIN } else { i64::MAX };
    !u64::from_str_radix(&text, radix).is_ok_and(|value| value <= limit.unsigned_abs())
}
