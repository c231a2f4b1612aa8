//! Looks up words in a table.
//!
//! [`KeywordTable::lookup`] is the plain way. The lexer uses `probe`, which is faster but settles
//! only short words, and then `confirm` for the rest.

use std::fmt;
use std::hint::select_unpredictable;

use crate::hash::{self, KEY_BYTES, Key};
use crate::parts::{self, Parts, Slot, UNCONFIRMED};
use crate::{Features, Keyword, KeywordFlags, KeywordId};

/// A set of keywords. A lookup ignores ASCII case, tries one candidate and allocates nothing.
///
/// ```
/// use lexql_keywords::{Features, Generator, KeywordFlags};
///
/// const WINDOWS: Features = Features::from_bits_retain(1 << 1);
/// let generated = Generator::new()
///     .add("SELECT", "SELECT", KeywordFlags::RESERVED)
///     .add_with_features("OVER", "OVER", KeywordFlags::empty(), WINDOWS)
///     .build()?;
/// assert_eq!(generated.table().len(), 2);
/// assert!(generated.table().without(WINDOWS).lookup("over").is_none());
/// # Ok::<(), lexql_keywords::GenerateError>(())
/// ```
#[derive(Clone, Copy)]
pub struct KeywordTable<'a> {
    parts: Parts<'a>,
    enabled: Features,
}

impl<'a> KeywordTable<'a> {
    /// Makes a table with every feature enabled. Generated source calls this.
    #[doc(hidden)]
    #[inline]
    pub const fn from_parts(parts: Parts<'a>) -> Self {
        Self { parts, enabled: Features::all() }
    }

    /// Returns the table with `features` left out. A word that only they use is no keyword.
    #[inline]
    #[must_use]
    pub const fn without(mut self, features: Features) -> Self {
        self.enabled = self.enabled.difference(features).union(Features::ALWAYS);
        self
    }

    /// Returns the keyword that `word` spells, in any case.
    pub fn lookup(&self, word: impl AsRef<[u8]>) -> Option<Keyword<'a>> {
        let word = word.as_ref();
        let key = hash::key_of(word);
        let slot = self.candidate(key, hash::length_and_tail(word, self.parts.with_tail));
        if slot.key() != key {
            return None;
        }
        // An equal key is no proof: it holds only 16 bytes, and folds more than letters.
        self.get(slot.id()).filter(|keyword| keyword.word.as_bytes().eq_ignore_ascii_case(word))
    }

    /// Returns the keyword with this id, unless its features are left out or the id belongs to
    /// another [space](crate::Generator::in_space).
    #[inline]
    pub fn get(&self, id: KeywordId) -> Option<Keyword<'a>> {
        let Parts { first_id, entries, forms, text, server_names, .. } = self.parts;
        // An id in no space is a plain index, which every table accepts.
        if id.first_id() != first_id && id.first_id() != 0 {
            return None;
        }
        let entry = entries.get(id.index())?;
        // A word may have several forms, as if a later version reserves it. The first enabled one
        // applies.
        let form = forms[entry.form_range()].iter().find(|form| self.enables(form.features()))?;
        Some(Keyword {
            id: KeywordId(first_id + id.index() as u16),
            word: &text[entry.text_range()],
            server_name: &server_names[form.server_name_range()],
            flags: KeywordFlags::from_bits_truncate(form.flags()),
        })
    }

    /// The keywords, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = Keyword<'a>> + use<'a> {
        let table = *self;
        (0..self.parts.entries.len())
            .filter_map(move |index| table.get(KeywordId::from_index(index as u16)))
    }

    /// How many keywords there are.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether there are no keywords.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The table's size. Words that are left out still take their room.
    pub fn stats(&self) -> TableStats {
        let Parts { displacements, slots, entries, text, .. } = self.parts;
        TableStats {
            slots: slots.len(),
            buckets: displacements.len(),
            text_bytes: text.len(),
            unpacked_bytes: entries.iter().map(|entry| entry.text_range().len()).sum(),
            hash_bytes: size_of_val(displacements) + size_of_val(slots),
        }
    }

    /// Looks up the word of `len` bytes that `chunk` starts with. This is the lexer's fast path: it
    /// does not branch on whether the word is a keyword, which a processor cannot predict.
    ///
    /// It returns the payload `id << 16 | flags << 8 | 1`, or 0 for no keyword. A result with
    /// [`UNCONFIRMED`] is not final, and must go through [`confirm`](Self::confirm).
    ///
    /// The word must hold no whitespace or control byte, which the cheap case folding would take
    /// for a digit or `_`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn probe(&self, chunk: &[u8; KEY_BYTES], len: usize) -> u32 {
        // In such a table the slot of a long word depends on bytes that `chunk` lacks.
        if self.parts.with_tail && len >= KEY_BYTES {
            return UNCONFIRMED;
        }
        let key = hash::key_in_chunk(chunk, len);
        let &Slot(slot_key, payload, features) = self.candidate(key, len as u64);
        // The word is the candidate if the keys are equal. An empty slot has the payload 0.
        let differing_bits = (key[0] ^ slot_key[0]) | (key[1] ^ slot_key[1]);
        let payload = if self.enables(features) { payload } else { 0 };
        select_unpredictable(differing_bits == 0, payload, 0)
    }

    /// Returns the final payload for `word`, given what [`probe`](Self::probe) returned for it.
    #[doc(hidden)]
    #[inline]
    pub fn confirm(&self, probed: u32, word: &[u8]) -> u32 {
        if probed & UNCONFIRMED == 0 {
            return probed;
        }
        self.lookup(word).map_or(0, Keyword::payload)
    }

    /// Whether at least one of these features is not left out.
    #[inline(always)]
    fn enables(&self, feature_bits: u32) -> bool {
        feature_bits & self.enabled.bits() != 0
    }

    /// Returns the only slot that can hold a word. It may be empty, or hold another word.
    #[inline(always)]
    fn candidate(&self, key: Key, length_and_tail: u64) -> &'a Slot {
        let Parts { seed, displacements, slots, .. } = self.parts;
        let hash = hash::hash(seed, key, length_and_tail);
        let displacement = displacements[hash::bucket(hash, displacements.len())];
        &slots[hash::slot(hash, displacement, slots.len())]
    }
}

impl Keyword<'_> {
    /// Returns what [`KeywordTable::confirm`] returns for this keyword.
    #[doc(hidden)]
    pub const fn payload(self) -> u32 {
        parts::payload(self.id, self.flags.bits())
    }
}

impl fmt::Debug for KeywordTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Keyword::word)).finish()
    }
}

/// The size of a [`KeywordTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TableStats {
    slots: usize,
    buckets: usize,
    text_bytes: usize,
    unpacked_bytes: usize,
    hash_bytes: usize,
}

impl TableStats {
    /// The number of slots in the hash's second level. Each holds at most one word.
    pub const fn slots(&self) -> usize {
        self.slots
    }

    /// The number of buckets in the hash's first level. Each has one displacement.
    pub const fn buckets(&self) -> usize {
        self.buckets
    }

    /// The size in bytes of the text into which the words are packed.
    pub const fn text_bytes(&self) -> usize {
        self.text_bytes
    }

    /// The size in bytes that the words would have end to end.
    pub const fn unpacked_bytes(&self) -> usize {
        self.unpacked_bytes
    }

    /// The size in bytes of both levels of the hash, including the fixed-width keys.
    pub const fn hash_bytes(&self) -> usize {
        self.hash_bytes
    }
}
