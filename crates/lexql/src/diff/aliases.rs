//! Finds the strings that stand where an identifier does, and that the `to` side would refuse.
//! MySQL accepts one as the alias in `SELECT qty 'total'`, and SQLite wherever no string could
//! stand, as in `CREATE TABLE 'bays'`.

use lexql_core::internal::WordSet;
use lexql_core::{Cursor, OutlineRules};
use lexql_outline::{Clause, Item, Role};
use memchr::memmem;

use super::operands::{Before, is_one_of};
use super::pair::Pair;
use super::text::starts_folding;
use crate::{Dialect, Kind, Mark, Token};

/// The words that an identifier follows, although the outline expects none: `RENAME 'a' TO 'b'`.
static BEFORE_IDENTIFIERS: WordSet = WordSet::of_words("COLLATE COLUMN EXISTS INDEX RENAME TO");
/// The words before a list of columns that may also hold expressions: `PRIMARY KEY ('a', 'b')`.
static BEFORE_COLUMNS: WordSet = WordSet::of_words("CONFLICT KEY UNIQUE");
static AFTER_COLUMNS: WordSet = WordSet::of_words("ASC COLLATE DESC");

/// Where in one statement a string may be an identifier that only `from` accepts. This is a quick
/// test, which spares the rows of a dump an outline.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct IdentifierStrings {
    /// Whether one may follow an operand, a word or a dot.
    follow_words: bool,
    /// Before this offset, one may also be an item of a list, as in `INSERT INTO t ('a', 'b')`.
    in_lists_until: usize,
    /// Whether the statement creates an index.
    is_index: bool,
}

impl IdentifierStrings {
    pub(super) fn of(pair: Pair<'_>) -> Self {
        // Unless only `from` accepts a string for any identifier, at most an alias is lost.
        if !accepts_any(pair.from) || accepts_any(pair.to) {
            return Self { follow_words: loses_aliases(pair), ..Self::default() };
        }
        let start = Cursor::new(pair.from, pair.text);
        // The string of `VACUUM INTO 'a'` names a file.
        if start.at("VACUUM") {
            return Self::default();
        }
        let is_index = start.at("CREATE [UNIQUE] INDEX");
        Self { follow_words: true, in_lists_until: start_of_rows(pair, start), is_index }
    }

    /// Whether `string` may be such an identifier.
    #[inline]
    pub(super) fn may_include(self, previous: Option<Token>, string: Token) -> bool {
        use Mark::{Dot, Question, RightParen};
        let follows_word =
            || matches!(previous.and_then(Token::mark), None | Some(RightParen | Dot | Question));
        string.start() < self.in_lists_until || (self.follow_words && follows_word())
    }
}

/// Whether a string can stand for any identifier in `dialect`.
fn accepts_any(dialect: &dyn Dialect) -> bool {
    dialect.usage().outline().rules.contains(OutlineRules::STRINGS_AS_IDENTIFIERS)
}

fn accepts_aliases(dialect: &dyn Dialect) -> bool {
    dialect.usage().diff().has_string_aliases() || accepts_any(dialect)
}

/// Whether `from` may accept a string as an alias, and `to` does not. A dialect that has said
/// nothing of this may too, and PostgreSQL, which folds identifiers, surely does not.
fn loses_aliases(pair: Pair<'_>) -> bool {
    let Pair { from, to, .. } = pair;
    !accepts_aliases(to) && (accepts_aliases(from) || starts_folding(from.syntax(), to.syntax()))
}

/// Returns the offset of the `VALUES` of an `INSERT`, if only rows follow that.
fn start_of_rows(pair: Pair<'_>, mut tokens: Cursor<'_>) -> usize {
    // `usize::MAX` means that any list in the statement may hold identifiers.
    let first = tokens.next();
    if !pair.is_word(first, "INSERT") && !pair.is_word(first, "REPLACE") {
        return usize::MAX;
    }
    // In `ON CONFLICT ('a')`, columns follow the rows. The search leaves out the first letter, so
    // that it finds `CONFLICT`, `Conflict` and `conflict`.
    let may_be_upsert =
        [b"ONFLICT", b"onflict"].iter().any(|end| memmem::find(pair.text, *end).is_some());
    if may_be_upsert {
        return usize::MAX;
    }
    let is_values = |token: Token| token.is_word(pair.text, "VALUES");
    let source = tokens.find(|&token| is_values(token) || token.is_word(pair.text, "SELECT"));
    source.filter(|&token| is_values(token)).map_or(usize::MAX, Token::start)
}

/// Whether the string of `item` is an identifier that `to` would refuse or misread. `before_list`
/// returns the tokens before the parentheses around it.
pub(super) fn is_lost_identifier(
    pair: Pair<'_>,
    statement: IdentifierStrings,
    previous: Option<Item>,
    item: &Item,
    before_list: impl FnOnce() -> Before,
) -> bool {
    let Pair { from, to, text } = pair;
    let Some(previous) = previous else { return false };
    if item.clause.lists_columns() && !item.follows_dot {
        // SQLite has no `DATE '2020-01-01'`, so there this is a column with an alias.
        if previous.role == Role::Type && accepts_any(from) {
            return !accepts_any(to);
        }
        // This is an alias: `SELECT qty AS 'total'` or `SELECT qty 'total'`.
        if previous.token.is_word(text, "AS")
            || (accepts_aliases(from) && ends_operand(pair, &previous))
        {
            return loses_aliases(pair);
        }
    }
    if !accepts_any(from) || accepts_any(to) {
        return false;
    }
    // `UPDATE t SET 'a' = 1`
    let starts_assignment = item.clause == Clause::Set
        && (previous.token.is_word(text, "SET") || previous.token.mark() == Some(Mark::Comma));
    // Any role but these three means that the outline expects an identifier here, as in
    // `CREATE TABLE 'bays'`.
    starts_assignment
        || !matches!(item.role, Role::Value | Role::Unknown | Role::Operation)
        || is_one_of(pair, Some(previous.token), &BEFORE_IDENTIFIERS)
        || is_listed_column(pair, statement, previous.token, item, before_list())
}

/// Whether the string of `item` is a column of a key, an index or a reference, as in
/// `CREATE INDEX i ON t ('a' DESC)`.
fn is_listed_column(
    pair: Pair<'_>,
    statement: IdentifierStrings,
    previous: Token,
    item: &Item,
    before_list: Before,
) -> bool {
    let next = pair.tokens_after(item.token).next();
    let is_whole_item = matches!(previous.mark(), Some(Mark::LeftParen | Mark::Comma))
        && (matches!(next.and_then(Token::mark), Some(Mark::Comma | Mark::RightParen))
            || is_one_of(pair, next, &AFTER_COLUMNS));
    is_whole_item
        && (is_one_of(pair, before_list.last, &BEFORE_COLUMNS)
            || pair.is_word(before_list.second_last, "REFERENCES")
            || (pair.is_word(before_list.second_last, "ON") && statement.is_index))
}

/// Whether the token of `item` ends an expression, so that a string after it is its alias.
fn ends_operand(pair: Pair<'_>, item: &Item) -> bool {
    match item.token.kind() {
        // Where `'a' 'b'` is one string, `'b'` is no alias. Nor is the `'a'` of `_latin1 'a'`.
        Kind::String => !pair.from.usage().diff().joins_strings(),
        Kind::Introducer => false,
        Kind::Mark => matches!(item.token.mark(), Some(Mark::RightParen | Mark::Question)),
        _ => {
            matches!(item.role, Role::Identifier | Role::Value | Role::Unknown)
                || item.token.is_word(pair.text, "END")
        }
    }
}
