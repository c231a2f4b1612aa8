//! Finds the changes of meaning that depend on a token's context, although both sides agree on
//! where the token starts and ends. `'a\_'` may be the same string on both sides, and still be
//! another pattern in `LIKE 'a\_'`.
//!
//! The diff and the fixer both ask here, so they agree.

use lexql_core::{Syntax, Usage};
use lexql_keywords::KeywordFlags;
use lexql_outline::Role;

use super::class::Class;
use super::context::StatementOutline;
use super::identifiers::{allows_reserved_word, is_identifier};
use super::pair::Pair;
use super::patterns::differs_in_patterns;
use super::values::has_disputed_line_end;
use crate::{Dialect, Kind, Mark, Token};

/// How the meaning of a word or a literal changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// The word is used as an identifier, and `to` reserves it: `SELECT rank` in MySQL 8.0.
    Reserved,
    /// `NOT` has another precedence, because one side alone has `HIGH_NOT_PRECEDENCE`.
    NotPrecedence,
    /// The word is used as a keyword, and a later version has removed it: `SELECT SQL_CACHE a`.
    RemovedKeyword,
    /// The word calls a built-in function, but not in `to`, because of the space in `count (a)`.
    SpacedCall,
    /// The word is an operator that `to` lacks: `a MOD 2`.
    MissingOperator,
    /// The string is a pattern whose backslashes escape on one side alone: `LIKE 'a\_'`.
    LikePattern,
    /// The string follows another, and one side alone concatenates the two: `'a' 'b'`.
    AdjacentString,
    /// The string stands for an identifier, which `to` does not accept: `SELECT qty 'total'`.
    StringAsIdentifier,
    /// The string is the empty one of `ESCAPE ''`, on which no two servers agree.
    EmptyEscape,
    /// The quoted text has a CR LF, and one client alone drops its CR.
    LineEnd,
    /// The blob stands where a number is due, and is one on one side alone: `x'10' + 1`.
    NumericBlob,
    /// The integer needs more than the 63 bits and the sign that one side has.
    WideInteger,
}

impl Change {
    pub(super) fn class(self) -> Class {
        match self {
            Self::Reserved => Class::Reserved,
            Self::NotPrecedence => Class::Operator,
            Self::StringAsIdentifier => Class::Quote,
            Self::RemovedKeyword | Self::SpacedCall | Self::MissingOperator | Self::NumericBlob => {
                Class::Kind
            }
            Self::LikePattern
            | Self::AdjacentString
            | Self::EmptyEscape
            | Self::LineEnd
            | Self::WideInteger => Class::Value,
        }
    }
}

/// Finds what changes in an unquoted word, which the sides read as `from_token` and `to_token`.
pub(super) fn word_change(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    previous: Option<Token>,
    from_token: Token,
    to_token: Token,
) -> Option<Change> {
    let Pair { from, to, text } = pair;
    let word = from_token.text(text);
    if differs_in_not_precedence(from.syntax(), to.syntax())
        && to_token.kind() == Kind::Keyword
        && from_token.is_word(text, "NOT")
    {
        return is_prefix_not(pair, previous, from_token).then_some(Change::NotPrecedence);
    }
    // The word is newly reserved, or is reserved on both sides and is a label, as in `t.from`.
    if to_token.is_reserved() && (!from_token.is_reserved() || may_be_lost_label(pair, previous)) {
        let item = outline.item(pair, from_token)?;
        let needs_quotes =
            is_identifier(pair, &item) && !allows_reserved_word(pair, previous, &item);
        return needs_quotes.then_some(Change::Reserved);
    }
    // The remaining changes are about words that `to` takes for plain identifiers.
    if to_token.kind() != Kind::Name {
        return None;
    }
    if may_be_spaced_call(text, from_token) && is_function_keyword(to, word) {
        return spaced_call_change(pair, outline, from_token);
    }
    if from_token.kind() == Kind::Keyword && to.keywords().lookup(word).is_none() {
        return missing_keyword_change(pair, outline, from_token);
    }
    None
}

/// Whether `NOT a = b` means `(NOT a) = b` on one side and `NOT (a = b)` on the other.
#[inline]
pub(super) fn differs_in_not_precedence(from: Syntax, to: Syntax) -> bool {
    (from ^ to).contains(Syntax::HIGH_NOT_PRECEDENCE)
}

/// Whether the keyword `not` stands before an operand, unlike the `NOT` of `IS NOT` and `NOT IN`.
fn is_prefix_not(pair: Pair<'_>, previous: Option<Token>, not: Token) -> bool {
    let next_word = pair.tokens_after(not).next().map_or(&[][..], |next| next.text(pair.text));
    let is_phrase_in = |side: &dyn Dialect| side.usage().diff().is_not_phrase(next_word);
    !pair.is_word(previous, "IS") && !is_phrase_in(pair.from) && !is_phrase_in(pair.to)
}

/// Whether only `from` accepts a reserved word as a label, as PostgreSQL does in `1 AS from`.
pub(super) fn loses_free_labels(from: &Usage, to: &Usage) -> bool {
    from.outline().has_free_labels() && !to.outline().has_free_labels()
}

/// Whether a reserved word after `previous` may be a label that only `from` accepts. Labels follow
/// a `.` or `AS`.
fn may_be_lost_label(pair: Pair<'_>, previous: Option<Token>) -> bool {
    let follows_dot = previous.and_then(Token::mark) == Some(Mark::Dot);
    (follows_dot || pair.is_word(previous, "AS"))
        && loses_free_labels(pair.from.usage(), pair.to.usage())
}

/// Whether whitespace or a comment may stand between `word` and a parenthesis, as in `count (a)`.
/// To be quick it reads only two bytes, so it often says yes where no parenthesis follows.
#[inline]
pub(super) fn may_be_spaced_call(text: &[u8], word: Token) -> bool {
    let may_start_gap = |byte: u8| byte <= b' ' || matches!(byte, b'/' | b'-' | b'#');
    match text.get(word.end()..) {
        Some(&[first, second, ..]) if first <= b' ' => second == b'(' || may_start_gap(second),
        Some([b'/', b'*', ..] | [b'-', b'-', ..] | [b'#', ..]) => true,
        _ => false,
    }
}

/// Whether `word` is a keyword only directly before a parenthesis, as MySQL's `COUNT` is.
fn is_function_keyword(dialect: &dyn Dialect, word: &[u8]) -> bool {
    let keyword = dialect.keywords().lookup(word);
    keyword.is_some_and(|keyword| keyword.flags().contains(KeywordFlags::FUNCTION))
}

/// Checks a function keyword of `to` that no parenthesis follows directly. In MySQL, `count (a)`
/// calls a stored function, and only `count(a)` calls the built-in one.
fn spaced_call_change(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    token: Token,
) -> Option<Change> {
    let Pair { from, to, text } = pair;
    if pair.tokens_after(token).next()?.mark() != Some(Mark::LeftParen) {
        return None;
    }
    let word = token.text(text);
    // If `from` has the same rule and has read an identifier, it calls no built-in function either.
    let is_built_in_for_from = token.kind() == Kind::Keyword || !is_function_keyword(from, word);
    if !is_built_in_for_from {
        return None;
    }
    // The server finds some built-in functions by their name, even where that is no keyword.
    let name = String::from_utf8_lossy(word).to_ascii_lowercase();
    let is_keyword = false;
    if to.usage().guards().is_harmless_call(&name, is_keyword, to.version_number()) {
        return None;
    }
    let item = outline.item(pair, token)?;
    (item.is_call() && !item.follows_dot).then_some(Change::SpacedCall)
}

/// Checks a keyword of `from` that `to` does not have at all. That matters for an operator such as
/// `MOD`. For any other keyword it matters only in an upgrade: between different servers it is a
/// question of grammar.
fn missing_keyword_change(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    token: Token,
) -> Option<Change> {
    let Pair { from, to, text } = pair;
    if from.usage().outline().operator_word(token.text(text)).is_some() {
        let is_used_as_operator = outline.item(pair, token)?.role == Role::Operator;
        return is_used_as_operator.then_some(Change::MissingOperator);
    }
    let is_upgrade = pair.has_same_server() && from.version_number() < to.version_number();
    if !is_upgrade {
        return None;
    }
    let is_used_as_keyword = !is_identifier(pair, &outline.item(pair, token)?);
    is_used_as_keyword.then_some(Change::RemovedKeyword)
}

/// Finds what changes in a string because of the tokens around it, or because of the client.
pub(super) fn string_change(
    pair: Pair<'_>,
    outline: &mut StatementOutline,
    previous: Option<Token>,
    string: Token,
) -> Option<Change> {
    let Pair { from, to, text } = pair;
    if outline.is_identifier_only_in_from(pair, previous, string) {
        return Some(Change::StringAsIdentifier);
    }
    if previous.map(Token::kind) == Some(Kind::String)
        && from.usage().diff().joins_strings() != to.usage().diff().joins_strings()
    {
        return Some(Change::AdjacentString);
    }
    if is_disputed_escape_clause(pair, previous, string) {
        return Some(Change::EmptyEscape);
    }
    let has_backslash = |value: &[u8]| backslash_offsets(from, value).next().is_some();
    if differs_in_patterns(from, to)
        && outline.pattern_around(pair, string).is_some_and(|pattern| pattern.escape.is_none())
        && string.value(from, text).is_some_and(|value| has_backslash(&value))
    {
        return Some(Change::LikePattern);
    }
    has_disputed_line_end(from, to, string.text(text)).then_some(Change::LineEnd)
}

/// Whether `string` is the argument of `ESCAPE ''`, and the sides may disagree on it. That turns
/// escapes off in PostgreSQL and MySQL, depends on the character set in MariaDB, and is an error in
/// SQLite and under NO_BACKSLASH_ESCAPES.
pub(super) fn is_disputed_escape_clause(
    pair: Pair<'_>,
    previous: Option<Token>,
    string: Token,
) -> bool {
    let Pair { from, to, text } = pair;
    if !pair.is_word(previous, "ESCAPE") {
        return false;
    }
    let is_same_server = pair.has_same_server() || from.usage() == to.usage();
    let has_same_escapes = !(from.syntax() ^ to.syntax()).contains(Syntax::BACKSLASH_ESCAPES);
    !(is_same_server && has_same_escapes && from.charset_name() == to.charset_name())
        && string.value(from, text).is_some_and(|value| value.is_empty())
}

/// Returns the offset of each backslash in the value of a string. It steps by characters, because
/// in character sets such as GBK the second byte of a character can be that of a backslash.
pub(super) fn backslash_offsets(
    dialect: &dyn Dialect,
    value: &[u8],
) -> impl Iterator<Item = usize> {
    let is_utf8 = dialect.syntax().contains(Syntax::UTF8_VALUES);
    let next_character = move |&offset: &usize| {
        let step = if is_utf8 { 1 } else { dialect.classes().char_len(value.get(offset..)?) };
        Some(offset + step)
    };
    std::iter::successors(Some(0), next_character)
        .take_while(|&offset| offset < value.len())
        .filter(|&offset| value[offset] == b'\\')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diff::testing::{dialect, differences};

    fn changes(from: &str, to: &str, sql: &str) -> Vec<Change> {
        differences(from, to, sql).iter().filter_map(|difference| difference.change).collect()
    }

    #[test]
    fn a_newly_reserved_word_matters_only_as_an_identifier() {
        assert_eq!(changes("mysql:5.7", "mysql:8.4", "SELECT rank FROM t"), [Change::Reserved]);
        assert_eq!(changes("mysql:5.7", "mysql:8.4", "SELECT rank() OVER ()"), []);
    }

    #[test]
    fn precedence_matters_only_for_a_prefix_not() {
        let high = "mysql,HIGH_NOT_PRECEDENCE";
        assert_eq!(changes("mysql", high, "SELECT NOT a = b"), [Change::NotPrecedence]);
        assert_eq!(changes("mysql", high, "SELECT a IS NOT NULL, b NOT IN (1)"), []);
    }

    #[test]
    fn an_escape_clause_settles_a_pattern() {
        assert_eq!(changes("mysql", "sqlite", r"SELECT a LIKE 'b\_'"), [Change::LikePattern]);
        assert_eq!(changes("mysql", "sqlite", r"SELECT a LIKE 'b\_' ESCAPE '!'"), []);
    }

    #[test]
    fn the_second_byte_of_a_character_is_no_backslash() {
        let offsets: Vec<usize> = backslash_offsets(&dialect("mysql,gbk"), b"\xbf\\a\\").collect();
        assert_eq!(offsets, [3]);
    }
}
