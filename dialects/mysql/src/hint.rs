//! Tokenizes the inside of an optimizer hint, such as `/*+ BKA(t@block) SET_VAR(a = 16M) */`.
//!
//! To the main lexer a hint is one token. Its inside is a small language with its own keywords,
//! numbers and quotes.

use std::iter::FusedIterator;
use std::ops::Range;

use lexql_core::{ByteFlags, Dialect, KeywordTable, Kind, Token};
use lexql_keywords::Features;
use logos::Logos;

use crate::names::{self, number::*};
use crate::{MySql, SqlMode};

const KEYWORDS: KeywordTable<'static> = include!(concat!(env!("OUT_DIR"), "/hint_table.rs"));
/// The server's token number for each keyword, by the keyword's index.
static KEYWORD_NUMBERS: &[u16] = include!(concat!(env!("OUT_DIR"), "/hint_numbers.rs"));

/// The feature that `build.rs` gives the keywords which 5.7 lacks.
const FROM_8_0: Features = Features::from_bits_retain(Features::ALWAYS.bits() << 1);

/// How a token starts, going by ASCII alone. What depends on the character set and the version is
/// decided afterwards.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
enum Shape {
    #[regex("[0-9]+")]
    Digits,
    /// A size, such as `16M`.
    #[regex("[0-9]+[KMG]")]
    Scaled,
    #[regex(r"[0-9]*\.[0-9]+")]
    Fraction,
    /// A point with no digit after it.
    #[regex(r"[0-9]*\.")]
    BadFraction,
    #[regex("[A-Za-z_$][A-Za-z0-9_$]*")]
    Word,
    #[regex("['\"`]")]
    Quote,
    #[token("@")]
    At,
}

/// The kind of a [`HintToken`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HintKind {
    /// The name of a hint or strategy, such as `BKA`.
    Keyword,
    /// Any other word, or a quoted identifier.
    #[doc(alias = "identifier")]
    Name,
    /// `@` and the name of a query block.
    QueryBlock,
    /// A whole number, maybe with `K`, `M` or `G`, or a fraction.
    Number,
    /// Text in quotes.
    Text,
    /// Punctuation: any other byte.
    #[doc(alias = "punctuation", alias = "operator")]
    Mark,
    /// An empty or unclosed quote, a bad fraction, or a query block with no name.
    /// The server warns and ignores the hint.
    Error,
}

/// A token inside an optimizer hint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HintToken {
    /// The server's number for it.
    pub(crate) number: u16,
    start: usize,
    end: usize,
}

impl HintToken {
    /// What it is.
    pub fn kind(self) -> HintKind {
        match self.number {
            0..=255 => HintKind::Mark, // The number of a single character is its byte.
            HINT_ARG_IDENT => HintKind::Name,
            HINT_ARG_QB_NAME => HintKind::QueryBlock,
            HINT_ARG_TEXT => HintKind::Text,
            HINT_ARG_NUMBER | HINT_IDENT_OR_NUMBER_WITH_SCALE | HINT_ARG_FLOATING_POINT_NUMBER => {
                HintKind::Number
            }
            HINT_ERROR => HintKind::Error,
            _ => HintKind::Keyword,
        }
    }

    /// The server's name for it, such as `BKA_HINT` or `HINT_ARG_IDENT`.
    pub fn server_name(self) -> &'static str {
        names::name(self.number)
    }

    /// Its bytes in the input that holds the hint.
    pub const fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The tokens inside a hint, without whitespace.
///
/// ```
/// use lexql_core::Lexer;
/// use lexql_mysql::{HintTokens, MySql};
///
/// let (session, sql) = (MySql::default(), "SELECT /*+ BKA(t) */ 1");
/// let hint = Lexer::new(&session, sql).significant().nth(1).unwrap();
/// let names: Vec<_> = HintTokens::new(&session, sql, hint).map(|t| t.server_name()).collect();
/// assert_eq!(names, ["BKA_HINT", "(", "HINT_ARG_IDENT", ")"]);
/// ```
#[derive(Clone, Debug)]
pub struct HintTokens<'a> {
    session: MySql,
    /// The input up to the hint's `*/`.
    input: &'a [u8],
    position: usize,
    previous: Option<HintToken>,
}

/// A token whose start the caller knows.
struct Scanned {
    number: u16,
    end: usize,
}

impl<'a> HintTokens<'a> {
    /// Tokenizes the inside of `hint`, which was read from `input`. Any other token has nothing
    /// inside.
    pub fn new(session: &MySql, input: &'a (impl AsRef<[u8]> + ?Sized), hint: Token) -> Self {
        let end = if hint.kind() == Kind::Hint { hint.end().saturating_sub("*/".len()) } else { 0 };
        let input = input.as_ref().get(..end).unwrap_or_default();
        Self { session: *session, input, position: hint.start() + "/*+".len(), previous: None }
    }

    /// Reads the token at `start`.
    fn scan_token(&self, start: usize) -> Scanned {
        // `shape` is `None` if no ASCII pattern matches, as for `(` or `é`.
        let mut shapes = Shape::lexer(&self.input[start..]);
        let shape = shapes.next().and_then(Result::ok);
        let end = start + shapes.span().end;
        // For a shape that 5.7 reads as later versions do, `scan_in_5_7` returns `None`.
        if self.session.version().is_5_7()
            && let Some(shape) = shape
            && let Some(scanned) = self.scan_in_5_7(shape, start, end)
        {
            return scanned;
        }
        match shape {
            Some(Shape::Digits) => self.number_or_identifier(HINT_ARG_NUMBER, end),
            Some(Shape::Scaled) => self.scaled_number(end),
            // Unlike `1a`, `1.5a` is no identifier.
            Some(Shape::Fraction) if self.word_end(end) > end => {
                Scanned { number: HINT_ERROR, end }
            }
            Some(Shape::Fraction) => Scanned { number: HINT_ARG_FLOATING_POINT_NUMBER, end },
            Some(Shape::BadFraction) => Scanned { number: HINT_ERROR, end },
            Some(Shape::Word) => self.word(start, self.word_end(end)),
            Some(Shape::Quote) => self.quoted(start),
            Some(Shape::At) if self.query_block_can_start(start) => self.query_block(end),
            // The word starts with a letter outside ASCII.
            None if self.word_end(start) > start => self.word(start, self.word_end(start)),
            _ => self.punctuation(start),
        }
    }

    /// Reads a shape that 5.7 reads differently, because it has no sizes, fractions or strings.
    /// There `16M` is an identifier, `1.5` is three tokens, and `'` is punctuation.
    fn scan_in_5_7(&self, shape: Shape, start: usize, end: usize) -> Option<Scanned> {
        match shape {
            Shape::Scaled => Some(Scanned { number: HINT_ARG_IDENT, end: self.word_end(end) }),
            Shape::Fraction | Shape::BadFraction => {
                let digits = self.input[start..].iter().take_while(|byte| byte.is_ascii_digit());
                // The token is only the digits before the point, or else the point itself.
                Some(match digits.count() {
                    0 => self.punctuation(start),
                    count => Scanned { number: HINT_ARG_NUMBER, end: start + count },
                })
            }
            Shape::Quote if !self.is_identifier_quote(self.input[start]) => {
                Some(self.punctuation(start))
            }
            _ => None,
        }
    }

    /// Reads the byte at `start` as a token of its own.
    fn punctuation(&self, start: usize) -> Scanned {
        Scanned { number: self.input[start].into(), end: start + 1 }
    }

    /// Returns the end of the run of identifier characters at `start`.
    fn word_end(&self, start: usize) -> usize {
        self.session.classes().word_end(self.input, start)
    }

    /// Finishes a numeric token that ends at `end`. If letters follow, as in `1st`, it is all one
    /// identifier instead.
    fn number_or_identifier(&self, number: u16, end: usize) -> Scanned {
        let word_end = self.word_end(end);
        if word_end > end {
            return Scanned { number: HINT_ARG_IDENT, end: word_end };
        }
        Scanned { number, end }
    }

    /// Finishes a size such as `16M`. The server joins no multi-byte character to it.
    fn scaled_number(&self, end: usize) -> Scanned {
        let is_lead = |&byte: &u8| self.session.classes().is(byte, ByteFlags::LEAD);
        if self.input.get(end).is_some_and(is_lead) {
            return Scanned { number: HINT_IDENT_OR_NUMBER_WITH_SCALE, end };
        }
        self.number_or_identifier(HINT_IDENT_OR_NUMBER_WITH_SCALE, end)
    }

    /// Classifies the word from `start` to `end` as a keyword of this version, or an identifier.
    fn word(&self, start: usize, end: usize) -> Scanned {
        let lacking = if self.session.version().is_5_7() { FROM_8_0 } else { Features::empty() };
        let number = match KEYWORDS.without(lacking).lookup(&self.input[start..end]) {
            Some(keyword) => KEYWORD_NUMBERS[keyword.id().index()],
            None => HINT_ARG_IDENT,
        };
        Scanned { number, end }
    }

    fn is_identifier_quote(&self, byte: u8) -> bool {
        byte == b'`' || (byte == b'"' && self.session.sql_mode().contains(SqlMode::ANSI_QUOTES))
    }

    /// Reads the string or quoted identifier at `start`. An empty one is an error.
    fn quoted(&self, start: usize) -> Scanned {
        let quote = self.input[start];
        let Some(end) = self.session.classes().quote_end(self.input, start, quote) else {
            // The error takes all the rest, so that no part of a literal passes for identifiers.
            return Scanned { number: HINT_ERROR, end: self.input.len() };
        };
        let number = if end - start == "''".len() {
            HINT_ERROR
        } else if self.is_identifier_quote(quote) {
            HINT_ARG_IDENT
        } else {
            HINT_ARG_TEXT
        };
        Scanned { number, end }
    }

    /// Whether the `@` at `position` starts a query block. It does after `(`, as in
    /// `BKA(@block t)`, and directly after an identifier, as in `BKA(t@block)`.
    fn query_block_can_start(&self, position: usize) -> bool {
        let Some(previous) = self.previous else { return false };
        previous.number == u16::from(b'(')
            || (previous.number == HINT_ARG_IDENT && previous.end == position)
    }

    /// Reads the bare or quoted name of a query block, which starts after its `@`.
    fn query_block(&self, name_start: usize) -> Scanned {
        let is_quoted =
            self.input.get(name_start).is_some_and(|&byte| self.is_identifier_quote(byte));
        let (has_name, end) = if is_quoted {
            let name = self.quoted(name_start);
            (name.number == HINT_ARG_IDENT, name.end)
        } else {
            let end = self.word_end(name_start);
            (end > name_start, end)
        };
        Scanned { number: if has_name { HINT_ARG_QB_NAME } else { HINT_ERROR }, end }
    }
}

impl Iterator for HintTokens<'_> {
    type Item = HintToken;

    fn next(&mut self) -> Option<HintToken> {
        let start = self.session.classes().run_end(self.input, self.position, ByteFlags::BLANK);
        if start >= self.input.len() {
            return None;
        }
        let Scanned { number, end } = self.scan_token(start);
        self.position = end;
        self.previous = Some(HintToken { number, start, end });
        self.previous
    }
}

impl FusedIterator for HintTokens<'_> {}

#[cfg(test)]
mod tests {
    use lexql_core::Lexer;

    use super::HintKind::{Error, Mark, Name, Number, QueryBlock, Text};
    use super::*;
    use crate::Version;

    fn kinds(version: Version, inside: &str) -> Vec<HintKind> {
        let session = MySql::new(version);
        let sql = format!("SELECT /*+ {inside} */");
        let hint = Lexer::new(&session, &sql).significant().nth(1).unwrap();
        HintTokens::new(&session, &sql, hint).map(HintToken::kind).collect()
    }

    #[test]
    fn sizes_fractions_and_strings_are_new_in_8_0() {
        assert_eq!(kinds(Version::V8_0, "16M 1.5 'a' 1st"), [Number, Number, Text, Name]);
        assert_eq!(kinds(Version::V5_7, "16M 1.5 '"), [Name, Number, Mark, Number, Mark]);
    }

    #[test]
    fn a_query_block_must_touch_its_table() {
        assert_eq!(kinds(Version::V8_0, "t@block"), [Name, QueryBlock]);
        assert_eq!(kinds(Version::V8_0, "t @block"), [Name, Mark, Name]);
        assert_eq!(kinds(Version::V8_0, "t@"), [Name, Error]);
    }
}
