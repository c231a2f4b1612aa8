//! The set in which a dialect lists words or phrases, such as `TRUE FALSE` or `LOCK TABLE|TABLES`.

use crate::Token;
use crate::phrase::{PhraseMatch, match_phrase};

/// The size of a set's Bloom filter.
const FILTER_BITS: usize = 512;
const FILTER_WORDS: usize = FILTER_BITS / 64;

/// The entries of a set, as the dialect wrote them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entries {
    /// Single words with whitespace between them, as in `"TRUE FALSE"`.
    Words(&'static str),
    /// Sequences of words, as in `["LOCK TABLE|TABLES", "HANDLER"]`.
    Phrases(&'static [&'static str]),
    /// Lists of words, each with a value, as in `[("RLIKE", "REGEXP")]`.
    Pairs(&'static [(&'static str, &'static str)]),
}

/// A set of words or phrases that ignores ASCII case.
///
/// It is built at compile time, and wraps the strings that a dialect wrote. Nearly every lookup is
/// for a word that is not in the set, so a Bloom filter of the first words answers before any
/// string is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordSet {
    entries: Entries,
    filter: [u64; FILTER_WORDS],
}

impl WordSet {
    /// The set that holds nothing.
    pub const EMPTY: Self = Self::of_words("");

    /// The set of `words`, which are separated by whitespace.
    pub const fn of_words(words: &'static str) -> Self {
        let mut set = Self { entries: Entries::Words(words), filter: [0; FILTER_WORDS] };
        set.add_words_to_filter(words);
        set
    }

    /// The set of the words in the first part of each pair. [`value_of`](Self::value_of) gives the
    /// second part.
    pub const fn of_pairs(pairs: &'static [(&'static str, &'static str)]) -> Self {
        let mut set = Self { entries: Entries::Pairs(pairs), filter: [0; FILTER_WORDS] };
        let mut remaining = pairs;
        while let [(words, _), later @ ..] = remaining {
            set.add_words_to_filter(words);
            remaining = later;
        }
        set
    }

    /// The set of `phrases`, in the notation of [`Cursor::eat`](crate::Cursor::eat).
    pub const fn of_phrases(phrases: &'static [&'static str]) -> Self {
        let mut set = Self { entries: Entries::Phrases(phrases), filter: [0; FILTER_WORDS] };
        let mut remaining = phrases;
        while let [phrase, later @ ..] = remaining {
            set.add_phrase_to_filter(phrase);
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

    /// The value that goes with `word`, in a set [of pairs](Self::of_pairs).
    #[inline]
    pub fn value_of(&self, word: &[u8]) -> Option<&'static str> {
        let Entries::Pairs(pairs) = self.entries else { return None };
        if !self.may_start_with(word) {
            return None;
        }
        pairs.iter().find(|(words, _)| has_word(words, word)).map(|(_, value)| *value)
    }

    /// The first entry that matches the start of `tokens`, in a set [of phrases](Self::of_phrases).
    /// The tokens were read from `text`.
    pub fn find(
        &self,
        text: &[u8],
        tokens: impl Iterator<Item = Token> + Clone,
    ) -> Option<PhraseMatch> {
        let Entries::Phrases(phrases) = self.entries else { return None };
        let first_word = tokens.clone().next()?.text(text);
        // Comparing hashes first spares most phrases a full match, which would tokenize again.
        let mut candidates = phrases.iter().filter(|phrase| may_start(phrase, first_word));
        candidates.find_map(|phrase| match_phrase(phrase, text, tokens.clone()))
    }

    /// Whether `word` is an entry, by comparing it with each of them.
    fn lists(&self, word: &[u8]) -> bool {
        match self.entries {
            Entries::Words(words) => has_word(words, word),
            Entries::Phrases(phrases) => {
                phrases.iter().any(|phrase| phrase.as_bytes().eq_ignore_ascii_case(word))
            }
            Entries::Pairs(_) => self.value_of(word).is_some(),
        }
    }

    const fn add_words_to_filter(&mut self, words: &str) {
        let mut rest = words.as_bytes().trim_ascii_start();
        while !rest.is_empty() {
            let (word, after) = split_word(rest);
            self.add_to_filter(word);
            rest = after.trim_ascii_start();
        }
    }

    /// Adds each word that `phrase` can start with: `USE` and `FORCE` for `USE|FORCE INDEX`.
    const fn add_phrase_to_filter(&mut self, phrase: &str) {
        let mut rest = phrase.as_bytes();
        loop {
            let (alternative, after) = split_word(rest);
            if is_open_ended(alternative) {
                // The first word is not known, so the filter must let every word through.
                self.filter = [u64::MAX; FILTER_WORDS];
            }
            self.add_to_filter(alternative);
            // Only the first step counts, so stop at the space that ends its alternatives.
            let [b'|', others @ ..] = after else { break };
            rest = others;
        }
    }

    const fn add_to_filter(&mut self, word: &[u8]) {
        let bit = filter_bit(word);
        self.filter[bit / 64] |= 1 << (bit % 64);
    }
}

/// False if `phrase` cannot start with `word`. It compares only their [hashes](filter_bit).
fn may_start(phrase: &str, word: &[u8]) -> bool {
    let mut rest = phrase.as_bytes();
    loop {
        let (alternative, after) = split_word(rest);
        if is_open_ended(alternative) || filter_bit(alternative) == filter_bit(word) {
            return true;
        }
        let [b'|', others @ ..] = after else { return false };
        rest = others;
    }
}

/// Whether a phrase that starts with `alternative` can start with words that it does not spell out.
const fn is_open_ended(alternative: &[u8]) -> bool {
    // These are an optional `[NO]`, the wildcards `?` and `*`, and a prefix such as `pragma_*`.
    matches!(alternative, [b'[' | b'?', ..] | [.., b'*'])
}

/// Whether `word` is among `words`, which are separated by whitespace.
fn has_word(words: &str, word: &[u8]) -> bool {
    words.split_ascii_whitespace().any(|entry| entry.as_bytes().eq_ignore_ascii_case(word))
}

/// Splits `text` where its first word ends: at whitespace, a `|` or the end.
const fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let mut len = 0;
    while len < text.len() && !text[len].is_ascii_whitespace() && text[len] != b'|' {
        len += 1;
    }
    text.split_at(len)
}

/// Which of the filter's bits stands for `word`. It hashes the length and both ends.
#[inline]
const fn filter_bit(word: &[u8]) -> usize {
    // The two cases of a letter have the same low five bits.
    const LETTER_BITS: u8 = 0x1f;
    // An odd multiplier gives words that have the same ends but another length different bits.
    const LENGTH_MULTIPLIER: usize = 37;
    let (Some(first), Some(last)) = (word.first(), word.last()) else { return 0 };
    let first = (*first & LETTER_BITS) as usize;
    let last = (*last & LETTER_BITS) as usize;
    let ends = first * (LETTER_BITS as usize + 1) + last;
    (ends + (word.len() % FILTER_BITS) * LENGTH_MULTIPLIER) % FILTER_BITS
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
