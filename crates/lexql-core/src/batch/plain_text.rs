//! What the batch path may take for plain, derived from a dialect's class map.

use crate::scan::{AsciiSet, ByteTable};
use crate::token::Tag;
use crate::{ByteFlags, Kind, Mark, State, Syntax};

/// Bytes that the states join into longer marks or comment openers. Alone, each is plain.
const OPERATORS: AsciiSet = AsciiSet::of(b"<>=!&|:-/*");

/// The bits of a byte's class. Each becomes one mask, and masks are what a window costs, so the
/// rarer classes are spelled with bits that no byte has together otherwise.
pub(super) mod class {
    pub(crate) const WORD: u8 = 1;
    pub(crate) const BLANK: u8 = 1 << 1;
    pub(crate) const QUOTE: u8 = 1 << 2;
    pub(crate) const DIGIT: u8 = 1 << 3;
    pub(crate) const DOT: u8 = 1 << 4;
    /// It may make one token with an operator byte that follows.
    pub(crate) const JOINS: u8 = 1 << 5;
    /// Only the machine can read a token that starts with it.
    pub(crate) const ODD: u8 = 1 << 6;
    /// No window goes past it, even in a quote.
    pub(crate) const STOP: u8 = 1 << 7;

    /// No window goes past it in code. As with a dot, the token before it may depend on it.
    pub(crate) const HARD: u8 = ODD | DOT;
    /// It is likely to make one token with a word that follows, as in `:a`.
    pub(crate) const SIGIL: u8 = ODD | DIGIT;
    /// Before an operator byte it is likely to open a comment.
    pub(crate) const OPENS_COMMENT: u8 = JOINS | DIGIT;
    /// A letter that makes one string with a `'` that follows.
    pub(crate) const PREFIX: u8 = WORD | STOP;
    /// These two bits tell the kinds of quote apart. `'` has neither.
    pub(crate) const DOUBLE: u8 = QUOTE | DIGIT;
    pub(crate) const BACKTICK: u8 = QUOTE | DOT;
    pub(crate) const LEFT_BRACKET: u8 = DOUBLE | BACKTICK;
    pub(crate) const RIGHT_BRACKET: u8 = LEFT_BRACKET | BLANK;
}

#[derive(Clone, Debug)]
pub(crate) struct PlainText {
    pub(super) classes: ByteTable,
    /// The tag of the plain token that each byte begins: without and with `ANSI_QUOTES`.
    tags: [[u8; 128]; 2],
}

impl PlainText {
    pub(crate) const fn of(
        (states, flags): (&[State; 256], &[ByteFlags; 256]),
        intercepted: AsciiSet,
        has_ascii_trails: bool,
    ) -> Self {
        let (mut classes, mut tags) = ([0; 128], [[0; 128]; 2]);
        let mut at = 0;
        while at < classes.len() {
            let (byte, state) = (at as u8, states[at]);
            classes[at] = class_of(byte, state, flags[at], intercepted.contains(byte));
            if let Some(tag) = plain_tag(byte, state, flags[at]) {
                let is_delimiter = matches!(state, State::StringOrDelimiter);
                tags[0][at] = tag.0 as u8;
                tags[1][at] = if is_delimiter { Kind::QuotedName as u8 } else { tag.0 as u8 };
            }
            at += 1;
        }
        let [left, right] = [b'[' as usize, b']' as usize];
        if classes[left] == class::LEFT_BRACKET {
            // Brackets are quotes to the masks only if `]` is nothing else.
            match classes[right] & !class::ODD {
                0 => classes[right] = class::RIGHT_BRACKET,
                _ => classes[left] = class::HARD,
            }
        }
        let beyond_ascii = if has_ascii_trails { class::HARD | class::STOP } else { class::HARD };
        Self { classes: ByteTable::new(classes, beyond_ascii), tags }
    }

    /// Whether windows take dots at all.
    #[inline]
    pub(super) fn has_plain_dots(&self) -> bool {
        self.classes.ascii[usize::from(b'.')] == class::DOT
    }

    #[inline]
    pub(super) fn tags(&self, syntax: Syntax) -> &[u8; 128] {
        &self.tags[usize::from(syntax.contains(Syntax::ANSI_QUOTES))]
    }
}

const fn class_of(byte: u8, state: State, flags: ByteFlags, is_intercepted: bool) -> u8 {
    use class::*;
    const fn when(condition: bool, bits: u8) -> u8 {
        if condition { bits } else { 0 }
    }
    let (is_word, is_blank) = (flags.contains(ByteFlags::WORD), flags.contains(ByteFlags::BLANK));
    let is_operator = OPERATORS.contains(byte) || flags.contains(ByteFlags::OPERATOR);
    let is_special = matches!(byte, b'.' | b'\'');
    // `_` may start an introducer.
    let odd = when(plain_tag(byte, state, flags).is_none() || byte == b'_', ODD);
    match (state, byte) {
        (_, 0 | b'\\') => HARD | STOP,
        _ if is_word as u8 + is_blank as u8 + is_operator as u8 + is_special as u8 > 1 => HARD,
        (_, b'0'..=b'9') => WORD | DIGIT | odd,
        (State::IdentOrNchar, _) if is_word && !is_intercepted => PREFIX | odd,
        _ if is_word => WORD | when(is_intercepted, JOINS) | odd,
        _ if is_blank => BLANK | odd,
        (State::Comment, _) => HARD,
        (State::NamedParameter, b':') => SIGIL | JOINS,
        (_, b'-' | b'/') if odd == 0 => OPENS_COMMENT,
        (_, b'\'' | b'"' | b'`') if is_operator => ODD | JOINS,
        _ if is_operator => JOINS | odd,
        _ if is_special && odd != 0 => HARD,
        (State::NumberedParameter | State::NamedParameter, _) => SIGIL,
        _ if odd != 0 => ODD,
        (_, b'.') => DOT,
        (_, b'\'') => QUOTE,
        (_, b'"') => DOUBLE,
        (_, b'`') => BACKTICK,
        (State::BracketName, _) => LEFT_BRACKET,
        _ => 0,
    }
}

/// The tag that `state` gives a token that starts with `byte` when nothing unusual follows.
const fn plain_tag(byte: u8, state: State, flags: ByteFlags) -> Option<Tag> {
    use State::*;
    let (is_word, is_blank) = (flags.contains(ByteFlags::WORD), flags.contains(ByteFlags::BLANK));
    let kind = match (state, byte) {
        (Skip, _) if is_blank => Kind::Blank,
        (Number | NumberIdent, b'0'..=b'9') => Kind::Integer,
        (_, b'0'..=b'9') => return None,
        (Ident | IdentOrHex | IdentOrBin | IdentOrNchar | IdentOrBlob, _) if is_word => Kind::Name,
        _ if is_word || is_blank => return None,
        (String | StringOrDelimiter, b'\'' | b'"' | b'`') => Kind::String,
        (UserVariableDelimiter, b'\'' | b'"' | b'`') => Kind::QuotedName,
        (BracketName, b'[') if !flags.contains(ByteFlags::OPERATOR) => Kind::QuotedName,
        (Char, b'?' | b'\'' | b'"' | b'`' | b'.') => return None,
        (Char, b'!'..=b'~')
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
