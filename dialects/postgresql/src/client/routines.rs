//! A statement's outer words: its bare words outside parentheses, from which `psql` tells the body
//! of a routine, and a `COPY` that reads data.

use std::ops::Range;

use lexql_core::{Cursor, DynTokens, KeywordId, Kind, Mark, Token};

use crate::PostgreSql;
use crate::keyword::*;

/// False if the first words plainly make no routine.
#[inline]
pub(super) fn may_be_routine(text: &[u8]) -> bool {
    match text {
        [
            b'C',
            b'R',
            b'E',
            b'A',
            b'T',
            b'E',
            b' ',
            b'T' | b'I' | b'U' | b'S' | b'V',
            b'A'..=b'Z',
            ..,
        ] => false,
        [b'c' | b'C', b'r' | b'R', ..] => true,
        [first, second, ..] => !first.is_ascii_alphabetic() || !second.is_ascii_alphabetic(),
        _ => false,
    }
}

/// Each token, and what it counts as.
fn tokens<'a>(
    session: &'a PostgreSql,
    text: &'a [u8],
) -> impl Iterator<Item = (Token, Option<Word>)> + 'a {
    let (mut depth, mut colon_end) = (0usize, None);
    // Most callers stop at the first word, and a cursor would read one token further.
    DynTokens::new(session, text).map(move |token| {
        match token.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) => depth = depth.saturating_sub(1),
            Some(Mark::Colon) => colon_end = Some(token.end()),
            _ => {}
        }
        // The `N` of `N'a'` is no word, and neither is a variable's name.
        let is_word = matches!(token.kind(), Kind::Name | Kind::Keyword)
            && colon_end != Some(token.start())
            && !(token.keyword() == Some(NCHAR) && token.span().len() == 1);
        let word = if is_word {
            Some(Word::Bare(token.keyword()))
        } else {
            (token.mark() == Some(Mark::Semicolon)).then_some(Word::Semicolon)
        };
        (token, word.filter(|_| depth == 0))
    })
}

/// What counts outside parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Word {
    Bare(Option<KeywordId>),
    Semicolon,
}

/// How far the words match `CREATE [OR REPLACE] FUNCTION` or `PROCEDURE`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Head {
    #[default]
    Empty,
    Create,
    Or,
    Replace,
    Routine,
    Other,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outer {
    head: Head,
    blocks: usize,
}

impl Outer {
    /// Reads the text up to a `;`. True if a block is open there.
    pub(super) fn follow(&mut self, session: &PostgreSql, text: &[u8]) -> bool {
        let mut may_start_anew = None;
        for word in tokens(session, text).filter_map(|(_, word)| word) {
            self.take(word);
            if self.head == Head::Other
                && !*may_start_anew.get_or_insert_with(|| text.contains(&b';'))
            {
                break;
            }
        }
        self.blocks > 0
    }

    /// True at a `;` that starts the words anew.
    fn take(&mut self, word: Word) -> bool {
        let Word::Bare(keyword) = word else {
            self.head = if self.blocks == 0 { Head::Empty } else { self.head };
            return self.blocks == 0;
        };
        match (self.head, keyword) {
            (Head::Routine, Some(BEGIN)) => self.blocks += 1,
            (Head::Routine, Some(CASE)) => self.blocks += usize::from(self.blocks > 0),
            (Head::Routine, Some(END)) => self.blocks = self.blocks.saturating_sub(1),
            (Head::Routine, _) => {}
            (Head::Empty, Some(CREATE)) => self.head = Head::Create,
            (Head::Create, Some(OR)) => self.head = Head::Or,
            (Head::Or, Some(REPLACE)) => self.head = Head::Replace,
            (Head::Create | Head::Replace, Some(FUNCTION | PROCEDURE)) => self.head = Head::Routine,
            _ => self.head = Head::Other,
        }
        false
    }
}

/// The spans of the statements that `\;` joins.
pub(super) fn statements(session: &PostgreSql, request: &[u8]) -> Vec<Range<usize>> {
    let (mut outer, mut spans, mut start) = (Outer::default(), Vec::new(), 0);
    for (token, word) in tokens(session, request) {
        if word.is_some_and(|word| outer.take(word)) {
            spans.push(std::mem::replace(&mut start, token.end())..token.start());
        }
    }
    spans.push(start..request.len());
    spans
}

/// The lines that a `COPY` reads from the script.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    is_binary: bool,
}

impl Block {
    pub(super) fn last_line(self) -> Option<&'static [u8]> {
        (!self.is_binary).then_some(br"\.")
    }
}

pub(super) fn data_block(session: &PostgreSql, text: &[u8]) -> Option<Block> {
    let words = || tokens(session, text).filter_map(|(_, word)| word);
    let mut rest = words();
    rest.next().filter(|&first| first == Word::Bare(Some(COPY)))?;
    rest.find(|&word| word == Word::Bare(Some(FROM)))?;
    rest.next().filter(|word| matches!(word, Word::Bare(Some(STDIN | STDOUT))))?;
    let is_binary =
        words().any(|word| word == Word::Bare(Some(BINARY))) || has_binary_format(session, text);
    Some(Block { is_binary })
}

/// `COPY t FROM STDIN (FORMAT binary)`, in which either word may be quoted.
fn has_binary_format(session: &PostgreSql, text: &[u8]) -> bool {
    let is_named = |token: Token, name: &str| {
        token.value(session, text).is_some_and(|value| value.eq_ignore_ascii_case(name.as_bytes()))
    };
    let mut cursor = Cursor::new(session, text);
    while let Some(option) = cursor.next() {
        if is_named(option, "format")
            && cursor.peek().is_some_and(|value| is_named(value, "binary"))
        {
            return true;
        }
    }
    false
}
