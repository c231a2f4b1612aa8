//! Where a dialect's statements differ from standard SQL, as far as the outline cares.

use super::{PhraseKind, Usage};
use crate::word_set::WordSet;

bitflags::bitflags! {
    /// Switches that decide which identifiers of a statement are tables. Turn them on with
    /// [`Usage::with_outline_rules`].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct OutlineRules: u32 {
        /// A string is an identifier where only an identifier can stand: `FROM 'main'.'t'`.
        const STRINGS_AS_IDENTIFIERS = 1;
        /// A table can follow `IN` without parentheses: `a IN t`.
        const TABLE_AFTER_IN = 1 << 1;
        /// `FROM docs('word')` reads the table `docs`, unless that is listed as a
        /// [table function](PhraseKind::TableFunction).
        const TABLES_TAKE_ARGUMENTS = 1 << 2;
        /// `UPDATE a, b SET a.n = 1` and `DELETE a FROM a, b` write only the tables of their list
        /// that they name again.
        const MULTI_TABLE_WRITES = 1 << 3;
        /// `SELECT 1 INTO t` creates the table `t`.
        const SELECT_INTO_CREATES_TABLE = 1 << 4;
        /// `FROM RECENT` means the CTE of `WITH recent AS (…)`, even if identifiers keep their
        /// case.
        const CTE_NAMES_IGNORE_CASE = 1 << 5;
        /// Every `WITH` is recursive, whether or not it says so.
        const CTES_ALWAYS_RECURSIVE = 1 << 6;
        /// Even under `WITH RECURSIVE`, the body of a CTE does not see the CTEs after it.
        const NO_FORWARD_CTE_REFERENCES = 1 << 7;
        /// In the body of a CTE, and in a parenthesized query that has its own `WITH`, the name of
        /// a CTE of an outer `WITH` may mean a real table.
        const CTE_BODIES_HIDE_OUTER_CTES = 1 << 8;
    }
}

/// The part of a [`Usage`] that the outline reads. The `with_` methods of `Usage` describe each
/// field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct OutlineFacts {
    pub rules: OutlineRules,
    pub prefix_words: WordSet,
    pub value_words: WordSet,
    pub type_words: WordSet,
    pub option_words: WordSet,
    pub grouping_words: WordSet,
    pub names_fall_back_to_strings: bool,
    operator_words: WordSet,
    /// `None` if reserved words cannot be labels at all.
    labels_that_need_as: Option<WordSet>,
    phrases: [WordSet; PhraseKind::COUNT],
}

/// These facts are for the outline, the pass over a statement that finds its tables and tells which
/// words are used as identifiers.
impl Usage {
    /// Turns on `rules`, in addition to those that are already on.
    pub const fn with_outline_rules(mut self, rules: OutlineRules) -> Self {
        self.outline.rules = self.outline.rules.union(rules);
        self
    }

    /// Lists the dialect's own phrases of one kind, in place of any earlier list of that kind.
    /// [`Cursor::eat`](crate::Cursor::eat) has the notation. The first phrase that matches counts.
    pub const fn with_phrases(
        mut self,
        kind: PhraseKind,
        phrases: &'static [&'static str],
    ) -> Self {
        self.outline.phrases[kind as usize] = WordSet::of_phrases(phrases);
        self
    }

    /// Lists the keywords that stand before an operand, as `TOP` does in `SELECT TOP 3 a`.
    pub const fn with_prefix_words(mut self, words: &'static str) -> Self {
        self.outline.prefix_words = WordSet::of_words(words);
        self
    }

    /// Lists the words that are values by themselves, as `TRUE` is.
    pub const fn with_value_words(mut self, words: &'static str) -> Self {
        self.outline.value_words = WordSet::of_words(words);
        self
    }

    /// Lists the words that are parts of a type's name, as `UNSIGNED` is in `INT UNSIGNED`.
    pub const fn with_type_words(mut self, words: &'static str) -> Self {
        self.outline.type_words = WordSet::of_words(words);
        self
    }

    /// Lists the words that are followed by options rather than identifiers, as in `LANGUAGE sql`.
    pub const fn with_option_words(mut self, words: &'static str) -> Self {
        self.outline.option_words = WordSet::of_words(words);
        self
    }

    /// Lists the words that are syntax before `(` in `GROUP BY`, as in `GROUP BY ROLLUP (a)`,
    /// though elsewhere they could be functions.
    pub const fn with_grouping_words(mut self, words: &'static str) -> Self {
        self.outline.grouping_words = WordSet::of_words(words);
        self
    }

    /// Lists the operators that are words, beyond those of standard SQL. Each entry is a list of
    /// words and their more common spelling, which may be empty: `("RLIKE", "REGEXP")`.
    pub const fn with_operator_words(
        mut self,
        words: &'static [(&'static str, &'static str)],
    ) -> Self {
        self.outline.operator_words = WordSet::of_pairs(words);
        self
    }

    /// Says that a reserved word needs no quotes after a `.` or as the alias of a column, as in
    /// `SELECT 1 table`. The words in `labels_with_as` are aliases only after `AS`.
    pub const fn with_free_labels(mut self, labels_with_as: &'static str) -> Self {
        self.outline.labels_that_need_as = Some(WordSet::of_words(labels_with_as));
        self
    }

    /// Says that `"a"` is read as a string where no column has that name, as SQLite does.
    pub const fn with_names_falling_back_to_strings(mut self) -> Self {
        self.outline.names_fall_back_to_strings = true;
        self
    }
}

impl OutlineFacts {
    pub(super) const STANDARD: Self = Self {
        rules: OutlineRules::empty(),
        prefix_words: WordSet::EMPTY,
        value_words: WordSet::EMPTY,
        type_words: WordSet::EMPTY,
        option_words: WordSet::EMPTY,
        grouping_words: WordSet::EMPTY,
        names_fall_back_to_strings: false,
        operator_words: WordSet::EMPTY,
        labels_that_need_as: None,
        phrases: [WordSet::EMPTY; PhraseKind::COUNT],
    };

    /// The dialect's [phrases](Usage::with_phrases) of one kind.
    #[inline]
    pub const fn phrases(&self, kind: PhraseKind) -> &WordSet {
        &self.phrases[kind as usize]
    }

    /// The more common spelling of `word`, if it is an [operator word](Usage::with_operator_words).
    #[inline]
    pub fn operator_word(&self, word: &[u8]) -> Option<&'static str> {
        self.operator_words.value_of(word)
    }

    /// Whether any word is a [label](Usage::with_free_labels) after a `.` or `AS`.
    #[inline]
    pub const fn has_free_labels(&self) -> bool {
        self.labels_that_need_as.is_some()
    }

    /// Whether `word` can be the alias of a column [without `AS`](Usage::with_free_labels), even if
    /// it is reserved.
    #[inline]
    pub fn is_bare_label(&self, word: &[u8]) -> bool {
        self.labels_that_need_as.as_ref().is_some_and(|words| !words.contains(word))
    }
}
