//! What a diff must know of a dialect beyond its tokens.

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
}

impl Default for Usage {
    fn default() -> Self {
        Self::new()
    }
}
