//! The lookup.

use std::fmt;
use std::hint::select_unpredictable;

use crate::hash::{self, KEY_BYTES, Key};
use crate::{Features, Keyword, KeywordFlags, KeywordId};

/// In what [`KeywordTable::probe`] returns: the word is long or has several forms, so the
/// result is not final.
pub const UNCONFIRMED: u32 = 0x80 << 8;

/// A key, what [`KeywordTable::probe`] returns for it, and its features.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub Key, pub u32, pub u32);

impl Slot {
    /// It has every feature, so that the test for those nearly always goes the same way.
    pub(crate) const EMPTY: Self = Self([0; 2], 0, u32::MAX);

    pub(crate) fn new(word: &str, id: u16, forms: &[Form]) -> Self {
        let flags = forms[0].1;
        let is_final = word.len() < KEY_BYTES && forms.iter().all(|form| form.1 == flags);
        let payload = payload(KeywordId(id), flags) | if is_final { 0 } else { UNCONFIRMED };
        Self(hash::key_of(word.as_bytes()), payload, forms.iter().fold(0, |all, form| all | form.2))
    }

    fn id(&self) -> KeywordId {
        KeywordId((self.1 >> 16) as u16)
    }
}

const fn payload(id: KeywordId, flags: u8) -> u32 {
    (id.0 as u32) << 16 | (flags as u32) << 8 | 1
}

/// The ranges of a word in the packed text, and of its forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub [u32; 2], pub [u32; 2]);

/// The range of a server name, with the flags and the features that go with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form(pub [u32; 2], pub u8, pub u32);

/// The arrays of a table.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Parts<'a> {
    pub seed: u64,
    pub with_tail: bool,
    pub first_id: u16,
    pub displacements: &'a [u16],
    pub slots: &'a [Slot],
    pub entries: &'a [Entry],
    pub forms: &'a [Form],
    pub text: &'a str,
    pub server_names: &'a str,
}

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
    #[doc(hidden)]
    #[inline]
    pub const fn from_parts(parts: Parts<'a>) -> Self {
        Self { parts, enabled: Features::all() }
    }

    /// The table with `features` left out: a word that only they use is no keyword.
    #[inline]
    #[must_use]
    pub const fn without(mut self, features: Features) -> Self {
        self.enabled = self.enabled.difference(features).union(Features::ALWAYS);
        self
    }

    /// The keyword that `word` spells, in any case.
    pub fn lookup(&self, word: impl AsRef<[u8]>) -> Option<Keyword<'a>> {
        let word = word.as_ref();
        let key = hash::key_of(word);
        let slot = self.candidate(key, hash::rest_of(word, self.parts.with_tail));
        let keyword = if slot.0 == key { self.get(slot.id()) } else { None };
        keyword.filter(|keyword| keyword.word.as_bytes().eq_ignore_ascii_case(word))
    }

    /// The keyword with this id, unless its features are left out or the id is of another space.
    #[inline]
    pub fn get(&self, id: KeywordId) -> Option<Keyword<'a>> {
        let Parts { first_id, entries, forms, text, server_names, .. } = self.parts;
        let is_ours = id.first_id() == first_id || id.first_id() == 0;
        let &Entry(word, [first, end]) = entries.get(id.index()).filter(|_| is_ours)?;
        let mut forms = forms[first as usize..end as usize].iter();
        let &Form(name, flags, _) = forms.find(|form| form.2 & self.enabled.bits() != 0)?;
        let cut = |text: &'a str, [start, end]: [u32; 2]| &text[start as usize..end as usize];
        Some(Keyword {
            id: KeywordId(first_id + id.index() as u16),
            word: cut(text, word),
            server_name: cut(server_names, name),
            flags: KeywordFlags::from_bits_truncate(flags),
        })
    }

    /// The keywords, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = Keyword<'a>> + use<'a> {
        let table = *self;
        (0..self.parts.entries.len())
            .filter_map(move |i| table.get(KeywordId::from_index(i as u16)))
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
            unpacked_bytes: entries.iter().map(|Entry([from, to], ..)| (to - from) as usize).sum(),
            hash_bytes: size_of_val(displacements) + size_of_val(slots),
        }
    }

    /// The lexer's branch-free lookup of the word of `len` bytes that `chunk` starts with:
    /// `id << 16 | flags << 8 | 1`, or 0 for no keyword. A result with [`UNCONFIRMED`] is not final,
    /// and must go through [`confirm`](Self::confirm).
    ///
    /// The word must hold no blank or control byte, which the cheap case folding would take for
    /// a digit or `_`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn probe(&self, chunk: &[u8; KEY_BYTES], len: usize) -> u32 {
        if self.parts.with_tail && len >= KEY_BYTES {
            return UNCONFIRMED;
        }
        let key = hash::key_in(chunk, len);
        let &Slot(wanted, payload, features) = self.candidate(key, len as u64);
        let same_key = (key[0] ^ wanted[0]) | (key[1] ^ wanted[1]) == 0;
        let payload = if features & self.enabled.bits() != 0 { payload } else { 0 };
        select_unpredictable(same_key, payload, 0)
    }

    /// The final form of what [`probe`](Self::probe) returned for `word`.
    #[doc(hidden)]
    #[inline]
    pub fn confirm(&self, probed: u32, word: &[u8]) -> u32 {
        if probed & UNCONFIRMED == 0 {
            return probed;
        }
        self.lookup(word).map_or(0, Keyword::payload)
    }

    #[inline(always)]
    fn candidate(&self, key: Key, rest: u64) -> &'a Slot {
        let Parts { seed, displacements, slots, .. } = self.parts;
        let hash = hash::hash(seed, key, rest);
        let displacement = displacements[hash::bucket(hash, displacements.len())];
        &slots[hash::slot(hash, displacement, slots.len())]
    }
}

impl Keyword<'_> {
    /// What [`KeywordTable::confirm`] returns for it.
    #[doc(hidden)]
    pub const fn payload(self) -> u32 {
        payload(self.id, self.flags.bits())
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
    /// The slots of the hash's second level, each for at most one word.
    pub const fn slots(&self) -> usize {
        self.slots
    }

    /// The displacements of the hash's first level.
    pub const fn buckets(&self) -> usize {
        self.buckets
    }

    /// The bytes of the packed text.
    pub const fn text_bytes(&self) -> usize {
        self.text_bytes
    }

    /// The bytes that the words would take end to end.
    pub const fn unpacked_bytes(&self) -> usize {
        self.unpacked_bytes
    }

    /// The bytes of both levels, with the fixed-width keys.
    pub const fn hash_bytes(&self) -> usize {
        self.hash_bytes
    }
}
