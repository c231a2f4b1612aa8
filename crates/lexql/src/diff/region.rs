//! A `Region` sums up what one side has read in a region of the script. For `[a b]`, SQLite's holds
//! one identifier and MySQL's holds four tokens.

use lexql_core::Syntax;
use lexql_core::internal::{DiffFacts, KindSet};

use super::atom::Content;
use super::reading::Reading;
use crate::{Dialect, Kind, Token};

/// What one side has read in a region. Whitespace counts for none of its fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Region {
    /// What its first atom is.
    pub(super) first: Option<Content>,
    /// Its first atoms, up to the diff's limit.
    pub(super) readings: Vec<Reading>,
    /// How many atoms it has, with a reading or not.
    pub(super) count: u64,
    /// Its first token that is a lexical error.
    pub(super) first_error: Option<Token>,
    /// Whether it holds more than comments.
    pub(super) has_code: bool,
    /// Whether it holds a value of a `SET` that the session rejects.
    pub(super) has_rejected_value: bool,
    /// The rules where it starts.
    pub(super) rules: Rules,
}

impl Region {
    /// Starts another region. The rules stay until its first reading is recorded.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.first = None;
        self.readings.clear();
        self.count = 0;
        self.first_error = None;
        self.has_code = false;
        self.has_rejected_value = false;
    }

    /// Counts one more atom, which is no whitespace.
    #[inline]
    pub(super) fn count_atom(&mut self, content: Content) {
        self.first.get_or_insert(content);
        self.count += 1;
        self.has_code |= content.token_kind() != Some(Kind::Comment);
        if content.token_kind() == Some(Kind::Fault) {
            self.first_error = self.first_error.or(content.token());
        }
    }

    /// Counts many tokens at once, in a region that already has its first atom.
    #[inline]
    pub(super) fn count_tokens(&mut self, tokens: &[Token]) {
        const WHITESPACE: KindSet = KindSet::of(&[Kind::Blank]);
        let counts = |token: &&Token| !token.span().is_empty() & !token.is_one_of(WHITESPACE);
        self.count += tokens.iter().filter(counts).count() as u64;
        if !self.has_code {
            self.has_code = tokens.iter().filter(counts).any(|token| token.kind() != Kind::Comment);
        }
        if self.first_error.is_none() {
            // `is_flawed` is quicker than `kind`, and rules out nearly every token.
            let is_error =
                |token: &&Token| token.is_flawed() && token.kind() == Kind::Fault && counts(token);
            self.first_error = tokens.iter().find(is_error).copied();
        }
    }

    /// Returns the kind of its first atom, if that is a token.
    #[inline]
    pub(super) fn first_kind(&self) -> Option<Kind> {
        self.first?.token_kind()
    }
}

/// What messages need to know of a session. A difference outlives the session that it was read in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Rules {
    pub(super) syntax: Syntax,
    pub(super) facts: DiffFacts,
    /// Whether `"a"` is a string where no column has that name, as in SQLite.
    pub(super) identifiers_fall_back_to_strings: bool,
}

impl Rules {
    pub(super) fn of(session: &impl Dialect) -> Self {
        let usage = session.usage();
        Self {
            syntax: session.syntax(),
            facts: usage.diff().clone(),
            identifiers_fall_back_to_strings: usage.outline().names_fall_back_to_strings,
        }
    }
}
