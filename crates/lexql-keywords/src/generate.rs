//! Builds a table from a list of words.
//!
//! [`Generator::build`] validates the words, has `search` find a hash without collisions and `pack`
//! compress their text, and fills the arrays that `parts` describes.

use std::collections::BTreeSet;
use std::fmt;

use crate::keyword::{MAX_WORDS, WORDS_IN_A_SPACE};
use crate::parts::{Entry, Form, Parts, Slot};
use crate::{Features, KeywordFlags, KeywordId, KeywordTable, pack, search};

const MAX_WORD_BYTES: usize = 255;

/// A word that was added to a generator.
#[derive(Clone, Debug)]
struct Word {
    /// The word in upper case.
    text: String,
    /// A lookup takes the first of these that has an enabled feature.
    forms: Vec<WordForm>,
}

/// What a word is while one of `features` is enabled. It becomes a [`Form`] of the table.
#[derive(Clone, Debug)]
struct WordForm {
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
    space: Option<u8>,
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
        self.words.push(Word { text: word.to_ascii_uppercase(), forms: Vec::new() });
        self.or_else(server_name, flags, features)
    }

    /// Gives the word that was added last another form: a different server name or different flags.
    ///
    /// The new form applies if one of `features` is enabled, and all features of the word's earlier
    /// forms are left out. The word keeps its id.
    ///
    /// ```
    /// use lexql_keywords::{Features, Generator, KeywordFlags};
    ///
    /// let [old, new] = [2, 4].map(Features::from_bits_retain);
    /// let generated = Generator::new()
    ///     .add_with_features("ROW", "ROW", KeywordFlags::empty(), old)
    ///     .or_else("ROW", KeywordFlags::RESERVED, new)
    ///     .build()?;
    /// assert!(generated.table().without(old).lookup("row").unwrap().is_reserved());
    /// assert!(!generated.table().without(new).lookup("row").unwrap().is_reserved());
    /// # Ok::<(), lexql_keywords::GenerateError>(())
    /// ```
    pub fn or_else(
        &mut self,
        server_name: &str,
        flags: KeywordFlags,
        features: Features,
    ) -> &mut Self {
        // Before any word has been added, there is nothing to give a form to.
        let Some(Word { forms, .. }) = self.words.last_mut() else { return self };
        let is_same = |form: &WordForm| form.server_name == server_name && form.flags == flags;
        // A form with the same name and flags is stored once, and applies to the features of both.
        match forms.iter().position(is_same) {
            Some(index) => forms[index].features |= features,
            None => forms.push(WordForm {
                server_name: server_name.to_owned(),
                // An unknown bit could be taken for `UNCONFIRMED`.
                flags: flags & KeywordFlags::all(),
                features,
            }),
        }
        self
    }

    /// Puts the table's ids into a range of their own, so that they never equal those of a table in
    /// another space, or in none.
    ///
    /// The spaces are 0 to 23, of 2,048 words each. The built-in dialects take theirs from 23 down.
    pub fn in_space(&mut self, space: u8) -> &mut Self {
        self.space = Some(space);
        self
    }

    /// Builds the table: finds a hash without collisions, and packs the words' text.
    ///
    /// # Errors
    /// If a word is empty, malformed or listed twice, or if there are too many words.
    pub fn build(&self) -> Result<GeneratedTable, GenerateError> {
        let texts: Vec<&str> = self.words.iter().map(|word| word.text.as_str()).collect();
        validate(&texts)?;
        let first_id = self.first_id().ok_or(GenerateError::TooManyWords)?;
        let layout = search::find_layout(&texts).ok_or(GenerateError::TooManyWords)?;

        let mut table = GeneratedTable {
            seed: layout.seed,
            with_tail: layout.with_tail,
            first_id,
            displacements: layout.placement.displacements,
            slots: Vec::with_capacity(layout.placement.slots.len()),
            entries: Vec::new(),
            forms: Vec::new(),
            text: pack::pack(&texts),
            server_names: String::new(),
        };
        for word in &self.words {
            table.push_entry(word);
        }
        // A slot is made from its word's entry and forms, so those had to be stored first.
        for word_index in layout.placement.slots {
            let slot = word_index.map_or(Slot::EMPTY, |index| table.slot_for(index));
            table.slots.push(slot);
        }
        Ok(table)
    }

    /// Returns the id of the first word, or `None` if the space does not exist or is too small.
    fn first_id(&self) -> Option<u16> {
        let Some(space) = self.space else { return Some(0) };
        if self.words.len() > WORDS_IN_A_SPACE {
            return None;
        }
        u16::try_from(MAX_WORDS + usize::from(space) * WORDS_IN_A_SPACE).ok()
    }
}

/// Checks that the words are distinct, well formed and few enough for one table.
fn validate(words: &[&str]) -> Result<(), GenerateError> {
    if words.len() > MAX_WORDS {
        return Err(GenerateError::TooManyWords);
    }
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let mut seen = BTreeSet::new();
    for (index, &word) in words.iter().enumerate() {
        if word.is_empty() {
            return Err(GenerateError::EmptyWord(index));
        }
        if word.len() > MAX_WORD_BYTES || !word.bytes().all(is_allowed) {
            return Err(GenerateError::InvalidWord(word.to_owned()));
        }
        if !seen.insert(word) {
            return Err(GenerateError::DuplicateWord(word.to_owned()));
        }
    }
    Ok(())
}

/// A table that owns its arrays. [`Generator::build`] returns it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneratedTable {
    seed: u64,
    with_tail: bool,
    first_id: u16,
    displacements: Vec<u16>,
    slots: Vec<Slot>,
    entries: Vec<Entry>,
    forms: Vec<Form>,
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
            first_id: self.first_id,
            entries: &self.entries,
            forms: &self.forms,
            text: &self.text,
            server_names: &self.server_names,
        }
    }

    /// Appends the entry and the forms of `word`, which the packed text must contain.
    fn push_entry(&mut self, word: &Word) {
        let first_form = self.forms.len();
        for form in &word.forms {
            let name_start = self.server_names.len();
            self.server_names.push_str(&form.server_name);
            let name = name_start..self.server_names.len();
            self.forms.push(Form::new(name, form.flags.bits(), form.features.bits()));
        }
        let start = self.text.find(&word.text).expect("the packed text holds every word");
        self.entries.push(Entry::new(start..start + word.text.len(), first_form..self.forms.len()));
    }

    /// Makes the slot for the word whose entry is at `index`.
    fn slot_for(&self, index: usize) -> Slot {
        let entry = self.entries[index];
        let id = KeywordId(self.first_id + index as u16);
        Slot::new(&self.text[entry.text_range()], id, &self.forms[entry.form_range()])
    }
}

/// The reason why no table can be built from a list of words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateError {
    /// The word at this index is empty.
    EmptyWord(usize),
    /// This word is listed twice, ignoring case.
    DuplicateWord(String),
    /// This word is too long, or holds something other than ASCII letters, digits and `_`.
    InvalidWord(String),
    /// There are more words than a table or its space holds, or there is no such space.
    TooManyWords,
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyWord(index) => write!(f, "the keyword at index {index} is empty; remove it"),
            Self::DuplicateWord(word) => {
                write!(f, "the keyword {word:?} is listed twice; use `or_else` for a second form")
            }
            Self::InvalidWord(word) => write!(
                f,
                "the keyword {word:?} must be at most {MAX_WORD_BYTES} ASCII letters, digits and `_`"
            ),
            Self::TooManyWords => write!(
                f,
                "a table holds at most {MAX_WORDS} keywords, or {WORDS_IN_A_SPACE} in a space from 0 to 23"
            ),
        }
    }
}

impl std::error::Error for GenerateError {}
