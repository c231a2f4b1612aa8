//! How a dialect spells identifiers and binary values.

use super::Usage;

/// The part of a [`Usage`] that quoting and fixes read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuotingFacts {
    name_quotes: &'static str,
    hex_string_type: Option<&'static str>,
    text_from_blob: Option<[&'static str; 2]>,
}

/// For quoting and fixes.
impl Usage {
    /// Lists the pairs of characters that open and close an identifier in every session, as in
    /// `"[]"`. The preferred pair comes first.
    pub const fn with_name_quotes(mut self, pairs: &'static str) -> Self {
        self.quoting.name_quotes = pairs;
        self
    }

    /// Says that a value of the binary type `name` is written as a string of `\x` and hex digits,
    /// and that `x'…'` is a string of bits.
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
}

impl QuotingFacts {
    pub(super) const STANDARD: Self =
        Self { name_quotes: "\"\"", hex_string_type: None, text_from_blob: None };

    /// The opener and closer of each way to [quote an identifier](Usage::with_name_quotes).
    pub fn name_quotes(&self) -> &[[u8; 2]] {
        self.name_quotes.as_bytes().as_chunks().0
    }

    /// The [binary type whose values are written as strings](Usage::with_hex_string_type).
    pub const fn hex_string_type(&self) -> Option<&'static str> {
        self.hex_string_type
    }

    /// What [converts a blob to text](Usage::with_text_from_blob).
    pub const fn text_from_blob(&self) -> Option<[&'static str; 2]> {
        self.text_from_blob
    }
}
