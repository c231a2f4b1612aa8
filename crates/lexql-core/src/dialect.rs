//! The trait through which a database tells the state machine how its SQL is tokenized.

use std::borrow::Cow;

use lexql_keywords::{KeywordId, KeywordTable};

use crate::stream::InputStream;
use crate::{
    ByteClasses, CustomStep, FeedRules, FeedStep, Kind, Neighbours, State, Syntax, Token, Usage,
    batch, blob, encoding, shortcut, value,
};

/// The lexical rules of one database.
///
/// To read SQL, pass one of the built-in dialects, such as `lexql::MySql`, to a
/// [`Lexer`](crate::Lexer). A value of such a type is a *session*: it holds a server version, its
/// modes and a character set. A reference, a `Box` or an `Arc` of a dialect is a dialect too.
///
/// To define a dialect, implement [`classes`](Self::classes) and [`keywords`](Self::keywords). All
/// other methods have defaults, and these are the ones that most dialects need:
///
/// | To | Override |
/// | --- | --- |
/// | turn on built-in rules, such as nested comments | [`syntax`](Self::syntax) |
/// | read tokens that no built-in [`State`] can | [`own_state`](Self::own_state) |
/// | support another character set | [`decode`](Self::decode), [`encode`](Self::encode) |
/// | describe its statements to the table finder, the guards and diffs | [`usage`](Self::usage) |
/// | change one rule of another dialect | [`base`](Self::base) |
///
/// The lexer calls `classes`, `keywords` and `syntax` for every token, so keep them cheap.
///
/// ```
/// use lexql::dialect::{ByteClasses, GeneratedTable, Generator, KeywordFlags, KeywordTable};
/// use lexql::{Dialect, Kind, Lexer};
///
/// struct Tiny(GeneratedTable);
///
/// impl Dialect for Tiny {
///     fn classes(&self) -> &ByteClasses {
///         static CLASSES: ByteClasses = ByteClasses::builder().build();
///         &CLASSES
///     }
///     fn keywords(&self) -> KeywordTable<'_> {
///         self.0.table()
///     }
/// }
///
/// let tiny = Tiny(Generator::new().add("GET", "GET", KeywordFlags::RESERVED).build()?);
/// let kinds: Vec<Kind> = Lexer::new(&tiny, "get a").significant().map(|t| t.kind()).collect();
/// assert_eq!(kinds, [Kind::Keyword, Kind::Name]);
/// # Ok::<(), lexql::dialect::GenerateError>(())
/// ```
pub trait Dialect {
    /// Returns the class map for the session's character set. It says which [`State`] reads a
    /// token, by the token's first byte.
    fn classes(&self) -> &ByteClasses;

    /// Returns the keywords of the session's server version and modes.
    fn keywords(&self) -> KeywordTable<'_>;

    /// Returns the dialect that this one wraps, if any. Every method below that is not overridden
    /// then defers to that dialect.
    #[inline]
    fn base(&self) -> Option<&dyn Dialect> {
        None
    }

    /// Returns the built-in rules that are turned on in this session.
    #[inline]
    fn syntax(&self) -> Syntax {
        self.base().map_or(Syntax::empty(), Dialect::syntax)
    }

    /// Returns the server version that version comments are compared with: 80037 for 8.0.37.
    fn version_number(&self) -> u32 {
        self.base().map_or(0, Dialect::version_number)
    }

    /// Reads a token that no built-in [`State`] can, such as T-SQL's `@name` or `+=`.
    ///
    /// `state` is `None` if the class map has [`State::Custom`] for the token's first byte.
    /// Otherwise it is the number that the previous token [asked for](CustomStep::then). To keep
    /// lexing linear in time, look no further than a few bytes past the token.
    fn own_state(&self, state: Option<u8>, around: Neighbours<'_>) -> CustomStep {
        match (self.custom_state(around.rest()), self.base()) {
            // `NO_STATE` is what the default `custom_state` returns: this dialect has no answer.
            (NO_STATE, Some(base)) => base.own_state(state, around),
            (step, _) => step,
        }
    }

    /// A simpler form of [`own_state`](Self::own_state), for a dialect that needs no context.
    /// `rest` is the input from the token's first byte on.
    fn custom_state(&self, rest: &[u8]) -> CustomStep {
        let _ = rest;
        NO_STATE
    }

    /// Decides whether a word is a keyword in this position, or else an identifier. SQLite's
    /// `WINDOW`, for example, is a keyword only in `WINDOW name AS`.
    ///
    /// It is called for keywords with the flag `CONTEXTUAL`, and for any keyword that
    /// [`State::Qualified`] finds.
    fn is_keyword_here(&self, keyword: KeywordId, neighbours: Neighbours<'_>) -> bool {
        self.base().is_none_or(|base| base.is_keyword_here(keyword, neighbours))
    }

    /// Returns whether any method of this dialect asks [`Neighbours`] about the previous token.
    /// Return false if none does, and the lexer saves the work of remembering it.
    #[inline]
    fn looks_behind(&self) -> bool {
        true
    }

    /// Returns whether `_` followed by `name` is a character set introducer, as in `_latin1'a'`.
    /// It is called only under [`Syntax::INTRODUCERS`].
    fn is_introducer(&self, name: &[u8]) -> bool {
        self.base().is_some_and(|base| base.is_introducer(name))
    }

    /// Returns the name that the server's grammar has for a significant token. Users call
    /// [`Token::server_name`].
    ///
    /// By default a keyword gets the name in its table, and any other token the name of its kind.
    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        let keyword = token.keyword().and_then(|id| self.keywords().get(id));
        // The base can name the token, unless it is a keyword that the two tables disagree on.
        if let Some(base) = self.base()
            && token.keyword().is_none_or(|id| base.keywords().get(id) == keyword)
        {
            return base.server_name(token, text);
        }
        keyword.map_or(token.kind().name(), |keyword| keyword.server_name())
    }

    /// Returns the value of a string or a quoted identifier. Users call [`Token::value`].
    ///
    /// The default is [`unquote`](crate::unquote), which knows the quotes of every [`State`].
    fn unquote<'a>(&self, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
        // Only these rules can make a dialect and its base read the token differently.
        let deciding_rules = match token.kind() {
            Kind::Name => Syntax::LOWER_CASE_IDENTIFIERS,
            _ => Syntax::BACKSLASH_ESCAPES,
        };
        match self.base() {
            Some(base) if !(base.syntax() ^ self.syntax()).intersects(deciding_rules) => {
                base.unquote(token, text)
            }
            _ => value::unquote(self, token, text),
        }
    }

    /// Writes a literal or a quoted identifier that stands for `value`. This is the inverse of
    /// [`unquote`](Self::unquote) and [`blob_bytes`](Self::blob_bytes). `kind` is [`Kind::String`],
    /// [`Kind::QuotedName`] or [`Kind::Blob`]. Text is in the session's character set.
    ///
    /// Users call `guard::quote_string` and its siblings. Those and `diff --fix` read the result
    /// back, and use it only if it is one token of that kind and value.
    ///
    /// If this returns `None`, the usual forms are tried:
    ///
    /// | Kind | Forms |
    /// | --- | --- |
    /// | string | `'it''s'`, and `'a\\b\n'` under [`Syntax::BACKSLASH_ESCAPES`] |
    /// | identifier | between the [identifier quotes](Usage::with_name_quotes), with the closer doubled |
    /// | blob | a [hex string](Usage::with_hex_string_type) if the dialect has one, else `x'00ff'` or `0x00ff` |
    ///
    /// ```
    /// use lexql::dialect::{ByteClasses, KeywordTable};
    /// use lexql::{Dialect, Kind, MySql};
    ///
    /// /// MySQL, for a proxy that knows no doubled quotes.
    /// struct Proxy(MySql);
    ///
    /// impl Dialect for Proxy {
    ///     fn base(&self) -> Option<&dyn Dialect> { Some(&self.0) }
    ///     fn classes(&self) -> &ByteClasses { self.0.classes() }
    ///     fn keywords(&self) -> KeywordTable<'_> { self.0.keywords() }
    ///     fn quote(&self, kind: Kind, value: &[u8]) -> Option<Vec<u8>> {
    ///         let text = str::from_utf8(value).ok().filter(|_| kind == Kind::String)?;
    ///         Some(format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'")).into_bytes())
    ///     }
    /// }
    ///
    /// assert_eq!(lexql::guard::quote_string(&Proxy(MySql::default()), "it's")?, br"'it\'s'");
    /// # Ok::<(), lexql::guard::QuoteError>(())
    /// ```
    fn quote(&self, kind: Kind, value: &[u8]) -> Option<Vec<u8>> {
        self.base()?.quote(kind, value)
    }

    /// Returns the bytes that a [`Kind::Blob`] token with this `text` stands for. If they are not
    /// known it returns `None`, and a fix then reports the literal instead of converting it.
    ///
    /// The default reads the digits of `x'41'`, `0x41`, `b'1'` and `0b1`, and pads the first byte
    /// with leading zeros.
    ///
    /// ```
    /// use lexql::{Dialect, MySql};
    ///
    /// assert_eq!(MySql::default().blob_bytes(b"0x141"), Some(vec![0x01, 0x41]));
    /// ```
    fn blob_bytes(&self, text: &[u8]) -> Option<Vec<u8>> {
        match self.base() {
            Some(base) => base.blob_bytes(text),
            None => blob::digit_blob_bytes(text),
        }
    }

    /// Converts `bytes` from the session's character set to UTF-8. It returns `None` if they are
    /// not valid in that set, or if there is no decoder for it.
    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        match self.base() {
            Some(base) => base.decode(bytes),
            None => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        }
    }

    /// Converts `text` to the session's character set, or returns `None` if that set cannot hold
    /// it. This is the inverse of [`decode`](Self::decode).
    ///
    /// The default works this out from `decode`, for UTF-8 and for sets of one byte a character.
    /// Override it for any other set, or to be faster.
    ///
    /// ```
    /// use lexql::{Dialect, MySql};
    ///
    /// let session: MySql = "mysql,cp850".parse()?;
    /// assert_eq!(*session.encode("café").unwrap(), *b"caf\x82");
    /// assert_eq!(session.encode("€"), None);
    /// # Ok::<(), lexql::ParseNameError>(())
    /// ```
    fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        // This dialect may have a decoder of its own, which the base knows nothing of.
        if let Some(bytes) = self.base().and_then(|base| base.encode(text))
            && self.decode(&bytes).is_some_and(|read| read == text)
        {
            return Some(bytes);
        }
        encoding::invert_decoder(text, |bytes| self.decode(bytes))
    }

    /// Converts as [`decode`](Self::decode) does, but puts U+FFFD for what cannot be decoded.
    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        if let Some(text) = self.decode(bytes) {
            return text;
        }
        match self.base() {
            Some(base) => base.decode_lossy(bytes),
            None => String::from_utf8_lossy(bytes),
        }
    }

    /// Returns the name of the session's character set. Between two sessions that have the same
    /// client and the same name here, a diff or a fix leaves text as it is without decoding it.
    ///
    /// It does not defer to the [base](Self::base), whose decoder this dialect may have replaced.
    fn charset_name(&self) -> Option<&str> {
        None
    }

    /// Converts `bytes` to UTF-8 from the character set `name` of an
    /// [introducer](Self::is_introducer), as in `_latin1'a'`. It returns `None` where
    /// [`decode`](Self::decode) would, and for a set that means raw bytes, as in `_binary'a'`.
    fn decode_introduced<'a>(&self, name: &[u8], bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.base()?.decode_introduced(name, bytes)
    }

    /// Returns how the server limits and ends the [`Feed`](crate::Feed) of tokens to its parser.
    fn feed_rules(&self) -> FeedRules {
        self.base().map_or(FeedRules::new(), Dialect::feed_rules)
    }

    /// Returns what the parser gets for `token`, which was read from `input`. MySQL, for example,
    /// merges `WITH ROLLUP` into one terminal. It is not called for trivia or lexical errors.
    fn feed_step(&self, token: Token, input: &[u8]) -> FeedStep {
        self.base().map_or(FeedStep::unchanged(), |base| base.feed_step(token, input))
    }

    /// Returns the value that the server's parser gets for `token`, which was read from `input`.
    ///
    /// By default that is [`Token::value`]. PostgreSQL decodes the escapes of `U&"…"` only when it
    /// feeds its parser, because a `UESCAPE` clause may follow. Bad escapes give `None`.
    ///
    /// ```
    /// use lexql::{Dialect, Lexer, PostgreSql};
    ///
    /// let session = PostgreSql::default();
    /// let sql = br#"U&"d!0061ta" UESCAPE '!'"#;
    /// let token = Lexer::new(&session, sql).next().unwrap();
    /// assert_eq!(*token.value(&session, sql).unwrap(), *b"d!0061ta");
    /// assert_eq!(*session.parser_value(token, sql).unwrap(), *b"data");
    /// ```
    fn parser_value<'a>(&self, token: Token, input: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        match self.base() {
            // Any other token takes its value from this dialect's `unquote`, which may be its own.
            Some(base) if base.feed_step(token, input) != FeedStep::unchanged() => {
                base.parser_value(token, input)
            }
            _ => token.value(self, input),
        }
    }

    /// Returns what the table finder, the guards, quoting and diffs must know about the dialect
    /// beyond its tokens.
    fn usage(&self) -> &Usage {
        self.base().map_or(const { &Usage::new() }, Dialect::usage)
    }

    /// Reads the next token.
    ///
    /// This and the hidden methods below run the machine for the concrete dialect. A `dyn Dialect`
    /// or a `forward_dialect!` then dispatches once for each call, not for each rule that is read.
    #[doc(hidden)]
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn lex_one_token(&self, stream: &mut InputStream<'_>) -> Option<Token> {
        shortcut::next_token(self, stream)
    }

    /// Reads the next token that is neither trivia nor an optimizer hint.
    #[doc(hidden)]
    #[inline(never)]
    fn lex_significant(&self, stream: &mut InputStream<'_>) -> Option<Token> {
        loop {
            let token = self.lex_one_token(stream)?;
            if !token.is_trivia() && token.kind() != Kind::Hint {
                return Some(token);
            }
        }
    }

    /// Fills `slots` with tokens that are neither trivia nor optimizer hints, and returns how many.
    #[doc(hidden)]
    #[inline(never)]
    fn lex_significant_into(&self, stream: &mut InputStream<'_>, slots: &mut [Token]) -> usize {
        // The compiler keeps a local copy in registers.
        let mut local = *stream;
        let mut count = 0;
        while let Some(slot) = slots.get_mut(count)
            && let Some(token) = self.lex_one_token(&mut local)
        {
            if !token.is_trivia() && token.kind() != Kind::Hint {
                *slot = token;
                count += 1;
            }
        }
        *stream = local;
        count
    }

    /// Fills `slots` with tokens by the batch path, and returns how many.
    #[doc(hidden)]
    #[inline]
    fn lex_batch(&self, stream: &mut InputStream<'_>, slots: &mut [Token]) -> usize {
        batch::fill(self, stream, slots)
    }

    /// Checks the rest of the stream for `Lexer::is_surely_flawless`.
    #[doc(hidden)]
    #[inline]
    fn skim(&self, stream: &mut InputStream<'_>) -> bool {
        batch::is_surely_flawless(self, stream)
    }
}

/// The answer of a dialect that has no state of its own.
const NO_STATE: CustomStep = CustomStep::defer(State::Illegal);
