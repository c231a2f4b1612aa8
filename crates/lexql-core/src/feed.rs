//! Gives the tokens as a server hands them to its parser.
//!
//! That is not quite what its lexer reads. Between the two, a server drops whitespace and comments,
//! merges some tokens such as MySQL's `WITH ROLLUP`, and stops at the first lexical error.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::feed_rules::Filtered;
use crate::tag::Tag;
use crate::{Dialect, FeedRules, Lexer, Mark, Token};

/// An iterator over the terminals that the dialect's server gives to its parser. Use it to drive a
/// parser that is generated from the server's grammar.
///
/// It skips whitespace and comments. MySQL makes one terminal of `WITH ROLLUP`, and SQLite adds a
/// `TK_SEMI` if the input does not end with one. The last item is `END_OF_INPUT`, or else an error.
///
/// ```
/// use lexql::{Feed, Sqlite};
///
/// let sqlite = Sqlite::default();
/// let names: Result<Vec<_>, _> =
///     Feed::new(&sqlite, "SELECT 1").map(|item| item.map(|t| t.server_name())).collect();
/// assert_eq!(names?, ["TK_SELECT", "TK_INTEGER", "TK_SEMI", "END_OF_INPUT"]);
/// # Ok::<(), lexql::FeedError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a feed reads nothing until it is iterated"]
pub struct Feed<'a, D> {
    dialect: &'a D,
    input: &'a [u8],
    tokens: Lexer<'a, &'a D>,
    rules: FeedRules,
    interrupt: Option<&'a AtomicBool>,
    /// Whether the latest terminal was a `;`.
    after_semicolon: bool,
    finished: bool,
}

impl<'a, D: Dialect> Feed<'a, D> {
    /// Creates a feed that has the server's limit on the length of a query. That is 1 GiB for
    /// MySQL, and 1,000,000,000 bytes for SQLite.
    pub fn new(dialect: &'a D, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            dialect,
            input: input.as_ref(),
            tokens: Lexer::new(dialect, input),
            rules: dialect.feed_rules(),
            interrupt: None,
            after_semicolon: false,
            finished: false,
        }
    }

    /// Refuses input of more than `bytes`, before reading any of it.
    pub fn with_max_len(mut self, bytes: usize) -> Self {
        self.rules.max_len = bytes;
        self
    }

    /// Stops before the next token once `flag` is set, which another thread may do.
    pub fn with_interrupt(mut self, flag: &'a AtomicBool) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// Reads the next terminal, which may stand for several tokens or for none.
    fn read(&mut self) -> Result<FeedToken<'a>, FeedError> {
        if self.input.len() > self.rules.max_len {
            return Err(FeedError::TooLong { limit: self.rules.max_len });
        }
        let Some(token) = self.next_significant()? else { return Ok(self.read_end()) };
        if token.fault().is_some() {
            return Err(self.unrecognized(token));
        }
        let (name, end) = match self.dialect.feed_step(token, self.input).0 {
            Filtered::Unchanged => {
                (self.dialect.server_name(token, token.text(self.input)), token.end())
            }
            Filtered::Terminal { name, end } => (name, end),
            Filtered::Refused(error) => {
                return Err(self.unrecognized(Token { tag: Tag::of_fault(error), ..token }));
            }
        };
        self.after_semicolon = token.mark() == Some(Mark::Semicolon);
        self.skip_to(end);
        Ok(FeedToken { name, token: Some(token), start: token.start(), end })
    }

    /// Skips trivia. It checks the interrupt flag before each token, because there may be many.
    #[inline]
    fn next_significant(&mut self) -> Result<Option<Token>, FeedError> {
        loop {
            if self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Err(FeedError::Interrupted);
            }
            match self.tokens.next() {
                Some(token) if token.is_trivia() => {}
                next => return Ok(next),
            }
        }
    }

    /// Skips the further tokens that a terminal which ends at the offset `end` stands for.
    #[inline]
    fn skip_to(&mut self, end: usize) {
        while self.tokens.checkpoint().offset() < end {
            if self.tokens.next().is_none() {
                break;
            }
        }
    }

    /// The error for a `token` that the server refuses.
    fn unrecognized(&self, token: Token) -> FeedError {
        let text = self.dialect.decode_lossy(token.text(self.input)).into_owned();
        FeedError::Unrecognized { token, text }
    }

    /// Gives what the server adds after the last token: first any missing `;`, and then the end.
    fn read_end(&mut self) -> FeedToken<'a> {
        let name = match self.rules.final_semicolon {
            Some(semicolon) if !self.after_semicolon => {
                self.after_semicolon = true;
                semicolon
            }
            _ => {
                self.finished = true;
                END_OF_INPUT
            }
        };
        let end = self.input.len();
        FeedToken { name, token: None, start: end, end }
    }
}

impl<'a, D: Dialect> Iterator for Feed<'a, D> {
    type Item = Result<FeedToken<'a>, FeedError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        let item = self.read();
        self.finished |= item.is_err();
        Some(item)
    }
}

impl<D: Dialect> FusedIterator for Feed<'_, D> {}

const END_OF_INPUT: &str = "END_OF_INPUT";

/// A terminal of the server's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FeedToken<'a> {
    name: &'a str,
    token: Option<Token>,
    start: usize,
    end: usize,
}

impl<'a> FeedToken<'a> {
    /// Returns the terminal's name in the server's grammar.
    pub const fn server_name(self) -> &'a str {
        self.name
    }

    /// Returns the token that the terminal stands for, or the first if it stands for several. It is
    /// `None` for a terminal that the feed has added.
    pub const fn token(self) -> Option<Token> {
        self.token
    }

    /// Returns the terminal's range of bytes. A terminal that the feed has added is empty, and
    /// stands at the end of the input.
    pub const fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns whether this is `END_OF_INPUT`.
    pub fn is_end(self) -> bool {
        self.token.is_none() && self.name == END_OF_INPUT
    }
}

/// Why a [`Feed`] stopped early.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FeedError {
    /// The input is over the length limit.
    #[non_exhaustive]
    TooLong {
        /// The limit in bytes.
        limit: usize,
    },
    /// The interrupt flag was set.
    Interrupted,
    /// The server refuses a token with a lexical error.
    #[non_exhaustive]
    Unrecognized {
        /// The token, which has the [error](Token::fault) and its position.
        token: Token,
        /// The text of the token.
        text: String,
    },
}

impl fmt::Display for FeedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong { limit } => write!(f, "the input is over the limit of {limit} bytes"),
            Self::Interrupted => f.write_str("interrupted"),
            Self::Unrecognized { text, .. } => write!(f, "unrecognized token: \"{text}\""),
        }
    }
}

impl std::error::Error for FeedError {}
