//! Decides whether a word is used as an identifier. Only then does it matter that a server reserves
//! it: MySQL 8.0 rejects `SELECT rank FROM t`, and accepts `SELECT rank() OVER ()`.
//!
//! The answer comes from the statement's outline, which is read only if a word is in question.

use lexql_core::Cursor;
use lexql_outline::{Clause, Item, Role, Word};

use super::pair::Pair;
use crate::{Dialect, Kind, Mark, Token};

/// How many tokens of a call are searched for its closing parenthesis. Calls nest, so without a
/// limit the time would be quadratic.
const MAX_CALL_TOKENS: usize = 256;

/// Whether the unquoted word of `item` is used as an identifier. In doubt the answer is yes, so
/// that the word is reported.
pub(super) fn is_identifier(pair: Pair<'_>, item: &Item) -> bool {
    if item.follows_dot {
        return true;
    }
    // The outline gives no roles in parentheses that nest too deeply.
    if item.clause == Clause::TooDeep {
        return !item.token.is_reserved();
    }
    let word = item.token.text(pair.text);
    let is_keyword = item.token.kind() == Kind::Keyword;
    let sides = [pair.from.usage().outline(), pair.to.usage().outline()];
    let is_type = || sides.iter().any(|side| side.type_words.contains(word));
    let is_operator = || sides.iter().any(|side| side.operator_word(word).is_some());
    // The role is what the outline expects at this position. A function or a type is an identifier
    // if a user may have defined it, as in `rank(1)` or `CAST(a AS mood)`.
    match item.role {
        // In a routine, a statement can start with a variable: `total := 1`.
        Role::Operation => !is_keyword && item.word == Word::Other,
        Role::ObjectKind | Role::Keyword | Role::Operator | Role::Punctuation | Role::Value => {
            false
        }
        Role::Function => !is_keyword && !calls_built_in_function(pair, item.token),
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

/// Whether the call of `name` is meant for a built-in function of `to`. It is not in a script for
/// MySQL 5.7 that defines a function `rank`, and calls `rank(1)`.
fn calls_built_in_function(pair: Pair<'_>, name: Token) -> bool {
    let word = name.text(pair.text);
    if !is_built_in_function(pair.to, word) {
        return false;
    }
    // The list of built-in functions also has words of syntax, such as the `OVER` of `f() OVER (`.
    let follows_call = pair.text[..name.start()].trim_ascii_end().ends_with(b")");
    // A function that an upgrade adds, or a window function, may share its name with a user's. Only
    // a clause such as `OVER` then shows that the built-in one is meant.
    let is_new = pair.has_same_server() && !follows_call && !is_built_in_function(pair.from, word);
    let may_be_users = is_new || pair.to.usage().diff().is_window_function(word);
    !may_be_users || has_window_clause(pair, name)
}

/// Whether the call of `name` goes on as only that of a window function or an aggregate can.
fn has_window_clause(pair: Pair<'_>, name: Token) -> bool {
    let mut depth = 0usize;
    for token in pair.tokens_after(name).take(MAX_CALL_TOKENS) {
        match token.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) if depth > 1 => depth -= 1,
            Some(Mark::RightParen) => {
                // In these phrases, `[A]` is an optional word, and `A|B` is either word.
                let rest = Cursor::new(pair.from, &pair.text[token.end()..]);
                return rest.at("[FROM] [FIRST|LAST] [RESPECT|IGNORE] [NULLS] OVER")
                    || rest.at("WITHIN GROUP");
            }
            _ => {}
        }
    }
    false
}

/// Whether `word` is in the dialect's list of harmless functions, all of which are built in.
fn is_built_in_function(dialect: &dyn Dialect, word: &[u8]) -> bool {
    let name = String::from_utf8_lossy(word).to_ascii_lowercase();
    let is_keyword = true;
    dialect.usage().guards().is_harmless_call(&name, is_keyword, dialect.version_number())
}
