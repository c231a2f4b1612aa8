//! The hash function that the generator and the lookup share.
//!
//! A word goes through these steps:
//!
//! 1. Its first 16 bytes, in upper case and padded with zeros, are its [`Key`].
//! 2. [`hash`] mixes the key, the word's length and the table's seed into 128 bits.
//! 3. [`bucket`] takes some of those bits to pick a displacement.
//! 4. [`slot`] combines other bits with that displacement to pick the one slot that can hold it.

/// How many bytes of a word its key holds.
pub(crate) const KEY_BYTES: usize = 16;

/// The start of a word with its case folded, padded with zeros, as two little-endian halves.
pub(crate) type Key = [u64; 2];

/// Clearing this bit turns a letter to upper case. It is cleared in every byte, digits included.
const CASE_BIT: u8 = 0x20;

/// How many word lengths have a mask. 17 would do, but with 64 the compiler can drop the length
/// check for a caller that reads words from a window of 64 bytes.
const MASKED_LENGTHS: usize = 64;

/// For each length, a mask that both clears the bytes after the word and folds its case.
/// For 3 its bytes are `df df df 00 00 …`.
const MASKS: [Key; MASKED_LENGTHS] = {
    let fold_case = u128::from_le_bytes([!CASE_BIT; KEY_BYTES]);
    let mut masks = [[0; 2]; MASKED_LENGTHS];
    let mut len = 1;
    while len < MASKED_LENGTHS {
        let mask = fold_case >> (8 * KEY_BYTES.saturating_sub(len));
        masks[len] = [mask as u64, (mask >> 64) as u64];
        len += 1;
    }
    masks
};

/// Returns the key of the word of `len` bytes that `chunk` starts with.
#[inline]
pub(crate) fn key_in_chunk(chunk: &[u8; KEY_BYTES], len: usize) -> Key {
    let bytes = u128::from_le_bytes(*chunk);
    let mask = MASKS[len.min(MASKED_LENGTHS - 1)];
    [bytes as u64 & mask[0], (bytes >> 64) as u64 & mask[1]]
}

/// Returns the key of `word`, without reading past its end.
///
/// It uses the widest pair of loads that fits, which is much faster than padding a copy.
#[inline]
pub(crate) fn key_of(word: &[u8]) -> Key {
    let word = &word[..word.len().min(KEY_BYTES)];
    let bytes = load_both_ends(word, |bytes| u64::from_le_bytes(bytes).into())
        .or_else(|| load_both_ends(word, |bytes| u32::from_le_bytes(bytes).into()))
        .or_else(|| load_both_ends(word, |bytes| u16::from_le_bytes(bytes).into()))
        .unwrap_or(word.first().map_or(0, |&byte| byte.into()));
    key_in_chunk(&bytes.to_le_bytes(), word.len())
}

/// Reads a word of `N` to `2 * N` bytes as a little-endian number, in two loads that may overlap:
/// `SELECT` is `SELE` and `LECT`. Returns `None` if the word is shorter.
#[inline]
fn load_both_ends<const N: usize>(word: &[u8], load: impl Fn([u8; N]) -> u128) -> Option<u128> {
    let first = load(*word.first_chunk()?);
    let last = load(*word.last_chunk()?);
    Some(first | (last << (8 * (word.len() - N))))
}

/// Hashes a word with one multiplication.
///
/// The bits in the middle of the product depend on the most bits of both factors, so [`bucket`]
/// takes those just above the middle, and [`slot`] those just below.
#[inline]
pub(crate) fn hash(seed: u64, key: Key, length_and_tail: u64) -> u128 {
    u128::from(key[0]) * u128::from((key[1] ^ seed).wrapping_add(length_and_tail))
}

/// Returns what is hashed besides the key. Normally that is just the word's length.
///
/// A table is `with_tail` if two of its words have the same key and length. The tail, which is the
/// bytes after the key, is then mixed in as by the hash function FNV-1a.
#[inline]
pub(crate) fn length_and_tail(word: &[u8], with_tail: bool) -> u64 {
    const FNV_PRIME: u64 = 0x0100_0000_01b3;
    let mut mixed = word.len() as u64;
    if with_tail && let Some(tail) = word.get(KEY_BYTES..) {
        for byte in tail {
            mixed = (mixed ^ u64::from(byte & !CASE_BIT)).wrapping_mul(FNV_PRIME);
        }
    }
    mixed
}

/// Returns the index of a word's displacement. `bucket_count` must be a power of two.
#[inline]
pub(crate) fn bucket(hash: u128, bucket_count: usize) -> usize {
    (hash >> 64) as usize & (bucket_count - 1)
}

/// Returns the index of the only slot that can hold a word. `slot_count` must be a power of two.
#[inline]
pub(crate) fn slot(hash: u128, displacement: u16, slot_count: usize) -> usize {
    // This moves as many bits as an index has from the top of the lower half to its bottom.
    let top_bits = (hash as u64).rotate_left(slot_count.trailing_zeros());
    (top_bits as usize ^ usize::from(displacement)) & (slot_count - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_the_start_of_the_word_in_upper_case() {
        let expected = [u64::from_le_bytes(*b"SELECT\0\0"), 0];
        assert_eq!(key_of(b"Select"), expected);
        assert_eq!(key_in_chunk(b"select * from t;", "select".len()), expected);
        assert_eq!(key_of(b"current_timestamp"), key_of(b"CURRENT_TIMESTAM"));
    }
}
