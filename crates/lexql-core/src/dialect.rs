//! What a dialect supplies to the machine.

use std::borrow::Cow;

use lexql_keywords::{KeywordId, KeywordTable};

use crate::batch::{self, Until};
use crate::stream::InputStream;
use crate::token::Tag;
use crate::{ByteClasses, Fault, FeedRules, Kind, Mark, State, Syntax, Token, machine, value};

/// A SQL dialect: a class map, keywords, switches, and a few optional hooks.
///
/// A value of the type is a *session*: it holds the version and the modes. A reference to a
/// dialect, or a box, is a dialect too. A type of your own that wraps a built-in one gets its
/// tokens, but not its rules for scripts and feeds.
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

    /// The rules that are on.
    #[inline]
    fn syntax(&self) -> Syntax {
        Syntax::empty()
    }

    /// The number that version comments are compared with: 80037 for 8.0.37.
    fn version_number(&self) -> u32 {
        0
    }

    /// Reads a token whose first byte is mapped to [`State::Custom`]. `rest` is the input from
    /// that byte on. To keep lexing linear, look no further than a few bytes past the token.
    fn custom_state(&self, rest: &[u8]) -> CustomStep {
        let _ = rest;
        CustomStep::defer(State::Illegal)
    }

    /// Whether a `CONTEXTUAL` keyword is one here. If not, it is a name.
    fn is_keyword_here(&self, keyword: KeywordId, neighbours: Neighbours<'_>) -> bool {
        let _ = (keyword, neighbours);
        true
    }

    /// Under [`Syntax::INTRODUCERS`], whether `_` and `name` introduce a string.
    fn is_introducer(&self, name: &[u8]) -> bool {
        let _ = name;
        false
    }

    /// The server's name for a token that is no trivia. Users call [`Token::server_name`].
    ///
    /// By default a keyword has the name in its table, and any other token that of its kind.
    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        let _ = text;
        let keyword = token.keyword().and_then(|id| self.keywords().get(id));
        keyword.map_or(token.kind().name(), |keyword| keyword.server_name())
    }

    /// The value of a string or quoted name. Users call [`Token::value`].
    ///
    /// The default knows the quotes of every [`State`].
    fn unquote<'a>(&self, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
        value::unquote(self, token, text)
    }

    /// Text of the session's character set as UTF-8. `None` if it is not valid in that set, or
    /// there is no decoder for it.
    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        str::from_utf8(bytes).ok().map(Cow::Borrowed)
    }

    /// As [`decode`](Self::decode), with U+FFFD for what cannot be decoded.
    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.decode(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes))
    }

    #[doc(hidden)]
    fn feed_rules(&self) -> FeedRules {
        FeedRules::DEFAULT
    }

    /// False spares the machine from remembering the last token.
    #[doc(hidden)]
    #[inline]
    fn looks_behind(&self) -> bool {
        true
    }

    /// A dialect that wraps others overrides this, to choose once for a whole token.
    #[doc(hidden)]
    #[inline(always)]
    fn lex_one_token(&self, stream: &mut InputStream<'_>) -> Option<Token> {
        machine::lex_one_token(self, stream)
    }

    /// Likewise for a whole batch.
    #[doc(hidden)]
    #[inline]
    fn lex_batch(&self, stream: &mut InputStream<'_>, slots: &mut [Token], until: Until) -> usize {
        batch::fill(self, stream, slots, until)
    }
}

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
            custom_state(rest: &[u8]) -> $crate::CustomStep;
            is_keyword_here(keyword: $crate::KeywordId, neighbours: $crate::Neighbours<'_>) -> bool;
            is_introducer(name: &[u8]) -> bool;
            server_name(token: $crate::Token, text: &[u8]) -> &str;
            unquote<'t>(token: $crate::Token, text: &'t [u8]) -> ::std::borrow::Cow<'t, [u8]>;
            decode<'t>(bytes: &'t [u8]) -> Option<::std::borrow::Cow<'t, str>>;
            decode_lossy<'t>(bytes: &'t [u8]) -> ::std::borrow::Cow<'t, str>;
            feed_rules() -> $crate::FeedRules;
            looks_behind() -> bool;
            lex_one_token(stream: &mut $crate::internal::InputStream<'_>) -> Option<$crate::Token>;
            lex_batch(
                stream: &mut $crate::internal::InputStream<'_>,
                slots: &mut [$crate::Token],
                until: $crate::internal::Until
            ) -> usize;
        }
    };
    ($with:ident: $($name:ident $(<$life:lifetime>)? ($($arg:ident: $type:ty),*) -> $out:ty;)*) => {$(
        #[inline(always)]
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

/// What [`Dialect::custom_state`] found. Lengths count from the start of the token, and are
/// raised to 1 or cut to the input if need be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CustomStep(pub(crate) Result<(Tag, usize), State>);

impl CustomStep {
    /// A token of `len` bytes. Keywords come from the table alone, so that kind gives a name.
    pub const fn token(kind: Kind, len: usize) -> Self {
        match kind {
            Kind::Keyword => Self::token(Kind::Name, len),
            Kind::Fault => Self::fault(Fault::IllegalByte, len),
            _ => Self(Ok((Tag::of(kind), len))),
        }
    }

    /// A mark of `len` bytes.
    pub const fn mark(mark: Mark, len: usize) -> Self {
        Self(Ok((Tag::of_mark(mark), len)))
    }

    /// A fault of `len` bytes.
    pub const fn fault(fault: Fault, len: usize) -> Self {
        Self(Ok((Tag::of_fault(fault), len)))
    }

    /// Leaves the token to another state. One that cannot start a token makes the byte illegal.
    pub const fn defer(state: State) -> Self {
        let usable = state.can_start_token() && !matches!(state, State::Custom);
        Self(Err(if usable { state } else { State::Illegal }))
    }
}

/// What surrounds a word, for [`Dialect::is_keyword_here`].
#[derive(Clone, Copy, Debug)]
pub struct Neighbours<'a> {
    pub(crate) previous: Tag,
    pub(crate) rest: &'a [u8],
}

impl<'a> Neighbours<'a> {
    /// The token before the word, trivia aside, if that is a mark.
    pub const fn previous_mark(self) -> Option<Mark> {
        self.previous.mark()
    }

    /// The input after the word.
    pub const fn rest(self) -> &'a [u8] {
        self.rest
    }
}
