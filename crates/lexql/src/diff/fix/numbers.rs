//! The rule for numbers. One that the `to` side would misread, such as SQLite's `1_000` or `0x41`
//! in MySQL, is written in plain decimal digits.

use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, first_token, replace_with};
use crate::Token;
use crate::diff::pair::Pair;

/// The prefixes of integers that are not decimal, each with its radix.
const RADIX_PREFIXES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];

/// Rewrites `number` in decimal, unless `to` reads it as the same kind of token where it stands.
pub(super) fn rewrite(pair: Pair<'_>, number: Token, out: &mut Vec<u8>) -> RuleResult {
    let starts_with_number = |text: &[u8], len: usize| {
        first_token(pair.to, text, len)
            .is_some_and(|read| read.kind() == number.kind() && read.end() == len)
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

/// Writes `number` without underscores and without a radix prefix. Returns `None` for a prefixed
/// integer that needs 64 bits or more: whether the highest bit is a sign depends on the server.
fn to_decimal(number: &[u8]) -> Option<String> {
    let plain = String::from_utf8_lossy(number).replace('_', "").to_ascii_lowercase();
    for (prefix, radix) in RADIX_PREFIXES {
        if let Some(digits) = plain.strip_prefix(prefix) {
            let value = u64::from_str_radix(digits, radix).ok()?;
            return i64::try_from(value).is_ok().then(|| value.to_string());
        }
    }
    Some(plain)
}

#[cfg(test)]
mod tests {
    use super::to_decimal;

    #[test]
    fn numbers_become_plain_decimals() {
        assert_eq!(to_decimal(b"1_000.5").as_deref(), Some("1000.5"));
        assert_eq!(to_decimal(b"0X41").as_deref(), Some("65"));
        assert_eq!(to_decimal(b"0o17").as_deref(), Some("15"));
        assert_eq!(to_decimal(b"0x8000000000000000"), None);
    }
}
