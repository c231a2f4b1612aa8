//! What a dialect supplies to the machine.

use std::borrow::Cow;
use std::sync::Arc;

use lexql_keywords::{KeywordId, KeywordTable};

use crate::stream::InputStream;
use crate::{
    ByteClasses, CustomStep, FeedRules, FeedStep, Kind, Neighbours, State, Syntax, Token, Usage,
    batch, blob, encoding, shortcut, value,
};

/// A SQL dialect: a class map, keywords, switches, and a few optional hooks.
///
/// A value of the type is a *session*: it holds the version and the modes. A reference to a
/// dialect, a `Box` or an `Arc` is a dialect too. To change one rule of another dialect, wrap it
/// and name it as the [`base`](Self::base).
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
    /// The class map of the session's character set.
    fn classes(&self) -> &ByteClasses;

    /// The session's keywords.
    fn keywords(&self) -> KeywordTable<'_>;

    /// The dialect that this one wraps. Every method below that is not overridden is then its.
    #[inline]
    fn base(&self) -> Option<&dyn Dialect> {
        None
    }

    /// The rules that are on.
    #[inline]
    fn syntax(&self) -> Syntax {
        self.base().map_or(Syntax::empty(), Dialect::syntax)
    }

    /// The number that version comments are compared with: 80037 for 8.0.37.
    fn version_number(&self) -> u32 {
        self.base().map_or(0, Dialect::version_number)
    }

    /// Reads a token in a state of the dialect's own. `state` is the number that the token before
    /// [left](CustomStep::then), or `None` if the class map has [`State::Custom`] for the first
    /// byte. To keep lexing linear, look no further than a few bytes past the token.
    fn own_state(&self, state: Option<u8>, around: Neighbours<'_>) -> CustomStep {
        match (self.custom_state(around.rest()), self.base()) {
            (NO_STATE, Some(base)) => base.own_state(state, around),
            (step, _) => step,
        }
    }

    /// The short form of [`own_state`](Self::own_state), for one state that needs only `rest`, the
    /// input from the token's first byte on.
    fn custom_state(&self, rest: &[u8]) -> CustomStep {
        let _ = rest;
        NO_STATE
    }

    /// Whether a `CONTEXTUAL` keyword, or any in [`State::Qualified`], is one here. If not, it is a name.
    fn is_keyword_here(&self, keyword: KeywordId, neighbours: Neighbours<'_>) -> bool {
        self.base().is_none_or(|base| base.is_keyword_here(keyword, neighbours))
    }

    /// Whether a hook asks [`Neighbours`] for the token before. False spares the machine from
    /// remembering it.
    #[inline]
    fn looks_behind(&self) -> bool {
        true
    }

    /// Under [`Syntax::INTRODUCERS`], whether `_` and `name` introduce a string.
    fn is_introducer(&self, name: &[u8]) -> bool {
        self.base().is_some_and(|base| base.is_introducer(name))
    }

    /// The server's name for a token that is no trivia. Users call [`Token::server_name`].
    ///
    /// By default a keyword has the name in its table, and any other token that of its kind.
    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        let keyword = token.keyword().and_then(|id| self.keywords().get(id));
        match self.base() {
            Some(base) if token.keyword().is_none_or(|id| base.keywords().get(id) == keyword) => {
                base.server_name(token, text)
            }
            _ => keyword.map_or(token.kind().name(), |keyword| keyword.server_name()),
        }
    }

    /// The value of a string or quoted name. Users call [`Token::value`].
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

    /// The dialect's own spelling of a token that has `value`: the inverse of
    /// [`unquote`](Self::unquote) and [`blob_bytes`](Self::blob_bytes). `kind` is [`Kind::String`],
    /// [`Kind::QuotedName`] or [`Kind::Blob`]. Text is in the session's character set.
    ///
    /// Users call `guard::quote_string` and its siblings. Those and fixes read the spelling back,
    /// and use it only if it is one token of that kind and value.
    ///
    /// `None` leaves the token to the usual forms:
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

    /// The bytes that a [`Kind::Blob`] token with this `text` stands for. `None` if they are not
    /// known, and a fix then reports the literal instead of converting it.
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

    /// Text of the session's character set as UTF-8. `None` if it is not valid in that set, or
    /// there is no decoder for it.
    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        match self.base() {
            Some(base) => base.decode(bytes),
            None => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        }
    }

    /// `text` in the session's character set: the inverse of [`decode`](Self::decode). `None` if
    /// that set cannot hold it.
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

    /// As [`decode`](Self::decode), with U+FFFD for what cannot be decoded.
    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        let lossy = || {
            self.base()
                .map_or_else(|| String::from_utf8_lossy(bytes), |base| base.decode_lossy(bytes))
        };
        self.decode(bytes).unwrap_or_else(lossy)
    }

    /// As [`decode`](Self::decode), in the character set `name` of an [introducer](Self::is_introducer).
    /// `None` also if that says that they are only bytes.
    fn decode_introduced<'a>(&self, name: &[u8], bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.base()?.decode_introduced(name, bytes)
    }

    /// How the server starts and ends the [feed](crate::Feed) of its parser.
    fn feed_rules(&self) -> FeedRules {
        self.base().map_or(FeedRules::new(), Dialect::feed_rules)
    }

    /// What the parser gets for `token`, which was read from `input` and is no trivia or fault.
    fn feed_step(&self, token: Token, input: &[u8]) -> FeedStep {
        self.base().map_or(FeedStep::unchanged(), |base| base.feed_step(token, input))
    }

    /// The value that the server's parser gets for `token`, which was read from `input`.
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

    /// What diffs and guards must know of the dialect beyond its tokens.
    fn usage(&self) -> &Usage {
        self.base().map_or(const { &Usage::new() }, Dialect::usage)
    }

    /// `forward_dialect!` overrides this, to choose once for a whole token.
    #[doc(hidden)]
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn lex_one_token(&self, stream: &mut InputStream<'_>) -> Option<Token> {
        shortcut::next_token(self, stream)
    }

    /// Likewise for the next token that is no trivia and no hint.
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

    /// Likewise for as many of those as fit into `slots`. Returns how many there are.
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

    /// Likewise for a whole batch.
    #[doc(hidden)]
    #[inline]
    fn lex_batch(&self, stream: &mut InputStream<'_>, slots: &mut [Token]) -> usize {
        batch::fill(self, stream, slots)
    }

    /// Likewise for a search for flaws.
    #[doc(hidden)]
    #[inline]
    fn skim(&self, stream: &mut InputStream<'_>) -> bool {
        batch::is_surely_flawless(self, stream)
    }
}

/// The answer of a dialect that has no state of its own.
const NO_STATE: CustomStep = CustomStep::defer(State::Illegal);

/// Implements every method of [`Dialect`] by calling it on another dialect.
/// `$with!(self, inner => call)` must bind `inner` and evaluate `call`.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_dialect {
    ($with:ident) => {
        $crate::forward_dialect! { $with:
            classes() -> &$crate::ByteClasses;
            keywords() -> $crate::KeywordTable<'_>;
            syntax() -> $crate::Syntax;
            version_number() -> u32;
            base() -> Option<&dyn $crate::Dialect>;
            own_state(state: Option<u8>, around: $crate::Neighbours<'_>) -> $crate::CustomStep;
            feed_step(token: $crate::Token, input: &[u8]) -> $crate::FeedStep;
            parser_value<'t>(token: $crate::Token, input: &'t [u8]) -> Option<::std::borrow::Cow<'t, [u8]>>;
            usage() -> &$crate::Usage;
            custom_state(rest: &[u8]) -> $crate::CustomStep;
            is_keyword_here(keyword: $crate::KeywordId, neighbours: $crate::Neighbours<'_>) -> bool;
            is_introducer(name: &[u8]) -> bool;
            server_name(token: $crate::Token, text: &[u8]) -> &str;
            unquote<'t>(token: $crate::Token, text: &'t [u8]) -> ::std::borrow::Cow<'t, [u8]>;
            decode<'t>(bytes: &'t [u8]) -> Option<::std::borrow::Cow<'t, str>>;
            encode<'t>(text: &'t str) -> Option<::std::borrow::Cow<'t, [u8]>>;
            quote(kind: $crate::Kind, value: &[u8]) -> Option<Vec<u8>>;
            blob_bytes(text: &[u8]) -> Option<Vec<u8>>;
            decode_lossy<'t>(bytes: &'t [u8]) -> ::std::borrow::Cow<'t, str>;
            decode_introduced<'t>(name: &[u8], bytes: &'t [u8]) -> Option<::std::borrow::Cow<'t, str>>;
            feed_rules() -> $crate::FeedRules;
            looks_behind() -> bool;
            lex_one_token(stream: &mut $crate::internal::InputStream<'_>) -> Option<$crate::Token>;
            lex_significant(stream: &mut $crate::internal::InputStream<'_>) -> Option<$crate::Token>;
            lex_significant_into(
                stream: &mut $crate::internal::InputStream<'_>,
                slots: &mut [$crate::Token]
            ) -> usize;
            skim(stream: &mut $crate::internal::InputStream<'_>) -> bool;
            lex_batch(
                stream: &mut $crate::internal::InputStream<'_>,
                slots: &mut [$crate::Token]
            ) -> usize;
        }
    };
    ($with:ident: $($name:ident $(<$life:lifetime>)? ($($arg:ident: $type:ty),*) -> $out:ty;)*) => {$(
        #[cfg_attr(not(target_family = "wasm"), inline(always))]
        fn $name $(<$life>)? (&self, $($arg: $type),*) -> $out {
            $with!(self, inner => $crate::Dialect::$name(inner, $($arg),*))
        }
    )*};
}

macro_rules! with_referent {
    ($reference:ident, $inner:ident => $call:expr) => {{
        let $inner: &D = $reference;
        $call
    }};
}

impl<D: Dialect + ?Sized> Dialect for &D {
    forward_dialect!(with_referent);
}

impl<D: Dialect + ?Sized> Dialect for Box<D> {
    forward_dialect!(with_referent);
}

impl<D: Dialect + ?Sized> Dialect for Arc<D> {
    forward_dialect!(with_referent);
}
