//! The hash that the generator and the lookup share.

/// How many bytes of a word its key holds.
pub(crate) const KEY_BYTES: usize = 16;

/// The start of a word with its case folded, padded with zeros.
pub(crate) type Key = [u64; 2];

/// Clearing this bit upper-cases a letter.
const CASE_BIT: u8 = 0x20;

/// A caller that knows its words to be shorter than this is spared a comparison.
const MASKED_LENGTHS: usize = 64;

/// For each length, a mask that cuts the word off and folds its case in one AND.
const MASKS: [Key; MASKED_LENGTHS] = {
    let fold = u128::from_le_bytes([!CASE_BIT; KEY_BYTES]);
    let mut masks = [[0; 2]; MASKED_LENGTHS];
    let mut len = 1;
    while len < MASKED_LENGTHS {
        let mask = fold >> (8 * KEY_BYTES.saturating_sub(len));
        masks[len] = [mask as u64, (mask >> 64) as u64];
        len += 1;
    }
    masks
};

/// The key of the word of `len` bytes that `chunk` starts with.
#[inline]
pub(crate) fn key_in(chunk: &[u8; KEY_BYTES], len: usize) -> Key {
    let bytes = u128::from_le_bytes(*chunk);
    let mask = MASKS[len.min(MASKED_LENGTHS - 1)];
    [bytes as u64 & mask[0], (bytes >> 64) as u64 & mask[1]]
}

/// Reads the word in at most two overlapping loads, which is much faster than padding a copy.
#[inline]
pub(crate) fn key_of(word: &[u8]) -> Key {
    fn overlapping<const N: usize>(word: &[u8], read: impl Fn([u8; N]) -> u128) -> Option<u128> {
        let (first, last) = (word.first_chunk()?, word.last_chunk()?);
        Some(read(*first) | read(*last) << (8 * (word.len() - N)))
    }
    let word = &word[..word.len().min(KEY_BYTES)];
    let bytes = overlapping(word, |bytes| u64::from_le_bytes(bytes).into())
        .or_else(|| overlapping(word, |bytes| u32::from_le_bytes(bytes).into()))
        .or_else(|| overlapping(word, |bytes| u16::from_le_bytes(bytes).into()))
        .unwrap_or(word.first().map_or(0, |&byte| byte.into()));
    key_in(&bytes.to_le_bytes(), word.len())
}

/// One multiplication. The bits in the middle of the product depend on the most of both factors.
#[inline]
pub(crate) fn hash(seed: u64, key: Key, rest: u64) -> u128 {
    u128::from(key[0]) * u128::from((key[1] ^ seed).wrapping_add(rest))
}

/// What is hashed besides the key: the length, and the tail too in a table where key and length
/// do not tell two long words apart.
#[inline]
pub(crate) fn rest_of(word: &[u8], with_tail: bool) -> u64 {
    const FNV_PRIME: u64 = 0x0100_0000_01b3;
    let tail = word.get(KEY_BYTES..).filter(|_| with_tail).unwrap_or_default();
    let mix = |hash: u64, byte: &u8| (hash ^ u64::from(byte & !CASE_BIT)).wrapping_mul(FNV_PRIME);
    tail.iter().fold(word.len() as u64, mix)
}

/// The first level: which displacement applies. `buckets` is a power of two.
#[inline]
pub(crate) fn bucket(hash: u128, buckets: usize) -> usize {
    (hash >> 64) as usize & (buckets - 1)
}

/// The second level: the one candidate. `slots` is a power of two.
#[inline]
pub(crate) fn slot(hash: u128, displacement: u16, slots: usize) -> usize {
    let top_bits = (hash as u64).rotate_left(slots.trailing_zeros());
    (top_bits as usize ^ usize::from(displacement)) & (slots - 1)
}
