//! WINDOW, OVER and FILTER, which are keywords only between certain neighbours.

use lexql_core::{
    ByteClasses, Dialect, DynTokens, KeywordId, KeywordTable, Kind, Mark, Neighbours, Syntax, Token,
};

use crate::keyword;

/// By id, the keywords that these rules count as names.
const IS_NAME: &[bool] = include!(concat!(env!("OUT_DIR"), "/is_name.rs"));

pub(crate) fn is_keyword_here(
    sqlite: &impl Dialect,
    word: KeywordId,
    around: Neighbours<'_>,
) -> bool {
    let plain = WithoutContext(sqlite);
    let mut ahead = DynTokens::new(&plain, around.rest());
    let is_open = |token: Token| token.mark() == Some(Mark::LeftParen);
    match word {
        keyword::WINDOW => {
            ahead.next().is_some_and(is_name)
                && ahead.next().and_then(Token::keyword) == Some(keyword::AS)
        }
        _ if around.previous_mark() != Some(Mark::RightParen) => false,
        keyword::OVER => ahead.next().is_some_and(|token| is_open(token) || is_name(token)),
        _ => ahead.next().is_some_and(is_open),
    }
}

fn is_name(token: Token) -> bool {
    matches!(token.kind(), Kind::Name | Kind::QuotedName | Kind::String)
        || token.keyword().is_some_and(|id| IS_NAME[id.index()])
}

/// For looking ahead. If that applied these rules too, `window window ...` would recurse.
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
