//! The iterators over the tokens of a query: [`Lexer`], and two that skip whitespace and comments.

use std::iter::FusedIterator;

use crate::stream::{InputStream, MAX_INPUT_BYTES};
use crate::tag::Tag;
use crate::{Batch, Checkpoint, Dialect, InstructionSet, State, Token, machine};

/// An iterator over the tokens of one query, exactly as the server would see them.
///
/// It also yields the whitespace and the comments between those tokens, unless you call
/// [`significant`](Self::significant). It never fails: a lexical error is a token of the kind
/// [`Fault`](crate::Kind::Fault), and lexing goes on after it. It does not allocate, except that
/// PostgreSQL may in order to check an escape string such as `E'\xc3\xa9'`.
///
/// For a file with several statements or with client commands, use `lexql::script` instead.
///
/// ```
/// use lexql::{Kind, Lexer, MySql};
///
/// let kinds: Vec<Kind> =
///     Lexer::new(MySql::default(), "SELECT 5--1").significant().map(|t| t.kind()).collect();
/// assert_eq!(kinds, [Kind::Keyword, Kind::Integer, Kind::Mark, Kind::Mark, Kind::Integer]);
/// ```
#[doc(alias = "tokenizer", alias = "tokenize", alias = "scanner")]
#[derive(Clone, Debug)]
#[must_use = "a lexer reads nothing until it is iterated"]
pub struct Lexer<'a, D> {
    dialect: D,
    stream: InputStream<'a>,
}

impl<'a, D: Dialect> Lexer<'a, D> {
    /// Creates a lexer at the start of `input`, which can be a `str` or any bytes.
    ///
    /// Pass the dialect by reference, or by value if you want to [change it](Self::dialect_mut)
    /// between tokens.
    #[inline]
    pub fn new(dialect: D, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { dialect, stream: InputStream::new(input.as_ref()) }
    }

    /// Creates a lexer that goes on from the checkpoint of an earlier one. An editor can use this
    /// to tokenize only the text around an edit.
    ///
    /// A token can depend on the two significant tokens after it, and on the three bytes after
    /// those. So after an edit, take a checkpoint that has at least three significant tokens, and
    /// then three more bytes, between it and the first changed byte.
    ///
    /// If `input` is longer than 4,294,967,295 bytes, the checkpoint is ignored. As with `new`, the
    /// only token is then the lexical error `InputTooLong`.
    #[inline]
    pub fn resume(
        dialect: D,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        checkpoint: Checkpoint,
    ) -> Self {
        let mut lexer = Self::new(dialect, input);
        // For longer input, `new` has left that error pending, and a rewind would discard it.
        if input.as_ref().len() <= MAX_INPUT_BYTES {
            lexer.rewind(checkpoint);
        }
        lexer
    }

    /// Uses the vector instructions of `instruction_set` instead of the best ones that the
    /// processor has. This changes only the speed, never the tokens.
    #[inline]
    pub fn with_instruction_set(mut self, instruction_set: InstructionSet) -> Self {
        self.stream.isa = instruction_set;
        self
    }

    /// Returns the session under which the next token is read.
    #[inline]
    pub fn dialect(&self) -> &D {
        &self.dialect
    }

    /// Returns the session, so that you can change it for the tokens that follow.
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

    /// Saves the lexer's position before the next token, in constant time.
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
        // Most pending states consume a byte without checking that it is there. Edited text may end
        // before that byte, or even before the checkpoint.
        let needs_a_byte = !matches!(
            checkpoint.next_state,
            State::Hostname | State::IdentOrKeyword | State::Custom
        );
        let is_past_end = checkpoint.offset > len || (checkpoint.offset == len && needs_a_byte);
        self.stream.at = if is_past_end {
            Checkpoint { offset: len, next_state: State::Start, ..checkpoint }
        } else {
            checkpoint
        };
    }

    /// Returns the next token without consuming it.
    #[inline]
    pub fn peek(&self) -> Option<Token> {
        let mut copy = self.stream;
        self.dialect.lex_one_token(&mut copy)
    }

    /// Reads a token as [`next`](Iterator::next) does, and calls `trace` with each state that the
    /// machine goes through for it. Tracing does not slow down the other methods.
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

    /// Returns a second lexer at the same position, with which you can look any distance ahead.
    #[inline]
    pub fn lookahead(&self) -> Lexer<'a, &D> {
        Lexer { dialect: &self.dialect, stream: self.stream }
    }

    /// Skips the [trivia](Token::is_trivia), which leaves the tokens that a parser sees.
    #[doc(alias = "skip whitespace", alias = "skip comments")]
    #[inline]
    pub fn significant(self) -> Significant<'a, D> {
        Significant(self)
    }

    /// Reads the next few hundred tokens at once, by examining 64 bytes at a time. They are the
    /// same tokens that the iterator would give. The slice is empty at the end of the input.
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

    /// A quick check that no token from here on is a lexical error or has a warning. False means
    /// only that the check could not tell.
    #[doc(hidden)]
    #[inline]
    pub fn is_surely_flawless(&self) -> bool {
        let mut copy = self.stream;
        self.dialect.skim(&mut copy)
    }

    /// The input, and the state before the next token.
    #[inline]
    pub(crate) fn stream(&self) -> InputStream<'a> {
        self.stream
    }

    /// Writes the next tokens into `batch`, and returns how many there are.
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

/// An iterator over the tokens that a parser sees, without whitespace and comments.
/// [`Lexer::significant`] creates it.
#[derive(Clone, Debug)]
#[must_use = "a lexer reads nothing until it is iterated"]
pub struct Significant<'a, D>(Lexer<'a, D>);

impl<'a, D: Dialect> Significant<'a, D> {
    /// Returns the next token without consuming it.
    #[inline]
    pub fn peek(&self) -> Option<Token> {
        self.0.lookahead().significant().next()
    }

    /// Returns the underlying lexer, which has the checkpoints and the dialect.
    #[inline]
    pub fn lexer_mut(&mut self) -> &mut Lexer<'a, D> {
        &mut self.0
    }

    /// Reads many tokens at once as [`Lexer::next_batch`] does, but leaves out the trivia. The
    /// slice is empty only at the end of the input.
    #[inline]
    pub fn next_batch<'b>(&mut self, batch: &'b mut Batch) -> &'b [Token] {
        loop {
            let len = self.0.fill(batch);
            let kept = batch.drop_trivia(len);
            // A batch of nothing but trivia would look like the end of the input, so read on.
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

/// An iterator over the significant tokens, for code that is not hot, such as a dialect's hooks.
///
/// A [`Lexer`] is inlined into its caller. This makes one function call for each token instead, and
/// so adds little code. It also accepts a `dyn Dialect`.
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

    /// Starts just after `token`, which was read from `input`. That token must not affect how the
    /// next one is read, as MySQL's `@` and the `.` of `a.b` do.
    #[inline]
    pub fn after(dialect: &'a D, input: &'a [u8], token: Token) -> Self {
        let mut tokens = Self::new(dialect, input);
        let position = &mut tokens.stream.at;
        position.offset = token.end().min(tokens.stream.input.len());
        // If `token` is in a version comment, the `*/` that follows must still close it.
        position.open_flags = token.tag.0 & Tag::IN_VERSION_COMMENT;
        position.previous = token.tag;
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
