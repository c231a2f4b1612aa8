//! Packs words into one short text that contains them all.

use std::collections::{BTreeMap, BTreeSet};

/// Drops the words that others contain, then joins the rest at their longest overlaps first.
/// The words are ASCII.
pub(crate) fn pack(words: &[&str]) -> String {
    let words = not_contained(words);
    let mut next: Vec<Option<(usize, usize)>> = vec![None; words.len()];
    let mut has_previous = vec![false; words.len()];
    // For the first and last word of a chain, the word at its other end.
    let mut other_end: Vec<usize> = (0..words.len()).collect();

    let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
    for overlap in (1..longest).rev() {
        let long_enough = || (0..words.len()).filter(|&i| words[i].len() > overlap);
        let mut heads: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for head in long_enough().filter(|&i| !has_previous[i]) {
            heads.entry(&words[head][..overlap]).or_default().push(head);
        }
        for tail in long_enough() {
            let suffix = &words[tail][words[tail].len() - overlap..];
            let Some(heads) = heads.get_mut(suffix).filter(|_| next[tail].is_none()) else {
                continue;
            };
            // Joining a chain to its own head would make a ring.
            let Some(at) = heads.iter().position(|&head| head != other_end[tail]) else { continue };
            let head = heads.remove(at);
            next[tail] = Some((head, overlap));
            has_previous[head] = true;
            let (first, last) = (other_end[tail], other_end[head]);
            other_end[first] = last;
            other_end[last] = first;
        }
    }

    let mut text = String::new();
    for first in (0..words.len()).filter(|&i| !has_previous[i]) {
        let chain = std::iter::successors(Some((first, 0)), |&(word, _)| next[word]);
        text.extend(chain.map(|(word, overlap)| &words[word][overlap..]));
    }
    text
}

fn not_contained<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let mut kept: BTreeSet<&str> = words.iter().copied().collect();
    for word in words {
        for len in 1..word.len() {
            for start in 0..=word.len() - len {
                kept.remove(&word[start..start + len]);
            }
        }
    }
    kept.into_iter().collect()
}
