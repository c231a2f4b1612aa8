//! From a list of words to a table.

use std::collections::BTreeSet;
use std::fmt;

use crate::hash::Key;
use crate::table::{Entry, Parts, Slot};
use crate::{Features, KeywordFlags, KeywordTable, pack, search};

const MAX_WORDS: usize = 16_384;
const MAX_WORD_BYTES: usize = 255;

#[derive(Clone, Debug)]
struct Word {
    text: String,
    server_name: String,
    flags: KeywordFlags,
    features: Features,
}

/// Collects words and finds their table. The same list always gives the same table.
///
/// A table holds up to 16,384 words, each of 1 to 255 ASCII letters, digits and `_`.
#[derive(Clone, Debug, Default)]
pub struct Generator {
    words: Vec<Word>,
}

impl Generator {
    /// A generator with no words.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a word that is always a keyword.
    pub fn add(&mut self, word: &str, server_name: &str, flags: KeywordFlags) -> &mut Self {
        self.add_with_features(word, server_name, flags, Features::ALWAYS)
    }

    /// Adds a word that is a keyword as long as one of `features` is not left out.
    pub fn add_with_features(
        &mut self,
        word: &str,
        server_name: &str,
        flags: KeywordFlags,
        features: Features,
    ) -> &mut Self {
        let (text, server_name) = (word.to_ascii_uppercase(), server_name.to_owned());
        self.words.push(Word { text, server_name, flags, features });
        self
    }

    /// Finds the hash and packs the text.
    ///
    /// # Errors
    /// If a word is empty, malformed or there twice, or there are too many.
    pub fn build(&self) -> Result<GeneratedTable, GenerateError> {
        let texts: Vec<&str> = self.words.iter().map(|word| word.text.as_str()).collect();
        check(&texts)?;
        let layout = search::search(&texts).ok_or(GenerateError::TooManyWords)?;
        let text = pack::pack(&texts);

        let mut server_names = String::new();
        let mut entries = Vec::new();
        for word in &self.words {
            let start = text.find(&word.text).expect("the packed text holds every word");
            let name_start = server_names.len() as u32;
            server_names.push_str(&word.server_name);
            let place = [start as u32, (start + word.text.len()) as u32];
            entries.push(Entry(place, [name_start, server_names.len() as u32], 0));
        }
        let mut slots = vec![Slot::EMPTY; layout.slots.len()];
        for (slot, &index) in layout.slots.iter().enumerate() {
            let Some(index) = index else { continue };
            let word = &self.words[index];
            slots[slot] = Slot::new(&word.text, index, word.flags, word.features);
            entries[index].2 = slot as u16;
        }
        let search::Layout { seed, with_tail, displacements, .. } = layout;
        Ok(GeneratedTable { seed, with_tail, displacements, slots, entries, text, server_names })
    }
}

fn check(words: &[&str]) -> Result<(), GenerateError> {
    if words.len() > MAX_WORDS {
        return Err(GenerateError::TooManyWords);
    }
    let mut seen = BTreeSet::new();
    for (index, &word) in words.iter().enumerate() {
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        if word.is_empty() {
            return Err(GenerateError::EmptyWord(index));
        } else if word.len() > MAX_WORD_BYTES || !word.bytes().all(allowed) {
            return Err(GenerateError::InvalidWord(word.to_owned()));
        } else if !seen.insert(word) {
            return Err(GenerateError::DuplicateWord(word.to_owned()));
        }
    }
    Ok(())
}

/// A table that owns its arrays.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneratedTable {
    seed: Key,
    with_tail: bool,
    displacements: Vec<u16>,
    slots: Vec<Slot>,
    entries: Vec<Entry>,
    text: String,
    server_names: String,
}

impl GeneratedTable {
    /// The table, for lookups.
    #[inline]
    pub fn table(&self) -> KeywordTable<'_> {
        KeywordTable::from_parts(self.parts())
    }

    #[inline]
    pub(crate) fn parts(&self) -> Parts<'_> {
        Parts {
            seed: self.seed,
            with_tail: self.with_tail,
            displacements: &self.displacements,
            slots: &self.slots,
            entries: &self.entries,
            text: &self.text,
            server_names: &self.server_names,
        }
    }
}

/// Why a list of words has no table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateError {
    /// The word at this index is empty.
    EmptyWord(usize),
    /// This word is there twice, ignoring case.
    DuplicateWord(String),
    /// This word is too long, or holds something other than ASCII letters, digits and `_`.
    InvalidWord(String),
    /// There are more words than a table holds.
    TooManyWords,
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyWord(index) => write!(f, "the keyword at index {index} is empty"),
            Self::DuplicateWord(word) => write!(f, "the keyword {word:?} is listed twice"),
            Self::InvalidWord(word) => write!(
                f,
                "the keyword {word:?} must be at most {MAX_WORD_BYTES} ASCII letters, digits and `_`"
            ),
            Self::TooManyWords => write!(f, "a table holds at most {MAX_WORDS} keywords"),
        }
    }
}

impl std::error::Error for GenerateError {}
