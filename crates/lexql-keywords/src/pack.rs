//! Packs words into one short text that contains them all.
//!
//! `REINDEX`, `INDEXED`, `DESC`, `INDEX` and `IN` pack into `REINDEXEDESC`.

use std::collections::{BTreeMap, BTreeSet};

/// Drops the words that others contain, then joins the rest, the longest overlaps first.
/// The words must be ASCII.
pub(crate) fn pack(words: &[&str]) -> String {
    let mut chains = Chains::new(without_substrings(words));
    let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
    for overlap in (1..longest).rev() {
        chains.join_all(overlap);
    }
    chains.to_text()
}

/// Returns, in sorted order, the words that are not part of a longer word.
fn without_substrings<'a>(words: &[&'a str]) -> Vec<&'a str> {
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

/// Linked lists of words, in which each word starts with the last bytes of the one before it.
/// Words refer to each other by their index in `links`.
struct Chains<'a> {
    links: Vec<Link<'a>>,
}

/// One word of a chain.
struct Link<'a> {
    word: &'a str,
    /// How many of its first bytes it shares with the word before it. It is 0 for a chain's first.
    overlap: usize,
    next: Option<usize>,
    /// For the first and the last word of a chain, the word at the other end.
    other_end: usize,
}

impl Link<'_> {
    fn starts_chain(&self) -> bool {
        self.overlap == 0
    }
}

impl<'a> Chains<'a> {
    /// Makes each word a chain by itself.
    fn new(words: Vec<&'a str>) -> Self {
        let link = |(index, word)| Link { word, overlap: 0, next: None, other_end: index };
        Self { links: words.into_iter().enumerate().map(link).collect() }
    }

    /// Joins each chain to one that starts with its last `overlap` bytes, if there is one.
    fn join_all(&mut self, overlap: usize) {
        let mut heads_by_prefix: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (index, link) in self.links.iter().enumerate() {
            if link.starts_chain() && link.word.len() > overlap {
                heads_by_prefix.entry(&link.word[..overlap]).or_default().push(index);
            }
        }
        for tail in 0..self.links.len() {
            let Link { word, next, other_end: own_head, .. } = self.links[tail];
            if next.is_some() || word.len() <= overlap {
                continue;
            }
            // Joining a chain to its own head would make a ring.
            if let Some(heads) = heads_by_prefix.get_mut(&word[word.len() - overlap..])
                && let Some(position) = heads.iter().position(|&head| head != own_head)
            {
                self.join(tail, heads.remove(position), overlap);
            }
        }
    }

    /// Appends the chain that starts with the word `head` to the one that ends with `tail`.
    fn join(&mut self, tail: usize, head: usize, overlap: usize) {
        self.links[tail].next = Some(head);
        self.links[head].overlap = overlap;
        let first = self.links[tail].other_end;
        let last = self.links[head].other_end;
        self.links[first].other_end = last;
        self.links[last].other_end = first;
    }

    /// Writes the chains one after another, with each overlap only once.
    fn to_text(&self) -> String {
        let mut text = String::new();
        for first in self.links.iter().filter(|link| link.starts_chain()) {
            let mut current = Some(first);
            while let Some(link) = current {
                text.push_str(&link.word[link.overlap..]);
                current = link.next.map(|index| &self.links[index]);
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::pack;

    #[test]
    fn words_share_their_overlaps() {
        assert_eq!(pack(&["REINDEX", "INDEXED", "DESC", "INDEX", "IN"]), "REINDEXEDESC");
    }

    #[test]
    fn words_that_overlap_both_ways_make_no_ring() {
        assert_eq!(pack(&["AB", "BA"]), "ABA");
    }
}
