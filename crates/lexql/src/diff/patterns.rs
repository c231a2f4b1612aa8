//! Finds the `LIKE` pattern that a literal is a part of, as `'a\_'` is in
//! `b LIKE CONCAT('a\_', '%')`.

use lexql_core::Cursor;
use lexql_core::internal::SuspendedCursor;

use super::pair::Pair;
use crate::{Dialect, Kind, Mark, Token};

/// The expression after a `LIKE`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pattern {
    start: usize,
    pub(super) end: usize,
    pub(super) shape: Shape,
    /// The token after `ESCAPE`, if the pattern has that clause.
    pub(super) escape: Option<Token>,
}

/// What a pattern is made of. A later variant allows more than an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// One operand, which may stand in parentheses: `('a\_')`.
    Single,
    /// Operands whose text all becomes part of the pattern: `'a\_' || b`.
    Concatenation,
    /// Any other expression, such as a call. What it does with a literal is not known.
    Computed,
}

/// Whether a backslash escapes in a `LIKE` pattern that has no `ESCAPE` clause.
pub(super) fn escapes_in_patterns(dialect: &dyn Dialect) -> bool {
    dialect.usage().diff().escapes_in_patterns(dialect.syntax())
}

/// Whether a backslash escapes in the patterns of one side alone.
pub(super) fn differs_in_patterns(from: &dyn Dialect, to: &dyn Dialect) -> bool {
    escapes_in_patterns(from) != escapes_in_patterns(to)
}

/// Reads a statement as far as it is asked about. Tokens must be asked about in their order.
#[derive(Debug, Default)]
pub(super) struct PatternFinder {
    /// `None` until the first question.
    position: Option<SuspendedCursor>,
    last_pattern: Option<Pattern>,
    /// In `SHOW TABLES LIKE 'a\_'` a backslash always escapes, and there is no `ESCAPE` clause.
    is_in_show: bool,
}

impl PatternFinder {
    /// Returns the outermost pattern that `token` lies in.
    pub(super) fn pattern_around(&mut self, pair: Pair<'_>, token: Token) -> Option<Pattern> {
        let mut cursor = match self.position {
            Some(position) => Cursor::resume(pair.from, pair.text, position),
            None => self.start(pair),
        };
        while cursor.peek().is_some_and(|next| next.start() < token.start()) {
            let next = cursor.next();
            // In `SHOW TABLES WHERE a LIKE 'b'`, the `LIKE` is the ordinary operator again.
            if pair.is_word(next, "WHERE") {
                self.is_in_show = false;
            } else if pair.is_word(next, "LIKE") && !self.is_in_show {
                self.last_pattern = read_pattern(pair, &mut cursor);
            }
        }
        self.position = Some(cursor.suspend());
        self.last_pattern.filter(|pattern| (pattern.start..pattern.end).contains(&token.start()))
    }

    /// Returns a cursor at the start of the statement, or at its end if it surely has no `LIKE`.
    fn start<'a>(&mut self, pair: Pair<'a>) -> Cursor<'a> {
        let mut cursor = Cursor::new(pair.from, pair.text);
        self.is_in_show = cursor.at("SHOW");
        // The rows of a dump are not read again for nothing. K is the word's rarest letter.
        let is_in_like = |offset: usize| {
            let word = pair.text.get(offset.saturating_sub("LI".len())..offset + "KE".len());
            word.is_some_and(|word| word.eq_ignore_ascii_case(b"LIKE"))
        };
        if !memchr::memchr2_iter(b'K', b'k', pair.text).any(is_in_like) {
            cursor.finish();
        }
        cursor
    }
}

/// Takes the expression after a `LIKE`. It ends at a comma, at a comparison, or at a word that
/// follows a whole operand, as `AND` does in `a LIKE 'b' AND c`.
fn read_pattern(pair: Pair<'_>, cursor: &mut Cursor<'_>) -> Option<Pattern> {
    let start = cursor.peek()?.start();
    let mut pattern = Pattern { start, end: start, shape: Shape::Single, escape: None };
    let mut depth = 0usize;
    let mut follows_operand = false;
    while let Some(token) = cursor.peek() {
        let is = |word| token.is_word(pair.text, word);
        // `LIKE BINARY 'a'` and `LIKE 'a' COLLATE c` go on with another operand.
        let is_modifier = is("BINARY") || is("COLLATE");
        let is_word = matches!(token.kind(), Kind::Name | Kind::Keyword) && !is_modifier;
        if depth == 0 && ((is_word && follows_operand) || ends_expression(token)) {
            break;
        }
        let shape = match token.mark() {
            // A parenthesis after a name is a call: `CONCAT('a', b)`.
            Some(Mark::LeftParen) if follows_operand => Shape::Computed,
            Some(Mark::LeftParen | Mark::RightParen | Mark::Dot) => Shape::Single,
            Some(Mark::Concat) => Shape::Concatenation,
            Some(_) => Shape::Computed,
            None if is("CASE") || is("SELECT") => Shape::Computed,
            None => Shape::Single,
        };
        pattern.shape = pattern.shape.max(shape);
        if matches!(token.mark(), Some(Mark::LeftParen | Mark::LeftBracket)) || is("CASE") {
            depth += 1;
        } else if is_closer(token) || is("END") {
            depth = depth.saturating_sub(1);
        }
        follows_operand = is_closer(token) || (token.mark().is_none() && !is_modifier);
        cursor.next();
        // The `UESCAPE '!'` of PostgreSQL's `U&'!0041'` belongs to the string.
        pattern.end = pair.from.feed_step(token, pair.text).end().unwrap_or(token.end());
        while cursor.peek().is_some_and(|next| next.end() <= pattern.end) {
            cursor.next();
        }
    }
    if cursor.eat("ESCAPE") {
        pattern.escape = cursor.peek();
    }
    Some(pattern)
}

fn is_closer(token: Token) -> bool {
    matches!(token.mark(), Some(Mark::RightParen | Mark::RightBracket))
}

/// Whether `token` is punctuation or an operator that cannot continue the operand of `LIKE`.
fn ends_expression(token: Token) -> bool {
    use Mark::*;
    is_closer(token)
        || is_comparison(token)
        || matches!(token.mark(), Some(Comma | Semicolon | LogicalAnd | LogicalOr))
}

pub(super) fn is_comparison(token: Token) -> bool {
    use Mark::*;
    let Some(mark) = token.mark() else { return false };
    matches!(mark, Equal | NotEqual | NullSafeEqual | Less | LessEqual | Greater | GreaterEqual)
}
