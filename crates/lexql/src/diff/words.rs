//! Whether a word is used as an identifier, which decides if it matters that a server reserves it.
//!
//! The outline says so, and it is read only in a statement where a word is in question.

use lexql_core::DynTokens;
use lexql_outline::{Clause, Item, LazyOutline, QuotedMeaning, Role, Word};

use crate::{Dialect, Kind, Token};

/// A statement as the `from` side reads it, and the session of each side.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) from: &'a dyn Dialect,
    pub(super) to: &'a dyn Dialect,
    pub(super) text: &'a [u8],
}

impl<'a> Pair<'a> {
    /// The significant tokens after `token`.
    pub(super) fn after(self, token: Token) -> impl Iterator<Item = Token> + 'a {
        DynTokens::after(self.from, self.text, token)
    }

    /// Whether there is a `token`, and it is the unquoted `word`.
    pub(super) fn is_word(self, token: Option<Token>, word: &str) -> bool {
        token.is_some_and(|token| token.is_word(self.text, word))
    }
}

/// The outline of the statement that is being compared, as the `from` side reads it. Tokens must be
/// asked about in their order.
#[derive(Debug, Default)]
pub(super) struct Words {
    outline: LazyOutline,
}

impl Words {
    /// Starts on another statement.
    pub(super) fn clear(&mut self) {
        self.outline.clear();
    }

    /// What the significant token `token` does in the statement.
    pub(super) fn item(&mut self, pair: Pair<'_>, token: Token) -> Option<Item> {
        self.outline.item_of(pair.from, pair.text, token)
    }

    /// Whether `from` takes the quoted identifier `token` for a string.
    pub(super) fn is_string(&mut self, pair: Pair<'_>, token: Token) -> bool {
        self.outline.quoted_meaning(pair.from, pair.text, token) == QuotedMeaning::String
    }
}

/// Whether the unquoted word of `item` is used as an identifier. In doubt it is, so that it is reported.
pub(super) fn is_identifier(pair: Pair<'_>, item: &Item) -> bool {
    let word = item.token.text(pair.text);
    let is_keyword = item.token.kind() == Kind::Keyword;
    let sides = [pair.from, pair.to].map(|side| side.usage().outline());
    let is_type = || sides.iter().any(|side| side.type_words.contains(word));
    let is_operator = || sides.iter().any(|side| side.operator_word(word).is_some());
    match item.role {
        _ if item.follows_dot => true,
        _ if item.clause == Clause::TooDeep => !item.token.is_reserved(),
        // In a routine, a statement can start with a variable: `total := 1`.
        Role::Operation => !is_keyword && item.word == Word::Other,
        Role::ObjectKind | Role::Keyword | Role::Operator | Role::Punctuation | Role::Value => {
            false
        }
        Role::Function => !is_keyword && !is_built_in_function(pair.to, word),
        Role::Type => !is_keyword && !is_type(),
        Role::Unknown => !item.token.is_reserved() && !is_type() && !is_operator(),
        _ => true,
    }
}

/// Whether `to` lets even a reserved word stand at the position of `item`, as PostgreSQL does in
/// `t.from` and `SELECT 1 AS from`. `before` is the significant token before it.
pub(super) fn is_free_label(pair: Pair<'_>, item: &Item, before: Option<Token>) -> bool {
    let target = pair.to.usage().outline();
    let is_column_alias = item.role == Role::Alias && item.clause.lists_columns();
    if item.follows_dot || is_column_alias && pair.is_word(before, "AS") {
        return target.has_free_labels();
    }
    is_column_alias && target.is_bare_label(item.token.text(pair.text))
}

fn is_built_in_function(dialect: &dyn Dialect, word: &[u8]) -> bool {
    let name = String::from_utf8_lossy(word).to_ascii_lowercase();
    dialect.usage().guards().is_harmless_call(&name, true, dialect.version_number())
}
