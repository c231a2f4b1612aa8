//! The search for a small hash without collisions (hash and displace).

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::hash::{self, Key};

/// Displacements are 16 bits wide.
const MAX_SLOTS: usize = 1 << 16;
const SEEDS_PER_SIZE: u64 = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) seed: u64,
    pub(crate) with_tail: bool,
    pub(crate) displacements: Vec<u16>,
    /// The index of the word in each slot.
    pub(crate) slots: Vec<Option<usize>>,
}

/// Tries sizes from the smallest up, with the same seeds on every build.
pub(crate) fn search(words: &[&str]) -> Option<Layout> {
    let keys: Vec<Key> = words.iter().map(|word| hash::key_of(word.as_bytes())).collect();
    let distinct: BTreeSet<_> = keys.iter().zip(words).map(|(key, w)| (key, w.len())).collect();
    let with_tail = distinct.len() < words.len();

    let mut slot_count = words.len().next_power_of_two();
    while slot_count <= MAX_SLOTS {
        for bucket_count in [8, 4, 2].map(|share| (slot_count / share).max(1)) {
            for attempt in 0..SEEDS_PER_SIZE {
                let seed = split_mix(attempt);
                let hashes = keys.iter().zip(words);
                let hashes = hashes
                    .map(|(&key, w)| hash::hash(seed, key, hash::rest_of(w.as_bytes(), with_tail)));
                if let Some((displacements, slots)) = displace(hashes, bucket_count, slot_count) {
                    return Some(Layout { seed, with_tail, displacements, slots });
                }
            }
        }
        slot_count *= 2;
    }
    None
}

/// Places the fullest buckets first, while most slots are free.
fn displace(
    hashes: impl Iterator<Item = u128>,
    bucket_count: usize,
    slot_count: usize,
) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let mut buckets = vec![Vec::new(); bucket_count];
    for (word, hash) in hashes.enumerate() {
        let bucket: &mut Vec<(usize, u128)> = &mut buckets[hash::bucket(hash, bucket_count)];
        let home = |hash| hash::slot(hash, 0, slot_count);
        if bucket.iter().any(|&(_, other)| home(other) == home(hash)) {
            return None; // No displacement can part these two.
        }
        bucket.push((word, hash));
    }
    let mut order: Vec<usize> = (0..bucket_count).collect();
    order.sort_by_key(|&bucket| Reverse(buckets[bucket].len()));

    let mut displacements = vec![0; bucket_count];
    let mut slots = vec![None; slot_count];
    for bucket in order {
        let members = &buckets[bucket];
        let displacement = (0..=u16::MAX).take(slot_count).find(|&by| {
            members.iter().all(|&(_, hash)| slots[hash::slot(hash, by, slot_count)].is_none())
        })?;
        for &(word, hash) in members {
            slots[hash::slot(hash, displacement, slot_count)] = Some(word);
        }
        displacements[bucket] = displacement;
    }
    Some((displacements, slots))
}

/// The `index`th output of SplitMix64.
fn split_mix(index: u64) -> u64 {
    let z = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
