//! What the batch path may take for plain, derived from a dialect's class map.

use crate::scan::AsciiSet;
use crate::token::Tag;
use crate::{ByteFlags, Kind, Mark, State, Syntax};

/// Bytes that the states join into longer marks or comment openers. Alone, each is plain.
const OPERATORS: AsciiSet = AsciiSet::of(b"<>=!&|:-/*");
pub(super) const DIGITS: AsciiSet = AsciiSet::of(b"0123456789");
/// Bytes that have masks of their own.
const STRUCTURAL: AsciiSet = AsciiSet::of(b"'\"`[].");

#[derive(Clone, Debug)]
pub(crate) struct PlainText {
    /// False if a byte has two roles that the masks keep apart, as `[` has in swe7.
    pub(super) usable: bool,
    pub(super) has_brackets: bool,
    pub(super) words: AsciiSet,
    pub(super) blanks: AsciiSet,
    pub(super) operators: AsciiSet,
    /// Letters that may make one token with an operator byte that follows, if there are any.
    pub(super) intercepted: Option<AsciiSet>,
    /// Letters that make one token with a string that follows.
    pub(super) string_prefixes: AsciiSet,
    /// Bytes whose state the masks can stand in for.
    starters: AsciiSet,
    /// The same without `_`, which may start an introducer.
    starters_but_underscore: AsciiSet,
    /// The tag of the plain token that each starter begins: without and with `ANSI_QUOTES`.
    tags: [[u8; 128]; 2],
}

impl PlainText {
    pub(crate) const fn of(
        states: &[State; 256],
        flags: &[ByteFlags; 256],
        intercepted: AsciiSet,
    ) -> Self {
        let empty = AsciiSet::of(b"");
        let mut plain = Self {
            usable: true,
            has_brackets: matches!(states[b'[' as usize], State::BracketName),
            words: empty,
            blanks: empty,
            operators: OPERATORS,
            intercepted: None,
            string_prefixes: empty,
            starters: empty,
            starters_but_underscore: empty,
            tags: [[0; 128]; 2],
        };
        let mut byte = 0u8;
        while byte.is_ascii() {
            let (state, flags) = (states[byte as usize], flags[byte as usize]);
            let (is_word, is_blank) =
                (flags.contains(ByteFlags::WORD), flags.contains(ByteFlags::BLANK));
            if flags.contains(ByteFlags::OPERATOR) {
                plain.operators.insert(byte);
            }
            if is_word && intercepted.contains(byte) && !byte.is_ascii_digit() {
                let others = if let Some(letters) = plain.intercepted { letters } else { empty };
                plain.intercepted = Some(others.union(AsciiSet::of(&[byte])));
            }
            let is_special =
                STRUCTURAL.contains(byte) || plain.operators.contains(byte) || byte == 0;
            plain.usable &= is_word as u8 + is_blank as u8 + is_special as u8 <= 1;
            if is_word {
                plain.words.insert(byte);
            }
            if is_blank {
                plain.blanks.insert(byte);
            }
            if matches!(state, State::IdentOrNchar) {
                plain.string_prefixes.insert(byte);
            }
            if let Some(tag) = plain_tag(byte, state, is_word, is_blank) {
                let is_delimiter = matches!(state, State::StringOrDelimiter);
                let ansi_tag = if is_delimiter { Tag::of(Kind::QuotedName) } else { tag };
                plain.starters.insert(byte);
                if byte != b'_' {
                    plain.starters_but_underscore.insert(byte);
                }
                plain.tags[0][byte as usize] = tag.0 as u8;
                plain.tags[1][byte as usize] = ansi_tag.0 as u8;
            }
            byte += 1;
        }
        plain
    }

    #[inline(always)]
    pub(super) fn starters(&self, syntax: Syntax) -> &AsciiSet {
        if syntax.contains(Syntax::INTRODUCERS) {
            &self.starters_but_underscore
        } else {
            &self.starters
        }
    }

    #[inline(always)]
    pub(super) fn tags(&self, syntax: Syntax) -> &[u8; 128] {
        &self.tags[usize::from(syntax.contains(Syntax::ANSI_QUOTES))]
    }
}

/// The tag that `state` gives a token that starts with `byte` when nothing unusual follows.
const fn plain_tag(byte: u8, state: State, is_word: bool, is_blank: bool) -> Option<Tag> {
    use State::*;
    let kind = match (state, byte) {
        (Skip, _) if is_blank => Kind::Blank,
        (Number | NumberIdent, b'0'..=b'9') => Kind::Integer,
        (_, b'0'..=b'9') => return None,
        (Ident | IdentOrHex | IdentOrBin | IdentOrNchar | IdentOrBlob, _) if is_word => Kind::Name,
        _ if is_word || is_blank => return None,
        (String | StringOrDelimiter, b'\'' | b'"' | b'`') => Kind::String,
        (UserVariableDelimiter, b'\'' | b'"' | b'`') | (BracketName, b'[') => Kind::QuotedName,
        (Char, _)
            if byte == b'?'
                || !byte.is_ascii_graphic()
                || STRUCTURAL.contains(byte) && byte != b'[' =>
        {
            return None;
        }
        (Char, _)
        | (RealOrPoint | NumberOrPoint, b'.')
        | (Semicolon, b';')
        | (CmpOp | LongCmpOp, b'<' | b'>' | b'=' | b'!')
        | (Operator, b'<' | b'>' | b'=' | b'|')
        | (Bool, b'&' | b'|')
        | (SetVar, b':')
        | (LongComment, b'/')
        | (EndLongComment, b'*') => return Some(Tag::of_mark(Mark::of_byte(byte))),
        _ => return None,
    };
    Some(Tag::of(kind))
}
