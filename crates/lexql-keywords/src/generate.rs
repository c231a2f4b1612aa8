//! From a list of words to a table.

use std::collections::BTreeSet;
use std::fmt;

use crate::keyword::{MAX_WORDS, WORDS_IN_A_SPACE};
use crate::table::{Entry, Form, Parts, Slot};
use crate::{Features, KeywordFlags, KeywordTable, pack, search};

const MAX_WORD_BYTES: usize = 255;

#[derive(Clone, Debug)]
struct Word {
    text: String,
    forms: Vec<(String, KeywordFlags, Features)>,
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

    /// Gives the word that was added last another name or other flags, for where all features of
    /// its earlier forms are left out and one of `features` is not. Its id stays the same.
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
        let Some(Word { forms, .. }) = self.words.last_mut() else { return self };
        match forms.iter_mut().find(|form| form.0 == server_name && form.1 == flags) {
            Some(same) => same.2 |= features,
            None => forms.push((server_name.to_owned(), flags & KeywordFlags::all(), features)),
        }
        self
    }

    /// Keeps the table's ids apart from those of tables in any other space, or in none. The spaces
    /// are 0 to 23, of 2,048 words each. The built-in dialects take theirs from 23 down.
    pub fn in_space(&mut self, space: u8) -> &mut Self {
        self.space = Some(space);
        self
    }

    /// Finds the hash and packs the text.
    ///
    /// # Errors
    /// If a word is empty, malformed or there twice, or there are too many.
    pub fn build(&self) -> Result<GeneratedTable, GenerateError> {
        let texts: Vec<&str> = self.words.iter().map(|word| word.text.as_str()).collect();
        check(&texts)?;
        let first_id = match self.space {
            None => Some(0),
            Some(_) if texts.len() > WORDS_IN_A_SPACE => None,
            Some(space) => u16::try_from(MAX_WORDS + usize::from(space) * WORDS_IN_A_SPACE).ok(),
        };
        let first_id = first_id.ok_or(GenerateError::TooManyWords)?;
        let layout = search::search(&texts).ok_or(GenerateError::TooManyWords)?;
        let text = pack::pack(&texts);

        let (mut server_names, mut entries, mut forms) = (String::new(), Vec::new(), Vec::new());
        for word in &self.words {
            let start = text.find(&word.text).expect("the packed text holds every word");
            let first_form = forms.len() as u32;
            for (name, flags, features) in &word.forms {
                let name_start = server_names.len() as u32;
                server_names.push_str(name);
                forms.push(Form(
                    [name_start, server_names.len() as u32],
                    flags.bits(),
                    features.bits(),
                ));
            }
            let place = [start as u32, (start + word.text.len()) as u32];
            entries.push(Entry(place, [first_form, forms.len() as u32]));
        }
        let slot_of = |index: usize| {
            let [first, end] = entries[index].1.map(|at| at as usize);
            Slot::new(texts[index], first_id + index as u16, &forms[first..end])
        };
        let slots = layout.slots.iter().map(|index| index.map_or(Slot::EMPTY, slot_of)).collect();
        let search::Layout { seed, with_tail, displacements, .. } = layout;
        Ok(GeneratedTable {
            seed,
            with_tail,
            first_id,
            displacements,
            slots,
            entries,
            forms,
            text,
            server_names,
        })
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
    /// There are more words than a table or its space holds, or there is no such space.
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
            Self::TooManyWords => write!(
                f,
                "a table holds at most {MAX_WORDS} keywords, or {WORDS_IN_A_SPACE} in a space from 0 to 23"
            ),
        }
    }
}

impl std::error::Error for GenerateError {}
