//! The tokens inside an optimizer hint.

use std::iter::FusedIterator;
use std::ops::Range;

use lexql_core::{ByteFlags, Dialect, KeywordTable, Kind, Token};
use lexql_keywords::Features;
use logos::Logos;

use crate::names::{self, number};
use crate::{MySql, SqlMode};

const KEYWORDS: KeywordTable<'static> = include!(concat!(env!("OUT_DIR"), "/hint_table.rs"));
static KEYWORD_NUMBERS: &[u16] = include!(concat!(env!("OUT_DIR"), "/hint_numbers.rs"));

/// The ASCII part of the hint language. What depends on the character set is added after.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
enum Shape {
    #[regex("[0-9]+")]
    Digits,
    #[regex("[0-9]+[KMG]")]
    Scaled,
    #[regex(r"[0-9]*\.[0-9]+")]
    Fraction,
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
    /// Any other word, or a quoted name.
    Name,
    /// `@` and the name of a query block.
    QueryBlock,
    /// A whole number, maybe with `K`, `M` or `G`, or a fraction.
    Number,
    /// Text in quotes.
    Text,
    /// Any other byte.
    Mark,
    /// An empty or unclosed quote, a bad fraction, or a query block with no name.
    /// The server warns and ignores the hint.
    Error,
}

/// A token inside an optimizer hint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HintToken {
    pub(crate) number: u16,
    start: usize,
    end: usize,
}

impl HintToken {
    /// What it is.
    pub fn kind(self) -> HintKind {
        use number::*;
        match self.number {
            0..=255 => HintKind::Mark,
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

/// The tokens inside a hint, without blanks.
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
    at: usize,
    previous: Option<HintToken>,
}

impl<'a> HintTokens<'a> {
    /// The inside of `hint`, which was read from `input`. Any other token has nothing inside.
    pub fn new(session: &MySql, input: &'a (impl AsRef<[u8]> + ?Sized), hint: Token) -> Self {
        let end = if hint.kind() == Kind::Hint { hint.end().saturating_sub("*/".len()) } else { 0 };
        let input = input.as_ref().get(..end).unwrap_or_default();
        Self { session: *session, input, at: hint.start() + "/*+".len(), previous: None }
    }

    /// The number and the end of the token at `start`.
    fn token_at(&self, start: usize) -> (u16, usize) {
        let mut shapes = Shape::lexer(&self.input[start..]);
        let shape = shapes.next().and_then(Result::ok);
        let end = start + shapes.span().end;
        let word_end = |from| self.session.classes().word_end(self.input, from);
        let is_5_7 = self.session.version().is_5_7();
        let is_lead = |&byte: &u8| self.session.classes().is(byte, ByteFlags::LEAD);
        match shape {
            // 5.7 has no scaled numbers, fractions or text.
            Some(Shape::Scaled) if is_5_7 => (number::HINT_ARG_IDENT, word_end(end)),
            Some(Shape::Fraction | Shape::BadFraction) if is_5_7 => {
                match self.input[start..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
                    0 => (b'.'.into(), start + 1),
                    digits => (number::HINT_ARG_NUMBER, start + digits),
                }
            }
            Some(Shape::Quote) if is_5_7 && !self.is_name_quote(self.input[start]) => {
                (self.input[start].into(), start + 1)
            }
            Some(Shape::Scaled) if self.input.get(end).is_some_and(is_lead) => {
                (number::HINT_IDENT_OR_NUMBER_WITH_SCALE, end)
            }
            Some(Shape::Digits | Shape::Scaled) if word_end(end) > end => {
                (number::HINT_ARG_IDENT, word_end(end))
            }
            Some(Shape::Fraction) if word_end(end) > end => (number::HINT_ERROR, end),
            Some(Shape::Digits) => (number::HINT_ARG_NUMBER, end),
            Some(Shape::Scaled) => (number::HINT_IDENT_OR_NUMBER_WITH_SCALE, end),
            Some(Shape::Fraction) => (number::HINT_ARG_FLOATING_POINT_NUMBER, end),
            Some(Shape::BadFraction) => (number::HINT_ERROR, end),
            Some(Shape::Word) => self.word(start, word_end(end)),
            Some(Shape::Quote) => self.quoted(start),
            Some(Shape::At) if self.query_block_can_start(start) => self.query_block(end),
            None if word_end(start) > start => self.word(start, word_end(start)),
            _ => (self.input[start].into(), start + 1),
        }
    }

    fn word(&self, start: usize, end: usize) -> (u16, usize) {
        let newer = Features::from_bits_retain(u32::from(self.session.version().is_5_7()) << 1);
        let keyword = KEYWORDS.without(newer).lookup(&self.input[start..end]);
        (keyword.map_or(number::HINT_ARG_IDENT, |k| KEYWORD_NUMBERS[k.id().index()]), end)
    }

    fn is_name_quote(&self, byte: u8) -> bool {
        byte == b'`' || byte == b'"' && self.session.sql_mode().contains(SqlMode::ANSI_QUOTES)
    }

    fn quoted(&self, start: usize) -> (u16, usize) {
        let quote = self.input[start];
        match self.session.classes().quote_end(self.input, start, quote) {
            // All the rest, so that no part of a literal passes for names.
            None => (number::HINT_ERROR, self.input.len()),
            Some(end) if end == start + 2 => (number::HINT_ERROR, end),
            Some(end) if self.is_name_quote(quote) => (number::HINT_ARG_IDENT, end),
            Some(end) => (number::HINT_ARG_TEXT, end),
        }
    }

    fn query_block_can_start(&self, at: usize) -> bool {
        self.previous.is_some_and(|previous| {
            previous.number == u16::from(b'(')
                || previous.number == number::HINT_ARG_IDENT && previous.end == at
        })
    }

    fn query_block(&self, name: usize) -> (u16, usize) {
        let (is_name, end) = match self.input.get(name) {
            Some(&quote) if self.is_name_quote(quote) => {
                let (number, end) = self.quoted(name);
                (number == number::HINT_ARG_IDENT, end)
            }
            _ => {
                let end = self.session.classes().word_end(self.input, name);
                (end > name, end)
            }
        };
        (if is_name { number::HINT_ARG_QB_NAME } else { number::HINT_ERROR }, end)
    }
}

impl Iterator for HintTokens<'_> {
    type Item = HintToken;

    fn next(&mut self) -> Option<HintToken> {
        let start = self.session.classes().run_end(self.input, self.at, ByteFlags::BLANK);
        self.input.get(start)?;
        let (number, end) = self.token_at(start);
        self.at = end;
        self.previous = Some(HintToken { number, start, end });
        self.previous
    }
}

impl FusedIterator for HintTokens<'_> {}
