//! Decides whether a word is used as an identifier. Only then does it matter that a server reserves
//! it: MySQL 8.0 rejects `SELECT rank FROM t`, and accepts `SELECT rank() OVER ()`.
//!
//! The answer comes from the statement's outline, which is read only if a word is in question.

use lexql_outline::{Clause, Item, LazyOutline, QuotedMeaning, Role, Word};

use super::pair::Pair;
use crate::{Dialect, Kind, Token};

/// The outline of the current statement, as the `from` side reads it. Tokens must be asked about in
/// their order.
#[derive(Debug, Default)]
pub(super) struct StatementOutline(LazyOutline);

impl StatementOutline {
    /// Forgets the statement, to start on another.
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Returns the role and the clause of the significant token `token`.
    pub(super) fn item(&mut self, pair: Pair<'_>, token: Token) -> Option<Item> {
        self.0.item_of(pair.from, pair.text, token)
    }

    /// Whether the quoted identifier `token` is a string on the `from` side and would not be one on
    /// the `to` side. SQLite reads `"a"` as a string where it is no column, as in `VALUES ("a")`.
    #[inline]
    pub(super) fn is_string_only_in_from(&mut self, pair: Pair<'_>, token: Token) -> bool {
        !pair.to.usage().outline().names_fall_back_to_strings
            && self.0.quoted_meaning(pair.from, pair.text, token) == QuotedMeaning::String
    }
}

/// Whether the unquoted word of `item` is used as an identifier. In doubt the answer is yes, so
/// that the word is reported.
pub(super) fn is_identifier(pair: Pair<'_>, item: &Item) -> bool {
    if item.follows_dot {
        return true;
    }
    if item.clause == Clause::TooDeep {
        return !item.token.is_reserved();
    }
    let word = item.token.text(pair.text);
    let is_keyword = item.token.kind() == Kind::Keyword;
    let sides = [pair.from.usage().outline(), pair.to.usage().outline()];
    let is_type = || sides.iter().any(|side| side.type_words.contains(word));
    let is_operator = || sides.iter().any(|side| side.operator_word(word).is_some());
    match item.role {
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

/// Whether `to` accepts even a reserved word at the position of `item`, as PostgreSQL does in
/// `t.from` and `SELECT 1 AS from`.
pub(super) fn allows_reserved_word(pair: Pair<'_>, previous: Option<Token>, item: &Item) -> bool {
    let target = pair.to.usage().outline();
    let is_column_alias = item.role == Role::Alias && item.clause.lists_columns();
    if item.follows_dot || (is_column_alias && pair.is_word(previous, "AS")) {
        return target.has_free_labels();
    }
    is_column_alias && target.is_bare_label(item.token.text(pair.text))
}

/// Whether `word` is in the dialect's list of harmless functions, all of which are built in.
fn is_built_in_function(dialect: &dyn Dialect, word: &[u8]) -> bool {
    let name = String::from_utf8_lossy(word).to_ascii_lowercase();
    let is_keyword = true;
    dialect.usage().guards().is_harmless_call(&name, is_keyword, dialect.version_number())
}
