//! Defines what a table knows about one word: its id, its flags and the features that use it.

bitflags::bitflags! {
    /// How the lexer treats a keyword.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct KeywordFlags: u8 {
        /// It cannot be an identifier unless it is quoted.
        const RESERVED = 1;
        /// It is a keyword only before `(`, as MySQL's `COUNT` is.
        const FUNCTION = 1 << 1;
        /// An optimizer hint may follow it, as in `SELECT /*+ BKA(t) */`.
        const HINTABLE = 1 << 2;
        /// The dialect decides from its neighbours whether it is a keyword.
        const CONTEXTUAL = 1 << 3;
    }
}

bitflags::bitflags! {
    /// The features that use a keyword. It is an identifier once all of them are left out.
    ///
    /// A dialect gives its own meaning to every bit but [`ALWAYS`](Self::ALWAYS), such as a version
    /// of the server or a build option.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Features: u32 {
        /// The feature that cannot be left out.
        const ALWAYS = 1;
        const _ = !0;
    }
}

/// Identifies a keyword of one table. Its number may change between releases, so do not store it.
///
/// Ids of tables in different [spaces](crate::Generator::in_space) are never equal, and each
/// built-in dialect has a space of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KeywordId(pub(crate) u16);

/// The most words that a table can hold. A table in no space has the ids below this number, and the
/// ids from it on are divided into spaces.
pub(crate) const MAX_WORDS: usize = 16_384;
/// The number of ids in each space.
pub(crate) const WORDS_IN_A_SPACE: usize = 2048;

impl KeywordId {
    /// The id of the word that was added to the generator at `index`, counting from 0.
    #[inline]
    pub const fn from_index(index: u16) -> Self {
        Self(index)
    }

    /// The word's position in the list that the table was made from, to index your own arrays.
    #[inline]
    pub const fn index(self) -> usize {
        let id = self.0 as usize;
        if id < MAX_WORDS { id } else { id % WORDS_IN_A_SPACE }
    }

    /// The id of the first word of its table, which is 0 for a table in no space.
    #[inline]
    pub(crate) const fn first_id(self) -> u16 {
        self.0 - self.index() as u16
    }
}

/// A word of a [`KeywordTable`](crate::KeywordTable).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Keyword<'a> {
    pub(crate) id: KeywordId,
    pub(crate) word: &'a str,
    pub(crate) server_name: &'a str,
    pub(crate) flags: KeywordFlags,
}

impl<'a> Keyword<'a> {
    /// The id that its tokens carry.
    pub const fn id(self) -> KeywordId {
        self.id
    }

    /// The word in upper case.
    pub const fn word(self) -> &'a str {
        self.word
    }

    /// The server's name for its token. Synonyms share one.
    pub const fn server_name(self) -> &'a str {
        self.server_name
    }

    /// How the lexer treats it.
    pub const fn flags(self) -> KeywordFlags {
        self.flags
    }

    /// Whether it must be quoted to be an identifier.
    pub const fn is_reserved(self) -> bool {
        self.flags.contains(KeywordFlags::RESERVED)
    }
}
