//! Blob literals that are written in hexadecimal or binary digits.

/// Stands in [`HEX_VALUES`] for a byte that is no hexadecimal digit.
const NO_DIGIT: u8 = 0xff;
const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

/// The value of each byte as a hexadecimal digit. Dumps hold megabytes of them.
static HEX_VALUES: [u8; 256] = {
    let mut values = [NO_DIGIT; 256];
    let mut value = 0;
    while value < HEX_DIGITS.len() {
        values[HEX_DIGITS[value] as usize] = value as u8;
        values[HEX_DIGITS[value].to_ascii_uppercase() as usize] = value as u8;
        value += 1;
    }
    values
};

/// The bytes of `x'41'`, `0x41`, `b'1'` or `0b1`. `None` for any other text.
pub fn digit_blob_bytes(text: &[u8]) -> Option<Vec<u8>> {
    match text {
        [b'x' | b'X', b'\'', digits @ .., b'\''] | [b'0', b'x' | b'X', digits @ ..] => {
            hex_bytes(digits)
        }
        [b'b' | b'B', b'\'', digits @ .., b'\''] | [b'0', b'b' | b'B', digits @ ..] => {
            bit_bytes(digits)
        }
        _ => None,
    }
}

/// The bytes that hexadecimal `digits` stand for. An odd count gets a leading zero.
pub fn hex_bytes(digits: &[u8]) -> Option<Vec<u8>> {
    let value_of = |digit: u8| HEX_VALUES[usize::from(digit)];
    if digits.iter().any(|&digit| value_of(digit) == NO_DIGIT) {
        return None;
    }
    let (odd_digit, pairs) = digits.as_rchunks();
    let mut bytes = Vec::with_capacity(digits.len().div_ceil(2));
    bytes.extend(odd_digit.iter().map(|&digit| value_of(digit)));
    bytes.extend(pairs.iter().map(|&[high, low]| value_of(high) << 4 | value_of(low)));
    Some(bytes)
}

/// The bytes that binary `digits` stand for. The first byte is padded with leading zeros.
fn bit_bytes(digits: &[u8]) -> Option<Vec<u8>> {
    if !digits.iter().all(|digit| matches!(digit, b'0' | b'1')) {
        return None;
    }
    let byte_of = |bits: &[u8]| bits.iter().fold(0, |byte, digit| byte << 1 | (digit - b'0'));
    Some(digits.rchunks(u8::BITS as usize).rev().map(byte_of).collect())
}

/// Two hexadecimal digits in lower case for each of `bytes`.
#[inline]
pub fn hex_digits(bytes: &[u8]) -> impl Iterator<Item = u8> {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0x0f]);
    nibbles.map(|nibble| HEX_DIGITS[usize::from(nibble)])
}
