//! The lookup.

use std::fmt;
use std::hint::select_unpredictable;

use crate::hash::{self, KEY_BYTES, Key};
use crate::{Features, Keyword, KeywordFlags, KeywordId};

/// A key, what [`KeywordTable::probe`] returns for it, and its features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot(pub Key, pub u32, pub u32);

impl Slot {
    pub(crate) fn new(word: &str, index: usize, flags: KeywordFlags, features: Features) -> Self {
        let payload = (index as u32) << 16 | u32::from(flags.bits()) << 8 | 1;
        Self(hash::key_of(word.as_bytes()), payload, features.bits())
    }

    fn id(&self) -> KeywordId {
        KeywordId::from_index((self.1 >> 16) as u16)
    }
}

/// The ranges of a word and of its server name in their texts, and its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub [u32; 2], pub [u32; 2], pub u16);

/// The arrays of a table.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Parts<'a> {
    pub seed: Key,
    pub with_tail: bool,
    pub displacements: &'a [u16],
    pub slots: &'a [Slot],
    pub entries: &'a [Entry],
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
        self.get(self.candidate(hash::key_of(word), word).id())
            .filter(|keyword| keyword.word.as_bytes().eq_ignore_ascii_case(word))
    }

    /// The keyword with this id, unless its features are left out.
    #[inline]
    pub fn get(&self, id: KeywordId) -> Option<Keyword<'a>> {
        let &Entry(word, name, slot) = self.parts.entries.get(id.index())?;
        let Slot(_, payload, features) = self.parts.slots[usize::from(slot)];
        let cut = |text: &'a str, [start, end]: [u32; 2]| &text[start as usize..end as usize];
        (features & self.enabled.bits() != 0).then(|| Keyword {
            id,
            word: cut(self.parts.text, word),
            server_name: cut(self.parts.server_names, name),
            flags: KeywordFlags::from_bits_retain((payload >> 8) as u8),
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

    /// The lexer's branch-free lookup: `id << 16 | flags << 8 | 1`, or 0 for no keyword.
    ///
    /// `chunk` starts with `word`, and `word` holds no blank or control byte: the cheap case
    /// folding would take those for digits and `_`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn probe(&self, chunk: &[u8; KEY_BYTES], word: &[u8]) -> u32 {
        let key = hash::key_in(chunk, word.len());
        let &Slot(wanted, payload, features) = self.candidate(key, word);
        let same_key = (key[0] ^ wanted[0]) | (key[1] ^ wanted[1]) == 0;
        let payload = select_unpredictable(features & self.enabled.bits() != 0, payload, 0);
        let payload = select_unpredictable(same_key, payload, 0);
        // One test for "a hit, and too long for its key": hits and misses are unpredictable.
        if (payload & 1) as usize * word.len() >= KEY_BYTES {
            return select_unpredictable(
                spells(self.parts.entries, self.parts.text, payload, word),
                payload,
                0,
            );
        }
        payload
    }

    #[inline(always)]
    fn candidate(&self, key: Key, word: &[u8]) -> &'a Slot {
        let Parts { seed, with_tail, displacements, slots, .. } = self.parts;
        let hash = hash::hash(seed, key, word, with_tail);
        let displacement = displacements[hash::bucket(hash, displacements.len())];
        &slots[hash::slot(hash, displacement, slots.len())]
    }
}

#[cold]
fn spells(entries: &[Entry], text: &str, payload: u32, word: &[u8]) -> bool {
    let Entry([start, end], ..) = entries[(payload >> 16) as usize];
    text.as_bytes()[start as usize..end as usize].eq_ignore_ascii_case(word)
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
