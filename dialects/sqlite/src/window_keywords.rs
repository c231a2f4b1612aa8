//! Decides whether `WINDOW`, `OVER` and `FILTER` are keywords.
//!
//! SQLite added them late, and older SQL may use them as identifiers. So its tokenizer makes them
//! keywords only next to the tokens that a window function has around them:
//!
//! ```sql
//! SELECT sum(a) FILTER (WHERE a > 0) OVER w FROM t WINDOW w AS ();  -- three keywords
//! SELECT filter, over FROM window;                                  -- three identifiers
//! ```

use lexql_core::{
    ByteClasses, Dialect, DynTokens, KeywordId, KeywordTable, Kind, Mark, Neighbours, Syntax, Token,
};

use crate::keyword;

/// For each keyword, by the index of its id, whether these rules count it as an identifier.
const IS_IDENTIFIER: &[bool] = include!(concat!(env!("OUT_DIR"), "/is_identifier.rs"));

/// Whether `word`, which is one of the three, is a keyword between the tokens `around` it.
pub(crate) fn is_keyword_here(
    sqlite: &impl Dialect,
    word: KeywordId,
    around: Neighbours<'_>,
) -> bool {
    let lookahead_dialect = WithoutContext(sqlite);
    let mut ahead = DynTokens::new(&lookahead_dialect, around.rest());
    let follows_call = around.previous_mark() == Some(Mark::RightParen);
    let is_left_paren = |token: Token| token.mark() == Some(Mark::LeftParen);
    match word {
        // `WINDOW w AS`
        keyword::WINDOW => {
            ahead.next().is_some_and(is_identifier)
                && ahead.next().and_then(Token::keyword) == Some(keyword::AS)
        }
        // `) OVER (` or `) OVER w`
        keyword::OVER => {
            follows_call
                && ahead.next().is_some_and(|token| is_left_paren(token) || is_identifier(token))
        }
        // `) FILTER (`
        _ => follows_call && ahead.next().is_some_and(is_left_paren),
    }
}

/// Whether `token` can name a window. SQLite accepts a string and many keywords for that.
fn is_identifier(token: Token) -> bool {
    matches!(token.kind(), Kind::Name | Kind::QuotedName | Kind::String)
        || token.keyword().is_some_and(|id| IS_IDENTIFIER[id.index()])
}

/// The dialect without the rules of this module, for looking ahead. With them,
/// `window window window …` would recurse once for each word.
struct WithoutContext<'a, D>(&'a D);

impl<D: Dialect> Dialect for WithoutContext<'_, D> {
    fn classes(&self) -> &ByteClasses {
        self.0.classes()
    }

    fn keywords(&self) -> KeywordTable<'_> {
        self.0.keywords()
    }

    fn syntax(&self) -> Syntax {
        self.0.syntax()
    }
}

#[cfg(test)]
mod tests {
    use lexql_core::Lexer;

    use crate::Sqlite;

    fn keywords(sql: &str) -> Vec<&str> {
        let sqlite = Sqlite::default();
        let keywords = Lexer::new(&sqlite, sql).filter(|token| token.keyword().is_some());
        keywords.map(|token| &sql[token.span()]).collect()
    }

    #[test]
    fn the_neighbours_decide() {
        assert_eq!(keywords("sum(a) filter (b) over w"), ["filter", "over"]);
        assert_eq!(keywords("t window w as ()"), ["window", "as"]);
        assert!(keywords("filter(a), sum(a) over, t window w").is_empty());
    }
}
