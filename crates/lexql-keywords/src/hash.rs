//! The hash that the generator and the lookup share.

/// How many bytes of a word its key holds.
pub(crate) const KEY_BYTES: usize = 16;

/// The start of a word with its case folded, padded with zeros.
pub(crate) type Key = [u64; 2];

/// Clearing this bit upper-cases a letter.
const CASE_BIT: u8 = 0x20;

/// For each length, a mask that cuts the word off and folds its case in one AND.
const MASKS: [Key; KEY_BYTES + 1] = {
    let fold = u128::from_le_bytes([!CASE_BIT; KEY_BYTES]);
    let mut masks = [[0; 2]; KEY_BYTES + 1];
    let mut len = 1;
    while len <= KEY_BYTES {
        let mask = fold >> (8 * (KEY_BYTES - len));
        masks[len] = [mask as u64, (mask >> 64) as u64];
        len += 1;
    }
    masks
};

/// The key of the word of `len` bytes that `chunk` starts with.
#[inline(always)]
pub(crate) fn key_in(chunk: &[u8; KEY_BYTES], len: usize) -> Key {
    let bytes = u128::from_le_bytes(*chunk);
    let mask = MASKS[len.min(KEY_BYTES)];
    [bytes as u64 & mask[0], (bytes >> 64) as u64 & mask[1]]
}

pub(crate) fn key_of(word: &[u8]) -> Key {
    let mut chunk = [0; KEY_BYTES];
    let len = word.len().min(KEY_BYTES);
    chunk[..len].copy_from_slice(&word[..len]);
    key_in(&chunk, len)
}

/// One multiplication, with the halves of the product folded together.
///
/// `with_tail` is for tables in which key and length do not tell two long words apart.
#[inline(always)]
pub(crate) fn hash(seed: Key, key: Key, word: &[u8], with_tail: bool) -> u64 {
    let tail = if with_tail { hash_tail(word) } else { word.len() as u64 };
    let product = u128::from(key[0] ^ seed[0]) * u128::from((key[1] ^ seed[1]).wrapping_add(tail));
    product as u64 ^ (product >> 64) as u64
}

fn hash_tail(word: &[u8]) -> u64 {
    const FNV_PRIME: u64 = 0x0100_0000_01b3;
    let tail = word.iter().skip(KEY_BYTES);
    tail.fold(0, |hash, byte| (hash ^ u64::from(byte & !CASE_BIT)).wrapping_mul(FNV_PRIME))
}

/// The first level: which displacement applies. `buckets` is a power of two.
#[inline(always)]
pub(crate) fn bucket(hash: u64, buckets: usize) -> usize {
    (hash >> 32) as usize & (buckets - 1)
}

/// The second level: the one candidate. `slots` is a power of two.
#[inline(always)]
pub(crate) fn slot(hash: u64, displacement: u16, slots: usize) -> usize {
    (hash as usize ^ usize::from(displacement)) & (slots - 1)
}
