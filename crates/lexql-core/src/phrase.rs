//! Matches a sequence of words, such as `DROP TABLE [IF] [EXISTS] ?`, against tokens.
//!
//! [`Cursor::eat`](crate::Cursor::eat) documents the notation.

use crate::{Mark, Token};

/// The most tokens that one phrase can match. It keeps every lookahead bounded.
pub const MAX_PHRASE_TOKENS: u32 = u32::BITS;

/// The tokens that a phrase has matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PhraseMatch {
    token_count: u32,
    /// Bit `n` is set if the phrase has `?` for token `n`.
    wildcards: u32,
}

impl PhraseMatch {
    /// A match of `token_count` tokens, all of which are spelled out.
    #[inline]
    pub const fn of_len(token_count: u32) -> Self {
        Self { token_count, wildcards: 0 }
    }

    /// How many tokens were matched.
    #[inline]
    pub const fn token_count(self) -> u32 {
        self.token_count
    }

    /// Whether the first token was matched by `?`, so that the phrase does not spell it out.
    #[inline]
    pub const fn starts_with_wildcard(self) -> bool {
        self.wildcards & 1 != 0
    }

    /// Whether the last token was matched by `?`.
    #[inline]
    pub const fn ends_with_wildcard(self) -> bool {
        self.token_count > 0 && self.wildcards >> (self.token_count - 1) != 0
    }

    /// The match without its first token.
    #[inline]
    #[must_use]
    pub const fn without_first(self) -> Self {
        Self { token_count: self.token_count.saturating_sub(1), wildcards: self.wildcards >> 1 }
    }
}

/// Matches `phrase` against the start of `tokens`, which were read from `text`. It takes the
/// phrase's steps in turn, and never backtracks.
pub fn match_phrase(
    phrase: &str,
    text: &[u8],
    tokens: impl Iterator<Item = Token>,
) -> Option<PhraseMatch> {
    let mut tokens = tokens.take(MAX_PHRASE_TOKENS as usize).peekable();
    let mut matched = PhraseMatch::default();
    // After a `*`, other tokens may come before the next required word.
    let mut may_skip = false;
    for step in phrase.as_bytes().split(|&byte| byte == b' ') {
        match step {
            b"*" => {
                may_skip = true;
                continue;
            }
            b"?" => {
                // `?` takes any one token but a parenthesis, a comma or a semicolon.
                tokens.next_if(|&token| !is_separator(token))?;
                matched.wildcards |= 1 << matched.token_count;
            }
            // `[IF]` takes the token if it is there, and otherwise counts nothing.
            [b'[', optional @ .., b']'] => {
                if tokens.next_if(|&token| spells_any(optional, token.text(text))).is_none() {
                    continue;
                }
            }
            // `TABLE|VIEW` must match. The tokens that a `*` passes on the way count as matched.
            required => loop {
                let token = tokens.next()?;
                if spells_any(required, token.text(text)) {
                    break;
                }
                if !may_skip || is_separator(token) {
                    return None;
                }
                matched.token_count += 1;
            },
        }
        matched.token_count += 1;
        may_skip = false;
    }
    Some(matched)
}

/// A wildcard never takes one of these, so it cannot swallow a list item or a subquery.
fn is_separator(token: Token) -> bool {
    matches!(token.mark(), Some(Mark::LeftParen | Mark::RightParen | Mark::Comma | Mark::Semicolon))
}

/// Whether `text` is one of the `alternatives`, which are written as `A|B|PREFIX_*`.
fn spells_any(alternatives: &[u8], text: &[u8]) -> bool {
    alternatives.split(|&byte| byte == b'|').any(|alternative| match alternative {
        [prefix @ .., b'*'] => {
            text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        }
        word => text.eq_ignore_ascii_case(word),
    })
}

#[cfg(test)]
mod tests {
    use lexql::Sqlite;
    use lexql::dialect::Cursor;

    fn matches(phrase: &str, sql: &str) -> bool {
        Cursor::new(&Sqlite::default(), sql).at(phrase)
    }

    #[test]
    fn steps_can_be_optional_or_have_alternatives() {
        assert!(matches("DROP TABLE|VIEW [IF] [EXISTS] ?", "drop view v"));
        assert!(matches("DROP TABLE|VIEW [IF] [EXISTS] ?", "drop table if exists t"));
        assert!(!matches("DROP TABLE|VIEW [IF] [EXISTS] ?", "drop table if exists"));
    }

    #[test]
    fn a_wildcard_stops_at_a_separator() {
        assert!(matches("CREATE * AS", "create temp view v as"));
        assert!(!matches("CREATE * AS", "create table t (a as"));
    }
}
