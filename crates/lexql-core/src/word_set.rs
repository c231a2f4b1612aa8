//! The one type for a dialect's lists of words and phrases.

use crate::Token;
use crate::phrase::{PhraseMatch, match_phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entries {
    /// Single words with whitespace between them, as in `"TRUE FALSE"`.
    Words(&'static str),
    /// Sequences of words, as in `["LOCK TABLE|TABLES", "HANDLER"]`.
    Phrases(&'static [&'static str]),
}

/// A set of words or phrases that ignores ASCII case.
///
/// It is built at compile time, and wraps the strings that a dialect wrote. Nearly every lookup is
/// for a word that is not in the set, so a Bloom filter of the first words answers before any
/// string is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordSet {
    entries: Entries,
    filter: [u64; 2],
}

impl WordSet {
    /// The set that holds nothing.
    pub const EMPTY: Self = Self::of_words("");

    /// The set of `words`, which are separated by whitespace.
    pub const fn of_words(words: &'static str) -> Self {
        let mut set = Self { entries: Entries::Words(words), filter: [0; 2] };
        let mut rest = words.as_bytes().trim_ascii_start();
        while !rest.is_empty() {
            let (word, after) = split_word(rest);
            set.add_to_filter(word);
            rest = after.trim_ascii_start();
        }
        set
    }

    /// The set of `phrases`, in the notation of [`Cursor::eat`](crate::Cursor::eat).
    pub const fn of_phrases(phrases: &'static [&'static str]) -> Self {
        let mut set = Self { entries: Entries::Phrases(phrases), filter: [0; 2] };
        let mut remaining = phrases;
        while let [phrase, later @ ..] = remaining {
            let mut rest = phrase.as_bytes();
            loop {
                let (alternative, after) = split_word(rest);
                if let [b'[' | b'?', ..] | [.., b'*'] = alternative {
                    // The phrase can start with words that it does not spell out.
                    set.filter = [u64::MAX; 2];
                }
                set.add_to_filter(alternative);
                let [b'|', others @ ..] = after else { break };
                rest = others;
            }
            remaining = later;
        }
        set
    }

    /// Whether `word` is one of the set's entries.
    #[inline]
    pub fn contains(&self, word: &[u8]) -> bool {
        self.may_start_with(word) && self.lists(word)
    }

    /// False if no entry starts with `word`. It can be true by chance.
    #[inline]
    pub fn may_start_with(&self, word: &[u8]) -> bool {
        let bit = filter_bit(word);
        self.filter[bit / 64] >> (bit % 64) & 1 != 0
    }

    /// The first entry that matches the start of `tokens`, which were read from `text`.
    pub fn find(
        &self,
        text: &[u8],
        tokens: impl Iterator<Item = Token> + Clone,
    ) -> Option<PhraseMatch> {
        let try_phrase = |phrase| match_phrase(phrase, text, tokens.clone());
        match self.entries {
            Entries::Words(words) => words.split_ascii_whitespace().find_map(try_phrase),
            Entries::Phrases(phrases) => phrases.iter().copied().find_map(try_phrase),
        }
    }

    fn lists(&self, word: &[u8]) -> bool {
        let is_word = |entry: &str| entry.as_bytes().eq_ignore_ascii_case(word);
        match self.entries {
            Entries::Words(words) => words.split_ascii_whitespace().any(is_word),
            Entries::Phrases(phrases) => phrases.iter().copied().any(is_word),
        }
    }

    const fn add_to_filter(&mut self, word: &[u8]) {
        let bit = filter_bit(word);
        self.filter[bit / 64] |= 1 << (bit % 64);
    }
}

/// Splits `text` where its first word ends: at whitespace, a `|` or the end.
const fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let mut len = 0;
    while len < text.len() && !text[len].is_ascii_whitespace() && text[len] != b'|' {
        len += 1;
    }
    text.split_at(len)
}

/// Which of the filter's 128 bits stands for `word`. It hashes the length and both ends.
#[inline]
const fn filter_bit(word: &[u8]) -> usize {
    // The two cases of a letter have the same low five bits.
    const LETTER_BITS: u8 = 0x1f;
    let (Some(first), Some(last)) = (word.first(), word.last()) else { return 0 };
    let first = (*first & LETTER_BITS) as usize;
    let last = (*last & LETTER_BITS) as usize;
    (first * 17 + last * 5 + word.len() % 128 * 37) % 128
}

#[cfg(test)]
mod tests {
    use super::WordSet;

    #[test]
    fn words_are_found_in_any_case_and_only_whole() {
        let set = WordSet::of_words(" TRUE\n  current_date ");
        assert!(set.contains(b"true") && set.contains(b"CURRENT_DATE"));
        assert!(!set.contains(b"TRU") && !set.contains(b"") && !set.contains(b"TRUE FALSE"));
    }

    #[test]
    fn the_filter_passes_every_way_in_which_a_phrase_can_start() {
        let set = WordSet::of_phrases(&["USE|FORCE INDEX", "HANDLER"]);
        assert!(["use", "Force", "HANDLER"].iter().all(|word| set.may_start_with(word.as_bytes())));
        assert!(WordSet::of_phrases(&["[NO] INHERIT"]).may_start_with(b"inherit"));
        assert!(WordSet::of_phrases(&["pragma_*"]).may_start_with(b"pragma_table_info"));
        assert!(!WordSet::EMPTY.may_start_with(b"use"));
    }
}
