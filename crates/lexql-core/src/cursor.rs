//! A cursor that recognizes words such as `SET SESSION sql_mode` among the significant tokens of a
//! statement. The outline, the clients and the session trackers all use it.

use std::fmt;

use crate::phrase::match_phrase;
use crate::stream::InputStream;
use crate::{Checkpoint, Dialect, KeywordId, Kind, Lexer, Mark, Token};

/// Reads the significant tokens of a statement, and recognizes the words that come next.
///
/// It skips whitespace, comments and optimizer hints. To look further ahead, clone it.
///
/// ```
/// use lexql::dialect::Cursor;
/// use lexql::{Kind, Mark, MySql};
///
/// let session = MySql::default();
/// let mut cursor = Cursor::new(&session, "set /* why */ session sql_mode = 'ANSI'");
/// assert!(cursor.eat("SET [SESSION|LOCAL] sql_mode"));
/// assert!(cursor.eat(Mark::Equal));
/// assert!(cursor.at(Kind::String));
/// ```
#[derive(Clone)]
pub struct Cursor<'a> {
    dialect: &'a dyn Dialect,
    /// Its position is just after the token `next`.
    stream: InputStream<'a>,
    next: Option<Token>,
}

impl<'a> Cursor<'a> {
    /// A cursor before the first token of `text`.
    #[inline]
    pub fn new(dialect: &'a dyn Dialect, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        let mut stream = InputStream::new(text.as_ref());
        let next = dialect.lex_significant(&mut stream);
        Self { dialect, stream, next }
    }

    /// Returns the next token without consuming it.
    #[inline]
    pub fn peek(&self) -> Option<Token> {
        self.next
    }

    /// Whether the next tokens match `pattern`. See [`eat`](Self::eat).
    #[inline]
    pub fn at(&self, pattern: impl Pattern) -> bool {
        pattern.matched_tokens(self).is_some()
    }

    /// Consumes the next tokens if they match `pattern`, and says whether they did.
    ///
    /// A [`Mark`], a [`Kind`] or a [`KeywordId`] matches one token. A string is a *phrase*: a
    /// sequence of steps with one space between them, which ignores ASCII case.
    ///
    /// | Step | Matches |
    /// | --- | --- |
    /// | `WORD`, `=` | that unquoted word or that operator |
    /// | `A\|B` | either of them |
    /// | `[A]`, `[A\|B]` | the same, or nothing |
    /// | `PREFIX_*` | a word with that prefix |
    /// | `?` | any one token |
    /// | `* WORD` | any tokens up to that word, and the word |
    ///
    /// `?` and `*` never match a parenthesis, a comma or a semicolon. A phrase matches at most 32
    /// tokens, and does not backtrack.
    #[inline]
    pub fn eat(&mut self, pattern: impl Pattern) -> bool {
        let Some(count) = pattern.matched_tokens(self) else { return false };
        for _ in 0..count {
            self.next();
        }
        true
    }

    /// Returns the session under which the tokens are read.
    #[inline]
    pub fn dialect(&self) -> &'a dyn Dialect {
        self.dialect
    }

    /// Returns the text from which the tokens are read.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.stream.input
    }

    /// Takes as many tokens as fit into `slots`, and returns how many. It is faster than `next`.
    #[doc(hidden)]
    #[inline]
    pub fn read_into(&mut self, slots: &mut [Token]) -> usize {
        // The cursor has always read one token ahead. That one fills the first slot, and a new one
        // is read ahead at the end.
        let Some(next) = self.next else { return 0 };
        let [first, rest @ ..] = slots else { return 0 };
        *first = next;
        let count = self.dialect.lex_significant_into(&mut self.stream, rest);
        let has_ended = count < rest.len();
        self.next = if has_ended { None } else { self.dialect.lex_significant(&mut self.stream) };
        count + 1
    }

    /// Drops all the tokens that are left.
    #[doc(hidden)]
    pub fn finish(&mut self) {
        self.next = None;
    }

    /// The cursor's position, in a form that borrows nothing.
    #[doc(hidden)]
    pub fn suspend(&self) -> SuspendedCursor {
        SuspendedCursor { checkpoint: self.stream.at, next: self.next }
    }

    /// Goes on from a [suspended](Self::suspend) position in the same text.
    #[doc(hidden)]
    pub fn resume(dialect: &'a dyn Dialect, text: &'a [u8], position: SuspendedCursor) -> Self {
        let stream = Lexer::resume(dialect, text, position.checkpoint).stream();
        Self { dialect, stream, next: position.next }
    }
}

impl Iterator for Cursor<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let token = self.next?;
        self.next = self.dialect.lex_significant(&mut self.stream);
        Some(token)
    }
}

impl fmt::Debug for Cursor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("next", &self.next).finish_non_exhaustive()
    }
}

/// The saved position of a [`Cursor`].
#[derive(Clone, Copy, Debug)]
pub struct SuspendedCursor {
    checkpoint: Checkpoint,
    next: Option<Token>,
}

/// What a [`Cursor`] can recognize: a [`Mark`], a [`Kind`], a [`KeywordId`], or a phrase in a
/// `&str`.
pub trait Pattern: sealed::Matcher {}

impl<T: sealed::Matcher> Pattern for T {}

mod sealed {
    pub trait Matcher {
        /// How many of the cursor's next tokens match, if the pattern does.
        fn matched_tokens(&self, cursor: &super::Cursor<'_>) -> Option<u32>;
    }
}

impl sealed::Matcher for Mark {
    #[inline]
    fn matched_tokens(&self, cursor: &Cursor<'_>) -> Option<u32> {
        (cursor.next?.mark() == Some(*self)).then_some(1)
    }
}

impl sealed::Matcher for Kind {
    #[inline]
    fn matched_tokens(&self, cursor: &Cursor<'_>) -> Option<u32> {
        (cursor.next?.kind() == *self).then_some(1)
    }
}

impl sealed::Matcher for KeywordId {
    #[inline]
    fn matched_tokens(&self, cursor: &Cursor<'_>) -> Option<u32> {
        (cursor.next?.keyword() == Some(*self)).then_some(1)
    }
}

impl sealed::Matcher for &str {
    fn matched_tokens(&self, cursor: &Cursor<'_>) -> Option<u32> {
        let matched = match_phrase(self, cursor.text(), cursor.clone())?;
        Some(matched.token_count())
    }
}
