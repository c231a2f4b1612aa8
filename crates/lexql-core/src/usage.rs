//! What diffs and guards must know of a dialect beyond its tokens.

use crate::Syntax;

/// How a dialect's words and quotes are used. Build it once, in a `static`, and return it from
/// [`Dialect::usage`](crate::Dialect::usage). Lists of words are separated by spaces.
///
/// ```
/// use lexql::dialect::Usage;
///
/// static USAGE: Usage = Usage::new().with_name_quotes("[]").with_prefix_words("TOP");
/// # assert!(USAGE.is_prefix_word(b"top"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Usage {
    server: &'static str,
    hint_words: &'static str,
    meanings: &'static [(&'static str, &'static str)],
    name_quotes: &'static str,
    prefix_words: &'static str,
    value_words: &'static str,
    type_words: &'static str,
    not_phrases: &'static str,
    names_fall_back_to_strings: bool,
    labels_with_as: Option<&'static str>,
    joins_strings: bool,
    pattern_escapes: Option<Syntax>,
    hex_string_type: Option<&'static str>,
    text_from_blob: Option<[&'static str; 2]>,
    option_words: &'static str,
    grouping_words: &'static str,
    operator_words: &'static [(&'static str, &'static str)],
    switches: &'static [(Syntax, [&'static str; 2])],
    client: &'static str,
    terminator_commands: &'static str,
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
            prefix_words: "",
            value_words: "",
            type_words: "",
            not_phrases: "",
            names_fall_back_to_strings: false,
            labels_with_as: None,
            joins_strings: false,
            pattern_escapes: None,
            hex_string_type: None,
            text_from_blob: None,
            option_words: "",
            grouping_words: "",
            operator_words: &[],
            switches: &[],
            client: "",
            terminator_commands: "",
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
    #[doc(hidden)]
    pub fn meaning(&self, mark: &str) -> Option<&'static str> {
        self.meanings.iter().find(|(text, _)| *text == mark).map(|(_, meaning)| *meaning)
    }

    /// Whether both are of [one server](Self::with_server).
    #[doc(hidden)]
    pub fn is_same_server(&self, other: &Self) -> bool {
        !self.server.is_empty() && self.server == other.server
    }

    /// Whether it is one of the [hints](Self::with_hint_words), in any case.
    #[doc(hidden)]
    pub fn is_hint_word(&self, word: &[u8]) -> bool {
        is_in(self.hint_words, word)
    }

    /// Each pair of characters opens and closes a name in every session. The best comes first.
    pub const fn with_name_quotes(self, pairs: &'static str) -> Self {
        Self { name_quotes: pairs, ..self }
    }

    /// Keywords that stand before an operand, as `TOP` does, though a name could have their spelling.
    pub const fn with_prefix_words(self, words: &'static str) -> Self {
        Self { prefix_words: words, ..self }
    }

    /// Words that are values by themselves, as `TRUE` is.
    pub const fn with_value_words(self, words: &'static str) -> Self {
        Self { value_words: words, ..self }
    }

    /// Words that are parts of a type's name.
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

    /// Bytes are written as a string of `\x` and hex digits for the type `name`, and `x'…'` is a string of bits.
    pub const fn with_hex_string_type(self, name: &'static str) -> Self {
        Self { hex_string_type: Some(name), ..self }
    }

    /// What stands before and after a blob to make text of it, for text that no string can hold.
    pub const fn with_text_from_blob(self, before: &'static str, after: &'static str) -> Self {
        Self { text_from_blob: Some([before, after]), ..self }
    }

    /// Words after which options follow, and no names.
    pub const fn with_option_words(self, words: &'static str) -> Self {
        Self { option_words: words, ..self }
    }

    /// Words before `(` that are syntax in `GROUP BY`, though elsewhere they could be functions.
    pub const fn with_grouping_words(self, words: &'static str) -> Self {
        Self { grouping_words: words, ..self }
    }

    /// Operators that are words, beyond those of every dialect. Each comes with a commoner
    /// spelling, or with an empty one.
    pub const fn with_operator_words(self, words: &'static [(&'static str, &'static str)]) -> Self {
        Self { operator_words: words, ..self }
    }

    /// A reserved word needs no quotes after a `.`, or as a column's alias. These need the `AS`.
    pub const fn with_free_labels(self, labels_with_as: &'static str) -> Self {
        Self { labels_with_as: Some(labels_with_as), ..self }
    }

    /// Strings that stand side by side are one.
    pub const fn with_joined_strings(self) -> Self {
        Self { joins_strings: true, ..self }
    }

    /// While all of `rules` are on, a backslash escapes in a pattern that has no `ESCAPE`.
    pub const fn with_pattern_escapes(self, rules: Syntax) -> Self {
        Self { pattern_escapes: Some(rules), ..self }
    }

    /// The rules that a setting changes, each with what turns it off and what turns it on.
    pub const fn with_switches(self, switches: &'static [(Syntax, [&'static str; 2])]) -> Self {
        Self { switches, ..self }
    }

    /// Dialects that have the same `name` here have the same commands in their scripts. Of those,
    /// `terminator_commands` do nothing but choose a terminator.
    pub const fn with_client(self, name: &'static str, terminator_commands: &'static str) -> Self {
        Self { client: name, terminator_commands, ..self }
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
    /// # assert!(usage.is_harmless_call("len", false, 0) && usage.is_harmless_call("top", true, 9));
    /// # assert!(!usage.is_harmless_call("top", false, 9) && !usage.is_harmless_call("top", true, 8));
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
    #[doc(hidden)]
    pub fn name_quotes(&self) -> &[[u8; 2]] {
        self.name_quotes.as_bytes().as_chunks().0
    }

    /// Whether it is one of the [prefix words](Self::with_prefix_words), in any case.
    #[doc(hidden)]
    pub fn is_prefix_word(&self, word: &[u8]) -> bool {
        is_in(self.prefix_words, word)
    }

    /// Whether it is one of the [value words](Self::with_value_words), in any case.
    #[doc(hidden)]
    pub fn is_value_word(&self, word: &[u8]) -> bool {
        is_in(self.value_words, word)
    }

    /// Whether it is one of the [type words](Self::with_type_words), in any case.
    #[doc(hidden)]
    pub fn is_type_word(&self, word: &[u8]) -> bool {
        is_in(self.type_words, word)
    }

    /// Whether it makes a [phrase with `NOT`](Self::with_not_phrases), in any case.
    #[doc(hidden)]
    pub fn is_not_phrase(&self, word: &[u8]) -> bool {
        is_in(self.not_phrases, word)
    }

    /// Whether [`"a"` can be a string](Self::with_names_falling_back_to_strings).
    #[doc(hidden)]
    pub const fn names_fall_back_to_strings(&self) -> bool {
        self.names_fall_back_to_strings
    }

    /// The [type whose bytes are written as strings](Self::with_hex_string_type).
    #[doc(hidden)]
    pub const fn hex_string_type(&self) -> Option<&'static str> {
        self.hex_string_type
    }

    /// What [makes text of a blob](Self::with_text_from_blob).
    #[doc(hidden)]
    pub const fn text_from_blob(&self) -> Option<[&'static str; 2]> {
        self.text_from_blob
    }

    /// Whether it is one of the [option words](Self::with_option_words), in any case.
    #[doc(hidden)]
    pub fn is_option_word(&self, word: &[u8]) -> bool {
        is_in(self.option_words, word)
    }

    /// Whether it is one of the [grouping words](Self::with_grouping_words), in any case.
    #[doc(hidden)]
    pub fn is_grouping_word(&self, word: &[u8]) -> bool {
        is_in(self.grouping_words, word)
    }

    /// The commoner spelling, if it is one of the [operator words](Self::with_operator_words), in any case.
    #[doc(hidden)]
    pub fn operator_word(&self, word: &[u8]) -> Option<&'static str> {
        self.operator_words.iter().find(|(listed, _)| is_in(listed, word)).map(|(_, equal)| *equal)
    }

    /// Whether `word` is a [free label](Self::with_free_labels); if `is_bare`, without `AS` or a `.`.
    #[doc(hidden)]
    pub fn is_free_label(&self, word: &[u8], is_bare: bool) -> bool {
        self.labels_with_as.is_some_and(|words| !is_bare || !is_in(words, word))
    }

    /// Whether it [joins strings](Self::with_joined_strings).
    #[doc(hidden)]
    pub const fn joins_strings(&self) -> bool {
        self.joins_strings
    }

    /// Whether a backslash [escapes in patterns](Self::with_pattern_escapes) under `syntax`.
    #[doc(hidden)]
    pub fn escapes_in_patterns(&self, syntax: Syntax) -> bool {
        self.pattern_escapes.is_some_and(|rules| syntax.contains(rules))
    }

    /// The [setting](Self::with_switches) that turns `rule` on or off.
    #[doc(hidden)]
    pub fn switch(&self, rule: Syntax, is_on: bool) -> Option<&'static str> {
        self.switches
            .iter()
            .find(|(listed, _)| *listed == rule)
            .map(|(_, settings)| settings[usize::from(is_on)])
    }

    /// Whether both have [one client](Self::with_client).
    #[doc(hidden)]
    pub fn is_same_client(&self, other: &Self) -> bool {
        self.client == other.client && (!self.client.is_empty() || self == other)
    }

    /// Whether `command` [only chooses a terminator](Self::with_client).
    #[doc(hidden)]
    pub fn sets_terminator(&self, command: &[u8]) -> bool {
        let starts = |name: &str| {
            command
                .get(..name.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(name.as_bytes()))
        };
        self.terminator_commands.split_ascii_whitespace().any(starts)
    }

    /// Whether `name`, in lower case, is among the [harmless calls](Self::with_harmless_calls) of `version`.
    #[doc(hidden)]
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
    #[doc(hidden)]
    pub fn is_system_schema(&self, name: &str) -> bool {
        !name.is_empty() && name == self.system_schema
    }

    /// Whether it is one of the [harmful names](Self::with_harmful_names), or after a dot one of the
    /// [harmful fields](Self::with_harmful_fields), in any case.
    #[doc(hidden)]
    pub fn is_harmful_name(&self, name: &[u8], follows_dot: bool) -> bool {
        is_in(self.harmful_names, name) || follows_dot && is_in(self.harmful_fields, name)
    }

    /// Whether `text` starts with one of the [harmful openers](Self::with_harmful_openers).
    #[doc(hidden)]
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
