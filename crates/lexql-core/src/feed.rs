//! The tokens as a server hands them to its parser.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::token::Tag;
use crate::{Dialect, FeedRules, Lexer, Mark, Token};

/// The input of a generated parser, as the dialect's server gives it.
///
/// There are no blanks or comments. MySQL makes `WITH ROLLUP` one token; SQLite adds a `TK_SEMI`
/// if the input does not end with one. The last item is `END_OF_INPUT`, or else an error.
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
    after_semicolon: bool,
    finished: bool,
}

impl<'a, D: Dialect> Feed<'a, D> {
    /// A feed with the server's length limit: 1 GiB for MySQL, 1,000,000,000 bytes for SQLite.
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

    fn read(&mut self) -> Result<FeedToken<'a>, FeedError> {
        if self.input.len() > self.rules.max_len {
            return Err(FeedError::TooLong { limit: self.rules.max_len });
        }
        let next = loop {
            if self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Err(FeedError::Interrupted);
            }
            match self.tokens.next() {
                Some(token) if token.is_trivia() => {}
                next => break next,
            }
        };
        let Some(token) = next else { return Ok(self.read_end()) };
        let text = token.text(self.input);
        let step = token.fault().map_or_else(|| self.dialect.feed_step(token, self.input).0, Err);
        let terminal = step.map_err(|fault| FeedError::Unrecognized {
            token: if token.fault().is_some() {
                token
            } else {
                Token { tag: Tag::of_fault(fault), ..token }
            },
            text: self.dialect.decode_lossy(text).into_owned(),
        })?;
        self.after_semicolon = token.mark() == Some(Mark::Semicolon);
        let (name, end) =
            terminal.unwrap_or_else(|| (self.dialect.server_name(token, text), token.end()));
        while self.tokens.checkpoint().offset() < end && self.tokens.next().is_some() {}
        Ok(FeedToken { name, token: Some(token), start: token.start(), end })
    }

    fn read_end(&mut self) -> FeedToken<'a> {
        let semicolon = self.rules.final_semicolon.filter(|_| !self.after_semicolon);
        self.after_semicolon = true;
        self.finished = semicolon.is_none();
        let end = self.input.len();
        FeedToken { name: semicolon.unwrap_or(END_OF_INPUT), token: None, start: end, end }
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
    /// The terminal's name in the server's grammar.
    pub const fn server_name(self) -> &'a str {
        self.name
    }

    /// The token that it stands for, or the first of two. `None` if the feed added it.
    pub const fn token(self) -> Option<Token> {
        self.token
    }

    /// Its bytes in the input. What the feed adds is empty and stands at the end.
    pub const fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it is the end of the input.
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
    /// The server refuses a token.
    #[non_exhaustive]
    Unrecognized {
        /// The token, with its fault and place.
        token: Token,
        /// Its text.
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
