//! The arrays that make up a table.
//!
//! A word's hash leads to a [`Slot`], which is all that the lexer needs for most words. The id in
//! the slot leads to an [`Entry`], and that to the word's text and its [`Form`]s.
//!
//! These types are public, and are tuple structs, because generated source holds their `Debug`
//! output. Read them through their methods.

use std::ops::Range;

use crate::KeywordId;
use crate::hash::{self, KEY_BYTES, Key};

/// The arrays of a table, and the parameters of its hash function.
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a> {
    /// The seed with which no two words collide.
    pub seed: u64,
    /// Whether the bytes after the first 16 of a word are hashed too.
    pub with_tail: bool,
    /// The id of the first word, which tells the table's id space.
    pub first_id: u16,
    /// The first level of the hash table, with one displacement for each bucket.
    pub displacements: &'a [u16],
    /// The second level of the hash table.
    pub slots: &'a [Slot],
    /// The words, in the order in which they were added.
    pub entries: &'a [Entry],
    /// The forms of all words. Those of one word are adjacent.
    pub forms: &'a [Form],
    /// A text that contains every word.
    pub text: &'a str,
    /// The server's names for all forms, end to end.
    pub server_names: &'a str,
}

// A *payload* is the result of a lookup in the 32 bits that a token stores. It is 0 for no keyword.
//
//     bits 31..=16   bit 15        bits 14..=8     bits 7..=0
//     the id         UNCONFIRMED   KeywordFlags    KEYWORD_KIND
const ID_SHIFT: u32 = 16;
const FLAGS_SHIFT: u32 = 8;
/// The number that `lexql-core` has for `Kind::Keyword`.
const KEYWORD_KIND: u32 = 1;

/// The bit of a payload that says it is not final. The word is too long for its key to identify it,
/// or its flags depend on the features.
pub const UNCONFIRMED: u32 = 0x80 << FLAGS_SHIFT;

/// Packs a keyword's id and flags into a payload.
pub(crate) const fn payload(id: KeywordId, flags: u8) -> u32 {
    ((id.0 as u32) << ID_SHIFT) | ((flags as u32) << FLAGS_SHIFT) | KEYWORD_KIND
}

/// A slot of the hash table: a word's key, its payload, and the features of all its forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub Key, pub u32, pub u32);

impl Slot {
    /// It has every feature, so that the lookup's branch on the features is easy to predict.
    pub(crate) const EMPTY: Self = Self([0; 2], 0, u32::MAX);

    /// Makes the slot for `word`, which has at least one form.
    pub(crate) fn new(word: &str, id: KeywordId, forms: &[Form]) -> Self {
        let flags = forms[0].flags();
        let mut payload = payload(id, flags);
        // The slot alone cannot decide if a longer word could have the same key, or if the flags
        // depend on which form is enabled. The lexer then does a full lookup.
        if word.len() >= KEY_BYTES || forms.iter().any(|form| form.flags() != flags) {
            payload |= UNCONFIRMED;
        }
        let features = forms.iter().fold(0, |all, form| all | form.features());
        Self(hash::key_of(word.as_bytes()), payload, features)
    }

    #[inline]
    pub(crate) fn key(&self) -> Key {
        self.0
    }

    #[inline]
    pub(crate) fn id(&self) -> KeywordId {
        let &Self(_, payload, _) = self;
        KeywordId((payload >> ID_SHIFT) as u16)
    }
}

/// A word: its range in [`Parts::text`], and its range in [`Parts::forms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub [u32; 2], pub [u32; 2]);

impl Entry {
    pub(crate) fn new(text: Range<usize>, forms: Range<usize>) -> Self {
        Self(to_pair(text), to_pair(forms))
    }

    #[inline]
    pub(crate) fn text_range(&self) -> Range<usize> {
        to_range(self.0)
    }

    #[inline]
    pub(crate) fn form_range(&self) -> Range<usize> {
        to_range(self.1)
    }
}

/// What a word is under some features: the range of its name in [`Parts::server_names`], its flags,
/// and those features. A word that became reserved in a later version has two forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form(pub [u32; 2], pub u8, pub u32);

impl Form {
    pub(crate) fn new(server_name: Range<usize>, flags: u8, features: u32) -> Self {
        Self(to_pair(server_name), flags, features)
    }

    #[inline]
    pub(crate) fn server_name_range(&self) -> Range<usize> {
        to_range(self.0)
    }

    #[inline]
    pub(crate) fn flags(&self) -> u8 {
        self.1
    }

    #[inline]
    pub(crate) fn features(&self) -> u32 {
        self.2
    }
}

fn to_pair(range: Range<usize>) -> [u32; 2] {
    [range.start as u32, range.end as u32]
}

#[inline]
fn to_range([start, end]: [u32; 2]) -> Range<usize> {
    start as usize..end as usize
}
