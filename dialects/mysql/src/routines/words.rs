//! A cursor over the tokens of a segment, which gives each keyword MySQL's id.
//!
//! MariaDB numbers its keywords differently. With this cursor, the same `match` on `BEGIN` or `IF`
//! serves every dialect of the family.

use lexql_core::{Cursor, Dialect, KeywordId, Kind, Mark, Token};

use crate::dialect::KEYWORDS;

/// Translates the id of one of `session`'s keywords to MySQL's id for the same word.
#[inline]
fn mysql_id(session: &dyn Dialect, id: KeywordId) -> Option<KeywordId> {
    // An id in no space is a bare index, which any table could have given out.
    let is_in_a_space = KeywordId::from_index(id.index() as u16) != id;
    if is_in_a_space && KEYWORDS.get(id).is_some() {
        return Some(id);
    }
    // The id is not from MySQL's own range of ids, so the word is looked up by its text.
    let word = session.keywords().get(id)?.word();
    Some(KEYWORDS.lookup(word)?.id())
}

pub(super) struct Words<'a> {
    cursor: Cursor<'a>,
    /// MySQL's id for the cursor's next token, if that is a keyword.
    keyword: Option<KeywordId>,
}

impl<'a> Words<'a> {
    pub(super) fn new(session: &'a dyn Dialect, text: &'a [u8]) -> Self {
        let mut words = Self { cursor: Cursor::new(session, text), keyword: None };
        words.refresh();
        words
    }

    /// Takes the next token.
    pub(super) fn advance(&mut self) -> Option<Token> {
        let token = self.cursor.next();
        self.refresh();
        token
    }

    /// Brings `keyword` up to date after the cursor has moved.
    #[inline]
    fn refresh(&mut self) {
        // A version comment that was opened before the last `;` closes in this segment. The lexer
        // did not see it open, and so reads its `*/` as two operators.
        while self.cursor.at(Mark::Star) && self.is_second(Mark::Slash) {
            self.cursor.nth(1);
        }
        self.keyword = self.cursor.peek().and_then(|token| self.keyword_of(token));
    }

    /// Returns MySQL's id for `token`, if it is a keyword that MySQL has.
    pub(super) fn keyword_of(&self, token: Token) -> Option<KeywordId> {
        mysql_id(self.cursor.dialect(), token.keyword()?)
    }

    /// Returns the next token without taking it.
    pub(super) fn peek(&self) -> Option<Token> {
        self.cursor.peek()
    }

    /// Returns the token after the next one.
    pub(super) fn peek_second(&self) -> Option<Token> {
        let mut ahead = self.cursor.clone();
        ahead.next();
        ahead.peek()
    }

    /// Returns the keyword that the next token is, if it is one.
    pub(super) fn peek_keyword(&self) -> Option<KeywordId> {
        self.keyword
    }

    /// Whether the token after the next one is this operator or punctuation.
    pub(super) fn is_second(&self, punctuation: Mark) -> bool {
        self.peek_second().and_then(Token::mark) == Some(punctuation)
    }

    /// Whether a label is next, such as the `again:` of `again: LOOP`.
    pub(super) fn is_at_label(&self) -> bool {
        self.is_second(Mark::Colon)
    }

    #[inline]
    pub(super) fn is_at_string(&self) -> bool {
        self.cursor.at(Kind::String)
    }

    /// Whether the next token is this keyword, which MySQL lacks and so has no id for.
    pub(super) fn is_at_foreign_keyword(&self, word: &str) -> bool {
        self.cursor.at(Kind::Keyword) && self.cursor.at(word)
    }

    /// Takes the next token, whatever it is, and returns the keyword that it is.
    pub(super) fn take_keyword(&mut self) -> Option<KeywordId> {
        let keyword = self.keyword;
        self.advance();
        keyword
    }

    /// Takes the next token if it is this operator or punctuation, and returns whether it was.
    pub(super) fn take_punctuation(&mut self, punctuation: Mark) -> bool {
        self.cursor.at(punctuation) && self.advance().is_some()
    }

    /// Skips two tokens, and returns whether there were that many.
    #[inline]
    pub(super) fn skip_two(&mut self) -> bool {
        self.advance();
        self.advance().is_some()
    }

    /// Skips up to the first token outside parentheses that `is_wanted` accepts, and returns
    /// whether there is one. `is_wanted` gets `None` for a token that is not a keyword.
    pub(super) fn skip_to(&mut self, is_wanted: impl Fn(Option<KeywordId>) -> bool) -> bool {
        let mut depth = 0usize;
        while let Some(token) = self.cursor.peek() {
            match token.mark() {
                Some(Mark::LeftParen) => depth += 1,
                Some(Mark::RightParen) => depth = depth.saturating_sub(1),
                _ if depth == 0 && is_wanted(self.keyword) => return true,
                _ => {}
            }
            self.advance();
        }
        false
    }

    /// Skips past the first `keyword` outside parentheses, and returns whether there is one.
    pub(super) fn skip_past(&mut self, keyword: KeywordId) -> bool {
        self.skip_to(|word| word == Some(keyword)) && self.advance().is_some()
    }
}
