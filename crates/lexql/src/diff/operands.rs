//! Finds what a statement does with a blob literal. In MySQL, `0x10` is a number in `(0x10) + 1`
//! and a byte in `length(0x10)`, and in `a = 0x10` that depends on the column.

use lexql_core::Cursor;
use lexql_core::internal::{SuspendedCursor, WordSet};
use lexql_outline::MAX_DEPTH;

use super::pair::Pair;
use super::patterns::is_comparison;
use crate::{Kind, Mark, Token};

/// The words that take a number or a truth value on either side.
static NUMERIC_OPERATORS: WordSet = WordSet::of_words("MOD DIV");
static LOGICAL_OPERATORS: WordSet = WordSet::of_words("AND OR XOR");
/// The words after which a number or a truth value is due.
static BEFORE_NUMBERS: WordSet = WordSet::of_words("NOT OR XOR WHERE HAVING ON IF WHILE INTERVAL");
/// The words beside which a value is compared with another. `AND` may belong to a `BETWEEN`.
static BEFORE_COMPARED: WordSet = WordSet::of_words("AND BETWEEN CASE WHEN IN");
static AFTER_COMPARED: WordSet = WordSet::of_words("NOT BETWEEN IN IS");
/// The other words before a parenthesis that are no function.
static BEFORE_VALUES: WordSet =
    WordSet::of_words("SELECT DISTINCT VALUES VALUE ROW DEFAULT THEN ELSE RETURN LIKE BY");
/// The functions that take only numbers.
static NUMERIC_FUNCTIONS: WordSet = WordSet::of_words(
    "ABS AVG BIN BIT_COUNT CEIL CEILING CHAR FLOOR MOD OCT POW POWER ROUND SIGN SQRT SUM",
);
/// The functions that take bytes wherever they exist.
static BYTE_FUNCTIONS: WordSet =
    WordSet::of_words("HEX LENGTH OCTET_LENGTH BIT_LENGTH MD5 SHA1 TO_BASE64");

/// What a statement does with a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// It is stored, returned, or compared with other bytes: `VALUES (0x10)`.
    Bytes,
    /// It is the argument of a function that takes bytes: `length(0x10)`.
    MeasuredBytes,
    /// A number is due: `17 MOD 0x10`, `0x10 = 16`.
    Number,
    /// It stands after the `=` of `a = 0x10`, which assigns or compares.
    AfterEquals,
    /// It is compared with something whose type is not known: `a IN (0x10)`.
    Compared,
    /// It is compared with a string: `0x41 = 'A'`.
    Text,
    /// It is the argument of any other function: `if(0x10, a, b)`, `concat(0x10, 'a')`.
    Argument,
    /// It seems to be compared with a number: `CASE 16 WHEN 0x10`.
    LikelyNumber,
}

/// The two tokens before a position.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Before {
    pub(super) last: Option<Token>,
    pub(super) second_last: Option<Token>,
}

/// Reads a statement as far as it is asked about. Tokens must be asked about in their order.
#[derive(Debug, Default)]
pub(super) struct UseFinder {
    /// `None` until the first question.
    position: Option<SuspendedCursor>,
    before: Before,
    /// What stands before each open parenthesis.
    parentheses: Vec<Before>,
    /// How many more parentheses are open than that list has room for.
    excess_depth: usize,
}

impl UseFinder {
    /// Finds the use of the literal that starts with the token `first` and ends at `end`.
    pub(super) fn use_of(&mut self, pair: Pair<'_>, first: Token, end: usize) -> Use {
        let mut cursor = self.advance_to(pair, first);
        // The parentheses around the literal were not recorded, so it may be in any call.
        if self.excess_depth > 0 {
            return Use::Argument;
        }
        while cursor.peek().is_some_and(|token| token.start() < end) {
            cursor.next();
        }
        // Parentheses around the literal alone change nothing, unless they belong to a call.
        let mut before = self.before;
        let mut parentheses = &self.parentheses[..];
        while let [outer @ .., innermost] = parentheses
            && before.last.and_then(Token::mark) == Some(Mark::LeftParen)
            && use_in_list(pair, *innermost) == Use::Bytes
            && cursor.eat(Mark::RightParen)
        {
            before = *innermost;
            parentheses = outer;
        }
        use_by_operators(pair, before, cursor).unwrap_or_else(|| match parentheses.last() {
            Some(innermost) => use_in_list(pair, *innermost),
            None => Use::Bytes,
        })
    }

    /// Returns the two tokens before the parentheses that `token` is directly in.
    pub(super) fn before_list_of(&mut self, pair: Pair<'_>, token: Token) -> Before {
        self.advance_to(pair, token);
        self.parentheses.last().copied().filter(|_| self.excess_depth == 0).unwrap_or_default()
    }

    /// Returns a cursor whose next token is `token`.
    fn advance_to<'a>(&mut self, pair: Pair<'a>, token: Token) -> Cursor<'a> {
        let mut cursor = match self.position {
            Some(position) => Cursor::resume(pair.from, pair.text, position),
            None => Cursor::new(pair.from, pair.text),
        };
        while let Some(next) = cursor.peek().filter(|next| next.start() < token.start()) {
            match next.mark() {
                Some(Mark::LeftParen) if self.parentheses.len() < MAX_DEPTH => {
                    self.parentheses.push(self.before);
                }
                Some(Mark::LeftParen) => self.excess_depth += 1,
                Some(Mark::RightParen) if self.excess_depth > 0 => self.excess_depth -= 1,
                Some(Mark::RightParen) => drop(self.parentheses.pop()),
                _ => {}
            }
            self.before = Before { last: cursor.next(), second_last: self.before.last };
        }
        self.position = Some(cursor.suspend());
        cursor
    }
}

/// Finds the use of an operand from the operators around it, the most tightly binding first.
fn use_by_operators(pair: Pair<'_>, before: Before, mut after: Cursor<'_>) -> Option<Use> {
    let left = before.last;
    let right = after.next();
    let is_in = |token, words: &WordSet| is_one_of(pair, token, words);
    let is_numeric = |token| is_arithmetic(token) || is_in(token, &NUMERIC_OPERATORS);
    if is_numeric(left) || is_numeric(right) || left.and_then(Token::mark) == Some(Mark::Bang) {
        return Some(Use::Number);
    }
    // In `CREATE TABLE t (a BIT DEFAULT b'0' NOT NULL)`, the tokens around are no call or comparison.
    if pair.is_word(left, "DEFAULT") {
        return Some(Use::Bytes);
    }
    if left.is_some_and(is_comparison) {
        // In `16 = 0x10` the other operand tells the use. In `a = 0x10` it does not, and the caller
        // must find out from the clause whether the `=` assigns.
        let found = use_beside(before.second_last);
        let follows_equals = left.and_then(Token::mark) == Some(Mark::Equal);
        return Some(if found == Use::Compared && follows_equals {
            Use::AfterEquals
        } else {
            found
        });
    }
    if right.is_some_and(is_comparison) {
        return Some(use_beside(after.next()));
    }
    if pair.is_word(left, "LIKE") || pair.is_word(right, "LIKE") {
        return Some(Use::Text);
    }
    if is_in(left, &BEFORE_COMPARED) && use_beside(before.second_last) == Use::Number {
        // The number may be that of `THEN 1 WHEN`, or of `a = 1 AND`.
        return Some(Use::LikelyNumber);
    }
    if is_in(left, &BEFORE_COMPARED) || is_in(right, &AFTER_COMPARED) {
        return Some(Use::Compared);
    }
    let is_logical = |token: Option<Token>| {
        matches!(token.and_then(Token::mark), Some(Mark::LogicalAnd | Mark::LogicalOr))
            || is_in(token, &LOGICAL_OPERATORS)
    };
    if is_in(left, &BEFORE_NUMBERS) || is_logical(left) || is_logical(right) {
        return Some(Use::Number);
    }
    // `0x41 || 'a'` is treated like `concat(0x41, 'a')`.
    let is_concat = |token: Option<Token>| token.and_then(Token::mark) == Some(Mark::Concat);
    (is_concat(left) || is_concat(right)).then_some(Use::Argument)
}

/// Finds the use of an operand that is compared with the token `other`.
fn use_beside(other: Option<Token>) -> Use {
    match other.map(Token::kind) {
        Some(Kind::Integer | Kind::Real) => Use::Number,
        Some(Kind::Blob) => Use::Bytes,
        Some(Kind::String) => Use::Text,
        _ => Use::Compared,
    }
}

/// Finds the use of an item in parentheses, from the tokens before those.
fn use_in_list(pair: Pair<'_>, before: Before) -> Use {
    let before_list = before.last;
    let is_in = |words: &WordSet| is_one_of(pair, before_list, words);
    // In `16 IN (0x10)`, the item is compared with the token before `IN`.
    if pair.is_word(before_list, "IN") {
        return use_beside(before.second_last);
    }
    if is_in(&NUMERIC_FUNCTIONS) {
        return Use::Number;
    }
    if is_in(&BYTE_FUNCTIONS) {
        return Use::MeasuredBytes;
    }
    // These parentheses group or list values, as in `VALUES (0x10)`, and belong to no call.
    let is_syntax = before_list.is_none_or(|token| token.kind() == Kind::Mark)
        || [&BEFORE_VALUES, &BEFORE_NUMBERS, &BEFORE_COMPARED, &NUMERIC_OPERATORS]
            .into_iter()
            .any(is_in);
    // `IF(a, b, c)` is a function too.
    if is_syntax && !pair.is_word(before_list, "IF") { Use::Bytes } else { Use::Argument }
}

pub(super) fn is_one_of(pair: Pair<'_>, token: Option<Token>, words: &WordSet) -> bool {
    token.is_some_and(|token| words.contains(token.text(pair.text)))
}

/// Whether there is a `token`, and it is an arithmetic or a bitwise operator.
fn is_arithmetic(token: Option<Token>) -> bool {
    use Mark::*;
    let Some(mark) = token.and_then(Token::mark) else { return false };
    matches!(mark, Plus | Minus | Star | Slash | Percent)
        || matches!(mark, Ampersand | Pipe | Caret | Tilde | ShiftLeft | ShiftRight)
}
