//! What diffs and guards must know of a dialect beyond its tokens.

/// How a dialect's words and quotes are used. Build it once, in a `static`, and return it from
/// [`Dialect::usage`](crate::Dialect::usage). Lists of words are separated by spaces.
///
/// ```
/// use lexql::dialect::Usage;
///
/// static USAGE: Usage = Usage::new().with_name_quotes("[]").with_syntax_words("TOP");
/// assert!(USAGE.is_syntax_word(b"top"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Usage {
    server: &'static str,
    hint_words: &'static str,
    meanings: &'static [(&'static str, &'static str)],
    name_quotes: &'static str,
    syntax_words: &'static str,
    attribute_words: &'static str,
    type_words: &'static str,
    not_phrases: &'static str,
    names_fall_back_to_strings: bool,
    blobs_are_hex_strings: bool,
    harmless_calls: &'static str,
    system_schema: &'static str,
    harmful_names: &'static str,
    harmful_fields: &'static str,
    harmful_openers: &'static str,
}

fn is_in(list: &str, word: &[u8]) -> bool {
    list.split_ascii_whitespace().any(|listed| listed.as_bytes().eq_ignore_ascii_case(word))
}

impl Usage {
    /// Names are quoted with `"`, and no word is special.
    pub const fn new() -> Self {
        Self {
            server: "",
            hint_words: "",
            meanings: &[],
            name_quotes: "\"\"",
            syntax_words: "",
            attribute_words: "",
            type_words: "",
            not_phrases: "",
            names_fall_back_to_strings: false,
            blobs_are_hex_strings: false,
            harmless_calls: "",
            system_schema: "",
            harmful_names: "",
            harmful_fields: "",
            harmful_openers: "",
        }
    }

    /// Dialects that have the same name here are versions of one server.
    pub const fn with_server(self, name: &'static str) -> Self {
        Self { server: name, ..self }
    }

    /// The optimizer hints that this version knows.
    pub const fn with_hint_words(self, words: &'static str) -> Self {
        Self { hint_words: words, ..self }
    }

    /// For marks that mean something else elsewhere, the text and what it is: `("^", "a power")`.
    pub const fn with_meanings(self, meanings: &'static [(&'static str, &'static str)]) -> Self {
        Self { meanings, ..self }
    }

    /// What `mark` [means](Self::with_meanings).
    pub fn meaning(&self, mark: &str) -> Option<&'static str> {
        self.meanings.iter().find(|(text, _)| *text == mark).map(|(_, meaning)| *meaning)
    }

    /// Whether both are of [one server](Self::with_server).
    pub fn is_same_server(&self, other: &Self) -> bool {
        !self.server.is_empty() && self.server == other.server
    }

    /// Whether it is one of the [hints](Self::with_hint_words), in any case.
    pub fn is_hint_word(&self, word: &[u8]) -> bool {
        is_in(self.hint_words, word)
    }

    /// Each pair of characters opens and closes a name in every session. The best comes first.
    pub const fn with_name_quotes(self, pairs: &'static str) -> Self {
        Self { name_quotes: pairs, ..self }
    }

    /// Reserved words that stand where names do, and are syntax there.
    pub const fn with_syntax_words(self, words: &'static str) -> Self {
        Self { syntax_words: words, ..self }
    }

    /// Reserved words that are syntax after `)`.
    pub const fn with_attribute_words(self, words: &'static str) -> Self {
        Self { attribute_words: words, ..self }
    }

    /// Reserved words that are values or parts of a type's name.
    pub const fn with_type_words(self, words: &'static str) -> Self {
        Self { type_words: words, ..self }
    }

    /// Words with which `NOT` makes a phrase, whose meaning no precedence changes.
    pub const fn with_not_phrases(self, words: &'static str) -> Self {
        Self { not_phrases: words, ..self }
    }

    /// `"a"` is read as a string where no column has that name.
    pub const fn with_names_falling_back_to_strings(self) -> Self {
        Self { names_fall_back_to_strings: true, ..self }
    }

    /// Bytes are written as a string of `\x` and hex digits, and not as `x'…'`.
    pub const fn with_blobs_as_hex_strings(self) -> Self {
        Self { blobs_are_hex_strings: true, ..self }
    }

    /// What a query that only reads may call. After a heading, each line has these, with tabs between:
    ///
    /// 1. the name in lower case;
    /// 2. `function`, or `keyword` if only the keyword is built in and not a name of that spelling;
    /// 3. maybe the first [version](crate::Dialect::version_number) that has it, and the first that no longer does.
    ///
    /// ```
    /// use lexql::dialect::Usage;
    ///
    /// let usage = Usage::new().with_harmless_calls("name\tkind\nlen\tfunction\ntop\tkeyword\t9\n");
    /// assert!(usage.is_harmless_call("len", false, 0) && usage.is_harmless_call("top", true, 9));
    /// assert!(!usage.is_harmless_call("top", false, 9) && !usage.is_harmless_call("top", true, 8));
    /// ```
    pub const fn with_harmless_calls(self, table: &'static str) -> Self {
        Self { harmless_calls: table, ..self }
    }

    /// The schema, in lower case, under which a function is the built-in one.
    pub const fn with_system_schema(self, name: &'static str) -> Self {
        Self { system_schema: name, ..self }
    }

    /// Names that do harm without being called, such as tables that read files.
    pub const fn with_harmful_names(self, words: &'static str) -> Self {
        Self { harmful_names: words, ..self }
    }

    /// Names that do harm after a `.`.
    pub const fn with_harmful_fields(self, words: &'static str) -> Self {
        Self { harmful_fields: words, ..self }
    }

    /// The starts of comments and strings that another version of the server would read as code.
    pub const fn with_harmful_openers(self, openers: &'static str) -> Self {
        Self { harmful_openers: openers, ..self }
    }

    /// The opener and closer of each way to [quote a name](Self::with_name_quotes).
    pub fn name_quotes(&self) -> &[[u8; 2]] {
        self.name_quotes.as_bytes().as_chunks().0
    }

    /// Whether it is one of the [syntax words](Self::with_syntax_words), in any case.
    pub fn is_syntax_word(&self, word: &[u8]) -> bool {
        is_in(self.syntax_words, word)
    }

    /// Whether it is one of the [attribute words](Self::with_attribute_words), in any case.
    pub fn is_attribute_word(&self, word: &[u8]) -> bool {
        is_in(self.attribute_words, word)
    }

    /// Whether it is one of the [type words](Self::with_type_words), in any case.
    pub fn is_type_word(&self, word: &[u8]) -> bool {
        is_in(self.type_words, word)
    }

    /// Whether it makes a [phrase with `NOT`](Self::with_not_phrases), in any case.
    pub fn is_not_phrase(&self, word: &[u8]) -> bool {
        is_in(self.not_phrases, word)
    }

    /// Whether [`"a"` can be a string](Self::with_names_falling_back_to_strings).
    pub const fn names_fall_back_to_strings(&self) -> bool {
        self.names_fall_back_to_strings
    }

    /// Whether [bytes are written as strings](Self::with_blobs_as_hex_strings).
    pub const fn blobs_are_hex_strings(&self) -> bool {
        self.blobs_are_hex_strings
    }

    /// Whether `name`, in lower case, is among the [harmless calls](Self::with_harmless_calls) of `version`.
    pub fn is_harmless_call(&self, name: &str, is_keyword: bool, version: u32) -> bool {
        let (table, start) = (self.harmless_calls, format!("\n{name}\t"));
        let fits = |at: usize| {
            let mut cells =
                table[at + start.len()..].lines().next().unwrap_or_default().split('\t');
            let is_built_in = cells.next().is_some_and(|kind| is_keyword || kind == "function");
            let mut bound = || cells.next().and_then(|cell| cell.parse().ok());
            is_built_in && (bound().unwrap_or(0)..bound().unwrap_or(u32::MAX)).contains(&version)
        };
        !name.contains(['\t', '\n'])
            && memchr::memmem::find_iter(table.as_bytes(), &start).any(fits)
    }

    /// Whether it is the [schema of built-in functions](Self::with_system_schema).
    pub fn is_system_schema(&self, name: &str) -> bool {
        !name.is_empty() && name == self.system_schema
    }

    /// Whether it is one of the [harmful names](Self::with_harmful_names), or after a dot one of the
    /// [harmful fields](Self::with_harmful_fields), in any case.
    pub fn is_harmful_name(&self, name: &[u8], follows_dot: bool) -> bool {
        is_in(self.harmful_names, name) || follows_dot && is_in(self.harmful_fields, name)
    }

    /// Whether `text` starts with one of the [harmful openers](Self::with_harmful_openers).
    pub fn has_harmful_opener(&self, text: &[u8]) -> bool {
        self.harmful_openers
            .split_ascii_whitespace()
            .any(|opener| text.starts_with(opener.as_bytes()))
    }
}

impl Default for Usage {
    fn default() -> Self {
        Self::new()
    }
}
