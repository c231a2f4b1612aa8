//! How a dialect spells identifiers and binary values.

use super::Usage;
use crate::word_set::WordSet;

/// The part of a [`Usage`] that quoting and fixes read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuotingFacts {
    name_quotes: &'static str,
    last_name_character: Option<char>,
    empty_string_is_null: bool,
    hex_string_type: Option<&'static str>,
    text_from_blob: Option<[&'static str; 2]>,
    string_prefix_keywords: WordSet,
    has_standard_literals: bool,
}

/// These facts are for writing literals and identifiers, in the quoting functions and in fixes.
impl Usage {
    /// Lists the pairs of characters that open and close an identifier in every session, as in
    /// `"[]"`. The preferred pair comes first.
    pub const fn with_name_quotes(mut self, pairs: &'static str) -> Self {
        self.quoting.name_quotes = pairs;
        self
    }

    /// Says that the server converts identifiers to Unicode, and holds no character beyond `last` in
    /// one. MySQL reads `` `😀` `` as `?`.
    pub const fn with_name_characters_up_to(mut self, last: char) -> Self {
        self.quoting.last_name_character = Some(last);
        self
    }

    /// Says that the server reads `''` as `NULL`.
    pub const fn with_empty_string_as_null(mut self) -> Self {
        self.quoting.empty_string_is_null = true;
        self
    }

    /// Says that a value of the binary type `name` is written as a string of `\x` and hex digits,
    /// and that `x'…'` is a string of bits. That is how PostgreSQL's `bytea` is written:
    /// `'\x00ff'`.
    pub const fn with_hex_string_type(mut self, name: &'static str) -> Self {
        self.quoting.hex_string_type = Some(name);
        self
    }

    /// Gives the SQL that stands before and after a blob to convert it to text. It is used for text
    /// that no string literal can hold.
    pub const fn with_text_from_blob(mut self, before: &'static str, after: &'static str) -> Self {
        self.quoting.text_from_blob = Some([before, after]);
        self
    }

    /// Lists the prefixes of strings that the lexer gives as keywords of their own, as PostgreSQL's
    /// does with the `N` of `N'a'`. A fix for another server leaves them out.
    pub const fn with_string_prefix_keywords(mut self, words: &'static str) -> Self {
        self.quoting.string_prefix_keywords = WordSet::of_words(words);
        self
    }

    /// Promises that literals follow the usual rules. Diffs and fixes are then faster, because they
    /// need not work out the value of each one. They give the same results without it.
    ///
    /// - A string or quoted identifier stands for the text between its quotes, unless it is
    ///   [marked as having escapes](crate::CustomStep::with_escapes).
    /// - A `'` string can hold line ends. Its only escapes are `''`, and those of
    ///   [`Syntax::BACKSLASH_ESCAPES`](crate::Syntax::BACKSLASH_ESCAPES) if that is on.
    /// - Blobs have the default [values](crate::Dialect::blob_bytes).
    ///
    /// It does not count for a dialect that has a [base](crate::Dialect::base), which may have
    /// inherited the promise along with the rest of the usage.
    pub const fn with_standard_literals(mut self) -> Self {
        self.quoting.has_standard_literals = true;
        self
    }
}

impl QuotingFacts {
    pub(super) const STANDARD: Self = Self {
        name_quotes: "\"\"",
        last_name_character: None,
        empty_string_is_null: false,
        hex_string_type: None,
        text_from_blob: None,
        string_prefix_keywords: WordSet::EMPTY,
        has_standard_literals: false,
    };

    /// The opener and closer of each way to [quote an identifier](Usage::with_name_quotes).
    pub fn name_quotes(&self) -> &[[u8; 2]] {
        self.name_quotes.as_bytes().as_chunks().0
    }

    /// The [last character that an identifier can hold](Usage::with_name_characters_up_to).
    pub const fn last_name_character(&self) -> Option<char> {
        self.last_name_character
    }

    /// Whether the server [reads `''` as `NULL`](Usage::with_empty_string_as_null).
    pub const fn empty_string_is_null(&self) -> bool {
        self.empty_string_is_null
    }

    /// The [binary type whose values are written as strings](Usage::with_hex_string_type).
    pub const fn hex_string_type(&self) -> Option<&'static str> {
        self.hex_string_type
    }

    /// What [converts a blob to text](Usage::with_text_from_blob).
    pub const fn text_from_blob(&self) -> Option<[&'static str; 2]> {
        self.text_from_blob
    }

    /// Whether `keyword` is the [prefix of a string](Usage::with_string_prefix_keywords).
    #[inline]
    pub fn is_string_prefix(&self, keyword: &[u8]) -> bool {
        self.string_prefix_keywords.contains(keyword)
    }

    /// Whether [literals follow the usual rules](Usage::with_standard_literals).
    #[inline]
    pub const fn has_standard_literals(&self) -> bool {
        self.has_standard_literals
    }
}
