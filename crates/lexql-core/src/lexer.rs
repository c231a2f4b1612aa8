//! The iterator over tokens.

use std::iter::FusedIterator;

use crate::stream::{InputStream, MAX_INPUT_BYTES};
use crate::token::Tag;
use crate::{Batch, Checkpoint, Dialect, InstructionSet, State, Token, machine};

/// Cuts one query into the tokens that the server would see, and the blanks and comments between.
///
/// It never fails and never allocates. A fault is a token, and lexing goes on after it.
///
/// ```
/// use lexql::{Kind, Lexer, MySql};
///
/// let kinds: Vec<Kind> =
///     Lexer::new(MySql::default(), "SELECT 5--1").significant().map(|t| t.kind()).collect();
/// assert_eq!(kinds, [Kind::Keyword, Kind::Integer, Kind::Mark, Kind::Mark, Kind::Integer]);
/// ```
#[derive(Clone, Debug)]
#[must_use = "a lexer reads nothing until it is iterated"]
pub struct Lexer<'a, D> {
    dialect: D,
    stream: InputStream<'a>,
}

impl<'a, D: Dialect> Lexer<'a, D> {
    /// A lexer at the start of `input`, which is `str` or any bytes.
    ///
    /// Pass the dialect by reference, or by value to [change it](Self::dialect_mut) on the way.
    #[inline]
    pub fn new(dialect: D, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { dialect, stream: InputStream::new(input.as_ref()) }
    }

    /// A lexer that goes on from a checkpoint of an earlier one, maybe in edited text.
    ///
    /// A token can depend on the two significant tokens after it and on the three bytes after
    /// those. So after an edit, take a checkpoint that has at least three significant tokens, and
    /// then three more bytes, between it and the first changed byte.
    #[inline]
    pub fn resume(
        dialect: D,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        checkpoint: Checkpoint,
    ) -> Self {
        let mut lexer = Self::new(dialect, input);
        if input.as_ref().len() <= MAX_INPUT_BYTES {
            lexer.rewind(checkpoint);
        }
        lexer
    }

    /// Uses these kernels instead of the best ones. The tokens are the same.
    #[inline]
    pub fn with_instruction_set(mut self, instruction_set: InstructionSet) -> Self {
        self.stream.isa = instruction_set;
        self
    }

    /// The session that the next token is read under.
    #[inline]
    pub fn dialect(&self) -> &D {
        &self.dialect
    }

    /// Changes the session for the tokens that follow.
    ///
    /// ```
    /// use lexql::{Kind, Lexer, MySql, SqlMode};
    ///
    /// let mut lexer = Lexer::new(MySql::default(), r#""a";"a""#);
    /// assert_eq!(lexer.next().unwrap().kind(), Kind::String);
    /// lexer.next();
    /// lexer.dialect_mut().set_sql_mode(SqlMode::ANSI_QUOTES);
    /// assert_eq!(lexer.next().unwrap().kind(), Kind::QuotedName);
    /// ```
    #[inline]
    pub fn dialect_mut(&mut self) -> &mut D {
        &mut self.dialect
    }

    /// The state before the next token, in constant time.
    ///
    /// ```
    /// use lexql::{Lexer, Sqlite};
    ///
    /// let mut lexer = Lexer::new(Sqlite::default(), "a.b");
    /// let checkpoint = lexer.checkpoint();
    /// let first = lexer.next();
    /// lexer.rewind(checkpoint);
    /// assert_eq!(lexer.next(), first);
    /// ```
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        self.stream.at
    }

    /// Goes back, or forward, to a checkpoint in constant time. The dialect stays as it is.
    #[inline]
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        let len = self.stream.input.len();
        let mut at = checkpoint;
        // Most pending states take a byte unseen, which edited text may not have.
        let needs_a_byte =
            !matches!(at.next_state, State::Hostname | State::IdentOrKeyword | State::Custom);
        if at.offset > len || at.offset == len && needs_a_byte {
            at = Checkpoint { offset: at.offset.min(len), next_state: State::Start, ..at };
        }
        self.stream.at = at;
    }

    /// The next token, without taking it.
    #[inline]
    pub fn peek(&self) -> Option<Token> {
        self.dialect.lex_one_token(&mut { self.stream })
    }

    /// As [`next`](Iterator::next), and tells `trace` each state that the machine goes through to
    /// read the token. The other ways to lex pay nothing for this one.
    ///
    /// ```
    /// use lexql::dialect::State;
    /// use lexql::{Lexer, MySql};
    ///
    /// let mut states = Vec::new();
    /// Lexer::new(MySql::default(), "1.5").next_traced(|state| states.push(state));
    /// assert_eq!(states, [State::Start, State::NumberIdent, State::IntOrReal, State::Real]);
    /// ```
    pub fn next_traced(&mut self, trace: impl FnMut(State)) -> Option<Token> {
        machine::lex_one_token(&self.dialect, &mut self.stream, trace)
    }

    /// A lexer from here on that leaves this one where it is, to look any distance ahead.
    #[inline]
    pub fn lookahead(&self) -> Lexer<'a, &D> {
        Lexer { dialect: &self.dialect, stream: self.stream }
    }

    /// Drops blanks, comments and version-comment markers.
    #[inline]
    pub fn significant(self) -> Significant<'a, D> {
        Significant(self)
    }

    /// The next few hundred tokens at once, found by masks over 64 bytes at a time. They are those
    /// that the iterator gives. The slice is empty at the end of the input.
    ///
    /// ```
    /// use lexql::{Batch, Lexer, Sqlite};
    ///
    /// let mut batch = Batch::new(); // Keep it for all queries.
    /// let mut lexer = Lexer::new(Sqlite::default(), "SELECT a FROM t");
    /// let mut count = 0;
    /// while let tokens @ [_, ..] = lexer.next_batch(&mut batch) {
    ///     count += tokens.len();
    /// }
    /// assert_eq!(count, 7);
    /// ```
    #[inline]
    pub fn next_batch<'b>(&mut self, batch: &'b mut Batch) -> &'b [Token] {
        let len = self.fill(batch);
        &batch.slots[..len]
    }

    /// True if no token from here on has a fault or a warning. False says nothing.
    #[doc(hidden)]
    #[inline]
    pub fn is_surely_flawless(&self) -> bool {
        self.dialect.skim(&mut { self.stream })
    }

    /// The input, and the state before the next token.
    #[inline]
    pub(crate) fn stream(&self) -> InputStream<'a> {
        self.stream
    }

    #[inline]
    fn fill(&mut self, batch: &mut Batch) -> usize {
        if self.stream.has_ended() {
            return 0;
        }
        self.dialect.lex_batch(&mut self.stream, &mut *batch.slots)
    }
}

impl<D: Dialect> Iterator for Lexer<'_, D> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        self.dialect.lex_one_token(&mut self.stream)
    }
}

impl<D: Dialect> FusedIterator for Lexer<'_, D> {}

/// The tokens that a parser sees, from [`Lexer::significant`].
#[derive(Clone, Debug)]
#[must_use = "a lexer reads nothing until it is iterated"]
pub struct Significant<'a, D>(Lexer<'a, D>);

impl<'a, D: Dialect> Significant<'a, D> {
    /// The next token, without taking it.
    #[inline]
    pub fn peek(&self) -> Option<Token> {
        self.0.lookahead().significant().next()
    }

    /// The lexer underneath, for its checkpoints and its dialect.
    #[inline]
    pub fn lexer_mut(&mut self) -> &mut Lexer<'a, D> {
        &mut self.0
    }

    /// As [`Lexer::next_batch`], without the trivia.
    #[inline]
    pub fn next_batch<'b>(&mut self, batch: &'b mut Batch) -> &'b [Token] {
        loop {
            let len = self.0.fill(batch);
            let kept = batch.drop_trivia(len);
            if kept > 0 || len == 0 {
                return &batch.slots[..kept];
            }
        }
    }
}

impl<D: Dialect> Iterator for Significant<'_, D> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        loop {
            let token = self.0.next()?;
            if !token.is_trivia() {
                return Some(token);
            }
        }
    }
}

impl<D: Dialect> FusedIterator for Significant<'_, D> {}

/// The significant tokens, by a call for each. It takes a dialect of any size, and adds little code
/// to its caller, where a [`Lexer`] is inlined.
#[derive(Debug)]
pub struct DynTokens<'a, D: ?Sized> {
    dialect: &'a D,
    stream: InputStream<'a>,
}

impl<'a, D: Dialect + ?Sized> DynTokens<'a, D> {
    /// Starts at the beginning of `input`.
    #[inline]
    pub fn new(dialect: &'a D, input: &'a [u8]) -> Self {
        Self { dialect, stream: InputStream::new(input) }
    }

    /// Starts after `token`, which was read from `input` and left no `next_state`.
    #[inline]
    pub fn after(dialect: &'a D, input: &'a [u8], token: Token) -> Self {
        let mut tokens = Self::new(dialect, input);
        let at = &mut tokens.stream.at;
        at.offset = token.end().min(tokens.stream.input.len());
        at.open_flags = token.tag.0 & Tag::IN_VERSION_COMMENT;
        at.previous = token.tag;
        tokens
    }
}

impl<D: ?Sized> Clone for DynTokens<'_, D> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<D: Dialect + ?Sized> Iterator for DynTokens<'_, D> {
    type Item = Token;

    #[inline(never)]
    fn next(&mut self) -> Option<Token> {
        loop {
            let token = self.dialect.lex_one_token(&mut self.stream)?;
            if !token.is_trivia() {
                return Some(token);
            }
        }
    }
}
