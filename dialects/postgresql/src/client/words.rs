//! Picks out the top-level words of a statement: the unquoted words outside parentheses.
//!
//! `psql` does not parse SQL. It recognizes the body of a routine from these words alone. In
//! `CREATE FUNCTION "f"(a int) BEGIN` they are `CREATE`, `FUNCTION` and `BEGIN`.

use lexql_core::{DynTokens, KeywordId, Kind, Mark, Token};

use crate::PostgreSql;
use crate::keyword::NCHAR;

/// An unquoted word or a `;` outside parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Keyword(KeywordId),
    Identifier,
    Semicolon(Token),
}

/// An iterator over the top-level words of a text.
pub(super) struct TopLevelWords<'a> {
    /// Most callers stop at the first word, and a `Cursor` would read one token further.
    tokens: DynTokens<'a, PostgreSql>,
    /// The number of open parentheses.
    depth: usize,
    /// Where the last `:` ends. A word that starts there is a variable of `psql`, as in `:end`.
    colon_end: Option<usize>,
}

impl<'a> TopLevelWords<'a> {
    #[inline]
    pub(super) fn new(session: &'a PostgreSql, text: &'a [u8]) -> Self {
        Self { tokens: DynTokens::new(session, text), depth: 0, colon_end: None }
    }

    /// Whether `token` is an unquoted word of the SQL itself.
    #[inline]
    fn is_word(&self, token: Token) -> bool {
        let is_variable = self.colon_end == Some(token.start());
        // The lexer makes the keyword `NCHAR` of the `N` in `N'a'`.
        let is_string_prefix = token.keyword() == Some(NCHAR) && token.span().len() == 1;
        matches!(token.kind(), Kind::Name | Kind::Keyword) && !is_variable && !is_string_prefix
    }
}

impl Iterator for TopLevelWords<'_> {
    type Item = Word;

    #[inline]
    fn next(&mut self) -> Option<Word> {
        loop {
            let token = self.tokens.next()?;
            match token.mark() {
                Some(Mark::LeftParen) => self.depth += 1,
                Some(Mark::RightParen) => self.depth = self.depth.saturating_sub(1),
                Some(Mark::Colon) => self.colon_end = Some(token.end()),
                Some(Mark::Semicolon) if self.depth == 0 => return Some(Word::Semicolon(token)),
                _ if self.depth == 0 && self.is_word(token) => {
                    return Some(token.keyword().map_or(Word::Identifier, Word::Keyword));
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keyword::{FROM, SELECT};

    #[test]
    fn quotes_parentheses_and_variables_hide_words() {
        let session = PostgreSql::default();
        let words = TopLevelWords::new(&session, br#"SELECT "end", (end;), :end, N'a' FROM t"#);
        let expected = [Word::Keyword(SELECT), Word::Keyword(FROM), Word::Identifier];
        assert_eq!(words.collect::<Vec<_>>(), expected);
    }
}
