//! What a diff needs in order to compare two dialects, and to explain how they differ.

use super::Usage;
use crate::Syntax;
use crate::word_set::WordSet;

/// The part of a [`Usage`] that diffs read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiffFacts {
    server: &'static str,
    pub(super) client: &'static str,
    terminator_commands: &'static str,
    hint_words: WordSet,
    not_phrases: WordSet,
    meanings: &'static [(&'static str, &'static str)],
    switches: &'static [(Syntax, [&'static str; 2])],
    joins_strings: bool,
    pattern_escapes: Option<Syntax>,
    client_drops_cr: bool,
    has_string_aliases: bool,
    has_64_bit_integers: bool,
    numeric_blob_prefixes: &'static str,
    window_functions: WordSet,
    tuning_phrases: &'static [&'static str],
}

/// These facts are for diffs, which explain how two dialects read the same text.
impl Usage {
    /// Names the server. Dialects that have the same name here are versions of one server.
    pub const fn with_server(mut self, name: &'static str) -> Self {
        self.diff.server = name;
        self
    }

    /// Names the client. Dialects that have the same `name` here have the same commands in their
    /// scripts.
    ///
    /// `terminator_commands` lists those that do nothing but choose a statement terminator, such as
    /// MySQL's `DELIMITER`. Advice to the user names the first of them, followed by the new
    /// terminator.
    pub const fn with_client(
        mut self,
        name: &'static str,
        terminator_commands: &'static str,
    ) -> Self {
        self.diff.client = name;
        self.diff.terminator_commands = terminator_commands;
        self
    }

    /// Lists the optimizer hints that this version knows, such as the `NO_ICP` of
    /// `/*+ NO_ICP(t) */`.
    pub const fn with_hint_words(mut self, words: &'static str) -> Self {
        self.diff.hint_words = WordSet::of_words(words);
        self
    }

    /// Lists the words with which `NOT` makes a phrase, as in `NOT NULL`. The precedence of the
    /// operator `NOT` does not change the meaning of such a phrase.
    pub const fn with_not_phrases(mut self, words: &'static str) -> Self {
        self.diff.not_phrases = WordSet::of_words(words);
        self
    }

    /// Describes the operators that mean something else in other dialects: `("^", "a power")`.
    pub const fn with_meanings(
        mut self,
        meanings: &'static [(&'static str, &'static str)],
    ) -> Self {
        self.diff.meanings = meanings;
        self
    }

    /// Lists the [`Syntax`] rules that a user's setting can change, so that a diff can advise it.
    /// Each entry is `(rule, [setting that turns it off, setting that turns it on])`.
    pub const fn with_switches(mut self, switches: &'static [(Syntax, [&'static str; 2])]) -> Self {
        self.diff.switches = switches;
        self
    }

    /// Says that adjacent strings are one value, so that `'a' 'b'` is `'ab'`.
    pub const fn with_joined_strings(mut self) -> Self {
        self.diff.joins_strings = true;
        self
    }

    /// Says that while all of `rules` are on, a backslash escapes in a `LIKE` pattern that has no
    /// `ESCAPE` clause.
    pub const fn with_pattern_escapes(mut self, rules: Syntax) -> Self {
        self.diff.pattern_escapes = Some(rules);
        self
    }

    /// Says that the client drops the CR of each CR LF in a script, even between quotes.
    pub const fn with_client_dropping_cr(mut self) -> Self {
        self.diff.client_drops_cr = true;
        self
    }

    /// Says that a string can be the alias of a result column, as in `SELECT qty 'total'`.
    pub const fn with_string_aliases(mut self) -> Self {
        self.diff.has_string_aliases = true;
        self
    }

    /// Says that every integer is a signed one of 64 bits. `0xFFFFFFFFFFFFFFFF` is then -1, and
    /// `18446744073709551615` is rounded to a floating-point number.
    pub const fn with_64_bit_integers(mut self) -> Self {
        self.diff.has_64_bit_integers = true;
        self
    }

    /// Lists how those blob literals start that are numbers wherever a number is due, as `0x10` is
    /// in MySQL's `0x10 + 1`. An example is `"0x b'"`.
    pub const fn with_numeric_blobs(mut self, prefixes: &'static str) -> Self {
        self.diff.numeric_blob_prefixes = prefixes;
        self
    }

    /// Lists the reserved words that are built-in functions only with an `OVER` clause. A call
    /// without one, such as `rank(1)`, must be meant for a user's function.
    pub const fn with_window_functions(mut self, words: &'static str) -> Self {
        self.diff.window_functions = WordSet::of_words(words);
        self
    }

    /// Lists the code that only tunes this server, such as `SQL_NO_CACHE`. A version comment that
    /// holds nothing else stays a comment in a fix for another server.
    ///
    /// Each is a [phrase](crate::Cursor::eat). If it ends in ` ...`, any tokens may follow it.
    pub const fn with_tuning_phrases(mut self, phrases: &'static [&'static str]) -> Self {
        self.diff.tuning_phrases = phrases;
        self
    }
}

impl Default for DiffFacts {
    fn default() -> Self {
        Self::STANDARD
    }
}

impl DiffFacts {
    pub(super) const STANDARD: Self = Self {
        server: "",
        client: "",
        terminator_commands: "",
        hint_words: WordSet::EMPTY,
        not_phrases: WordSet::EMPTY,
        meanings: &[],
        switches: &[],
        joins_strings: false,
        pattern_escapes: None,
        client_drops_cr: false,
        has_string_aliases: false,
        has_64_bit_integers: false,
        numeric_blob_prefixes: "",
        window_functions: WordSet::EMPTY,
        tuning_phrases: &[],
    };

    /// Whether both are versions of [one server](Usage::with_server).
    pub fn is_same_server(&self, other: &Self) -> bool {
        !self.server.is_empty() && self.server == other.server
    }

    /// Whether `command` starts with the name of one that [only chooses a
    /// terminator](Usage::with_client).
    pub fn sets_terminator(&self, command: &[u8]) -> bool {
        starts_with_one_of(command, self.terminator_commands)
    }

    /// The preferred command that [chooses a terminator](Usage::with_client), if there is one.
    pub fn terminator_command(&self) -> Option<&'static str> {
        self.terminator_commands.split_ascii_whitespace().next()
    }

    /// Whether `word` is one of the [hints](Usage::with_hint_words).
    pub fn is_hint_word(&self, word: &[u8]) -> bool {
        self.hint_words.contains(word)
    }

    /// Whether `word` makes a [phrase with `NOT`](Usage::with_not_phrases).
    pub fn is_not_phrase(&self, word: &[u8]) -> bool {
        self.not_phrases.contains(word)
    }

    /// What `operator` [means](Usage::with_meanings).
    pub fn meaning(&self, operator: &str) -> Option<&'static str> {
        let (_, meaning) = self.meanings.iter().find(|(text, _)| *text == operator)?;
        Some(meaning)
    }

    /// The [setting](Usage::with_switches) that turns `rule` on or off.
    pub fn switch(&self, rule: Syntax, is_on: bool) -> Option<&'static str> {
        let (_, [turns_off, turns_on]) =
            self.switches.iter().find(|(listed, _)| *listed == rule)?;
        Some(if is_on { turns_on } else { turns_off })
    }

    /// Whether [adjacent strings are one](Usage::with_joined_strings).
    pub const fn joins_strings(&self) -> bool {
        self.joins_strings
    }

    /// Whether a backslash [escapes in patterns](Usage::with_pattern_escapes) under `syntax`.
    pub fn escapes_in_patterns(&self, syntax: Syntax) -> bool {
        self.pattern_escapes.is_some_and(|rules| syntax.contains(rules))
    }

    /// Whether the client [drops the CR of a CR LF](Usage::with_client_dropping_cr).
    pub const fn client_drops_cr(&self) -> bool {
        self.client_drops_cr
    }

    /// Whether [a string can be an alias](Usage::with_string_aliases).
    pub const fn has_string_aliases(&self) -> bool {
        self.has_string_aliases
    }

    /// Whether [integers have 64 bits](Usage::with_64_bit_integers).
    pub const fn has_64_bit_integers(&self) -> bool {
        self.has_64_bit_integers
    }

    /// Whether the blob literal `text` [can be a number](Usage::with_numeric_blobs).
    pub fn is_numeric_blob(&self, text: &[u8]) -> bool {
        starts_with_one_of(text, self.numeric_blob_prefixes)
    }

    /// Whether `word` is one of the [window functions](Usage::with_window_functions).
    pub fn is_window_function(&self, word: &[u8]) -> bool {
        self.window_functions.contains(word)
    }

    /// The [code that only tunes the server](Usage::with_tuning_phrases).
    pub const fn tuning_phrases(&self) -> &'static [&'static str] {
        self.tuning_phrases
    }
}

/// Whether `text` starts with one of the `prefixes`, which whitespace separates, in any case.
fn starts_with_one_of(text: &[u8], prefixes: &str) -> bool {
    prefixes.split_ascii_whitespace().any(|prefix| {
        let start = text.get(..prefix.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    })
}
