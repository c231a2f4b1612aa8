//! What the read-only check may let through, and what it must not.

use std::ops::Range;

use super::Usage;
use crate::word_set::WordSet;

/// The part of a [`Usage`] that the read-only check reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GuardFacts {
    harmless_calls: &'static str,
    system_schema: &'static str,
    harmful_names: WordSet,
    harmful_tables: WordSet,
    harmful_fields: WordSet,
    harmful_openers: &'static str,
}

/// These facts are for the read-only check, which refuses any query that might do harm.
impl Usage {
    /// Lists the functions that a read-only query may call. After a heading, each line of `table`
    /// has these cells, with tabs between them:
    ///
    /// 1. the name in lower case;
    /// 2. `function`, or `keyword` if only the keyword is built in, and an identifier of that
    ///    spelling would call a stored function;
    /// 3. optionally the first [version](crate::Dialect::version_number) that has it, and the first
    ///    that no longer does.
    ///
    /// ```
    /// use lexql::dialect::Usage;
    ///
    /// let usage = Usage::new().with_harmless_calls("name\tkind\nlen\tfunction\ntop\tkeyword\t9\n");
    /// # let facts = usage.guards();
    /// # assert!(facts.is_harmless_call("len", false, 0) && facts.is_harmless_call("top", true, 9));
    /// # assert!(!facts.is_harmless_call("top", false, 9) && !facts.is_harmless_call("top", true, 8));
    /// ```
    pub const fn with_harmless_calls(mut self, table: &'static str) -> Self {
        self.guards.harmless_calls = table;
        self
    }

    /// Names the schema of the built-in functions in lower case, such as `pg_catalog`. A call that
    /// is qualified with it counts as a call of the built-in function.
    pub const fn with_system_schema(mut self, name: &'static str) -> Self {
        self.guards.system_schema = name;
        self
    }

    /// Lists the identifiers that do harm without being called, such as tables that read files.
    pub const fn with_harmful_names(mut self, words: &'static str) -> Self {
        self.guards.harmful_names = WordSet::of_words(words);
        self
    }

    /// Lists the identifiers that do harm only as tables, and are harmless names for columns.
    pub const fn with_harmful_tables(mut self, words: &'static str) -> Self {
        self.guards.harmful_tables = WordSet::of_words(words);
        self
    }

    /// Lists the identifiers that do harm after a `.`, as in `sequence.NEXTVAL`.
    pub const fn with_harmful_fields(mut self, words: &'static str) -> Self {
        self.guards.harmful_fields = WordSet::of_words(words);
        self
    }

    /// Lists the starts of comments and strings that another version of the server would read as
    /// code, such as `/*!`.
    pub const fn with_harmful_openers(mut self, openers: &'static str) -> Self {
        self.guards.harmful_openers = openers;
        self
    }
}

impl GuardFacts {
    pub(super) const STANDARD: Self = Self {
        harmless_calls: "",
        system_schema: "",
        harmful_names: WordSet::EMPTY,
        harmful_tables: WordSet::EMPTY,
        harmful_fields: WordSet::EMPTY,
        harmful_openers: "",
    };

    /// Whether `name`, in lower case, is a [harmless call](Usage::with_harmless_calls) in
    /// `version`. `is_keyword` says whether the lexer has read the name as a keyword.
    pub fn is_harmless_call(&self, name: &str, is_keyword: bool, version: u32) -> bool {
        // Such a name could match across the cells of the table.
        if name.contains(['\t', '\n']) {
            return false;
        }
        // The table starts with a heading, so a line feed precedes each row. Any row of this name
        // may allow the call.
        let row_start = format!("\n{name}\t");
        let mut rows = memchr::memmem::find_iter(self.harmless_calls.as_bytes(), &row_start);
        rows.any(|offset| {
            let function = BuiltIn::parse(&self.harmless_calls[offset + row_start.len()..]);
            (is_keyword || !function.only_as_keyword) && function.versions.contains(&version)
        })
    }

    /// Whether `name` is the [schema of built-in functions](Usage::with_system_schema).
    pub fn is_system_schema(&self, name: &str) -> bool {
        !name.is_empty() && name == self.system_schema
    }

    /// Whether `name` is a [harmful name](Usage::with_harmful_names), or after a dot a
    /// [harmful field](Usage::with_harmful_fields).
    pub fn is_harmful_name(&self, name: &[u8], follows_dot: bool) -> bool {
        self.harmful_names.contains(name) || (follows_dot && self.harmful_fields.contains(name))
    }

    /// Whether `name` is a [harmful table](Usage::with_harmful_tables).
    pub fn is_harmful_table(&self, name: &[u8]) -> bool {
        self.harmful_tables.contains(name)
    }

    /// Whether `text` starts with a [harmful opener](Usage::with_harmful_openers).
    pub fn has_harmful_opener(&self, text: &[u8]) -> bool {
        let mut openers = self.harmful_openers.split_ascii_whitespace();
        openers.any(|opener| text.starts_with(opener.as_bytes()))
    }
}

/// One row of the table of [harmless calls](Usage::with_harmless_calls).
struct BuiltIn {
    only_as_keyword: bool,
    /// The server versions that have the function.
    versions: Range<u32>,
}

impl BuiltIn {
    /// Reads the cells after a function's name, up to the end of their line: `keyword\t80000`.
    fn parse(after_name: &str) -> Self {
        let mut cells = after_name.lines().next().unwrap_or_default().split('\t');
        let only_as_keyword = cells.next() != Some("function");
        let added_in = cells.next().and_then(|cell| cell.parse().ok()).unwrap_or(0);
        let removed_in = cells.next().and_then(|cell| cell.parse().ok()).unwrap_or(u32::MAX);
        Self { only_as_keyword, versions: added_in..removed_in }
    }
}
