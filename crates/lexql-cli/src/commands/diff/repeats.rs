//! Recognizes differences that repeat each other.
//!
//! From MySQL to SQLite, every `"text"` in a dump turns from a string into an identifier. A reader
//! needs to see that a few times and not a million, so the rest are only counted.

use std::collections::HashMap;

use lexql::Kind;
use lexql::diff::{Class, Gist};

/// This many differences of one pattern are shown.
pub(super) const MAX_SHOWN: u64 = 3;
/// Words and operators are told apart by this many of their first bytes.
const DETAIL_LEN: usize = 32;

/// What two differences have in common if one is a repeat of the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub(super) class: Class,
    /// The kind of the first token in the `from` dialect, and in the `to` dialect.
    kinds: [Option<Kind>; 2],
    /// The part of the text that matters for this class, padded with zeros.
    detail: [u8; DETAIL_LEN],
}

impl Pattern {
    pub(super) fn of(Gist { class, kinds, text }: Gist<'_>) -> Self {
        let mut detail = [0; DETAIL_LEN];
        match class {
            // Each word or operator is a pattern of its own, whatever its case.
            Class::Reserved | Class::Keyword | Class::Operator => {
                for (kept, byte) in detail.iter_mut().zip(text) {
                    *kept = byte.to_ascii_uppercase();
                }
            }
            // A value differs either because of a backslash escape or for another reason.
            Class::Value => {
                if memchr::memchr(b'\\', text).is_some() {
                    detail[0] = b'\\';
                }
            }
            // The punctuation that it starts with tells `#` from `--`, and `@a` from `<=>`.
            _ => {
                if let Some(&first) = text.first()
                    && first.is_ascii_punctuation()
                {
                    detail[0] = first;
                }
            }
        }
        Self { class, kinds, detail }
    }
}

pub(super) struct PatternCount {
    pub(super) pattern: Pattern,
    pub(super) count: u64,
}

/// Counts the differences of each pattern.
#[derive(Default)]
pub(super) struct Repeats {
    pub(super) counts: Vec<PatternCount>,
    index_of: HashMap<Pattern, usize>,
    /// The index of the last pattern. A dump has long runs of one pattern, which then need no
    /// hashing.
    last: usize,
}

impl Repeats {
    /// Counts one more difference, and returns how many of its pattern there now are.
    pub(super) fn add(&mut self, pattern: Pattern) -> u64 {
        let is_as_last = self.counts.get(self.last).is_some_and(|last| last.pattern == pattern);
        if !is_as_last {
            let next_index = self.counts.len();
            self.last = *self.index_of.entry(pattern).or_insert(next_index);
            if self.last == next_index {
                self.counts.push(PatternCount { pattern, count: 0 });
            }
        }
        let count = &mut self.counts[self.last].count;
        *count += 1;
        *count
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(Class::Reserved, ["rank", "groups", "RANK"], [1, 1, 2])]
    #[case(Class::Quote, [r#""a""#, r#""b""#, r#""c""#], [1, 2, 3])]
    #[case(Class::Comment, ["# a", "--1", "# b"], [1, 1, 2])]
    fn repeats_are_counted(
        #[case] class: Class,
        #[case] texts: [&str; 3],
        #[case] counts: [u64; 3],
    ) {
        let mut repeats = Repeats::default();
        for (text, count) in texts.into_iter().zip(counts) {
            let gist = Gist { class, kinds: [None; 2], text: text.as_bytes() };
            assert_eq!(repeats.add(Pattern::of(gist)), count, "{text}");
        }
    }
}
