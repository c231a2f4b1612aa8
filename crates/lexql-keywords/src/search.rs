//! Searches for a small hash table in which no two words collide, by "hash and displace".
//!
//! A word's hash gives it a bucket and a slot. Each bucket has a displacement, which is XORed into
//! the slots of all its words. The search picks displacements that move every word to a free slot.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::hash::{self, Key};

/// Displacements are 16 bits wide, so they cannot reach more slots than this.
const MAX_SLOTS: usize = 1 << 16;
/// The ratios of slots to buckets that are tried. Fewer buckets make a smaller table.
const SLOTS_PER_BUCKET: [usize; 3] = [8, 4, 2];
/// How many seeds are tried before the table is made larger.
const SEEDS_PER_SIZE: u64 = 64;

/// A hash function without collisions for one list of words.
pub(crate) struct Layout {
    pub(crate) seed: u64,
    /// Whether the bytes after a word's key must be hashed too. See [`hash::length_and_tail`].
    pub(crate) with_tail: bool,
    pub(crate) placement: Placement,
}

/// The two levels of a table.
pub(crate) struct Placement {
    /// The displacement of each bucket.
    pub(crate) displacements: Vec<u16>,
    /// The index of the word in each slot.
    pub(crate) slots: Vec<Option<usize>>,
}

/// Finds the smallest layout that it can. It tries the same seeds every time, so builds are
/// reproducible. Returns `None` if even the largest table has collisions.
pub(crate) fn find_layout(words: &[&str]) -> Option<Layout> {
    let keys: Vec<Key> = words.iter().map(|word| hash::key_of(word.as_bytes())).collect();
    let keys_and_lengths: BTreeSet<_> =
        keys.iter().zip(words).map(|(key, word)| (key, word.len())).collect();
    // A key is a word's first 16 bytes. If two words agree in key and length, no seed can separate
    // them, so the rest of their bytes must be hashed too.
    let with_tail = keys_and_lengths.len() < words.len();

    // Sizes are tried from small to large. They are powers of two, so an index is a bit mask.
    let mut slot_count = words.len().next_power_of_two();
    while slot_count <= MAX_SLOTS {
        for slots_per_bucket in SLOTS_PER_BUCKET {
            let bucket_count = (slot_count / slots_per_bucket).max(1);
            for seed in (0..SEEDS_PER_SIZE).map(split_mix) {
                let hashes = keys.iter().zip(words).map(|(&key, word)| {
                    hash::hash(seed, key, hash::length_and_tail(word.as_bytes(), with_tail))
                });
                if let Some(buckets) = fill_buckets(hashes, bucket_count, slot_count)
                    && let Some(placement) = displace(&buckets, slot_count)
                {
                    return Some(Layout { seed, with_tail, placement });
                }
            }
        }
        slot_count *= 2;
    }
    None
}

/// A word in a bucket.
#[derive(Clone, Copy)]
struct Member {
    word_index: usize,
    hash: u128,
}

/// Sorts the words into buckets by their `hashes`. Returns `None` if two in one bucket have the
/// same slot, because no displacement can separate those.
fn fill_buckets(
    hashes: impl Iterator<Item = u128>,
    bucket_count: usize,
    slot_count: usize,
) -> Option<Vec<Vec<Member>>> {
    let home_slot = |hash| hash::slot(hash, 0, slot_count);
    let mut buckets: Vec<Vec<Member>> = vec![Vec::new(); bucket_count];
    for (word_index, hash) in hashes.enumerate() {
        let bucket = &mut buckets[hash::bucket(hash, bucket_count)];
        if bucket.iter().any(|other| home_slot(other.hash) == home_slot(hash)) {
            return None;
        }
        bucket.push(Member { word_index, hash });
    }
    Some(buckets)
}

/// Gives each bucket the first displacement that moves all its words to free slots. The fullest
/// buckets go first, while most slots are free. Returns `None` if a bucket fits nowhere.
fn displace(buckets: &[Vec<Member>], slot_count: usize) -> Option<Placement> {
    let mut fullest_first: Vec<usize> = (0..buckets.len()).collect();
    fullest_first.sort_by_key(|&bucket| Reverse(buckets[bucket].len()));

    let slot_of = |member: &Member, displacement| hash::slot(member.hash, displacement, slot_count);
    let mut displacements = vec![0; buckets.len()];
    let mut slots = vec![None; slot_count];
    for bucket in fullest_first {
        let members = &buckets[bucket];
        // A displacement is XORed into an index, so larger ones would only repeat the same slots.
        let displacement = (0..=u16::MAX).take(slot_count).find(|&displacement| {
            members.iter().all(|member| slots[slot_of(member, displacement)].is_none())
        })?;
        for member in members {
            slots[slot_of(member, displacement)] = Some(member.word_index);
        }
        displacements[bucket] = displacement;
    }
    Some(Placement { displacements, slots })
}

/// Returns output number `index` of the random number generator SplitMix64. The constants are those
/// of its definition.
fn split_mix(index: u64) -> u64 {
    let mut state = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ (state >> 31)
}
